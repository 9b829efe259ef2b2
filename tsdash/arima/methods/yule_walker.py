"""The Yule-Walker equations, gamma(k) = sum_j phi_j gamma(k - j) (Brockwell and Davis 5.1.1)."""

import numpy as np
from scipy import linalg

from tsdash.arima.methods.preliminary import Preliminary, Sizes, Solution
from tsdash.numerics.compiler import Floats


def yule_walker(gamma: Floats, sizes: Sizes) -> Solution:
    """Solve the Yule-Walker equations for k = 1..p; sigma^2 = gamma(0) - sum_j phi_j gamma(j)."""
    ahead = gamma[1 : sizes.p + 1]
    phi = np.linalg.solve(linalg.toeplitz(gamma[: sizes.p]), ahead)
    return Solution(phi, float(gamma[0] - phi @ ahead))


def _overidentified(gamma: Floats, sizes: Sizes) -> Solution:
    """Solve the Yule-Walker equations for k = 1..m by least squares."""
    matrix = linalg.toeplitz(gamma[: sizes.m], gamma[: sizes.p])
    return Solution(np.linalg.lstsq(matrix, gamma[1 : sizes.m + 1])[0])


def _default_m(p: int, q: int) -> int:
    return p + 5


YULE_WALKER = Preliminary(yule_walker)
OVERIDENTIFIED = Preliminary(_overidentified, default_m=_default_m)
