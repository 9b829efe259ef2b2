"""The centred moving average, and the pattern and the strength of the season."""

import numpy as np
import pandas as pd

from tsdash.numerics.compiler import Floats
from tsdash.stats.correlogram import correlogram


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


def has_clear_season(values: Floats, period: int) -> bool:
    """Whether a fixed season explains over 40 % of the detrended variance."""
    return period > 1 and seasonal_strength(values, period) > 0.4


def seasonal_pattern(values: Floats, period: int, multiplies: bool) -> Floats:
    """The seasons of a classical decomposition, from that of the first value.

    Each is the mean ratio to the centred moving average, scaled to average 1; or else the mean
    difference from it, centred at 0.
    """
    average = centred_average(values, period)
    detrended = values / average - 1 if multiplies else values - average
    times = np.flatnonzero(np.isfinite(detrended))
    counts = np.maximum(np.bincount(times % period, minlength=period), 1)
    pattern = np.bincount(times % period, detrended[times], period) / counts
    return (1 + pattern) / (1 + pattern.mean()) if multiplies else pattern - pattern.mean()


def has_seasonal_peak(values: Floats, period: int) -> bool:
    """Whether the ACF at one season lies outside Bartlett's 90 % band, as in the Theta method."""
    if period < 2 or len(values) < 2 * period or not np.nanstd(values):
        return False
    found = correlogram(values, period)
    acf = np.nan_to_num(found.acf)
    return bool(abs(acf[-1]) > 1.645 * np.sqrt((1 + 2 * acf[:-1] @ acf[:-1]) / found.nobs))


def fill_seasonally(values: Floats, period: int) -> Floats:
    """Fill gaps with the fixed seasonal pattern, plus a line through what that leaves."""
    detrended = pd.Series(values - centred_average(values, period))
    pattern = detrended.groupby(detrended.index % period).transform("mean").fillna(0).to_numpy()
    filled = pattern + interpolate_gaps(values - pattern)
    return np.where(np.isnan(values), filled.clip(np.nanmin(values), np.nanmax(values)), values)
