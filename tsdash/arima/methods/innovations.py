"""The innovations algorithm (Brockwell and Davis 5.1.3)."""

import numpy as np
import pandas as pd
from scipy import linalg

from tsdash.arima.methods.preliminary import Preliminary, Sizes, Solution, sample_autocovariances
from tsdash.base.errors import InputError
from tsdash.numerics.compiler import Floats


def fitted_moving_averages(gamma: Floats, m: int) -> tuple[Floats, Floats]:
    """The innovations algorithm's theta_kj (row k, column j) and variances v_k, for k = 0..m.

    The algorithm is the factorisation Gamma = L diag(v) L', with theta_kj = L_(k,k-j).
    """
    root = np.linalg.cholesky(linalg.toeplitz(gamma[: m + 1]))
    k, j = np.ogrid[: m + 1, : m + 1]
    return np.tril((root / np.diag(root))[k, np.abs(k - j)]), np.diag(root) ** 2


def coefficient_table(values: Floats, m: int | None) -> tuple[pd.DataFrame, Floats]:
    """The innovations coefficients theta_kj and variances v_k for k = 1..m, as a table.

    Also returns the standard errors of the last row, sqrt(sum_(i<j) theta_mi^2 / n).
    """
    if np.isnan(values).any():
        raise InputError("The innovations algorithm needs a series without gaps: narrow the range.")
    nobs = len(values)
    m = INNOVATIONS.sizes(0, 0, m, nobs).m
    theta, variances = fitted_moving_averages(sample_autocovariances(values - values.mean(), m), m)
    lags = pd.RangeIndex(1, m + 1)
    table = pd.DataFrame(theta[1:, 1:], lags, lags).where(np.tri(m, dtype=bool))
    return table.assign(variance=variances[1:]), np.sqrt(np.cumsum(theta[m, :-1] ** 2) / nobs)


def _innovations(gamma: Floats, sizes: Sizes) -> Solution:
    """ARMA estimates from theta_mj = psi_j = theta_j + sum_i phi_i psi_(j-i), for j = 1..p+q."""
    p, q, m = sizes
    psi = fitted_moving_averages(gamma, m)[0][m]
    earlier = linalg.toeplitz(psi[: p + q], np.zeros(p))
    phi = np.linalg.lstsq(earlier[q:], psi[q + 1 : p + q + 1])[0]
    return Solution(np.append(phi, psi[1 : q + 1] - earlier[:q] @ phi))


def _default_m(p: int, q: int) -> int:
    return 17


INNOVATIONS = Preliminary(_innovations, default_m=_default_m)
