"""The exact ARMA likelihood with its analytic gradient, for the search.

Write y = theta(B) x, where x is a pure AR process of length N = n + q. Given q starting values s,
x = [s; y] / theta(B), with a unit Jacobian. By Gohberg and Semencul's formula, x has the sum of
squares |e|^2 - |f|^2, where e = phi(B) x from rest and f_i = sum_(j>i) phi_j x_(j-i-1). Both are
linear in s, so s is integrated out as q more regressors, with the normal matrix A:

    -2 ln L = n ln S + ln det A - sum_k k ln(1 - r_k^2) + constant,

for the partial autocorrelations r of phi. Nothing in it divides step by step, and most of it is
sums of products over time. Normal equations lose digits where roots crowd on the unit circle;
there it gives NaN, and the search turns to the filters. Each SIMD lane holds another point.
"""

import math

from tsdash.arima.autocovariance import LARGEST_VARIANCE
from tsdash.arima.gradient_sums import error_gradients, error_products
from tsdash.numerics.allocation import empty, zeros
from tsdash.numerics.compiler import Floats, kernel
from tsdash.numerics.simd import SIMD, Number, Numbers, broadcast, if_below

_SMALLEST_PIVOT = 1e-8  # relative to its column


@kernel
def value_and_gradient(
    columns: Floats, p: int, angles: Numbers, gradient: Numbers, work: Numbers
) -> Number:
    """The objective (ln(S / n) + ln det G / n) / 2 of `likelihood`, and its gradient.

    The first p `angles` are the arcsines of the AR partial autocorrelations, and the rest are the
    MA ones. `gradient` receives the derivative with respect to each.
    """
    (n, width), q = columns.shape, angles.size - p
    size = q + width
    ar_steps, ma_steps = _levinson(angles[:p]), _levinson(angles[p:])
    ar, ma = ar_steps[p], ma_steps[q]
    inflation = determinant = broadcast(1.0)
    for k in range(p):
        partial = ar_steps[p - k, p - k - 1]
        inflation /= (1.0 - partial) * (1.0 + partial)
        determinant *= if_below(0.0, inflation, inflation, math.nan)
    determinant = if_below(inflation, LARGEST_VARIANCE, determinant, math.nan)

    # The regressors are the starting values and then the columns, the series last.
    x, f = empty((size, p), SIMD), empty((size, p), SIMD)
    for a in range(size):
        for t in range(p):
            total = broadcast(columns[t - q, size - 1 - a] if a >= q and t >= q else 0.0)
            total += 1.0 if t == a and a < q else 0.0
            for j in range(q if q < t else t):
                total += ma[j] * x[a, t - 1 - j]
            x[a, t] = total
        for i in range(p):
            total = broadcast(0.0)
            for j in range(i, p):
                total += ar[j] * x[a, j - i]
            f[a, i] = total

    # The normal matrix e'e - f'f, and its factors.
    normal, pivots = error_products(columns, ar, ma, work), empty(size, SIMD)
    for a in range(size):
        pivots[a] = normal[a, a]
        for b in range(a + 1):
            total = normal[a, b]
            for i in range(p):
                total -= f[a, i] * f[b, i]
            normal[a, b] = total
    _invert_factor(normal, pivots)
    log_determinant, determinant = math.log(determinant), broadcast(1.0)
    for a in range(q):
        determinant *= pivots[a]
    log_determinant += math.log(determinant) + 0.0 * pivots[size - 1]

    # The differential is the sum over pairs of regressors of W_ab d(e_a'e_b - f_a'f_b) / 2, with
    # W = best best' / S + A^-1 / n. S comes from the errors of the best combination, which keep
    # more digits than the last pivot.
    best, weights = normal[size - 1], _inverse(normal, pivots, q, 1.0 / n)
    squares, by_errors = error_gradients(columns, p, ma, best, weights, work)
    fitted_f = empty(p, SIMD)
    for i in range(p):
        total = broadcast(0.0)
        for a in range(size):
            total += best[a] * f[a, i]
        fitted_f[i] = total
        squares -= total * total
    share, of_f, of_x = 1.0 / squares, 0, p  # where in `work` the adjoints of f_a and x_a go
    for j in range(p + q):
        gradient[j] = share * by_errors[0, j] + by_errors[1, j]
    for a in range(size):
        for i in range(p):
            total = share * best[a] * fitted_f[i]
            for b in range(q if a < q else 0):
                total += weights[a, b] * f[b, i]
            work[of_f + i] = total
        for later in range(p):
            t, total = p - 1 - later, broadcast(0.0)
            for i in range(later + 1):
                gradient[t + i] -= work[of_f + i] * x[a, t]
                total += work[of_f + i] * ar[t + i]
            for j in range(q if q < later else later):
                total += ma[j] * work[of_x + t + j + 1]
            work[of_x + t] = total
            for j in range(q if q < t else t):
                gradient[p + j] -= total * x[a, t - j - 1]

    _back_to_angles(angles[:p], ar_steps, gradient[:p], 1.0 / n)
    _back_to_angles(angles[p:], ma_steps, gradient[p:], 0.0)
    return 0.5 * (math.log(squares / n) + log_determinant / n)


