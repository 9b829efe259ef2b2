"""The nearest R script. It holds numbers only: none of a user's text."""

import numpy as np
import pandas as pd

from tsdash.data.calendar import frequency
from tsdash.errors import InputError
from tsdash.fitted import Fit
from tsdash.identify.transform import LOG_RETURN, PERCENT_CHANGE
from tsdash.sample import Sample
from tsdash.spec import PARTS, Garch

from ..analysis import Analysis
from .python_script import numerals, wrapped

_AR_FUNCTIONS = {"yule-walker": "ar.yw", "burg": "ar.burg"}
_ARIMA_METHODS = {"ml": "ML", "css": "CSS", "least-squares": "CSS"}
_LAWS = {"normal": "norm", "t": "std", "ged": "ged", "skewt": "sstd"}


def script(analysis: Analysis) -> str:
    if analysis.state.page == "lab":
        return "# R has other random numbers. Send the series to the Workbench to take it to R.\n"
    if analysis.state.page == "batch":
        return "# Base R has no Auto. Open one series in the Workbench to take its model to R.\n"
    if analysis.state.page == "volatility":
        return "# Base R has no realized volatility. Send it to the Workbench to model it in R.\n"
    analysis = analysis.with_model()
    fit = analysis.fit()
    sample, lags = fit.sample, fit.checks(analysis.state.lags).lags
    steps = (
        _variance_model(fit, analysis.horizon) if fit.spec.variance else _arima(analysis, fit, lags)
    )
    lines = [
        f"# {fit.model}, from the tsdash dashboard, where its log-likelihood is {fit.loglik:.4f}.",
        "# R searches from one start, and can stop at a lower maximum.",
        "main <- function() {",
        *(
            f"  {line}"
            for line in (
                "y <- series()",
                *_preparation(sample),
                f"acf(w, {lags}, na.action = na.pass)",
                f"pacf(w, {lags}, na.action = na.pass)",
                *steps,
            )
        ),
        "}",
        "",
        f"series <- function() ts({vector(sample.history)}, {_calendar(sample)})",
    ]
    if sample.preparation.terms.columns:
        columns = ", ".join(f"x{j} = {vector(x)}" for j, x in enumerate(_others(analysis).T, 1))
        lines.append(f"regressors <- function() cbind({columns})")
    return "\n".join([*lines, "", "result <- main()", ""])


def vector(values: np.ndarray | pd.Series) -> str:
    return f"c(\n{wrapped(numerals(values, 'NA'), 2)}\n)"


def _calendar(sample: Sample) -> str:
    index, period = sample.history.index, sample.differencing.period
    if isinstance(index, pd.PeriodIndex) and frequency(index)[1] == period:
        season = (index[0].start_time.month - 1) * period // 12 + 1
        return f"start = c({index[0].year}, {season}), frequency = {period}"
    return f"frequency = {period}"


def _preparation(sample: Sample) -> list[str]:
    """z is the transformed series, and w its differences."""
    power, window = sample.transform.power, sample.preparation.window
    named = {LOG_RETURN: "diff(log(y))", PERCENT_CHANGE: "100 * diff(y) / stats::lag(y, -1)"}
    box_cox = f"(y^{power} - 1) / {power}" if power else "y" if power is None else "log(y)"
    lines = [f"z <- {named.get(sample.transform.name, box_cox)}"]
    if window:
        weights = f"rep(1, {window})" if window % 2 else f"c(0.5, rep(1, {window - 1}), 0.5)"
        lines.append(f"z <- z - stats::filter(z, {weights} / {window})")
    differences = "z"
    for lag in sample.differencing.lags:
        differences = f"diff({differences}, {lag})"
    return [*lines, f"w <- {differences}"]


def _horizon(analysis: Analysis) -> int:
    """0 if there can be no forecast."""
    try:
        analysis.sample.regressors.matrix(analysis.horizon, analysis.future)
    except InputError:
        return 0
    return 0 if analysis.state.window else analysis.horizon


def _others(analysis: Analysis) -> np.ndarray:
    matrix = analysis.sample.regressors.matrix(_horizon(analysis), analysis.future)
    return matrix[:, -len(analysis.state.regressor) :]


def _terms(fit: Fit) -> list[str]:
    """The columns of R's xreg, in the order of the fit's parameters."""
    sample = fit.sample
    terms, period, names = (
        sample.preparation.terms,
        sample.differencing.period,
        sample.regressors.names,
    )
    cycle = terms.cycle or period
    columns = ["drift = t"] if fit.constant.is_estimated and sample.differencing.count else []
    for name, values in zip(
        names[: len(names) - len(terms.columns)], sample.regressors.matrix().T, strict=False
    ):
        kind = name.rstrip("0123456789")
        number = name.removeprefix(kind) or "1"
        formulas = {
            "trend": f"t^{number}",
            "season": f"1 * (t %% {period} == {(values.argmax() + 1) % period})",
        }
        columns.append(
            f"{name} = " + formulas.get(kind, f"{kind}(2 * pi * {number} * t / {cycle})")
        )
    return columns + ["regressors()"] * bool(terms.columns)


