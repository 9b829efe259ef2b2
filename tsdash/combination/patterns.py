"""Series that no ordinary model suits: launches, exact patterns, decay, demand and returns."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from tsdash.numerics.compiler import Floats
from tsdash.stats import naive
from tsdash.stats.correlogram import correlogram
from tsdash.stats.robust import clustering_pvalue
from tsdash.stats.smoothing import centred_average, interpolate_gaps, seasonal_strength

_FEWEST_REPEATS, _LONGEST_PATTERN = 4, 400
_FEWEST_ZEROS, _FEWEST_AFTER_LAUNCH = 3, 3
_MANY_ZEROS, _CLEAR_SEASON = 0.3, 0.4
_STRETCHES = 40  # a long series is smoothed over this part of it; more would hide its cycles
_DECAYED = 0.25  # of the peak
_FEWEST_FOR_VOLATILITY, _LAGS = 150, 24
_STEP = 0.4  # the largest sd of a price's steps, over that of its level
_SMALL_COUNT = 20


def zeros_before_launch(values: Floats) -> int:
    """How many leading zeros and gaps to leave out: a run that later zeros cannot explain."""
    first = int(np.argmax(np.nan_to_num(values) != 0))
    run, later = int((values[:first] == 0).sum()), values[first:][~np.isnan(values[first:])]
    if run < _FEWEST_ZEROS or len(later) < _FEWEST_AFTER_LAUNCH:
        return 0
    longest = np.diff(np.flatnonzero(later), append=len(later)).max() - 1
    share = ((later == 0).sum() + 0.5) / (len(later) + 1)
    return first if run > 2 * longest and run * np.log(share) < np.log(0.01) else 0


class Pattern(NamedTuple):
    """An exact pattern: each value is that of `lag` steps before, plus `step` or times `factor`."""

    lag: int
    step: float = 0.0
    factor: float = 1.0

    def continued(self, values: Floats, horizon: int) -> Floats:
        latest, cycles = naive.latest_values(values, self.lag, horizon)
        return latest * np.exp(np.minimum(cycles * np.log(self.factor), 200)) + cycles * self.step


def exact_pattern(values: Floats) -> Pattern | None:
    """The shortest pattern that the values follow to rounding, seen whole at least twice."""
    rounding, is_positive = 1e-12 * np.nanmax(np.abs(values)), np.nanmin(values) > 0
    seen = np.flatnonzero(~np.isnan(values))
    for lag in range(1, min(len(values) // 2, _LONGEST_PATTERN) + 1):
        changes = values[lag:] - values[:-lag]
        known = ~np.isnan(changes)
        if known.sum() < max(_FEWEST_REPEATS, lag / 2):
            continue
        if np.ptp(changes[known]) <= rounding and len(set(seen % lag)) == lag:
            step = float(changes[known].mean())
            if abs(step) <= rounding:
                return Pattern(lag)
            if len(values) >= 3 * lag:  # one jump is no pattern
                return Pattern(lag, step)
        if lag == 1 and is_positive:
            ratios = (values[1:] / values[:-1])[known]
            if np.ptp(ratios) <= 1e-12 * ratios.max():
                return Pattern(1, factor=float(ratios.mean()))
    return None


def is_intermittent(values: Floats, period: int) -> bool:
    """Whether the values are demands with many zeros, which no season accounts for."""
    seen = values[~np.isnan(values)]
    later = seen[len(seen) // 2 :]
    if seen.min() < 0 or min(np.mean(seen == 0), np.mean(later == 0)) < _MANY_ZEROS:
        return False
    return not has_clear_season(values, period)


def has_clear_season(values: Floats, period: int) -> bool:
    return period > 1 and seasonal_strength(values, period) > _CLEAR_SEASON


def decayed_level(values: Floats, period: int) -> float | None:
    """The recent level, if the series has fallen from its one peak towards zero and stays down."""
    if np.nanmin(values) < 0:
        return None
    filled = interpolate_gaps(values)
    window = period if has_clear_season(values, period) else 3 if filled[-8:].all() else 8
    if len(values) < 3 * window:
        return None
    smooth = centred_average(filled, max(window, len(values) // _STRETCHES))
    smooth = smooth[~np.isnan(smooth)]
    peak, recent = int(smooth.argmax()), float(filled[-window:].mean())
    lowest = np.minimum.accumulate(smooth[peak:])
    highest = np.maximum.accumulate(smooth[: peak + 1])
    wobble = max((smooth[peak:] - lowest).max(), (highest - smooth[: peak + 1]).max())
    is_one_hump = wobble < _DECAYED * smooth[peak] and recent < lowest[-1] + 0.05 * smooth[peak]
    was_demanded = np.mean(filled[: peak + window] > 0) > 1 - _MANY_ZEROS
    return recent if is_one_hump and was_demanded and recent < _DECAYED * smooth[peak] else None


def is_random_walk(values: Floats) -> bool:
    """Whether many positive values wander as prices do, with nearly uncorrelated log returns."""
    if np.isfinite(values).sum() < _FEWEST_FOR_VOLATILITY or not np.nanmin(values) > 0:
        return False
    logs = np.log(values)
    returns = np.diff(logs)
    is_wandering = np.isfinite(returns).sum() > _FEWEST_FOR_VOLATILITY / 2
    return bool(
        is_wandering and 0 < np.nanstd(returns) < _STEP * np.nanstd(logs) and _is_noise(returns)
    )


def _is_noise(values: Floats) -> bool:
    """By the ACF of the ranks, since a few wild days make that of the values stray."""
    found = correlogram(pd.Series(values).rank().to_numpy(), _LAGS)
    return bool(np.abs(np.nan_to_num(found.acf)).max() < max(0.15, 1.6 * found.band))


def looks_like_returns(values: Floats) -> bool:
    """Whether the values are nearly uncorrelated about zero, while their sizes cluster."""
    if np.isfinite(values).sum() < _FEWEST_FOR_VOLATILITY or np.mean(values < 0) < 0.3:
        return False
    return _is_noise(values) and clustering_pvalue(values) < 1e-3


def are_small_counts(values: Floats) -> bool:
    """Whether the values are whole numbers so small that a fraction would look wrong."""
    seen = values[~np.isnan(values)]
    return bool(seen.min() >= 0 and seen.max() <= _SMALL_COUNT and (seen == seen.round()).all())
