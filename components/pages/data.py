"""Step 1: the series as it was read."""

from typing import Any

import pandas as pd
from dash import html

from tsdash import words
from tsdash.data.calendar import describe, frequency
from tsdash.data.catalogue import EXAMPLES
from tsdash.errors import InputError

from ..analysis import Analysis
from ..figures.series import series_figure
from ..widgets import action, card, headline, muted, plot, table, term
from .identify import returns_button


def view(analysis: Analysis) -> html.Div:
    source, series = analysis.source, analysis.series
    about: list[Any] = [_summary(series)]
    if source.example:
        about.append(html.P(source.example.description))
        about.append(muted(f"Source: {source.example.source}."))
    return html.Div(
        [
            _headline(analysis),
            plot(analysis.title, series_figure(series, series.name), "series"),
            card("Summary", *about, name="summary"),
            card("Examples", _examples(analysis.state.data), name="examples"),
        ],
        className="view data",
    )


def _headline(analysis: Analysis) -> html.Div:
    series, example = analysis.series, analysis.source.example
    try:
        analysis.sample  # noqa: B018
    except InputError as error:
        if error.about != "intraday":
            return headline(str(error), tone="error")
        return headline(
            f"{describe(series)}. Such times are too uneven to model, but they measure volatility.",
            action("Open the Volatility page", {"page": "volatility"}, "button primary"),
        )
    sentence = f"{describe(series)}."
    if example and not analysis.state.measure:
        sentence += f" {example.lesson}"
    elif frequency(series.index)[0] == "undated":
        sentence += " With no dates to go by, set the period yourself if there is a season."
    onward = action("Read the correlograms", {"step": "identify"}, "button primary")
    return headline(sentence, *returns_button(analysis, "button"), onward)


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
    rows += [(term(name), words.precise(value, spread, 4)) for name, value in statistics.items()]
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
