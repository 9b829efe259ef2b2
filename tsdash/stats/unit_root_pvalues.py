"""p-values of the unit-root statistics, from their null distributions."""

from functools import cache

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special

from tsdash.numerics.compiler import Floats

# MacKinnon (1994), without and with a trend: the range of the approximation, the point that
# divides it, and the polynomial on either side.
_DICKEY_FULLER = (
    (-18.83, 2.74, -1.61, (2.1659, 1.4412, 0.038269), (1.7339, 0.93202, -0.12745, -0.010368)),
    (-16.18, 0.7, -2.89, (3.2512, 1.6047, 0.049588), (2.5261, 0.61654, -0.37956, -0.060285)),
)
# MacKinnon (2010): the 1, 5 and 10 % points are polynomials in 1 / T.
_CRITICAL_POINTS = np.array(
    [
        [
            (-3.43035, -6.5393, -16.786, -79.433),
            (-2.86154, -2.8903, -4.234, -40.040),
            (-2.56677, -1.5384, -2.809, 0),
        ],
        [
            (-3.95877, -9.0531, -28.428, -134.155),
            (-3.41049, -4.3904, -9.036, -45.374),
            (-3.12705, -2.5856, -3.925, -22.380),
        ],
    ]
)
_INTERVALS, _NODES = 60, 64


def dickey_fuller_pvalue(statistic: float, trend: bool, nobs: int) -> float:
    """MacKinnon's approximate p-value of a Dickey-Fuller t statistic.

    It is Phi of a polynomial in the statistic, once that is scaled so that the critical points for
    this many rows fall on the limiting ones.
    """
    surfaces = _CRITICAL_POINTS[int(trend)].T
    points = polyval(1 / nobs, surfaces)
    statistic *= float(np.interp(statistic, points, surfaces[0] / points))
    lowest, highest, middle, below, above = _DICKEY_FULLER[trend]
    statistic = float(np.clip(statistic, lowest, highest))
    return float(special.ndtr(polyval(statistic, below if statistic <= middle else above)))


def kpss_pvalue(statistic: float, trend: bool) -> float:
    """The asymptotic p-value of a KPSS statistic.

    It is the tail of the integral of a squared Brownian bridge, of the second level with a trend.

    By Smirnov's formula it is (2 / pi) sum_k (-1)^(k+1) times the integral of
    exp(-x u^2 / 2) / (u sqrt(-D(u))) between roots 2k - 1 and 2k of the Fredholm determinant D.
    """
    nodes, weights = _quadrature(trend)
    return float(np.clip(weights @ np.exp(-max(statistic, 1e-3) * nodes**2 / 2), 0, 1))


@cache
def _quadrature(trend: bool) -> tuple[Floats, Floats]:
    """Nodes and weights for Smirnov's formula; Chebyshev's suit its singular end points."""
    k = np.arange(1, _INTERVALS + 1)[:, None]
    low, high = (2 * k - 1) * np.pi, 2 * k * np.pi
    if trend:
        half = (k + 0.5) * np.pi
        for _ in range(15):
            half = k * np.pi + np.arctan(half)  # tan x = x
        low, high = high, 2 * half
    angles = (np.arange(_NODES) + 0.5) * np.pi / _NODES
    u = (low + high) / 2 + (high - low) / 2 * np.cos(angles)
    determinant = 12 * (2 - u * np.sin(u) - 2 * np.cos(u)) / u**4 if trend else np.sin(u) / u
    weights = (-1.0) ** (k + 1) * (high - low) * np.sin(angles) / (u * np.sqrt(-determinant))
    return u.ravel(), weights.ravel() / _NODES
