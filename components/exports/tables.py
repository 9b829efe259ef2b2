"""The tables of an analysis, taken from its views so that they hold the page's numbers."""

import re
from contextlib import suppress
from typing import Any

import pandas as pd
from dash import html

from tsdash.batch.tables import forecasts, summary
from tsdash.errors import InputError, quoted

from ..analysis import Analysis
from ..pages import batch
from ..panels import panel_for
from ..var.analysis import VarAnalysis
from ..widgets import descendants
from .markup import text_of

# Beside the series and the residuals: the step and the panel where each is found.
_PLACES = {
    "lags": ("identify", "table"),
    "arima-grid": ("compare", ""),
    "coefficients": ("diagnose", ""),
    "all-tests": ("diagnose", "tests"),
    "forecast": ("forecast", ""),
}
_OF_BATCH = {"summary": summary, "forecasts": forecasts}
_VAR_PLACES = {
    "unit-roots": ("identify", ""),
    "orders": ("compare", ""),
    **dict.fromkeys(("equations", "covariance", "tests", "granger"), ("diagnose", "")),
    **{name: ("diagnose", name) for name in ("responses", "long-run", "decomposition")},
    "forecast": ("forecast", ""),
}


def named(name: str, analysis: Analysis) -> pd.DataFrame:
    """One of the main tables, or any on the analysis' own panel."""
    if analysis.state.page == "var":
        return _of_var(name, analysis)
    if analysis.state.page == "batch" and name in _OF_BATCH:
        return _OF_BATCH[name](batch.outcomes(analysis))
    if name == "series":
        return analysis.series.to_frame().rename_axis("time")
    if name == "residuals":
        fit = analysis.with_model().fit()
        return pd.concat([fit.residuals, fit.volatility], axis="columns").rename_axis("time")
    if name in _PLACES:
        step, view = _PLACES[name]
        analysis = analysis.but(page="workbench", step=step, view=view, horizon=analysis.horizon)
    return _on_panel(name, analysis)


def _of_var(name: str, analysis: Analysis) -> pd.DataFrame:
    var = VarAnalysis(analysis)
    if name in ("series", "residuals"):
        return (var.frame if name == "series" else var.fit.residuals).rename_axis("time")
    if name == "responses":
        return var.responses
    if name in _VAR_PLACES:
        step, view = _VAR_PLACES[name]
        analysis = analysis.but(step=step, view=view, horizon=analysis.horizon)
    return _on_panel(name, analysis)


def _on_panel(name: str, analysis: Analysis) -> pd.DataFrame:
    panel = panel_for(analysis.state)
    for part in descendants(panel.view(analysis.with_model() if panel.needs_model else analysis)):
        if isinstance(part, html.Table) and getattr(part, "id", "") == name:
            exact = vars(part).get("original")
            return _as_shown(part) if exact is None else exact
    raise InputError(f"This analysis has no table {quoted(name)}: choose another.")


def main_tables(analysis: Analysis) -> dict[str, pd.DataFrame]:
    """Those that exist: a model may have no coefficients, or be unable to forecast."""
    if analysis.state.page == "batch":
        return {name: named(name, analysis) for name in _OF_BATCH}
    found = {"series": named("series", analysis)}
    is_var = analysis.state.page == "var"
    for name in (*(_VAR_PLACES if is_var else _PLACES), "residuals"):
        with suppress(InputError):
            found[name] = named(name, analysis if is_var else analysis.with_model())
    return found


def _as_shown(table: html.Table) -> pd.DataFrame:
    rows: list[Any] = [part for part in descendants(table) if isinstance(part, html.Tr)]
    head, *body = ([text_of(cell).strip() for cell in row.children] for row in rows)
    return pd.DataFrame([[first, *map(_value, rest)] for first, *rest in body], columns=head)


def _value(text: str) -> float | str | None:
    if re.fullmatch(r"[-+]?[0-9][0-9,]*(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?", text):
        return float(text.replace(",", ""))
    return None if text in ("", "–") else text
