"""The forecasts that are one model's simulated paths: of demand, of prices and of returns."""

import numpy as np

from tsdash.combination import findings, patterns
from tsdash.combination.choice import Choice, Member
from tsdash.combination.members import Candidates
from tsdash.data.calendar import frequency, steps_per_day
from tsdash.fitting import parse_model
from tsdash.model.fans import SimulatedFan
from tsdash.model.preparation import Preparation
from tsdash.model.transform import LOG_RETURN, Transform
from tsdash.select.recipe import Recipe

_WEEKLY = 0.1  # steps a day; a slower series is not taken for prices


def simulated(candidates: Candidates) -> Choice | None:
    """The forecast of such a series; None for any other, or if its model fails."""
    series, period = candidates.series, candidates.period
    values, garch = series.to_numpy(), parse_model("GARCH(1,1) t", period)
    is_undated = frequency(series.index)[0] == "undated"
    is_traded = period == 1 if is_undated else steps_per_day(series.index) > _WEEKLY
    if patterns.is_intermittent(values, period) and patterns.decayed_level(values, period) is None:
        candidates.add(Recipe(parse_model("CROSTON", period)))
    elif is_traded and patterns.is_random_walk(values):
        candidates.add(Recipe(garch, Preparation(Transform(name=LOG_RETURN)), "none"))
    elif patterns.looks_like_returns(values):
        candidates.add(Recipe(garch))
    if not candidates.fitted:
        return None
    fit, moments, _ = candidates.fitted[0]
    assert moments.paths is not None
    paths, last = moments.paths[:, : candidates.horizon], values[-1]
    finding = findings.RETURNS if fit.spec == garch else findings.of_demand(moments.median[0])
    if fit.sample.transform.takes_changes:  # mirrored, so that the median is the last price
        paths, finding = paths.clip(1e-30 * last, 1e30 * last), findings.PRICES
        paths = np.vstack([paths, last**2 / paths, np.full(candidates.horizon, last)])
    models = (Member(Recipe.of(fit), 1.0, fit),)
    return Choice(fan=SimulatedFan(paths), models=models, findings=(finding,), leader=fit)
