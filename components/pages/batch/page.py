"""The definition of the Batch page: its panel, report and exports."""

from tsdash.batch.tables import forecasts, summary
from tsdash.settings.table import COMBINED

from ...analysis.analysis import Analysis
from ...state.page import Page, Panel, Report
from .script import batch_script
from .view import outcomes, side, view

_NOT_IN_R = "# Base R has no Auto. Open one series in the Workbench to take its model to R.\n"


def _controls(analysis: Analysis) -> list[str]:
    return ["forecaster", "horizon", *["criterion"] * (analysis.state.forecaster != COMBINED)]


BATCH = Page(
    "batch",
    "Batch",
    (Panel(view, controls=_controls, horizon=lambda _: 12),),
    shows=("series",),
    side=side,
    takes_all_series=True,
    report=lambda analysis: Report(analysis, "Batch", {"Every series": [("data", "")]}),
    files={"analysis.py": batch_script, "analysis.R": lambda _: _NOT_IN_R},
    tables={
        "summary": lambda analysis: summary(outcomes(analysis)),
        "forecasts": lambda analysis: forecasts(outcomes(analysis)),
    },
)
