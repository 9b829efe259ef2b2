"""Measures of forecast accuracy, and a test of the difference between two forecasters."""

import math

import numpy as np
from scipy import special

from tsdash.numerics.compiler import Floats

_FEWEST_ORIGINS = 6


def naive_scale(values: Floats, period: int) -> float:
    """MASE's divisor: the mean absolute change over one season, or one step if there is none."""
    for lag in (period, 1):
        changes = np.abs(values[lag:] - values[:-lag])
        if np.nansum(changes) > 0:
            return float(np.nanmean(changes))
    return math.nan


def diebold_mariano(differences: Floats, horizon: int) -> tuple[float, float]:
    """The Diebold-Mariano statistic and two-sided p-value, from loss differences by origin.

    It is mean(d) / sqrt(V / n). Forecasts that overlap make d correlated, so V averages d's
    squared projections on its B longest cosines, and it follows Student's t with B degrees of
    freedom. B = n / horizon keeps every cosine slower than the overlap. One step ahead this is the
    ordinary t test, as with Harvey, Leybourne and Newbold's correction.
    """
    differences = differences[np.isfinite(differences)]
    n = len(differences)
    count = min(n // horizon, n - 1)
    if n < _FEWEST_ORIGINS or count < 1 or not np.ptp(differences):
        return math.nan, math.nan
    cosines = np.cos(np.pi * np.outer(np.arange(1, count + 1), np.arange(n) + 0.5) / n)
    variance = 2 / n * np.mean((cosines @ differences) ** 2)
    statistic = float(differences.mean() / np.sqrt(variance / n))
    return statistic, float(2 * special.stdtr(count, -abs(statistic)))
