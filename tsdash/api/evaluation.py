"""The public functions that score forecasts and measure volatility."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import pandas as pd

from tsdash.base.errors import InputError
from tsdash.base.words import distinct
from tsdash.data.series import as_columns, regular_series, with_times
from tsdash.data.sessions import is_intraday
from tsdash.model.backtest import Backtest, BacktestPlan, backtesting
from tsdash.model.family import SystemFit
from tsdash.model.fit import Fit
from tsdash.numerics.jobs import finish
from tsdash.select.recipe import Recipe
from tsdash.select.risk import RiskBacktest, backtesting_risk
from tsdash.volatility.realized import Realized, measure


def backtest(
    fits: Fit | Iterable[Fit],
    horizon: int = 12,
    origins: int | None = None,
    *,
    intervals: str = "gaussian",
    known_regressors: bool = False,
    seed: int = 0,
) -> Backtest:
    """Refit each model at earlier origins, and score its forecasts beside naive ones.

    A suggested lambda is chosen anew at each origin, and so is a model that came from `auto`.
    origins: how many, a step apart; 1 holds out the last `horizon` values.
    known_regressors: use their real values after an origin, in place of their last known ones.
    """
    given = list(fits) if isinstance(fits, Iterable) else [fits]
    if any(isinstance(entry, SystemFit) for entry in given):
        raise InputError("A VAR has a backtest for each of its series: call its backtest method.")
    if not given or not all(isinstance(entry, Fit) for entry in given):
        raise InputError("A backtest needs fits: pass results of tsdash.fit or tsdash.auto.")
    series = given[0].sample.history
    if not all(entry.sample.history.dropna().equals(series.dropna()) for entry in given):
        raise InputError("The fits are of different series: backtest one series at a time.")
    recipes = [Recipe.of(entry) for entry in given]
    names = distinct(
        ", ".join(["Auto", *(recipe.preparation.asked or recipe.preparation).titles])
        if entry.search
        else recipe.title
        for entry, recipe in zip(given, recipes, strict=True)
    )
    plan = BacktestPlan(horizon, origins, intervals, bool(known_regressors), seed)
    forecasters = {
        name: partial(
            plan.forecasting,
            entry.search.rerun if entry.search else recipe.for_refits.fit,
            entry.sample.regressors.table,
        )
        for name, entry, recipe in zip(names, given, recipes, strict=True)
    }
    period = max(entry.spec.differencing.period for entry in given)
    return finish(backtesting(series, forecasters, period, plan))


def backtest_risk(
    fit: Fit, level: float = 99, days: int | None = None, refit_every: int | None = None
) -> RiskBacktest:
    """Test a volatility model's one-step Value at Risk on the last `days` returns, out of sample.

    By default these are 1,000, or half of the series; the model is fitted again 20 times (SV, 4).
    """
    return finish(backtesting_risk(fit, level, days, refit_every))


def realized(prices: Any, interval: str = "5min", *, returns: bool | None = None) -> Realized:
    """Daily realized variance from intraday prices, or monthly from daily values.

    prices: a Series, or a DataFrame with a column for each asset.
    interval: at which intraday prices are sampled, such as "30s", "5min" or "1h".
    returns: whether daily values are returns already; by default, if any is negative.
    """
    frame = with_times(as_columns(prices))
    if is_intraday(frame.index):
        return measure(frame.sort_index(kind="stable"), interval, returns)
    return measure(
        pd.DataFrame({name: regular_series(frame[name]) for name in frame}), interval, returns
    )
