"""Step 1: the series as it was read."""

from typing import Any

import pandas as pd
from dash import html

from tsdash.base import words
from tsdash.base.errors import InputError
from tsdash.data.calendar import describe, frequency
from tsdash.data.catalogue import EXAMPLES
from tsdash.data.date_range import within
from tsdash.data.schedule import schedule_of

from ...analysis.analysis import Analysis
from ...state.page import FORECAST
from ...ui.widgets import action, card, headline, muted, table, term
from .. import file_cards
from .events import event_controls, time_plot
from .identify import logs_button, returns_button


def view(analysis: Analysis) -> html.Div:
    source, series = analysis.source, analysis.series
    about: list[Any] = [_summary(series), file_cards.calendar_menus(analysis)]
    below = [card("Examples", _examples(analysis.state.data), name="examples")]
    if source.example:
        about.append(html.P(source.example.description))
        about.append(muted(f"Source: {source.example.source}."))
    else:
        below = file_cards.file_cards(analysis)
    return html.Div(
        [
            _headline(analysis),
            time_plot(analysis, analysis.title, series, series.name, event_controls(analysis)),
            card("Summary", *about, name="summary"),
            *below,
        ],
        className="view data" if source.example else "view data upload",
    )


def _headline(analysis: Analysis) -> html.Div:
    series, example = analysis.series, analysis.source.example
    sentence, notes = f"{describe(series)}.", analysis.source.table.notes(analysis.column)
    whole, state = analysis.source.table.series(analysis.column), analysis.state
    if not state.measure and not within(whole, state.start, state.end).index.equals(series.index):
        notes = [note for note in notes if not note.endswith(("skipped", "week kept"))]
        sentence += " Its weekdays differ, so holidays count as gaps, to keep them in step."
    if notes and (not example or state.dialect.given):
        sentence += f" Read as: {', '.join(notes)}."
    try:
        analysis.sample  # noqa: B018
    except InputError as error:
        if error.about != "intraday":
            return headline(str(error), action("Forecast", {"page": FORECAST}), tone="error")
        return headline(
            f"{sentence} Such times are too uneven to model, but they measure volatility.",
            action("Make it daily", {"calendar": "daily"}),
            action("Open the Volatility page", {"page": "volatility"}, "button primary"),
        )
    if asked := file_cards.doubt_headlines(analysis, f"{sentence} "):
        return asked[0]
    if example and not (analysis.state.measure or analysis.state.dialect.given):
        sentence += f" {example.lesson}"
    elif frequency(series.index)[0] == "undated":
        sentence += " With no dates to go by, set the period yourself if there is a season."
    if analysis.wants_logs and not example:
        sentence += " Its swings grow with its level, which logs would even out."
    onward = action("Read the correlograms", {"step": "identify"}, "button primary")
    offers = returns_button(analysis, "button") or [logs_button("button")] * analysis.wants_logs
    if (schedule := schedule_of(series.index)) and len(schedule.clocks) > 24:  # a market's day
        offers = [action("Open the Volatility page", {"page": "volatility"})]
    return headline(sentence, *offers, action("Forecast", {"page": FORECAST}), onward)


def _summary(series: pd.Series) -> html.Div:
    spread = series.std()
    statistics = {
        "Mean": series.mean(),
        "Std. dev.": spread,
        "Minimum": series.min(),
        "Median": series.median(),
        "Maximum": series.max(),
    }
    rows = [(term("Values"), f"{series.count():,}"), (term("Missing"), f"{series.isna().sum():,}")]
    rows += [
        (term(name), words.grouped(words.precise(value, spread, 4)))
        for name, value in statistics.items()
    ]
    return table(["Column", series.name], rows, "summary")


def _examples(current: str) -> html.Div:
    buttons = [
        action(
            [html.Strong(example.title), html.Span(example.lesson)],
            {"data": name},
            "example",
            aria_pressed=str(name == current).lower(),
            data_tip=f"{example.description} Source: {example.source}.",
        )
        for name, example in EXAMPLES.items()
    ]
    return html.Div(buttons, className="gallery")
