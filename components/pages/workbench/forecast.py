"""Step 5: the forecast fan and its table."""

import pandas as pd
from dash import html

from tsdash.diagnose.verdict import mean_is_adequate
from tsdash.model.events import AO, LS
from tsdash.model.fit import Fit
from tsdash.model.flags import TOO_LITTLE_DATA, UNSTABLE
from tsdash.model.prediction import IF_OUTLIER, IF_SHIFT
from tsdash.settings.table import HOLD

from ...analysis.analysis import Analysis
from ...figures.fan import FAN_LEVELS, fan_figure, volatility_figure
from ...ui.widgets import action, beside, download, headline, panel, plot, term
from ..forecast_table import as_text, first_and_last, table_card
from ..hindsight import hindsight
from .decisions import decision_card
from .events import marked_with_events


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
        table_card(text, forecast, FAN_LEVELS[1:] if is_by_auto else FAN_LEVELS),
    ]
    if earlier := hindsight(analysis, Analysis.forecast):
        return panel(parts[0], earlier[0], beside(parts[1], *earlier[1:]), parts[2])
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


def _sentence(fit: Fit, text: pd.DataFrame, lags: int | None) -> str:
    first, last = text.iloc[0], text.iloc[-1]
    sentence = first_and_last(text, fit.sample.series.index)
    if odd := fit.sample.last_event:
        other, column = ("a shift", IF_SHIFT) if odd.kind == AO else ("an outlier", IF_OUTLIER)
        sentence += (
            f" Only later values can tell whether the last one is an outlier or a shift: as "
            f"{other}, the first forecast would be {first[column]}."
        )
    if "volatility" in text:
        sentence += f" Volatility goes from {text['volatility'].iloc[0]} to {last['volatility']}."
    if wild := [flag.reason for flag in fit.raised_flags if flag.kind == UNSTABLE]:
        sentence += f" Do not rely on it: {wild[0]}."
    elif not mean_is_adequate(fit.checks(lags)):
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
