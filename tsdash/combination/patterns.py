"""Series that no ordinary model suits: launches, exact patterns, decay, demand and returns."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from tsdash.numerics.compiler import Floats
from tsdash.stats import naive
from tsdash.stats.correlogram import correlogram
from tsdash.stats.heuristics import wandering_log_returns
from tsdash.stats.robust import clustering_pvalue
from tsdash.stats.smoothing import has_clear_season, interpolate_gaps

_FEWEST_REPEATS, _LONGEST_PATTERN = 4, 400
_FEWEST_ZEROS, _FEWEST_AFTER_LAUNCH, _FEWEST_SINCE_STOP = 3, 2, 6
_RARE = 0.01
_CLOSED_CYCLES = (3, 8)  # the fewest and the most that a closure is judged by
_MANY_ZEROS = 0.3
_STRETCHES = 40  # a long series is smoothed over this part of it; more would hide its cycles
_STEADY_FALL = 3.0  # in standard errors of the rank correlation with time
_DECAYED = 0.25  # of the peak
FEWEST_FOR_VOLATILITY, _LAGS = 150, 24
_CLEAR_DRIFT = 3.5  # in standard errors
_STEP = 0.4  # the largest sd of a price's steps, over that of its level
_SMALL_COUNT = 20


def zeros_before_launch(values: Floats) -> int:
    """How many leading zeros and gaps to leave out: a run that later zeros cannot explain."""
    first = int(np.argmax(np.nan_to_num(values) != 0))
    run, later = int((values[:first] == 0).sum()), values[first:][~np.isnan(values[first:])]
    is_launch = run >= _FEWEST_ZEROS and len(later) >= _FEWEST_AFTER_LAUNCH
    return first if is_launch and _is_out_of_character(run, later == 0) else 0


def zeros_since_stop(values: Floats) -> int:
    """The length of a last run of zeros that the earlier zeros cannot explain; otherwise 0."""
    seen = values[~np.isnan(values)]
    run = int(np.argmax(seen[::-1] != 0))
    is_stop = run >= _FEWEST_SINCE_STOP and _is_out_of_character(run, seen[:-run] == 0)
    return run * is_stop


def _is_out_of_character(run: int, others: np.ndarray) -> bool:
    """Whether a run is over twice the longest among the other flags, and rare at their rate."""
    longest = np.diff(np.flatnonzero(~others), prepend=-1, append=len(others)).max() - 1
    rate = (others.sum() + 0.5) / (len(others) + 1)
    return bool(run > 2 * longest and run * np.log(rate) < np.log(_RARE))


def closed_steps(values: Floats, period: int, horizon: int) -> np.ndarray:
    """Which steps ahead fall in a season that was zero in every recent cycle, beyond chance."""
    cycles = min(len(values) // period, _CLOSED_CYCLES[1])
    if period < 2 or cycles < _CLOSED_CYCLES[0]:
        return np.zeros(horizon, bool)
    are_zero = values[-cycles * period :].reshape(cycles, period) == 0
    is_closed = are_zero.all(axis=0)
    rate = (are_zero[:, ~is_closed].sum() + 0.5) / (are_zero[:, ~is_closed].size + 1)
    return np.resize(is_closed & (rate**cycles < _RARE), horizon)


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
    """Whether the values are demands with many scattered zeros, which no season accounts for."""
    seen = values[~np.isnan(values)]
    are_zero = seen == 0
    if seen.min() < 0 or min(are_zero.mean(), are_zero[len(seen) // 2 :].mean()) < _MANY_ZEROS:
        return False
    run = int(np.argmax(are_zero[::-1]))  # of demands at the end
    has_taken_off = run >= _FEWEST_SINCE_STOP and _is_out_of_character(run, ~are_zero[:-run])
    come_in_spells = np.mean(are_zero[1:] != are_zero[:-1]) < 0.8 * are_zero.var()
    return not (has_taken_off or come_in_spells or has_clear_season(values, period))


def decayed_level(values: Floats, period: int) -> float | None:
    """The recent level, if the series has fallen from its one peak towards zero and stays down."""
    if np.nanmin(values) < 0:
        return None
    filled = pd.Series(interpolate_gaps(values)).dropna()
    window = period if has_clear_season(values, period) else 3 if filled[-8:].all() else 8
    if len(filled) < 3 * window:
        return None
    steady = filled.rolling(3, 1, center=True).median()  # one mistyped value is no peak
    smooth = steady.rolling(max(window, len(values) // _STRETCHES)).mean().dropna().to_numpy()
    peak, recent = int(smooth.argmax()), float(filled[-window:].mean())
    lowest = np.minimum.accumulate(smooth[peak:])
    highest = np.maximum.accumulate(smooth[: peak + 1])
    wobble = max((smooth[peak:] - lowest).max(), (highest - smooth[: peak + 1]).max())
    is_one_hump = wobble < _DECAYED * smooth[peak] and recent < lowest[-1] + 0.05 * smooth[peak]
    was_demanded = np.mean(filled[: peak + window] > 0) > 1 - _MANY_ZEROS
    if not (is_one_hump and was_demanded and recent < _DECAYED * smooth[peak]):
        return None
    fall = steady[peak:].rank()
    t = np.corrcoef(fall, np.arange(len(fall)))[0, 1] * np.sqrt(len(fall))
    return recent if t < -_STEADY_FALL else None


def is_random_walk(values: Floats) -> bool:
    """Whether many positive values wander as prices do, with no clear drift or correlation."""
    returns = wandering_log_returns(values, FEWEST_FOR_VOLATILITY, _STEP)
    if returns is None:
        return False
    error = np.nanstd(returns) / np.sqrt(np.isfinite(returns).sum())
    return bool(abs(np.nanmean(returns)) < _CLEAR_DRIFT * error and _is_noise(returns))


def _is_noise(values: Floats) -> bool:
    """By the ACF of the ranks, since a few wild days make that of the values stray."""
    found = correlogram(pd.Series(values).rank().to_numpy(), _LAGS)
    return bool(np.abs(np.nan_to_num(found.acf)).max() < max(0.15, 1.6 * found.band))


def looks_like_returns(values: Floats) -> bool:
    """Whether the values are nearly uncorrelated about zero, while their sizes cluster."""
    if np.isfinite(values).sum() < FEWEST_FOR_VOLATILITY or np.mean(values < 0) < 0.3:
        return False
    return _is_noise(values) and clustering_pvalue(values) < 1e-3


def are_small_counts(values: Floats) -> bool:
    """Whether the values are whole numbers so small that a fraction would look wrong."""
    seen = values[~np.isnan(values)]
    return bool(seen.min() >= 0 and seen.max() <= _SMALL_COUNT and (seen == seen.round()).all())
