"""Monte Carlo experiments in which the usual inference misleads. Each gives a table of rows."""

import math
from typing import Any

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from tsdash.arima.autocovariance import arma_filter
from tsdash.base import limits
from tsdash.base.errors import InputError, real_number, whole_number
from tsdash.lab.experiments import BAND_LAGS, NORMAL_95, Rows, replicated
from tsdash.lab.process import Process
from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import Work
from tsdash.stats.correlogram import correlogram

DETERMINISTIC_TERMS = ("none", "constant", "trend")
TRUE_AR1, TRUE_AR2S, HIGHEST_AR = 0.5, (-0.5, -0.4, -0.3, -0.2, -0.1, 0.0, 0.1, 0.2, 0.3, 0.4), 4
CHOICES = ("fixed", "aic", "bic")
_SHORTEST, _BURN_IN = 25, 200


def _check_length(length: int) -> None:
    whole_number("length", length, _SHORTEST, limits.MAX_OBSERVATIONS)


def _slope_t(x: Floats, y: Floats, df: int) -> tuple[float, Floats]:
    """The t of b in y = b x + e, with any other regressors already taken out; and the residuals."""
    slope = x @ y / (x @ x)
    residuals = y - slope * x
    return float(slope * math.sqrt(df * (x @ x) / (residuals @ residuals))), residuals


def dickey_fuller(length: int, replications: int, seed: int) -> Work[pd.DataFrame]:
    """For a random walk, the t of g in dy_t = a + b t + g y_(t-1) + e_t.

    The columns are the DETERMINISTIC_TERMS: neither a nor b, a alone, and both.
    """
    _check_length(length)
    walk = Process("ARIMA(0,1,0)")
    basis, _ = np.linalg.qr(np.vander(np.arange(length - 1.0), 2, increasing=True))

    def rows_of(replication: int) -> Rows:
        values = walk.path(length, seed, replication)
        pair, row = np.array([values[:-1], np.diff(values)]), {}
        for count, name in enumerate(DETERMINISTIC_TERMS):
            lagged, changes = pair - pair @ basis[:, :count] @ basis[:, :count].T
            row[name], _ = _slope_t(lagged, changes, length - 2 - count)
        yield row

    return replicated(replications, rows_of)


def independent_walks(length: int, seed: int, replication: int) -> Floats:
    """The rows x and y of one replication of `spurious_regression`."""
    _check_length(length)
    return np.random.default_rng([seed, replication]).standard_normal((2, length)).cumsum(axis=1)


def spurious_regression(length: int, replications: int, seed: int) -> Work[pd.DataFrame]:
    """Least squares of y = a + b x + e for independent random walks, in levels and differences.

    A row has the t of b, R^2, and Durbin and Watson's sum (e_t - e_(t-1))^2 / sum e_t^2.
    """
    _check_length(length)
    whole_number("seed", seed, 0, limits.MAX_SEED)

    def rows_of(replication: int) -> Rows:
        walks = independent_walks(length, seed, replication)
        for name, pair in (("levels", walks), ("differences", np.diff(walks))):
            x, y = pair - pair.mean(axis=1, keepdims=True)
            t, residuals = _slope_t(x, y, len(y) - 2)
            squares, steps = residuals @ residuals, np.diff(residuals)
            r2, durbin_watson = 1 - squares / (y @ y), steps @ steps / squares
            yield {"in": name, "t": t, "r2": r2, "durbin_watson": durbin_watson}

    return replicated(replications, rows_of)


def disturbed(process: Process, values: Floats, jump: float) -> dict[str, Floats]:
    """The values, then with one outlier, then with a level shift, of `jump` std. devs. halfway."""
    size, times = jump * math.sqrt(process.variance), np.arange(len(values)) - len(values) // 2
    return {
        "clean": values,
        "outlier": values + size * (times == 0),
        "shift": values + size * (times >= 0),
    }


def disturbed_acfs(
    process: Process, jump: float, length: int, replications: int, seed: int
) -> Work[pd.DataFrame]:
    """The sample ACF of each `disturbed` series, in a column for each lag.

    In a long series an outlier divides rho_k by 1 + jump^2 / T, and a shift takes it to
    (rho_k + s (1 - 3 k / T)) / (1 + s), where s = jump^2 / 4.
    """
    _check_length(length)
    real_number("jump", jump)
    if not process.is_stationary:
        raise InputError("The process has no true ACF to disturb: use a stationary one.", "process")

    def rows_of(replication: int) -> Rows:
        path = process.path(length, seed, replication)
        for name, values in disturbed(process, path, jump).items():
            row: dict[Any, Any] = dict(enumerate(correlogram(values, BAND_LAGS).acf.tolist(), 1))
            yield {"series": name} | row

    return replicated(replications, rows_of)


def ar2_paths(length: int, seed: int, replication: int) -> Floats:
    """A row of `length` values for each of TRUE_AR2S, all from the same shocks."""
    shocks = np.random.default_rng([seed, replication]).standard_normal(_BURN_IN + length)
    paths = [arma_filter(np.array([TRUE_AR1, ar2]), np.zeros(0), shocks) for ar2 in TRUE_AR2S]
    return np.array(paths)[:, _BURN_IN:]


def coverage_after_selection(length: int, replications: int, seed: int) -> Work[pd.DataFrame]:
    """Whether the usual 95 % intervals hold the true ar1, and the next value, of an AR(2).

    AR(1) to AR(HIGHEST_AR), with a constant, are fitted by least squares to the same n rows, and
    sigma2 = RSS / n. The order is "fixed" at 2, or has the least n ln sigma2 + c k, with c = 2 for
    "aic" and ln n for "bic". Each interval is +-1.96 standard errors, as if the order were given.
    """
    _check_length(length)
    whole_number("seed", seed, 0, limits.MAX_SEED)
    n, orders = length - HIGHEST_AR, np.arange(1, HIGHEST_AR + 1)

    def rows_of(replication: int) -> Rows:
        windows = sliding_window_view(ar2_paths(length + 1, seed, replication), HIGHEST_AR + 1, 1)
        y, design = windows[..., -1], windows[..., ::-1].copy()
        design[..., 0] = 1.0
        # One QR fits all the nested orders: each takes one more term of these sums.
        q, r = np.linalg.qr(design[:, :-1])
        inverse, effects = np.linalg.inv(r), (y[:, None, :-1] @ q)[:, 0]
        sigma2 = ((y[:, :-1] ** 2).sum(1, keepdims=True) - (effects**2).cumsum(1))[:, 1:] / n
        ar1, spread, forecast = (
            terms.cumsum(1)[:, 1:]
            for terms in (
                inverse[:, 1] * effects,
                inverse[:, 1] ** 2,
                (design[:, -1:] @ inverse)[:, 0] * effects,
            )
        )
        holds_ar1 = np.abs(ar1 - TRUE_AR1) <= NORMAL_95 * np.sqrt(sigma2 * spread)
        holds_next = np.abs(forecast - y[:, -1:]) <= NORMAL_95 * np.sqrt(sigma2)
        picks = [np.ones(len(y), int)]
        picks += [(n * np.log(sigma2) + c * orders).argmin(1) for c in (2, math.log(n))]
        for choice, chosen in zip(CHOICES, picks, strict=True):
            for case, pick in enumerate(chosen.tolist()):
                yield {
                    "ar2": TRUE_AR2S[case],
                    "choice": choice,
                    "order": pick + 1,
                    "ar1": holds_ar1[case, pick],
                    "forecast": holds_next[case, pick],
                }

    return replicated(replications, rows_of)
