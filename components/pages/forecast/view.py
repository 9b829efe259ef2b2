"""The Forecast page: the combined fan, and what stands behind it."""

from typing import Any

import pandas as pd
from dash import html

from tsdash.combination.decomposition import TREND, components
from tsdash.combination.result import Forecast

from ...analysis.analysis import Analysis, Unfinished
from ...analysis.combined import combined, member_settings, record
from ...figures.fan import FAN_LEVELS, component_figure, fan_figure, volatility_figure
from ...figures.series import with_marks
from ...figures.template import horizontal_line
from ...ui.widgets import action, card, download, headline, muted, plot, table, term
from ..file_cards import doubt_headlines
from ..forecast_table import as_text, first_and_last, table_card
from ..hindsight import hindsight
from .outlook import outlook_card, threshold_of
from .record import record_card

_CYCLES_SHOWN, _LONG_CYCLE = 3, 100


def view(analysis: Analysis) -> html.Div:
    """The fan comes first; its record on the series' own past follows when it is ready."""
    forecast = combined(analysis)
    earlier = hindsight(analysis, lambda old: combined(old).table)
    try:
        past = record_card(record(analysis))
    except Unfinished as unfinished:
        waiting = card(term("On its own past", "Own past"), muted("Working…"), name="record")
        unfinished.so_far = lambda: _view(analysis, forecast, waiting, earlier)
        raise
    return _view(analysis, forecast, past, earlier)


def _view(analysis: Analysis, forecast: Forecast, past: Any, earlier: list[Any]) -> html.Div:
    text, history = as_text(forecast.table), forecast.history
    said = [first_and_last(text, history.index), *(f"Warning: {x}" for x in forecast.warnings)]
    buttons = [
        download("Download CSV", "forecast.csv"),
        download("Download the report", "report.html", "button primary"),
    ]
    head = headline(
        " ".join([*said, *forecast.findings]), *buttons, tone="warning" * bool(forecast.warnings)
    )
    fan = fan_figure(history, forecast.table, FAN_LEVELS)
    events = forecast.leader.sample.regressors.events if forecast.leader else {}
    fan = with_marks(fan, history, {history.index[at]: event.kind for event, at in events.items()})
    fan["layout"]["shapes"] = [
        *fan["layout"].get("shapes", ()),
        horizontal_line(threshold_of(analysis, forecast)),
    ]
    outlook = [outlook_card(analysis, forecast)]
    rows = [
        [plot(term(analysis.title, "fan"), fan, "fan"), *(earlier[1:] or outlook)],
        _parts(forecast),
        [past, _members(analysis, forecast), *outlook * bool(earlier[1:])],
    ]
    kinds = ("main pictures", "parts pictures", "tables")
    shown = [
        html.Div(row, className=f"beside {kind}")
        for row, kind in zip(rows, kinds, strict=True)
        if row
    ]
    numbers = table_card(text, forecast.table, FAN_LEVELS)
    heads = [*doubt_headlines(analysis), head, *earlier[:1]]
    return html.Div([*heads, *shown, numbers], className="view panel combined")


def _parts(forecast: Forecast) -> list[html.Section]:
    """A small plot of each part of the series; for prices and returns, of their volatility."""
    leader = forecast.leader
    if not leader:
        return []
    if leader.spec.forecasts_variance:
        ahead = leader.forecast(forecast.horizon)["volatility"]
        title = term("Volatility of the returns", "volatility")
        return [plot(title, volatility_figure(leader.volatility, ahead), "volatility")]
    plots = []
    for number, (name, values, cycle) in enumerate(components(leader, forecast.season)):
        steps = round(cycle * (_CYCLES_SHOWN if cycle < _LONG_CYCLE else 1))
        behind: pd.Series | None = forecast.history if name == TREND else None
        drawn = component_figure(values.iloc[-steps:], behind)
        plots.append(plot(term(name, "Components"), drawn, f"part-{number}"))
    return plots


def _members(analysis: Analysis, forecast: Forecast) -> html.Section:
    rows = []
    for member in forecast.models:
        title: Any = member.recipe.title
        if member.fit:
            title = action(title, member_settings(analysis, member), "link")
        rows.append((title, f"{100 * member.weight:.0f} %"))
    listing = table(["Model", term("Weight")], rows, "members", forecast.members)
    aside = "click one to check it in the five steps" if forecast.leader else None
    return card("Members", listing, *map(muted, forecast.failures), name="members", aside=aside)
