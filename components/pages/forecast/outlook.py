"""The total over a span of the forecast, and the chance of passing a threshold."""

from typing import Any

from dash import html

from tsdash.base import words
from tsdash.base.errors import InputError
from tsdash.combination.result import Forecast
from tsdash.data.calendar import frequency, time_phrase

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


def outlook_card(analysis: Analysis, forecast: Forecast) -> html.Section:
    threshold = threshold_of(analysis, forecast)
    shown = words.grouped(f"{threshold:.10g}")
    ever = (forecast.many_paths > threshold).any(axis=0).mean()
    title = "Total, and chance" if _adds_up(forecast) else "Chance"
    drawn = plot(title, chance_figure(forecast.chance(above=threshold)), "outlook")
    said = [html.P(_total(analysis, forecast), id="total")] * _adds_up(forecast)
    own = ", the recent high," * (analysis.state.threshold is None)
    said.append(
        html.P(
            [
                f"The chance of going above {shown}{own} at least once is ",
                html.Strong(_percent(ever)),
                ". At each step:",
            ],
            id="chance",
        )
    )
    drawn.children[1:1] = said
    return drawn


def _adds_up(forecast: Forecast) -> bool:
    """Whether a total means anything, which for prices it does not."""
    return not (forecast.leader and forecast.leader.sample.transform.takes_changes)


def _total(analysis: Analysis, forecast: Forecast) -> Any:
    """By default, of the next year of months or quarters, and otherwise of the whole horizon."""
    start: Any
    end: Any
    start, end = analysis.state.total_from, analysis.state.total_to
    if not (start or end):
        year = _YEARS.get(frequency(forecast.history.index)[0], forecast.horizon)
        end = forecast.table.index[min(year, forecast.horizon) - 1]
    try:
        total, times = forecast.total(start, end), forecast.table.index[forecast.steps(start, end)]
    except InputError as error:
        return html.Span(str(error), className="bad")
    text = total.map(
        lambda x: words.grouped(words.precise(x, total["upper_95"] - total["lower_95"]))
    )
    return [
        f"From {time_phrase(times[0])} to {time_phrase(times[-1])} the expected total is ",
        html.Strong(text["mean"]),
        f" (95 %: {text['lower_95']} to {text['upper_95']}).",
    ]


def _percent(share: float) -> str:
    return "under 1 %" if share < 0.01 else "over 99 %" if share > 0.99 else f"{100 * share:.0f} %"
