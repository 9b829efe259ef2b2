"""Checks that fit an autoregression to the residuals, or to their squares."""

import math

import numpy as np
from scipy import special

from tsdash.numerics.compiler import Floats
from tsdash.numerics.regression import complete_rows, lagged, least_squares
from tsdash.stats.correlogram import Correlogram
from tsdash.stats.criteria import aicc

_HIGHEST_ORDER = 26


def arch_lm(values: Floats, lags: int) -> tuple[float, int, float]:
    """Engle's ARCH-LM test: n R^2 from regressing the squares on their lags, df and p-value."""
    squares = values**2
    target, past = complete_rows(squares, lagged(squares, lags))
    if len(target) < 2 * lags + 2 or target.std() <= 1e-9 * target.mean():
        return math.nan, lags, math.nan
    residuals = least_squares(target, np.column_stack([np.ones(len(target)), past]))[1]
    statistic = max(len(target) * (1 - residuals.var() / target.var()), 0.0)
    return statistic, lags, float(special.chdtrc(lags, statistic))


def yule_walker_order(values: Floats, found: Correlogram) -> int:
    """The order of the Yule-Walker AR model with the lowest AICC; 0 agrees with white noise.

    The likelihood is exact: under the AR(p), value t is predicted by the fit of order min(t, p),
    with a variance in proportion to v_k = prod_(j<=k) (1 - pacf_j^2). Gaps are set to the mean.
    """
    n, centred = found.nobs, np.nan_to_num(values - np.nanmean(values))
    partials = found.pacf[: min(_HIGHEST_ORDER, n // 4)]
    forward = backward = centred
    variance, early_squares, early_logs, scores = 1.0, 0.0, 0.0, []
    for p, partial in enumerate([*partials[~np.isnan(partials)], 0.0]):
        squares = early_squares + forward @ forward / variance
        deviance = n * math.log(squares / n) + early_logs + (n - p) * math.log(variance)
        scores.append(aicc(-deviance / 2, p + 1, n))
        early_squares += forward[0] ** 2 / variance
        early_logs += math.log(variance)
        forward, backward = forward[1:], backward[:-1]
        forward, backward = forward - partial * backward, backward - partial * forward
        variance *= 1 - partial**2
    return int(np.argmin(scores))
