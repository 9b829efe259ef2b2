"""The forecast of an ordinary series: its members combined, under one calibrated fan."""

import numpy as np

from tsdash.combination import findings, patterns
from tsdash.combination.choice import Choice, Member
from tsdash.combination.members import Candidates
from tsdash.combination.weights import Combination
from tsdash.model.calibration import COMBINED, Sources, without_outliers
from tsdash.model.fit import Fit
from tsdash.select.recipe import Recipe
from tsdash.stats import naive
from tsdash.stats.smoothing import has_clear_season


def combined(candidates: Candidates) -> Choice:
    """The weighted forecast, kept down where the series is dying away or is always closed."""
    combination = Combination.of(candidates.fitted, candidates.judged_steps)
    leader, period, horizon = candidates.fitted[0].fit, candidates.period, candidates.horizon
    values = without_outliers(leader.sample)
    has_season = has_clear_season(values, period)
    season = period if has_season or leader.spec.differencing.D else 1
    sources = Sources(*(each[:horizon] for each in combination.sources(leader)))
    said, centre = findings.of_series(leader, season), sources.centre
    largest_sd = np.full(horizon, np.inf)

    level = patterns.decayed_level(values, period) if candidates.regressors is None else None
    if level is not None:
        falling = np.minimum.accumulate(centre.clip(max=level))
        last_season = naive.latest_values(values, period, horizon)[0]
        centre = np.minimum(centre, last_season) if has_season else falling
        largest_sd[:] = level
        said.append(findings.DECAY)
    closed = patterns.closed_steps(candidates.series.to_numpy(), period, horizon)
    if closed.any():
        centre, largest_sd[closed] = centre * ~closed, 0
        said.append(findings.CLOSED)

    sources = sources._replace(centre=centre)
    members = tuple(
        Member(_recipe(each.fit), float(weight), each.fit)
        for each, weight in zip(*combination, strict=True)
    )
    return Choice(
        fan=COMBINED.fan(sources, combination.correlations, largest_sd),
        models=members,
        findings=tuple(said),
        method=(findings.of_members(members), findings.FAN),
        warnings=findings.doubts(leader),
        leader=leader,
        sources=sources,
        season=season,
    )


def _recipe(fit: Fit) -> Recipe:
    """The model as it was fitted, with nothing left to choose."""
    return Recipe(fit.spec, fit.sample.preparation, fit.constant.kind, fit.estimated_by)
