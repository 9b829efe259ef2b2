"""Lag polynomials, and the coordinates in which they are searched.

An array c stands for 1 - c_1 B - ... - c_p B^p. Each partial autocorrelation of a polynomial is the
sine of an angle, so every point is stationary and invertible and the boundary can be reached.
"""

import math

import numpy as np
from scipy.linalg import lapack

from tsdash.numerics.allocation import empty, zeros
from tsdash.numerics.compiler import Floats, kernel
from tsdash.numerics.simd import Numbers


@kernel
def from_angles(angles: Numbers) -> Numbers:
    """A polynomial's coefficients, from the arcsines of its partial autocorrelations.

    Durbin-Levinson: c_(k,j) = c_(k-1,j) - r_k c_(k-1,k-j), with c_(k,k) = r_k = sin(angle_k).
    """
    c = empty(angles.size, angles.dtype)
    for k in range(angles.size):
        partial = math.sin(angles[k])
        for j in range((k + 1) // 2):
            low, high = c[j], c[k - 1 - j]
            c[j], c[k - 1 - j] = low - partial * high, high - partial * low
        c[k] = partial
    return c


@kernel
def to_angles(coefficients: Floats) -> Floats:
    """The inverse of `from_angles`, for a polynomial with all roots outside the unit circle."""
    c = coefficients.copy()
    for k in range(c.size - 1, -1, -1):
        partial = min(max(c[k], -0.999999), 0.999999)
        for j in range((k + 1) // 2):
            low, high = c[j], c[k - 1 - j]
            c[j] = (low + partial * high) / (1.0 - partial * partial)
            c[k - 1 - j] = (high + partial * low) / (1.0 - partial * partial)
        c[k] = math.asin(partial)
    return c


@kernel
def multiply(regular: Numbers, seasonal: Numbers, period: int) -> Numbers:
    """The product regular(B) seasonal(B^period)."""
    if seasonal.size == 0:
        return regular
    product = zeros(regular.size + period * seasonal.size, regular.dtype)
    for i in range(regular.size):
        product[i] = regular[i]
    for j in range(seasonal.size):
        lag = period * (j + 1)
        product[lag - 1] += seasonal[j]
        for i in range(regular.size):
            product[lag + i] -= regular[i] * seasonal[j]
    return product


def listed_inverse_roots(coefficients: Floats) -> list[complex]:
    """`inverse_roots` as a list. A grid needs them for every cell, and `np.roots` is slow."""
    values = coefficients.tolist()
    if len(values) < 2:
        return list(map(complex, values))
    if not math.isfinite(sum(values)):
        raise ValueError("A coefficient is not finite.")
    companion = np.zeros((len(values), len(values)))
    companion[0], companion.flat[len(values) :: len(values) + 1] = coefficients, 1.0
    real, imaginary, *_ = lapack.dgeev(companion, 0, 0)
    return list(map(complex, real.tolist(), imaginary.tolist()))


def inverse_roots(coefficients: Floats, period: int = 1) -> np.ndarray:
    """The reciprocals of the roots of 1 - sum_j c_j B^(j period); stable if inside the circle."""
    roots = np.array(listed_inverse_roots(coefficients), complex)
    if period == 1:
        return roots
    roots_of_unity = np.exp(2j * np.pi * np.arange(period) / period)
    return np.outer(roots ** (1 / period), roots_of_unity).ravel()
