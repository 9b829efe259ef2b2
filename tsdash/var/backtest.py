"""A VAR's forecasts from earlier origins, beside models that see one series each."""

from functools import cache, partial

import pandas as pd

from tsdash.model.backtest import LEVELS, Backtest, BacktestPlan, Forecaster, Rivals, backtesting
from tsdash.model.preparation import Preparation
from tsdash.numerics.jobs import Work, part_of
from tsdash.var.least_squares import Regression
from tsdash.var.prediction import forecasts
from tsdash.var.system import System


def backtesting_var(
    fitted: Regression, plan: BacktestPlan, rivals: Rivals
) -> Work[dict[str, Backtest]]:
    """A backtest for each series, of the VAR beside that series' rivals."""
    system, options, order = fitted.system, fitted.system.options, fitted.order

    @cache
    def ahead(length: int) -> pd.DataFrame:
        past = System(system.history.iloc[:length], options)
        steps = plan.horizon + length - len(past.history)  # it may end before a gap
        return forecasts(fitted.on(past), steps, list(LEVELS)).iloc[-plan.horizon :]

    def own(name: str, past: pd.Series) -> Work[pd.DataFrame]:
        yield 0.0
        return ahead(len(past))[name]

    found = {}
    for number, (name, sample) in enumerate(zip(system.names, system.samples, strict=True)):
        series = system.history[name]
        constant = "estimate" if options.has_constant and sample.differencing.count < 2 else "none"
        preparation = Preparation(sample.preparation.transform, terms=options.terms)
        search = rivals(series, preparation, sample.differencing, order, constant, plan)
        forecasters: dict[str, Forecaster] = {fitted.model: partial(own, name)}
        forecasters |= yield from part_of(search, 8 * number, 8 * fitted.count)
        work = backtesting(series, forecasters, options.period, plan)
        found[name] = yield from part_of(work, number, fitted.count)
    return found
