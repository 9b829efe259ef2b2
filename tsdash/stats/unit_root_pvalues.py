"""p-values of the unit-root statistics, from their null distributions."""

from functools import cache
from typing import Any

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
# The same for the residuals of a regression among 2 to 6 series.
_ENGLE_GRANGER = (
    (
        (-18.86, 0.92, -2.62, (2.92, 1.5012, 0.039796), (2.1945, 0.64695, -0.29198, -0.042377)),
        (-23.48, 0.55, -3.13, (3.4699, 1.4856, 0.03164), (2.5893, 0.45168, -0.36529, -0.050074)),
        (-28.07, 0.61, -3.47, (3.9673, 1.4777, 0.026315), (3.0387, 0.45452, -0.33666, -0.041921)),
        (-25.96, 0.79, -3.78, (4.5509, 1.5338, 0.029545), (3.5049, 0.52098, -0.29158, -0.033468)),
        (-23.27, 1, -3.93, (5.1399, 1.6036, 0.034445), (3.9489, 0.58933, -0.25359, -0.02721)),
    ),
    (
        (-21.15, 0.63, -3.19, (3.6646, 1.5419, 0.036448), (2.85, 0.5272, -0.36622, -0.051695)),
        (-25.37, 0.71, -3.5, (4.0983, 1.5173, 0.029898), (3.221, 0.5255, -0.32685, -0.041501)),
        (-26.63, 0.93, -3.65, (4.5844, 1.5338, 0.028796), (3.652, 0.59758, -0.27483, -0.032081)),
        (-26.53, 1.19, -3.8, (5.0722, 1.5634, 0.029472), (4.0712, 0.66428, -0.23464, -0.02546)),
        (-26.18, 1.42, -4.36, (5.53, 1.5914, 0.030392), (4.4735, 0.71757, -0.20681, -0.021196)),
    ),
)
MOST_ENGLE_GRANGER_SERIES = 6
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
    return _mackinnon(statistic, _DICKEY_FULLER[trend])


def engle_granger_pvalue(statistic: float, trend: bool, count: int) -> float:
    """MacKinnon's (1994) asymptotic p-value for the residuals of `count` series."""
    return _mackinnon(statistic, _ENGLE_GRANGER[trend][count - 2])


def _mackinnon(statistic: float, surface: tuple[Any, ...]) -> float:
    lowest, highest, middle, below, above = surface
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
