"""Step 5: the forecast fan and its table."""

import pandas as pd
from dash import html

from tsdash.base import words
from tsdash.data.calendar import frequency, label
from tsdash.diagnose.verdict import mean_is_adequate
from tsdash.model.events import AO, LS
from tsdash.model.fit import Fit
from tsdash.model.flags import TOO_LITTLE_DATA
from tsdash.model.prediction import IF_OUTLIER, IF_SHIFT
from tsdash.settings.table import HOLD

from ...analysis.analysis import FAN_LEVELS, Analysis
from ...figures.fan import OTHER_READINGS, fan_figure, volatility_figure
from ...ui.widgets import action, card, download, headline, plot, table, term
from .decisions import decision_card
from .events import marked_with_events

MOST_ROWS = 120


def view(analysis: Analysis) -> html.Div:
    fit = analysis.fit()
    forecast = analysis.forecast()
    text, is_by_auto = as_text(forecast), "model" in analysis.state.decided
    buttons = [
        download("Download CSV", "forecast.csv"),
        download("Download the report", "report.html", "button primary"),
    ]
    history = fit.sample.series.rename("return") if analysis.shows_returns else fit.sample.history
    fan = marked_with_events(analysis, fan_figure(history, forecast, FAN_LEVELS), history)
    buttons = [*_other_reading(analysis, fit), *buttons]
    parts = [
        headline(_sentence(fit, text, analysis.state.lags) + _assumptions(analysis), *buttons),
        plot(term(f"{analysis.title}: {analysis.recipe.title}", "fan"), fan, "fan"),
        _table(text, forecast, FAN_LEVELS[1:] if is_by_auto else FAN_LEVELS),
    ]
    if is_by_auto:
        parts.append(decision_card(analysis, analysis.auto()))
        return html.Div(parts, className="view forecast with-decisions")
    if "volatility" not in forecast:
        return html.Div(parts, className="view forecast")
    path = volatility_figure(fit.volatility, forecast["volatility"])
    parts.append(plot(term("Volatility", "volatility"), path, "volatility"))
    return html.Div(parts, className="view forecast with-volatility")


def _other_reading(analysis: Analysis, fit: Fit) -> list[html.Button]:
    """A button that takes an odd last value as the other kind of event."""
    if not (last := fit.sample.last_event):
        return []
    other = last._replace(kind=LS if last.kind == AO else AO)
    events = [str(other) if text == str(last) else text for text in analysis.state.events]
    return [action(f"Take it as {other.phrase.partition(' at ')[0]}", {"events": events})]


def as_text(forecast: pd.DataFrame) -> pd.DataFrame:
    """The forecast table as text, rounded to suit the width of the first step's interval."""
    first = forecast.iloc[0]
    text = forecast.map(words.precise, uncertainty=first["upper_50"] - first["lower_50"])
    text = text.map(words.grouped)
    if "volatility" in forecast:
        text["volatility"] = forecast["volatility"].map(words.number)
    return text.rename(index=label)


def _sentence(fit: Fit, text: pd.DataFrame, lags: int | None) -> str:
    first, last = text.iloc[0], text.iloc[-1]
    step = "step " * (frequency(fit.sample.series.index)[0] == "undated")
    sentence = (
        f"For {step}{first.name}, the {'' if text['mean'].equals(text['median']) else 'median '}"
        f"forecast is {first['median']}, with a 95 % interval from {first['lower_95']} to "
        f"{first['upper_95']}"
    )
    if len(text) > 1:
        sentence += (
            f"; for {step}{last.name}, {last['median']} ({last['lower_95']} to {last['upper_95']})"
        )
    sentence += "."
    if odd := fit.sample.last_event:
        other, column = ("a shift", IF_SHIFT) if odd.kind == AO else ("an outlier", IF_OUTLIER)
        sentence += (
            f" Only later values can tell whether the last one is an outlier or a shift: as "
            f"{other}, the first forecast would be {first[column]}."
        )
    if "volatility" in text:
        sentence += f" Volatility goes from {text['volatility'].iloc[0]} to {last['volatility']}."
    if not mean_is_adequate(fit.checks(lags)):
        sentence += " The residuals did not pass as white noise, so treat it with care."
    elif scarce := [flag.reason for flag in fit.raised_flags if flag.kind == TOO_LITTLE_DATA]:
        sentence += f" Treat it with care: {scarce[0]}."
    return sentence


def _assumptions(analysis: Analysis) -> str:
    state = analysis.state
    if not state.regressor:
        return ""
    source = "values as typed" if state.future else "later rows in the file"
    if (state.future or "").lower() == HOLD:
        source = "last values"
    return f" It takes the regressors' {source} as their certain future."


def _table(text: pd.DataFrame, exact: pd.DataFrame, levels: tuple[int, ...]) -> html.Section:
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
