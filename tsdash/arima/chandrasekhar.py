"""The exact ARMA filter for a series without gaps, in O(T r) with r = max(p, q)."""

import math

from tsdash.arima.autocovariance import autocovariances, initial_gain
from tsdash.numerics.allocation import empty, zeros
from tsdash.numerics.compiler import Floats, kernel
from tsdash.numerics.simd import Number, Numbers, is_below, simd_max

_SETTLED = 1e-14
_LOST_DIGITS = 1e-5
_BLOCK = 16  # steps between two logarithms, and between two checks for convergence


@kernel
def chandrasekhar_filter(ar: Numbers, ma: Numbers, columns: Floats) -> tuple[Numbers, Number]:
    """Filter each column; return sum_t v_t v_t' / F_t (lower triangle) and sum_t ln F_t.

    v_t are the columns' one-step prediction errors and F_t their variance relative to the shocks'.
    The state's covariance changes by a matrix of rank one, -L L' / F, at each step, so with T the
    companion matrix and a = L_1 / F (the Chandrasekhar recursions; Melard 1984):

        F <- F - a L_1,    K <- K - a T L,    L <- T L - a K.

    Once L has died out, F and K stand still and what remains is the plain ARMA recursion.
    """
    length, width = columns.shape
    r = max(ar.size, ma.size)
    gamma = autocovariances(ar, ma, r)
    gain = initial_gain(ar, gamma)
    change = gain.copy()
    phi = zeros(r, ar.dtype)
    for i in range(ar.size):
        phi[i] = ar[i]
    states = zeros((width, r + 1), ar.dtype)
    errors = empty(width, ar.dtype)
    products = zeros((width, width), ar.dtype)

    variance = gamma[0]
    precision = 1.0 / variance
    log_determinant = 0.0 * variance
    if math.isnan(simd_max(variance)):
        return products, log_determinant
    settled = False
    for block in range(0, length, _BLOCK):
        determinant = 1.0
        for t in range(block, min(block + _BLOCK, length)):
            for c in range(width):
                predicted = states[c, 0]
                errors[c] = columns[t, c] - predicted
                weighted = errors[c] * precision
                for i in range(r):
                    states[c, i] = states[c, i + 1] + phi[i] * predicted + gain[i] * weighted
                for other in range(c + 1):
                    products[c, other] += weighted * errors[other]
            if not settled:
                determinant *= variance
                head = change[0]
                partial = head * precision
                variance -= partial * head
                precision = 1.0 / variance
                for i in range(r):
                    shifted = change[i + 1] + phi[i] * head
                    change[i] = shifted - partial * gain[i]
                    gain[i] -= partial * shifted
        if not settled:
            # F is never below 1. If rounding has taken it there, a search would chase the error.
            if not is_below(1.0 - variance, _LOST_DIGITS):
                return products, log_determinant * math.nan
            log_determinant += math.log(determinant)
            remaining = 0.0 * variance
            for i in range(r):
                remaining += change[i] * change[i]
            settled = simd_max(remaining) < _SETTLED
            if settled:
                log_determinant += max(length - block - _BLOCK, 0) * math.log(variance)
    return products, log_determinant
