"""A VAR's forecasts from earlier origins, beside models that see one series each."""

from contextlib import suppress
from functools import cache, partial

import pandas as pd

from tsdash.errors import InputError
from tsdash.numerics.work import Work, part_of
from tsdash.recipe import Recipe
from tsdash.sample import Preparation
from tsdash.select.auto import Auto
from tsdash.select.backtest import LEVELS, Backtest, Forecaster, Plan, backtesting
from tsdash.spec import Spec
from tsdash.var.least_squares import Regression
from tsdash.var.prediction import forecasts
from tsdash.var.system import System


def backtesting_var(fitted: Regression, plan: Plan) -> Work[dict[str, Backtest]]:
    """The rivals share each series' transform and differences: its AR of the same order, and the
    model that Auto chooses from the data before the first origin."""
    system, setup, order = fitted.system, fitted.system.setup, fitted.order

    @cache
    def ahead(length: int) -> pd.DataFrame:
        past = System(system.history.iloc[:length], setup)
        steps = plan.horizon + length - len(past.history)  # it may end before a gap
        return forecasts(Regression(past, order), steps, list(LEVELS)).iloc[-plan.horizon :]

    def own(name: str, past: pd.Series) -> Work[pd.DataFrame]:
        yield 0.0
        return ahead(len(past))[name]

    found = {}
    for number, (name, sample) in enumerate(zip(system.names, system.samples, strict=True)):
        series, differencing = system.history[name], sample.differencing
        preparation = Preparation(sample.preparation.transform, terms=setup.terms)
        constant = "estimate" if setup.has_constant and differencing.count < 2 else "none"
        recipes = [Recipe(Spec(order, differencing=differencing), preparation, constant)]
        with suppress(InputError):
            auto = Auto(preparation, setup.period, differencing.d, differencing.D)
            search = auto.searching(series.iloc[: plan.lengths(series)[0]], None)
            recipes.append(Recipe.of((yield from part_of(search, 8 * number, 8 * fitted.count))))
        forecasters: dict[str, Forecaster] = {f"VAR({order})": partial(own, name)}
        forecasters |= {f"{r.spec} alone": partial(plan.forecasting, r.fit, None) for r in recipes}
        work = backtesting(series, forecasters, setup.period, plan)
        found[name] = yield from part_of(work, number, fitted.count)
    return found
