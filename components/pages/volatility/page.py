"""The definition of the Volatility page: its panels, report and scripts."""

from ...analysis.analysis import Analysis
from ...exports.python_script import script_on
from ...state.page import Page, Panel, Report
from . import views
from .measuring import measured

_NOT_IN_R = "# Base R has no realized volatility. Send it to the Workbench to model it in R.\n"
_SECTIONS = {
    "Realized volatility": [("data", "realized"), ("data", "shapes")],
    "Models against it": [("data", "")],
}


def _script(analysis: Analysis) -> str:
    measured(analysis)  # refuses a series that has none
    lines = [
        f"found = tsdash.realized(y, {analysis.state.interval!a})",
        "print(found.volatility)",
        "return found",
    ]
    return script_on(analysis.series, lines)


VOLATILITY = Page(
    "volatility",
    "Volatility",
    (
        Panel(views.view, title="Side by side"),
        Panel(views.realized, name="realized", title="Realized"),
        Panel(views.shapes, name="shapes", title="Distributions"),
        Panel(views.covariance, name="covariance", title="Covariance"),
    ),
    shows=("series", "column", "interval"),
    check=lambda analysis, _: analysis.fitter,
    report=lambda analysis: Report(analysis, analysis.column, _SECTIONS),
    files={"analysis.py": _script, "analysis.R": lambda _: _NOT_IN_R},
)
