"""Step 5, under More: out-of-sample forecasts, against the values that followed."""

from functools import partial
from typing import Any

import pandas as pd
from dash import html

from tsdash.base import words
from tsdash.base.errors import InputError
from tsdash.data.calendar import label, time_phrase
from tsdash.model.backtest import LEVELS, Backtest, BacktestPlan, backtesting

from ...analysis.analysis import SEED, Analysis
from ...figures.backtest import horizon_figure, styles
from ...figures.fan import FAN_LEVELS, fan_figure
from ...ui.widgets import action, beside, card, headline, muted, panel, plot, table, term
from .events import marked_with_events


def usual_horizon(analysis: Analysis) -> int:
    """The steps to hold back by default: one season, but at most an eighth of the series."""
    period = analysis.state.differencing.period
    return max(min(period if 4 <= period <= 24 else 12, len(analysis.series) // 8), 1)


def holdout(analysis: Analysis) -> html.Div:
    """A forecast of the last values from a fit without them, against those values."""
    series, recipe, plan = (
        _series(analysis),
        analysis.for_backtest.recipe,
        _plan(analysis, origins=1),
    )
    cut = plan.lengths(series)[0]
    past, actual = series.iloc[:cut], series.iloc[cut:]
    forecast = analysis.run(
        "Fitting without the last values",
        (recipe, plan),
        lambda: plan.forecasting(recipe.for_refits.fit, analysis.regressors, past, FAN_LEVELS),
    ).set_axis(actual.index)  # the observed dates, which skip holidays
    inside = {
        level: actual.between(forecast[f"lower_{level}"], forecast[f"upper_{level}"]).sum()
        for level in LEVELS
    }
    errors = actual - forecast["median"]
    sentence = (
        f"Fitted to the data up to {time_phrase(past.index[-1])}, the 95 % fan holds {inside[95]} "
        f"of the {actual.count()} later values and the 80 % fan holds {inside[80]}. The mean "
        f"absolute error is {words.number(errors.abs().mean())}."
    )
    more = action("Try many origins", {"view": "backtest"}, "button primary")
    fan = marked_with_events(analysis, fan_figure(past, forecast, FAN_LEVELS, actual), series)
    title = term(f"{analysis.title}: {analysis.recipe.title}", "fan")
    return panel(headline(sentence, more), plot(title, fan, "fan"))


def view(analysis: Analysis) -> html.Div:
    """A rolling-origin backtest of the chosen model and the shortlist."""
    state = analysis.state
    kept, unfit = _kept(analysis)
    models = {each.recipe: each for each in (*kept, analysis.for_backtest)}
    names = words.distinct([recipe.title for recipe in models])
    series, plan = _series(analysis), _plan(analysis, state.origins)
    forecasters = {
        name: partial(plan.forecasting, r.for_refits.fit, each.regressors)
        for name, (r, each) in zip(names, models.items(), strict=True)
    }
    result = analysis.run(
        f"Backtesting {words.counted(len(models), 'model')}",
        (tuple(models), plan, state.differencing.period),
        lambda: backtesting(series, forecasters, state.differencing.period, plan),
    )
    model_styles, by_step = styles(list(result.forecasts["model"].unique())), result.by_horizon
    plots = [
        plot(term(name.upper()), horizon_figure(by_step[name], name.upper(), model_styles), name)
        for name in ("rmse", "mae", "mase")
    ]
    coverage = horizon_figure(100 * by_step["coverage_95"], "% of values inside", model_styles, 95)
    plots.append(plot(term("95 % coverage", "Coverage"), coverage, "coverage"))
    origins = result.forecasts["origin"]
    first, last = (label(origins.iloc[at]) for at in (0, -1))
    aside = f"origins {first} to {last}, up to {words.counted(plan.horizon, 'step')} ahead"
    notes = [
        html.P(f"{name} is left out. {why}", className="notice")
        for name, why in {**unfit, **result.failures}.items()
    ]
    notes.append(muted(_method_note(len(models))))
    scores = card(
        "Accuracy over all steps",
        scores_table(result, model_styles, "backtest"),
        *notes,
        name="scores",
        aside=aside,
    )
    return panel(
        headline(result.reason, tone="warning" * result.is_overconfident), scores, beside(*plots)
    )


def _kept(analysis: Analysis) -> tuple[list[Analysis], dict[str, str]]:
    """The shortlist's entries that suit the whole series, and for the others the reason."""
    kept, unfit = [], {}
    for each in map(analysis.of_entry, analysis.state.shortlist):
        try:
            each.sample  # noqa: B018
            kept.append(each)
        except InputError as error:
            unfit[each.recipe.title] = str(error)
    return kept, unfit


def _series(analysis: Analysis) -> pd.Series:
    series = analysis.sample.history
    return series.loc[: series.last_valid_index()]


def _plan(analysis: Analysis, origins: int | None) -> BacktestPlan:
    state = analysis.state
    return BacktestPlan(analysis.horizon, origins, state.intervals, bool(state.known), SEED)


def _method_note(count: int) -> str:
    sentence = (
        "At each origin the coefficients, and any automatic transform, terms and events, come from "
        "the earlier data alone. The orders, and events that are listed by date, have hindsight."
    )
    return sentence if count > 1 else f"{sentence} Keep models on the shortlist to add them here."


def scores_table(
    result: Backtest, model_styles: dict[str, tuple[str, str, str]], table_id: str
) -> html.Div:
    """Each model's errors, interval coverage and Diebold-Mariano p-values."""
    rows: list[Any] = []
    for name, row in result.table.iterrows():
        color, _, mark = model_styles[name]
        first_step = result.by_horizon.loc[name].iloc[0]
        rows.append(
            (
                [html.Span(f"{mark} ", style={"color": color}), name],
                *(words.number(row[column]) for column in ("rmse", "mae")),
                words.decimals(row["mase"]),
                *(f"{100 * row[f'coverage_{level}']:.0f} %" for level in LEVELS),
                *(words.p_value(each["dm_pvalue"]) for each in (row, first_step)),
            )
        )
    head = ["Model", *map(term, ("RMSE", "MAE", "MASE"))]
    head += [term(f"In {level} %", "Coverage") for level in LEVELS]
    head += [term(f"DM p, {steps}", "Diebold-Mariano") for steps in ("all steps", "one step")]
    return table(head, rows, table_id, result.table.rename_axis("model"))
