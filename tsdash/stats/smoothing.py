"""The centred moving average, and the strength of the season."""

import numpy as np
import pandas as pd

from tsdash.numerics.compiler import Floats


def interpolate_gaps(values: Floats) -> Floats:
    """Fill gaps by linear interpolation. NaN stays before the first value and after the last."""
    observed = np.flatnonzero(~np.isnan(values))
    return np.interp(np.arange(len(values)), observed, values[observed], np.nan, np.nan)


def centred_average(values: Floats, window: int) -> Floats:
    """The centred moving average; NaN where the window overhangs the series.

    An even window takes one more value, with half weights at its ends.
    """
    weights = np.ones(window) if window % 2 else np.convolve(np.ones(window), [0.5, 0.5])
    overhang = np.full(window // 2, np.nan)
    padded = np.concatenate([overhang, interpolate_gaps(values), overhang])
    return np.convolve(padded, weights / window, "valid")


def seasonal_strength(values: Floats, period: int) -> float:
    """The share of the detrended variance that a fixed seasonal pattern explains (adjusted R^2)."""
    detrended = values - centred_average(values, period)
    times = np.flatnonzero(np.isfinite(detrended))
    if len(times) < 1.5 * period or np.ptp(detrended[times]) <= 1e-9 * np.nanstd(values):
        return 0.0
    detrended, seasons = detrended[times], times % period
    pattern = np.bincount(seasons, detrended) / np.maximum(np.bincount(seasons), 1)
    unexplained = ((detrended - pattern[seasons]) ** 2).sum() / (len(times) - period)
    return max(0.0, float(1 - unexplained / detrended.var(ddof=1)))


def fill_seasonally(values: Floats, period: int) -> Floats:
    """Fill gaps with the fixed seasonal pattern, plus a line through what that leaves."""
    detrended = pd.Series(values - centred_average(values, period))
    pattern = detrended.groupby(detrended.index % period).transform("mean").fillna(0).to_numpy()
    filled = pattern + interpolate_gaps(values - pattern)
    return np.where(np.isnan(values), filled.clip(np.nanmin(values), np.nanmax(values)), values)
