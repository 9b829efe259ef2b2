"""Tests for a unit root, and for stationarity, around a constant or a line."""

import math
from typing import NamedTuple

import numpy as np

from tsdash.base.errors import InputError
from tsdash.numerics.compiler import Floats
from tsdash.numerics.covariance import long_run_products
from tsdash.numerics.regression import complete_rows, lagged, least_squares
from tsdash.stats.unit_root_pvalues import dickey_fuller_pvalue, kpss_pvalue

FEWEST_VALUES = 10
_MOST_LAGS = 30
_EXACT = 1e-9  # of a standardised series, what is only rounding


class UnitRootResult(NamedTuple):
    """The result of a unit-root or stationarity test."""

    statistic: float
    pvalue: float
    lags: int


def adf(
    values: Floats, trend: bool = False, lags: int | None = None, season: int = 0
) -> UnitRootResult:
    """The augmented Dickey-Fuller test.

    The statistic is the t of g in dy_t = a + b t + g y_(t-1) + sum_j c_j dy_(t-j) + e_t.

    The null is a unit root, g = 0. By default BIC chooses the lags, up to 12 (T / 100)^(1/4):
    at least a `season`, if there is room for that many.
    """
    values = _standardised(values)
    if lags is None:
        lags = _lags_by_bic(values, trend, season)
    t, _, residuals = _dickey_fuller(values, trend, lags)
    return UnitRootResult(t, dickey_fuller_pvalue(t, trend, len(residuals)), lags)


def phillips_perron(values: Floats, trend: bool = False, lags: int | None = None) -> UnitRootResult:
    """The Phillips-Perron test, whose null is a unit root.

    Z = t sqrt(g0 / L) - (L - g0) n se / (2 s sqrt(L)), from the Dickey-Fuller regression without
    lags. g0 and L are the variance and the long-run variance of its residuals.
    """
    t, error_over_s, residuals = _dickey_fuller(_standardised(values), trend, 0)
    n = len(residuals)
    lags = _bandwidth(n) if lags is None else lags
    variance, long_run = residuals @ residuals / n, float(long_run_products(residuals, lags)) / n
    z = (t * math.sqrt(variance) - (long_run - variance) * n * error_over_s / 2) / long_run**0.5
    return UnitRootResult(z, dickey_fuller_pvalue(z, trend, n), lags)


def kpss(values: Floats, trend: bool = False, lags: int | None = None) -> UnitRootResult:
    """The KPSS test, whose null is stationarity around a constant or a line.

    The statistic is sum_t S_t^2 / (T^2 L), for the partial sums S of the residuals and their
    long-run variance L.
    """
    residuals = least_squares(_standardised(values), _deterministic(len(values), trend))[1]
    n = len(residuals)
    lags = _bandwidth(n) if lags is None else lags
    statistic = float((residuals.cumsum() ** 2).sum() / (n * long_run_products(residuals, lags)))
    return UnitRootResult(statistic, kpss_pvalue(statistic, trend), lags)


def _bandwidth(nobs: int) -> int:
    return int(4 * (nobs / 100) ** 0.25)


def _deterministic(length: int, trend: bool) -> Floats:
    return np.vander(np.linspace(-1, 1, length), 1 + trend)


def _standardised(values: Floats) -> Floats:
    count = int(np.isfinite(values).sum())
    if count < FEWEST_VALUES:
        raise InputError(
            f"A unit-root test needs {FEWEST_VALUES} values and there are {count}: "
            "judge from the plot."
        )
    values = (values - np.nanmean(values)) / (np.nanstd(values) or 1.0)
    if least_squares(values, _deterministic(len(values), True))[1].std() < _EXACT:
        raise InputError(
            "The series is an exact line: the unit-root test does not apply, "
            "so extend the line to forecast it."
        )
    return values


def _regression(values: Floats, trend: bool, lags: int) -> tuple[Floats, Floats]:
    """The ADF regression's target, and its columns: fixed terms, last level, lagged changes."""
    changes = np.diff(values)
    columns = [_deterministic(len(changes), trend), values[:-1], lagged(changes, lags)]
    return complete_rows(changes, np.column_stack(columns))


def _lags_by_bic(values: Floats, trend: bool, season: int) -> int:
    """The number of ADF lags with the lowest BIC, on the rows that the longest lag leaves."""
    count = int(np.isfinite(values).sum())
    most = min(math.ceil(12 * (count / 100) ** 0.25), count // 5, _MOST_LAGS)
    target, columns = _regression(values, trend, most)
    while most and len(target) < max(count / 2, columns.shape[1] + 3):  # gaps spoil long lags
        most //= 2
        target, columns = _regression(values, trend, most)
    if not most:
        return 0
    parts = np.asarray(np.linalg.qr(np.column_stack([columns, target]), mode="r"))[:, -1] ** 2
    sums = np.maximum(parts[::-1].cumsum()[::-1][2 + trend :], _EXACT**2)
    scores = len(target) * np.log(sums) + math.log(len(target)) * np.arange(most + 1)
    least = season if season <= most else 0
    return least + int(np.argmin(scores[least:]))


def _dickey_fuller(values: Floats, trend: bool, lags: int) -> tuple[float, float, Floats]:
    """The level's t statistic, its standard error over the residuals', and the residuals."""
    target, columns = _regression(values, trend, lags)
    spare = len(target) - columns.shape[1]
    if spare < 3:
        raise InputError("The gaps leave too few changes for a unit-root test: fill some in.")
    others = np.delete(columns, 1 + trend, axis=1)
    level, change = (least_squares(part, others)[1] for part in (columns[:, 1 + trend], target))
    size = float(np.linalg.norm(level))
    slope = level @ change / max(size, _EXACT) ** 2
    residuals = change - slope * level
    if min(size, residuals.std()) < _EXACT:
        raise InputError(
            "The series follows an exact pattern: the unit-root test does not apply, "
            "so choose one with some noise."
        )
    return float(slope * size / math.sqrt(residuals @ residuals / spare)), 1 / size, residuals
