"""Step 5 for a VAR: a fan for each series, and the backtest."""

from typing import Any

import pandas as pd
from dash import html

from tsdash.base import words
from tsdash.data.calendar import time_phrase
from tsdash.model.backtest import BacktestPlan
from tsdash.stats.hypotheses import SIGNIFICANCE
from tsdash.var.backtest import backtesting_var
from tsdash.var.seasons import seasonal_series

from ...analysis.analysis import Analysis
from ...figures.backtest import horizon_figure, styles
from ...figures.fan import FAN_LEVELS, fan_figure
from ...ui.widgets import (
    action,
    beside,
    card,
    download,
    headline,
    muted,
    panel,
    plot,
    table,
    term,
    tiles,
)
from ..forecast_table import MOST_ROWS, as_text
from ..workbench.backtest import scores_table
from .results import VarAnalysis


def view(analysis: Analysis) -> html.Div:
    """A fan chart for each series, and the table of forecasts."""
    var = VarAnalysis(analysis)
    fit, caveat = var.fit, _caveat(var)
    forecast, names = fit.forecast(analysis.horizon, FAN_LEVELS), fit.system.names
    texts = {name: as_text(forecast[name]) for name in names}
    ends = words.listed(
        "{} {median} ({lower_95} to {upper_95})".format(name, **texts[name].iloc[-1])
        for name in names[:3]
    )
    sentence = (
        f"For {time_phrase(forecast.index[-1])}, {fit.model} forecasts {ends}, with 95 % intervals."
    )
    sentence += "".join(f" {words.capitalised(flag)}." for flag in fit.flags) + caveat
    fans = []
    for at, name in enumerate(names):
        recent = fit.system.history[name].iloc[-max(4 * len(forecast), 40) :]
        fan = fan_figure(recent, forecast[name], FAN_LEVELS)
        fan["layout"]["showlegend"] = False  # it would take a third of so narrow a figure
        fans.append(plot(term(name, "fan"), fan, f"fan-{at}", "median; 50, 80 and 95 %"))
    shown = pd.concat(
        [text[["median", "lower_95", "upper_95"]] for text in texts.values()], axis="columns"
    )
    head = ["Time", *(text for name in names for text in (name, "95 % low", "95 % high"))]
    exact = forecast.set_axis([" ".join(pair) for pair in forecast], axis="columns").rename_axis(
        "time"
    )
    numbers = table(head, shown.iloc[:MOST_ROWS].itertuples(), "forecast", exact)
    buttons = (
        action("Backtest it", {"view": "backtest"}),
        download("Download CSV", "forecast.csv"),
        download("Download the report", "report.html", "button primary"),
    )
    return panel(
        headline(sentence, *buttons, tone="warning" * bool(caveat)),
        tiles(*fans),
        card("Median forecasts", numbers, name="short", aside="in the original units"),
    )


def _caveat(var: VarAnalysis) -> str:
    """A warning about failed checks, since a visitor can skip the earlier steps; or else ""."""
    problems = []
    if var.fit.diagnose(var.of.state.lags)["pvalue"]["portmanteau"] < SIGNIFICANCE:
        problems.append("the residuals are still correlated")
    if seasonal_series(var.system, var.fit.residuals):
        problems.append("the model leaves out a season")
    if var.spec.rank is None and var.integration.integrated:
        problems.append(
            f"a unit root seems to be left in {words.listed(var.integration.integrated)}"
        )
    return f" Treat it with care: {words.listed(problems)}." if problems else ""


def backtest(analysis: Analysis) -> html.Div:
    """A rolling-origin backtest of the VAR against univariate models of each series."""
    var = VarAnalysis(analysis)
    fit, plan = var.fit, BacktestPlan(analysis.horizon, analysis.state.origins)
    results = var.run(
        "Backtesting each series", plan, lambda: backtesting_var(fit.regression, plan, fit.rivals)
    )
    won = [name for name, result in results.items() if result.table.index[0] == fit.model]
    lost = [name for name in results if name not in won]
    clauses = [f"{fit.model} has the lowest error for {words.listed(won)}"] if won else []
    clauses += (
        [
            f"for {words.listed(lost)}, a model of the series alone does better than "
            f"{'it' if won else fit.model}"
        ]
        if lost
        else []
    )
    sentence = f"Up to {words.counted(plan.horizon, 'step')} ahead, {'; '.join(clauses)}."
    parts: list[Any] = []
    for at, (name, result) in enumerate(results.items()):
        model_styles = styles(list(result.forecasts["model"].unique()))
        notes = [
            muted(result.reason),
            *(muted(f"{model} is left out. {why}") for model, why in result.failures.items()),
        ]
        scores = card(
            name, scores_table(result, model_styles, f"backtest-{at + 1}"), *notes, name="rivals"
        )
        figure = horizon_figure(result.by_horizon["mae"], "MAE", model_styles)
        parts.append(beside(scores, plot(term(f"MAE for {name}", "MAE"), figure, f"mae-{at}")))
    return panel(headline(sentence), *parts)
