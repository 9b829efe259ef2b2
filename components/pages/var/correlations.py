"""The DCC panel: the correlations of several series of returns over time."""

from dataclasses import replace

from dash import html

from tsdash.base import words
from tsdash.base.errors import InputError
from tsdash.dcc.fit import DccFit
from tsdash.model.transform import LOG_RETURN, Transform

from ...analysis.analysis import Analysis
from ...figures.volatility import paths_figure
from ...state.var import treat_text
from ...ui.widgets import action, beside, card, headline, muted, panel, plot, table, term
from .results import VarAnalysis

_MOST_PAIRS = 4


def view(analysis: Analysis) -> html.Div:
    """The correlations and the volatilities that DCC gives, and its estimates."""
    var = VarAnalysis(analysis)
    try:
        fit = var.dcc
    except InputError as error:
        if error.about != "prices" or (var.frame <= 0).any(axis=None):
            raise
        returns = Transform(name=LOG_RETURN)
        treat = treat_text([replace(x, transform=returns, d=0) for x in var.chosen.values()])
        take = action("Take log returns", {"treat": treat}, "button primary")
        return panel(headline(str(error), take, tone="warning"))
    found = fit.correlations
    pairs = found.std().nlargest(_MOST_PAIRS).index
    paths = {" and ".join(pair): found[pair] for pair in pairs}
    aside = f"the {_MOST_PAIRS} pairs that move most" * (found.shape[1] > _MOST_PAIRS)
    volatility = paths_figure(dict(fit.volatility.items()), "standard deviation")
    return panel(
        headline(fit.reason),
        plot(
            term("Correlations over time", "DCC"), paths_figure(paths, "correlation"), "dcc", aside
        ),
        beside(
            _estimates(fit),
            plot(term("Conditional volatility", "volatility"), volatility, "volatility"),
        ),
    )


def _estimates(fit: DccFit) -> html.Section:
    exact = fit.coefficients()

    def cell(equation: str, name: str) -> str:
        estimate, error = exact.loc[equation, name].iloc[:2]
        return f"{words.number(estimate, 3)} ({words.number(error, 2)})"

    rows = [(name, cell(name, "alpha1"), cell(name, "beta1")) for name in fit.marginals]
    rows.append(("correlations", cell("correlation", "a"), cell("correlation", "b")))
    return card(
        "DCC with GARCH(1,1)",
        table(["Equation", "Last shock", "Carried over"], rows, "dcc", exact),
        *(muted(f"{words.capitalised(flag)}.") for flag in fit.flags),
        name="estimates",
        aside="(s.e.)",
    )
