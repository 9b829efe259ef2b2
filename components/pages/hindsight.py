"""After the data were replaced: the forecast from the old file, against what then happened."""

from collections.abc import Callable
from dataclasses import replace

import pandas as pd
from dash import html

from tsdash.base import words
from tsdash.base.errors import InputError
from tsdash.data.calendar import frequency, future_index, label, time_phrase
from tsdash.model.regressors import events_within

from ..analysis.analysis import Analysis
from ..figures.fan import FAN_LEVELS, fan_figure
from ..ui.widgets import action, headline, plot

_POOR = 0.7  # of the values inside a 95 % fan


def hindsight(
    analysis: Analysis, forecast_of: Callable[[Analysis], pd.DataFrame]
) -> list[html.Div | html.Section]:
    """A headline and, if there are later values, a fan; nothing unless the data were replaced."""
    if not analysis.state.before:
        return []
    dismiss = action("Dismiss", {"before": ""})
    try:
        old = _earlier(analysis)
        past, series = old.series, analysis.series
        # They may overlap, but a step may not be missing between them.
        if not series.index.isin([past.index[-1], *future_index(past.index, 1)]).any() or frequency(
            series.index
        ) != frequency(past.index):
            raise InputError("The new file does not carry on from where the old one ends.")
        later = series[series.index > past.index[-1]].iloc[: analysis.horizon]
        if not later.count():
            raise InputError(f"The new file has no value after {time_phrase(past.index[-1])}.")
        table = forecast_of(old.with_settings(horizon=analysis.horizon))
    except InputError as error:
        return [headline(f"The old forecast cannot be judged. {error}", dismiss)]
    judged = table.iloc[: len(later)].set_axis(later.index)  # the observed dates skip holidays
    inside = int(later.between(judged["lower_95"], judged["upper_95"]).sum())
    bias = (later - judged["median"]).mean()
    sentence = (
        f"The forecast from {time_phrase(past.index[-1])} held {inside} of the "
        f"{words.counted(later.count(), 'new value')} in its 95 % fan. On average they came in "
        f"{words.grouped(words.number(abs(bias), 3))} {'above' if bias > 0 else 'below'} it."
    )
    drawn = fan_figure(past, table, FAN_LEVELS, later, "what happened")
    is_poor = inside < _POOR * int(later.count())
    return [
        headline(sentence, dismiss, tone="warning" * is_poor),
        plot("The old forecast, and what happened", drawn, "hindsight"),
    ]


def _earlier(analysis: Analysis) -> Analysis:
    """The same analysis on the data that were replaced, up to their last value."""
    state = analysis.state
    assert state.before
    columns = analysis.workspace.source(state.before, state.dialect).table.columns
    column = state.column if state.column in columns else None
    old = replace(analysis, state=replace(state, data=state.before, before=None, column=column))
    events = events_within(old.series, state.preparation.terms.events)
    return old.with_settings(
        events=tuple(map(str, events)), end=label(old.series.last_valid_index())
    )
