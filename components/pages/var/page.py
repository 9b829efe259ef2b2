"""The definition of the VAR page: its panels, report and exports."""

from tsdash.base.words import listed

from ...analysis.analysis import Analysis
from ...exports.tables import from_panels
from ...state.page import Page, Panel, Report
from ..workbench.backtest import usual_horizon
from . import correlations, diagnose, forecast, identify, responses, scripts, sidebar
from .results import VarAnalysis

_PANELS = (
    Panel(identify.data, "data"),
    Panel(identify.identify, "identify", controls=("lags",)),
    Panel(identify.compare, "compare", controls=("criterion",)),
    Panel(diagnose.view, "diagnose", "", "Overview", ("lags",)),
    Panel(diagnose.residuals, "diagnose", "residuals", "Residuals", ("lags",)),
    Panel(responses.responses, "diagnose", "responses", "Impulse responses"),
    Panel(responses.long_run, "diagnose", "long-run", "Long-run effects"),
    Panel(responses.decomposition, "diagnose", "decomposition", "Variance decomposition"),
    Panel(
        correlations.view,
        "diagnose",
        "correlations",
        "Correlations (DCC)",
        side=sidebar.series_alone,
    ),
    Panel(forecast.view, "forecast", "", "Fans", ("horizon",)),
    Panel(
        forecast.backtest,
        "forecast",
        "backtest",
        "Backtest",
        ("horizon", "origins"),
        horizon=usual_horizon,
    ),
)
_SECTIONS = {
    "Data": [("data", "")],
    "Identification": [("identify", "")],
    "Comparison": [("compare", "")],
    "Model and diagnostics": [("diagnose", "")],
    "Responses": [("diagnose", "responses"), ("diagnose", "decomposition")],
    "Forecast": [("forecast", "")],
}
_TABLES = {
    "unit-roots": ("identify", ""),
    "orders": ("compare", ""),
    **dict.fromkeys(("equations", "covariance", "tests", "granger"), ("diagnose", "")),
    **{name: ("diagnose", name) for name in ("responses", "long-run", "decomposition")},
    "forecast": ("forecast", ""),
}


def _report(analysis: Analysis) -> Report:
    if analysis.state.view == "correlations":
        sections = {"Data": [("data", "")], "Model and diagnostics": [("diagnose", "correlations")]}
        return Report(analysis, listed(VarAnalysis(analysis).dcc.marginals), sections, model="DCC")
    fit = VarAnalysis(analysis).fit
    return Report(analysis, listed(fit.system.names), _SECTIONS, model=fit.model)


VAR = Page(
    "var",
    "VAR",
    _PANELS,
    shows=("series", "steps"),
    side=sidebar.side,
    takes_all_series=True,
    check=lambda analysis, _: VarAnalysis(analysis).system,
    report=_report,
    files={
        "analysis.py": scripts.python_script,
        "analysis.R": scripts.r_script,
        "model.tex": scripts.latex,
    },
    tables={"series": lambda analysis: VarAnalysis(analysis).frame.rename_axis("time")}
    | from_panels("var", _TABLES)
    | {
        "responses": lambda analysis: VarAnalysis(analysis).responses,  # plotted, not in a table
        "residuals": lambda analysis: VarAnalysis(analysis).fit.residuals.rename_axis("time"),
    },
)
