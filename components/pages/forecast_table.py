"""A forecast's numbers as text and as a table, for the Workbench and the Forecast page."""

import pandas as pd
from dash import html

from tsdash.base import words
from tsdash.data.calendar import frequency, label

from ..figures.fan import OTHER_READINGS
from ..ui.widgets import card, table

MOST_ROWS = 120


def as_text(forecast: pd.DataFrame) -> pd.DataFrame:
    """The forecast table as text, rounded to suit the width of the first step's interval."""
    first = forecast.iloc[0]
    width = first["upper_50"] - first["lower_50"] or first["upper_95"] - first["lower_95"]
    text = forecast.map(words.precise, uncertainty=width).map(words.grouped)
    if "volatility" in forecast:
        text["volatility"] = forecast["volatility"].map(words.number)
    return text.rename(index=label)


def first_and_last(text: pd.DataFrame, index: pd.Index) -> str:
    """A sentence on the first and the last row of `as_text`, for a series with this index."""
    first, last = text.iloc[0], text.iloc[-1]
    step = "step " * (frequency(index)[0] == "undated")
    sentence = (
        f"For {step}{first.name}, the {'' if text['mean'].equals(text['median']) else 'median '}"
        f"forecast is {first['median']}, with a 95 % interval from {first['lower_95']} to "
        f"{first['upper_95']}"
    )
    if len(text) > 1:
        sentence += (
            f"; for {step}{last.name}, {last['median']} ({last['lower_95']} to {last['upper_95']})"
        )
    return f"{sentence}."


def table_card(text: pd.DataFrame, exact: pd.DataFrame, levels: tuple[int, ...]) -> html.Section:
    columns = {"mean": "Forecast"}
    if not text["mean"].equals(text["median"]):
        columns = {"median": "Median", "mean": "Mean"}
    for level in levels:
        columns |= {f"lower_{level}": f"{level} % low", f"upper_{level}": f"{level} % high"}
    if "volatility" in text:
        columns["volatility"] = "Volatility"
    columns |= {name: title.capitalize() for name, title in OTHER_READINGS.items() if name in text}
    rows = text[list(columns)].iloc[:MOST_ROWS].itertuples()
    aside = f"the first {MOST_ROWS} steps; the CSV has all" if len(text) > MOST_ROWS else None
    body = table(["Time", *columns.values()], rows, "forecast", exact.rename_axis("time"))
    return card("Forecasts", body, name="numbers", aside=aside)
