"""Hannan and Rissanen's two regressions (Brockwell and Davis 5.1.4)."""

import numpy as np
from scipy import linalg

from tsdash.arima.methods.preliminary import Preliminary, Sizes, Solution, sample_autocovariances
from tsdash.arima.methods.yule_walker import yule_walker
from tsdash.numerics.compiler import Floats
from tsdash.numerics.regression import lagged, least_squares


def _long_filter(gamma: Floats, m: int) -> Floats:
    return np.append(1.0, -yule_walker(gamma, Sizes(m, 0, 0)).coefficients)


def _hannan_rissanen(values: Floats, sizes: Sizes) -> Solution:
    """Take the shocks from a Yule-Walker AR(m); regress x_t on p past values and q past shocks."""
    p, q, m = sizes
    shocks = np.convolve(values, _long_filter(sample_autocovariances(values, m), m), "valid")
    shocks = np.append(np.full(m, np.nan), shocks)
    return Solution(least_squares(values, np.hstack([lagged(values, p), lagged(shocks, q)]))[0])


def _in_the_limit(gamma: Floats, sizes: Sizes) -> Solution:
    """The Hannan-Rissanen regression from autocovariances, for its asymptotic covariance."""
    p, q, m = sizes
    size, long = len(gamma), _long_filter(gamma, m)
    shocks = [np.roll(np.append(long, np.zeros(size - m - 1)), lag) for lag in range(1, q + 1)]
    filters = np.vstack([np.eye(p, size, 1), *shocks])
    products = filters @ linalg.toeplitz(gamma)
    return Solution(np.linalg.lstsq(products @ filters.T, products[:, 0])[0])


def _default_m(p: int, q: int) -> int:
    return 20 + p + q


HANNAN_RISSANEN = Preliminary(_in_the_limit, _hannan_rissanen, _default_m)