def _arima(analysis: Analysis, fit: Fit, lags: int) -> list[str]:
    spec, differencing, horizon = fit.spec, fit.spec.differencing, _horizon(analysis)
    columns, known = _terms(fit), "0"
    lines = ["n <- length(z)", f"t <- seq_len(n + {horizon})"]
    options = [f"order = c({spec.p}, {differencing.d}, {spec.q})"]
    if spec.is_seasonal:
        options.append(
            f"seasonal = list(order = c({spec.P}, {differencing.D}, {spec.Q}), period = "
            f"{differencing.period})"
        )
    if columns:
        lines.append(f"x <- cbind({', '.join(columns)})")
        options.append("xreg = x[1:n, , drop = FALSE]")
    if fit.constant.kind == "sample":
        known = "mean(w, na.rm = TRUE) * " + (
            f"t / {differencing.lost}" if differencing.count else "t^0"
        )
        lines += [f"level <- {known}", "z <- z - level[1:n]"]
    has_mean = fit.constant.is_estimated and not differencing.count
    options.append(f"include.mean = {str(has_mean).upper()}")
    if spec.zeros:
        every = [
            f"{name}{lag + 1}"
            for order, name in PARTS.items()
            for lag in range(getattr(spec, order))
        ]
        fixed = ["0" if name in spec.zeros else "NA" for name in every]
        fixed += ["NA"] * (has_mean + len(fit.sample.regressors.names) + ("drift = t" in columns))
        options.append(f"fixed = c({', '.join(fixed)}), transform.pars = FALSE")
    if fit.method in _AR_FUNCTIONS and spec.p and not columns:
        demean = str(fit.constant.kind != "none").upper()
        lines.append(
            f"print({_AR_FUNCTIONS[fit.method]}(w, aic = FALSE, order.max = {spec.p}, demean "
            f"= {demean}))"
        )
        lines.append("# What follows is by maximum likelihood.")
    elif fit.method not in _ARIMA_METHODS:
        lines.append(
            f"# Base R has no {fit.estimated_by.scope.title} for this model, so this is "
            "maximum likelihood."
        )
    options.append(f'method = "{_ARIMA_METHODS.get(fit.method, "ML")}"')
    lines += [
        f"fit <- arima(z, {', '.join(options)},",
        "             optim.control = list(reltol = 1e-12, maxit = 1000))",
        "print(fit)",
        f'print(Box.test(residuals(fit)[{differencing.lost + 1}:n], {lags}, "Ljung-Box", fitdf = '
        f"{sum(spec.counts)}))",
    ]
    if not horizon:
        return [*lines, "list(fit = fit)"]
    ahead = ", newxreg = x[-(1:n), , drop = FALSE]" * bool(columns)
    centre = "ahead$pred" + " + level[-(1:n)]" * (known != "0")
    power = fit.sample.transform.power
    undone = (
        f"(1 + {power} * limits)^(1 / {power})"
        if power
        else "limits"
        if power is None
        else "exp(limits)"
    )
    return [
        *lines,
        f"ahead <- predict(fit, {horizon}{ahead})",
        f"centre <- {centre}",
        "half <- qnorm(0.975) * ahead$se",
        "limits <- cbind(median = centre, lower_95 = centre - half, upper_95 = centre + half)",
        f"forecast <- {undone}" + "  # of the returns" * fit.sample.transform.takes_changes,
        "print(forecast)",
        "list(fit = fit, forecast = forecast)",
    ]


def _variance_model(fit: Fit, horizon: int) -> list[str]:
    """By the fGarch package, which has GARCH, and GJR as an APARCH with power 2."""
    spec, garch = fit.spec, fit.spec.variance
    is_plain = not (spec.P or spec.Q or fit.sample.series.hasnans)
    if not (
        isinstance(garch, Garch)
        and garch.family in ("garch", "gjr")
        and garch.in_mean == "none"
        and is_plain
    ):
        package = "rugarch" if isinstance(garch, Garch) else "stochvol"
        return [
            "# Neither base R nor fGarch fits this model to this series: see the "
            f"package {package}.",
            "list(w = w)",
        ]
    mean = f"arma({spec.p}, {spec.q}) + " if spec.p or spec.q else ""
    is_gjr = garch.family == "gjr"
    notes = [
        "# Its alpha (1 - gamma)^2 is tsdash's alpha, and its 4 alpha gamma is tsdash's gamma."
    ] * is_gjr
    notes += ["# Its mu is the intercept, and not the mean."] * bool(spec.p)
    notes += ["# Its skewed t is Fernandez and Steel's, and not Hansen's."] * (
        garch.errors == "skewt"
    )
    return [
        '# Needs install.packages("fGarch").',
        *notes,
        *["w <- w - mean(w)"] * (fit.constant.kind == "sample"),
        f"fit <- fGarch::garchFit(~ {mean}{'aparch' if is_gjr else 'garch'}({garch.p}, "
        f"{garch.q}), as.numeric(w), "
        f'cond.dist = "{_LAWS[garch.errors]}",',
        f"                        include.mean = {str(fit.constant.is_estimated).upper()}, delta "
        "= 2, include.delta = FALSE, trace = FALSE)",
        "print(fit@fit$matcoef)",
        f"print(fGarch::predict(fit, n.ahead = {horizon}))  # of w",
        "list(fit = fit)",
    ]
