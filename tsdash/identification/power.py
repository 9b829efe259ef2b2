"""The choice among no transform, the log and a Box-Cox power, by likelihood."""

import math
from dataclasses import replace

import numpy as np

from tsdash.arima.fit import ArimaFit
from tsdash.arima.working_model import fit_of
from tsdash.model.sample import prepare
from tsdash.model.transform import Transform
from tsdash.numerics.jobs import Work
from tsdash.stats.criteria import NEAR_TIE

NOT_POSITIVE = "No transform: some values are not above zero."
_FOR_SIMPLE = 5.0  # a variance that changes with time, and not with the level, also moves the power
_LOWEST, _HIGHEST = 0.1, 0.9  # under 0 a forecast has no mean, and its limits can be infinite


def choosing_transform(working: ArimaFit) -> Work[tuple[Transform, str]]:
    """The transform of a positive series under which the working model fits best, and why.

    The log has to lead by 2 in -2 ln L, and a power between the two has to lead both by ln T + 5.
    """
    deviances: dict[float, float] = {}
    for power in (1.0, 0.0, 0.5):
        deviances[power] = _deviance(working, power)
        yield 0.0
    none, log, root = deviances.values()
    if (curvature := none + log - 2 * root) > 0:  # the lowest point of the parabola through them
        power = round(20 * (0.5 - (none - log) / (4 * curvature))) / 20
        if _LOWEST <= power <= _HIGHEST:
            lead = min(none, log) - _deviance(working, power)
            if lead > math.log(working.nobs) + _FOR_SIMPLE:
                return Transform(power), (
                    f"Box-Cox with lambda {power:g} fits best: it leads the log and the plain "
                    f"series by {lead:.1f} or more in −2 ln L."
                )
    if none - log > NEAR_TIE:
        return Transform(
            0.0
        ), f"Logs fit better than the plain series, by {none - log:.1f} in −2 ln L."
    return Transform(), f"No transform: logs fit {'worse' if log > none else 'hardly better'}."


def _deviance(working: ArimaFit, power: float) -> float:
    """-2 ln L of the original values: that of the transformed ones, less 2 (power - 1) sum ln y."""
    sample, transform = working.sample, Transform(None if power == 1 else power)
    if transform != sample.transform:
        preparation = replace(sample.preparation, transform=transform)
        sample = prepare(sample.history, preparation, sample.differencing, sample.regressors.table)
        working = fit_of(sample, working.spec, working.constant.kind)
    is_described = ~np.isnan(sample.levels)
    is_described[working.design.start.times] = False
    return -2 * (
        working.loglik + (power - 1) * np.log(sample.series.to_numpy()[is_described]).sum()
    )