@kernel
def _levinson(angles: Numbers) -> Numbers:
    """Durbin-Levinson from angles to coefficients. Row k holds those of order k."""
    steps = empty((angles.size + 1, angles.size), SIMD)
    for k in range(angles.size):
        partial = steps[k + 1, k] = math.sin(angles[k])
        for j in range(k):
            steps[k + 1, j] = steps[k, j] - partial * steps[k, k - 1 - j]
    return steps


@kernel
def _back_to_angles(angles: Numbers, steps: Numbers, gradient: Numbers, share: float) -> None:
    """Turn a gradient in the coefficients into one in the angles, in place, by the chain rule.

    It adds `share` times the gradient of -sum_k k ln cos(angle_k).
    """
    for later in range(angles.size):
        k = angles.size - 1 - later
        partial, total, cosine = steps[k + 1, k], gradient[k], math.sin(angles[k] + math.pi / 2)
        for j in range(k):
            total -= gradient[j] * steps[k, k - 1 - j]
        for j in range((k + 1) >> 1):
            low, high = gradient[j], gradient[k - 1 - j]
            gradient[j], gradient[k - 1 - j] = low - partial * high, high - partial * low
        gradient[k] = total * cosine
        if share:
            gradient[k] += share * (k + 1) * partial / cosine


@kernel
def _invert_factor(normal: Numbers, pivots: Numbers) -> None:
    """Factorise normal = L D L' in place, leaving L^-1 in its lower triangle and D in `pivots`.

    On entry `pivots` holds each column's sum of squares. From the first pivot that keeps too few of
    its digits, all are NaN.
    """
    size = pivots.size
    for k in range(size):
        pivots[k] = if_below(_SMALLEST_PIVOT * pivots[k], normal[k, k], normal[k, k], math.nan)
        normal[k, k], inverse = 1.0, 1.0 / pivots[k]
        for later in range(size - 1 - k):
            a = size - 1 - later
            ratio = normal[a, k] * inverse
            for b in range(k + 1, a + 1):
                normal[a, b] -= ratio * normal[b, k]
            for b in range(k):
                normal[a, b] -= ratio * normal[k, b]
            normal[a, k] = 0.0 - ratio


@kernel
def _inverse(factor: Numbers, pivots: Numbers, size: int, scale: float) -> Numbers:
    """`scale` times the inverse of a matrix's first `size` rows and columns, from L^-1 and D."""
    inverse = zeros((size, size), SIMD)
    for k in range(size):
        weight = scale / pivots[k]
        for a in range(k + 1):
            for b in range(a + 1):
                total = inverse[a, b] + weight * factor[k, a] * factor[k, b]
                inverse[a, b] = inverse[b, a] = total
    return inverse
