"""The total over a span of the forecast, and the chance of passing a threshold."""

from typing import Any

import pandas as pd
from dash import html

from tsdash.base import words
from tsdash.base.errors import InputError
from tsdash.combination.result import Forecast
from tsdash.data.calendar import frequency, label, time_phrase

from ...analysis.analysis import Analysis
from ...figures.fan import chance_figure
from ...ui.widgets import plot

_RECENT = 12
_YEARS = {"monthly": 12, "quarterly": 4}


def threshold_of(analysis: Analysis, forecast: Forecast) -> float:
    """The chosen threshold, or else the highest value of the last season or twelve steps."""
    chosen = analysis.state.threshold
    recent = forecast.history.iloc[-max(forecast.season, _RECENT) :]
    return float(recent.max()) if chosen is None else chosen


def span_of(analysis: Analysis, forecast: Forecast) -> tuple[str | None, str | None]:
    """The ends of the total; by default a year of months or quarters, or else the whole horizon."""
    start, end = analysis.state.total_from, analysis.state.total_to
    year = _YEARS.get(frequency(forecast.history.index)[0], forecast.horizon)
    if not (start or end) and year < forecast.horizon:
        end = label(forecast.table.index[year - 1])
    return start, end


def outlook_card(analysis: Analysis, forecast: Forecast) -> html.Section:
    threshold, span = threshold_of(analysis, forecast), span_of(analysis, forecast)
    # A sum of prices means nothing.
    adds_up = not (forecast.leader and forecast.leader.sample.transform.takes_changes)
    title = "Total, and chance" if adds_up else "Chance"
    drawn = plot(title, chance_figure(forecast.chance(above=threshold)), "outlook")
    try:
        steps = forecast.steps(*span)
    except InputError as error:
        drawn.children.insert(1, html.P(str(error), className="bad"))
        return drawn
    first, last = (time_phrase(forecast.table.index[steps[at]]) for at in (0, -1))
    ever = (forecast.many_paths[steps] > threshold).any(axis=0).mean()
    own = ", the recent high," * (analysis.state.threshold is None)
    level = words.precise(threshold, forecast.history.std(), 4) if own else f"{threshold:.10g}"
    level = words.grouped(words.without_end_zeros(level))
    said = [
        f"From {first} to {last}, ",
        *(_total(forecast.total(*span)) if adds_up else ()),
        f"the chance of going above {level}{own} at least once is ",
        html.Strong(_percent(ever)),
        ". At each step:",
    ]
    drawn.children.insert(1, html.P(said, id="outlook"))
    return drawn


def _total(total: pd.Series) -> list[Any]:
    width = total["upper_95"] - total["lower_95"]
    text = total.map(words.precise, uncertainty=width).map(words.grouped)
    limits = f" (95 %: {text['lower_95']} to {text['upper_95']}), and "
    return ["the expected total is ", html.Strong(text["mean"]), limits]


def _percent(share: float) -> str:
    return "under 1 %" if share < 0.01 else "over 99 %" if share > 0.99 else f"{100 * share:.0f} %"
