"""Rules of thumb for whether a series needs differencing, a constant, logs or returns."""

import math

import numpy as np
import pandas as pd

from tsdash.numerics.compiler import Floats
from tsdash.stats.correlogram import Correlogram
from tsdash.stats.correlogram import correlogram as correlogram_of

FEWEST_FOR_GARCH = 100
_FEWEST_PRICES = 100
_FEWEST_CHANGES, _MOST_CHANGES = 20, 5000


def decays_slowly(correlogram: Correlogram) -> bool:
    """Whether the ACF decays as slowly as under a unit root.

    Either T (1 - r_1) is short of the Dickey-Fuller 5 % point, 14, or the ACF stays above a half
    for many lags. A cycle, which soon dips, does not count.
    """
    acf, nobs = correlogram.acf, correlogram.nobs
    stays_up = acf[: min(max(nobs // 12, 1), 5)].min() > 0.35 and acf[0] > correlogram.band
    return bool(stays_up and (nobs * (1 - acf[0]) < 14 or acf[:20].min() > 0.5))


def has_cycle(values: Floats) -> bool:
    """Whether the ACF falls from over a half to well below zero too soon for a unit root."""
    found = correlogram_of(values, max(int(np.isfinite(values).sum()) // 15, 1))
    return bool(found.acf[0] > 0.5 and found.acf.min() < -1.5 * found.band)


def season_persists(correlogram: Correlogram, period: int) -> bool:
    """Whether the ACF peaks at one season, and is hardly lower at two."""
    if period < 2 or len(correlogram.acf) < 2 * period:
        return False
    unshrunk = correlogram.acf * (1 + correlogram.lags / np.maximum(correlogram.pairs, 1))
    half, one, two = unshrunk[[period // 2 - 1, period - 1, 2 * period - 1]]
    return bool(one > max(0.6, half + 0.2) and two > 0.5)


def wandering_log_returns(values: Floats, fewest: int, step: float) -> Floats | None:
    """The log returns of `fewest` or more positive values that wander; None for any others.

    They wander if the returns' standard deviation is under `step` times that of the logs.
    """
    if np.isfinite(values).sum() < fewest or not np.nanmin(values) > 0:
        return None
    logs = np.log(values)
    returns = np.diff(logs)
    if np.isfinite(returns).sum() <= fewest / 2:
        return None
    return returns if 0 < np.nanstd(returns) < step * np.nanstd(logs) else None


def looks_like_prices(values: Floats) -> bool:
    """Whether the values are positive and wander, with nearly uncorrelated log returns."""
    returns = wandering_log_returns(values, _FEWEST_PRICES, 0.6)
    if returns is None:
        return False
    found = correlogram_of(returns, 24)
    is_noise = np.abs(np.nan_to_num(found.acf)).max() < max(0.15, 1.6 * found.band)
    return bool(is_noise and decays_slowly(correlogram_of(np.log(values), 20)))


def spread_grows_with_level(values: Floats) -> bool:
    """Whether the changes grow with the level, in a way that logs would mend.

    Their rank correlation with the level must be significant at 1 %, and logs must halve it.
    """
    pairs = np.column_stack([values[:-1], values[1:]])
    pairs = pairs[np.isfinite(pairs).all(axis=1)][:: len(values) // _MOST_CHANGES + 1]
    if len(pairs) < _FEWEST_CHANGES or not 0 < 1.5 * np.nanmin(values) < np.nanmax(values):
        return False

    def correlation(ends: Floats) -> float:
        columns = pd.DataFrame({"level": ends.sum(axis=1), "size": np.ptp(ends, axis=1)})
        return float(columns.corr("spearman").iloc[0, 1])

    plain = correlation(pairs)
    return (
        plain > max(0.2, 2.33 / math.sqrt(len(pairs)))
        and abs(correlation(np.log(pairs))) < plain / 2
    )
