"""Tests that falls and rises move the variance alike."""

import math

import numpy as np
from scipy import special

from tsdash.numerics.compiler import Floats
from tsdash.numerics.regression import complete_rows

_REVERSAL_LAGS = 5
_QUANTILES = 400
Row = tuple[float, float, float]  # statistic, df, pvalue


def sign_and_size_bias(standardized: Floats, residuals: Floats) -> list[Row]:
    """Engle and Ng's tests of sign, negative size, positive size and joint bias.

    z_t^2 is regressed on 1, S, S e and (1 - S) e, where e is the last residual and S is 1 if it was
    negative. The rows are the three slopes' t statistics, then n R^2 with 3 df.
    """
    last = residuals[:-1] / np.nanstd(residuals)
    columns = np.column_stack(
        [np.ones(len(last)), last < 0, np.minimum(last, 0), np.maximum(last, 0)]
    )
    target, columns = complete_rows(standardized[1:] ** 2, columns)
    if len(target) < 10 or np.linalg.matrix_rank(columns) < 4 or not np.ptp(target):
        return [(math.nan, math.nan, math.nan)] * 4
    inverse = np.linalg.inv(columns.T @ columns)
    slopes = inverse @ columns.T @ target
    left = target - columns @ slopes
    t = slopes / np.sqrt(np.diag(inverse) * max(float(left @ left), 1e-200) / (len(target) - 4))
    joint = len(target) * (1 - left.var() / target.var())
    rows = [(value, math.nan, 2 * special.ndtr(-abs(value))) for value in t[1:]]
    return [*rows, (joint, 3, special.chdtrc(3, joint))]


def time_reversibility(values: Floats) -> Row:
    """Chen, Chou and Kuan's test of time reversibility, summed over five lags.

    Reversed time flips the sign of x = z_t - z_(t-k), so psi(x) = x / (1 + x^2), the sine transform
    of an exponential weight, has mean zero. For independent z, n times the variance of its average
    is E psi^2 - 2 E g^2 with g(a) = E psi(a - z), and different lags are uncorrelated.
    """
    z = values / np.nanstd(values)
    points = np.nanquantile(z, (np.arange(_QUANTILES) + 0.5) / _QUANTILES)
    table = _psi(points[:, None] - points)
    variance = (table**2).mean() - 2 * (table.mean(axis=1) ** 2).mean()
    terms = [_psi(z[lag:] - z[:-lag]) for lag in range(1, _REVERSAL_LAGS + 1)]
    counts = [int(np.isfinite(each).sum()) for each in terms]
    if min(counts) < 10 or not variance > 1e-9:
        return math.nan, _REVERSAL_LAGS, math.nan
    statistic = (
        sum(np.nansum(each) ** 2 / n for each, n in zip(terms, counts, strict=True)) / variance
    )
    return float(statistic), _REVERSAL_LAGS, float(special.chdtrc(_REVERSAL_LAGS, statistic))


def _psi(x: Floats) -> Floats:
    return x / (1 + x**2)
