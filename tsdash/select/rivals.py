"""The models of one series that a VAR is backtested against."""

from contextlib import suppress
from functools import partial

import pandas as pd

from tsdash.arima.spec import ArimaSpec
from tsdash.base.errors import InputError
from tsdash.model.backtest import BacktestPlan, Forecaster
from tsdash.model.preparation import Preparation
from tsdash.numerics.jobs import Work
from tsdash.select.auto import Auto
from tsdash.select.recipe import Recipe
from tsdash.stats.differencing import Differencing


def univariate_rivals(
    series: pd.Series,
    preparation: Preparation,
    differencing: Differencing,
    order: int,
    constant: str,
    plan: BacktestPlan,
) -> Work[dict[str, Forecaster]]:
    """An AR of the given order, and the model that Auto chooses before the first origin."""
    recipes = [Recipe(ArimaSpec(order, differencing=differencing), preparation, constant)]
    with suppress(InputError):
        auto = Auto(preparation, differencing.period, differencing.d, differencing.D)
        search = auto.searching(series.iloc[: plan.lengths(series)[0]], None)
        recipes.append(Recipe.of((yield from search)))
    return {f"{r.spec} alone": partial(plan.forecasting, r.fit, None) for r in recipes}
