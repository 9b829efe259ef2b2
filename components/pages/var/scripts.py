"""A VAR as a Python script, an R script and LaTeX."""

import pandas as pd

from tsdash.base import words
from tsdash.model.transform import Transform
from tsdash.settings.declaration import Stage
from tsdash.var.vecm_fit import as_vecm

from ...analysis.analysis import Analysis
from ...exports.latex import escaped, row
from ...exports.python_script import call, frame_function
from ...exports.r_script import vector
from ...figures.fan import FAN_LEVELS
from .results import VarAnalysis

_OPENING = """\
\"\"\"A VAR from the tsdash dashboard. Its data are at the end, so it runs anywhere.\"\"\"

from math import nan

import pandas as pd

import tsdash


def main():
"""


def python_script(analysis: Analysis) -> str:
    """A Python script that reproduces the VAR's fit, tests, responses and forecast."""
    var, state = VarAnalysis(analysis), analysis.state
    settings, terms, replicates = (
        state.var,
        vars(var.options.terms).keys() - {"columns", "events", "enters"},
        var.replicates,
    )
    chosen = var.chosen.items()
    preparing = dict(
        transform={n: str(t.transform) for n, t in chosen if t.transform != Transform()} or None,
        d={name: each.d for name, each in chosen if each.d} or None,
        D={name: each.D for name, each in chosen if each.D} or None,
        period=var.options.period,
        **{key: value for key, value in state.keywords(Stage.PREPARE).items() if key in terms},
    )
    fitting = call("tsdash.fit", "series()", ascii(var.fit.model), **preparing)
    bands = {"bands": settings.coverage, "draws": len(replicates.lags)} if replicates else {}
    shock = "generalized" if settings.shock == "generalized" else "orthogonal"
    responses = call(
        "fit.responses",
        str(settings.steps),
        ascii(settings.shock),
        accumulate=bool(settings.accumulate) or None,
        **bands,
    )
    lines = [
        f"fit = {fitting}",
        f"print(fit.unit_roots(), fit.orders({settings.max_lag}), sep='\\n')",
        f"print(fit.coefficients(), {call('fit.diagnose', lags=state.lags)}, sep='\\n')",
        "print(fit.granger())",
        f"responses = {responses}",
        f"print(responses, fit.decomposition({settings.steps}, {shock!a}), sep='\\n')",
        f"forecast = fit.forecast({analysis.horizon}, levels={FAN_LEVELS})",
        "print(forecast.to_string())",
    ]
    if as_vecm(var.fit):
        lines.append("print(fit.cointegration(), fit.beta, *fit.relations, sep='\\n')")
    if state.view == "correlations":
        lines.append(f"dcc = {call('tsdash.fit', 'series()', ascii('DCC'), **preparing)}")
        lines.append("print(dcc.coefficients(), dcc.correlations, sep='\\n')")
    if state.view == "backtest":
        lines.append(
            "for name, result in "
            f"{call('fit.backtest', str(analysis.horizon), origins=state.origins)}.items():"
        )
        lines.append("    print(name, result.table.to_string(), sep='\\n')")
    body = "\n".join(f"    {line}" for line in [*lines, "return fit, forecast, responses"])
    parts = [
        _OPENING + body,
        frame_function("series", var.frame),
        'if __name__ == "__main__":\n    main()\n',
    ]
    return "\n\n\n".join(parts)


def r_script(analysis: Analysis) -> str:
    """An R script that fits the VAR. It holds no user's text: the series are y1, y2, ..."""
    fit = VarAnalysis(analysis).fit
    system, order = fit.system, fit.regression.order
    columns = [f"y{j} = {vector(values)}" for j, values in enumerate(system.values.T, 1)]
    terms = [f"x{j} = {vector(values)}" for j, values in enumerate(system.fixed_terms().T[1:], 1)]
    lines = [
        f"# {fit.model}, from the tsdash dashboard, where its log-likelihood is {fit.loglik:.4f}.",
        "# The series are already transformed. Base R has no responses: the vars package does.",
        *["# This is its VAR in levels, with no rank imposed: for that, see ca.jo in urca."]
        * bool(as_vecm(fit)),
        "main <- function() {",
        "  y <- series()",
        "  acf(y, na.action = na.pass)",
        f"  rows <- embed(y, {order + 1})",
        "  now <- rows[, 1:ncol(y)]",
        "  terms <- cbind(tail(fixed(), nrow(rows)), rows[, -(1:ncol(y))])",
        "  fit <- lm(now ~ 0 + terms)",
        "  print(summary(fit))",
        "  print(crossprod(resid(fit)) / fit$df.residual)",
        "  fit",
        "}",
        "",
        f"series <- function() cbind({', '.join(columns)})",
        "fixed <- function() "
        f"cbind({', '.join([f'const = rep(1, {len(system.values)})', *terms])})",
    ]
    return "\n".join([*lines, "", "result <- main()", ""])


def latex(analysis: Analysis) -> str:
    """LaTeX for the VAR's equation and coefficient table."""
    fit = VarAnalysis(analysis).fit
    names, found, order = fit.system.names, fit.coefficients(), fit.regression.order
    fixed = "c" if len(fit.system.fixed_names) == 1 else "D x_t"
    right = [fixed, *(f"A_{{{j}}} y_{{t-{j}}}" for j in range(1, order + 1)), "u_t"]
    left, method = "y_t", "least squares"
    if as_vecm(fit):
        changes = (rf"\Gamma_{{{j}}} \Delta y_{{t-{j}}}" for j in range(1, order))
        left, method = r"\Delta y_t", "Johansen's method"
        right = [r"\alpha \beta' y_{t-1}", fixed, *changes, "u_t"]
    rows = []
    for term in fit.regression.terms:
        part: pd.DataFrame = found.xs(term, level="term")
        rows.append(row(term, *map(words.precise, part["estimate"], part["stderr"])))
        rows.append(row("", *(f"({words.number(error, 3)})" for error in part["stderr"])))
    lines = [
        f"% {fit.model}, by {method}",
        rf"\[ {left} = {' + '.join(right)} \]",
        "",
        r"\begin{center}",
        rf"\begin{{tabular}}{{l{'r' * len(names)}}}",
        r"\hline",
        " & ".join(["Term", *map(escaped, names)]) + r" \\",
        r"\hline",
        *rows,
        r"\hline",
        r"\end{tabular}",
        "",
        rf"$\ln L = {fit.loglik:.2f}$, $n = {fit.nobs}$. Standard errors in parentheses.",
        r"\end{center}",
    ]
    return "\n".join(lines) + "\n"
