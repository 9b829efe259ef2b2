"""Events on the time plots: their marks, and the click that adds or removes one."""

from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
from dash import html

from tsdash.base.errors import InputError
from tsdash.identification.events import likeliest_event
from tsdash.model.events import AUTO, Event

from ...analysis.analysis import Analysis
from ...figures.series import series_figure, times, with_events
from ...figures.template import Figure
from ...ui.widgets import action, plot, term


def _by_time(analysis: Analysis) -> dict[Any, Event]:
    index, found = analysis.series.index, {}
    for event in analysis.state.preparation.terms.events:
        with suppress(InputError):
            found[index[event.position(index)]] = event
    return found


def marked_with_events(analysis: Analysis, drawn: Figure, series: pd.Series) -> Figure:
    """A figure whose first trace is `series`, with the analysis's events marked on it."""
    return with_events(drawn, series, {time: e.kind for time, e in _by_time(analysis).items()})


def time_plot(
    analysis: Analysis, title: Any, series: pd.Series, label: object, aside: Any = None
) -> html.Section:
    """A card with a series of the analysis over time, and its events."""
    return plot(
        title, marked_with_events(analysis, series_figure(series, label), series), "series", aside
    )


def event_controls(analysis: Analysis) -> html.Span:
    """How to mark an event, and a button that looks for them."""
    find = action("Find events", {"events": [*analysis.state.events, AUTO]}, "chip")
    return html.Span(
        [term("Click a point to mark an event", "Events"), " ", find], className="on-page"
    )


def toggled_events(analysis: Analysis, clicked: object) -> list[str]:
    """The events without the one at a point of the time axis, or else with the likeliest there."""
    if not isinstance(clicked, int | float):
        raise InputError("That is no point of the series: click on its line.", "events")
    index, events = analysis.series.index, _by_time(analysis)
    time = index[np.abs(times(index) - clicked).argmin()]
    if time in events:
        return [text for text in analysis.state.events if text != str(events[time])]
    sample = analysis.sample
    position = int(min(sample.series.index.searchsorted(time), len(sample.series) - 1))
    return [*analysis.state.events, str(likeliest_event(sample, position))]
