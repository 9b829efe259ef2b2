"""The definition of the Forecast page: its panel, sidebar and exports."""

from collections.abc import Collection
from contextlib import suppress

import pandas as pd
from dash import html

from tsdash.base.errors import InputError
from tsdash.combination.procedure import has_holidays

from ...analysis.analysis import Analysis
from ...analysis.combined import combined, procedure_of
from ...state.page import FORECAST, Page, Panel
from ...ui.widgets import menu
from ..menus import period_menu, place_menus
from .script import forecast_script
from .view import view

_NOT_IN_R = "# Base R has no such forecast. Open a member in the Workbench to take it to R.\n"
_MOST_COLUMNS = 300


def _controls(analysis: Analysis) -> list[str]:
    future = ["future"] * bool(analysis.state.regressor)
    return ["horizon", "floor", "cap", "threshold", "total", *future]


def _horizon(analysis: Analysis) -> int:
    """The usual horizon, or as far as the file has the regressors' future values."""
    usual, table = analysis.usual_horizon, analysis.regressors
    if table is None or analysis.state.future:
        return usual
    later = table[table.index > analysis.series.last_valid_index()]
    return min(int(later.notna().all(axis="columns").cumprod().sum()) or usual, usual)


def _side(analysis: Analysis) -> html.Div:
    """The menus for what the data cannot tell: the period or the country, and a regressor."""
    state = analysis.state
    menus = [period_menu(state)] * analysis.is_undated
    with suppress(InputError):
        if state.country or has_holidays(analysis.series):
            menus += place_menus(state, "country", "Holidays of")
        others = [x for x in analysis.source.table.series_names if x != analysis.column]
        chosen = ", ".join(state.regressor)
        options = {"": "None"} | {name: name for name in (chosen, *others[:_MOST_COLUMNS]) if name}
        menus += [menu("regressor", "Regressor", options, chosen)] * bool(others)
    return html.Div(menus, className="group")


def _check(analysis: Analysis, changed: Collection[str]) -> None:
    procedure_of(analysis)


def _forecast(analysis: Analysis) -> pd.DataFrame:
    return combined(analysis).table.rename_axis("time")


COMBINED_FORECAST = Page(
    FORECAST,
    "Forecast",
    (Panel(view, controls=_controls, horizon=_horizon),),
    side=_side,
    check=_check,
    files={"analysis.py": forecast_script, "analysis.R": lambda _: _NOT_IN_R},
    tables={
        "forecast": _forecast,
        "members": lambda analysis: combined(analysis).members,
        "events": lambda analysis: combined(analysis).events,
    },
)
