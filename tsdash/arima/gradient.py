"""The exact ARMA likelihood with its analytic gradient, for the search.

Write y = theta(B) x, where x is a pure AR process of length N = n + q. Given q starting values s,
x = [s; y] / theta(B), with a unit Jacobian. By Gohberg and Semencul's formula, x has the sum of
squares |e|^2 - |f|^2, where e = phi(B) x from rest and f_i = sum_(j>i) phi_j x_(j-i-1). Both are
linear in s, so s is integrated out as q more regressors, with the normal matrix A:

    -2 ln L = n ln S + ln det A - sum_k k ln(1 - r_k^2) + constant,

for the partial autocorrelations r of phi. Nothing in it divides step by step, and most of it is
sums of products over time. Normal equations lose digits where roots crowd on the unit circle;
there it gives NaN, and the search turns to the filters.
"""

import math

import numpy as np

from tsdash.arima.autocovariance import LARGEST_VARIANCE
from tsdash.numerics.compiler import Floats, inlined, kernel
from tsdash.numerics.vector_ops import dot, linear_combination, new_rows, recursive_filter

_SMALLEST_PIVOT = 1e-8  # relative to its column
_FLOOR = 1e-30  # under a fading impulse, which would otherwise reach the slow subnormal numbers


@kernel
def value_and_gradient(columns: Floats, p: int, angles: Floats, gradient: Floats) -> float:
    """The objective (ln(S / n) + ln det G / n) / 2 of `likelihood`, and its gradient.

    The first p `angles` are the arcsines of the AR partial autocorrelations, and the rest are the
    MA ones. `gradient` receives the derivative with respect to each.
    """
    (n, width), q = columns.shape, angles.size - p
    length, size, span = n + q, q + width, max(p, 2 * q) + width
    small = np.zeros((4 * size + p + q + 7, span))
    normal, weights = small[:size], small[size : 2 * size]
    corner, adjoints = small[2 * size : 3 * size], small[3 * size : 4 * size]
    ar_steps, ma_steps = small[4 * size : 4 * size + p + 1], small[4 * size + p + 1 : -5]
    taps, best, ar_gradient, ma_gradient = small[-4], small[-3], small[-2], small[-1]
    ar, ma = _levinson(angles[:p], ar_steps), _levinson(angles[p:], ma_steps)
    inflation, determinant = 1.0, 1.0
    for k in range(p - 1, -1, -1):
        inflation /= (1.0 - ar_steps[k + 1, k]) * (1.0 + ar_steps[k + 1, k])
        determinant *= inflation
    if not inflation < LARGEST_VARIANCE:
        return math.nan

    # The rows x and e of each column: the starting values' first, and the series' last.
    work, impulse, stride = new_rows(2 * width + 7, length, span)
    impulse_e, fit_x, fit_e = impulse + stride, impulse + 2 * stride, impulse + 3 * stride
    adjoint, fit_refiltered, impulse_refiltered = (
        fit_e + stride,
        fit_e + 2 * stride,
        fit_e + 3 * stride,
    )
    places = np.empty((3, span), np.int64)
    xs, es, delays = places[0], places[1], places[2]
    for a in range(size):
        xs[a] = impulse - a if a < q else impulse_refiltered + (2 * (a - q) + 1) * stride
        es[a] = xs[a] + stride
    for t in range(length):
        work[np.uintp(impulse + t)] = _FLOOR
    work[impulse] = 1.0
    for a in range(q, size):
        for t in range(q):
            work[xs[a] + t] = 0.0
        for t in range(n):
            work[np.uintp(xs[a] + q + t)] = columns[np.uintp(t), np.uintp(size - 1 - a)]
    for a in range(q - 1, size if q else 0, 2):
        pair = (impulse if a < q else xs[a], xs[min(a + 1, size - 1)])
        recursive_filter(work, ma, pair, pair, length)
    taps[0] = 1.0
    for j in range(p):
        taps[j + 1] = -ar[j]
    for a in range(q - 1, size):
        row = impulse if a < q else xs[a]
        for j in range(p + 1):
            delays[j] = row - j
        linear_combination(work, row + stride, delays, taps, p + 1, length)

    # The normal matrix e'e - f'f of all the columns, and its factors. `corner` holds each f.
    for a in range(size):
        for b in range(a + 1):
            if a < q and b:
                normal[a, b] = normal[a - 1, b - 1] - work[es[a] + length] * work[es[b] + length]
            else:
                normal[a, b] = dot(
                    work, es[b] if a < q else es[a], es[a] if a < q else es[b], length
                )
    for a in range(size):
        weights[a, a] = normal[a, a]  # for the test of the pivots
        for i in range(p):
            for j in range(i, p):
                corner[a, i] += ar[j] * work[xs[a] + j - i]
        for b in range(a + 1):
            for i in range(p):
                normal[a, b] -= corner[a, i] * corner[b, i]
    if not _invert_factor(normal, weights):
        return math.nan
    log_determinant = math.log(determinant)
    determinant = 1.0
    for a in range(q):
        determinant *= weights[a, a]
    log_determinant += math.log(determinant)

    # S, from the residuals of the best combination, which keeps more digits than the last pivot.
    for a in range(size):
        best[a] = normal[size - 1, a]
    linear_combination(work, fit_x, xs, best, size, length)
    linear_combination(work, fit_e, es, best, size, length)
    squares = dot(work, fit_e, fit_e, length)
    for i in range(p):
        f = 0.0
        for a in range(size):
            f += best[a] * corner[a, i]
        squares -= f * f

    # The differential is the sum over pairs of columns of W_ab d(e_a'e_b - f_a'f_b) / 2, with
    # W = best best' / S + A^-1 / n. By the second part, the impulse's e has the row `adjoint`.
    for a in range(q):
        for b in range(a + 1):
            total = 0.0
            for k in range(a, q):
                total += normal[k, a] * normal[k, b] / weights[k, k]
            adjoints[a, b] = total / n
    for a in range(size):
        for b in range(a + 1):
            weights[a, b] = weights[b, a] = adjoints[a, b]
            adjoints[a, b] = 0.0
    if q:
        _impulse_adjoint(work, adjoint, impulse_e, weights, q, length, delays, taps)
        recursive_filter(work, ma, (fit_e, impulse_e), (fit_refiltered, impulse_refiltered), length)
    for j in range(p):
        ar_gradient[j] = -dot(work, fit_e, fit_x - j - 1, length) / squares
        if q:
            ar_gradient[j] -= dot(work, adjoint, impulse - j - 1, length)
    for j in range(q):
        ma_gradient[j] = dot(work, fit_e, fit_refiltered - j - 1, length) / squares
        ma_gradient[j] += dot(work, adjoint, impulse_refiltered - j - 1, length)
    for a in range(size if p else 0):
        share = best[a] / squares
        for b in range(size):
            weight = weights[a, b] + share * best[b]
            for i in range(p):
                adjoints[a, i] += weight * corner[b, i]
        for t in range(p - 1, -1, -1):  # the adjoint of x_a, filtered backwards through theta
            total = 0.0
            for i in range(p - t):
                ar_gradient[t + i] -= adjoints[a, i] * work[xs[a] + t]
                total += adjoints[a, i] * ar[t + i]
            for j in range(min(q, p - 1 - t)):
                total += ma[j] * taps[t + j + 1]
            taps[t] = total
            for j in range(min(q, t)):
                ma_gradient[j] -= total * work[xs[a] + t - j - 1]

    _back_to_angles(angles[:p], ar_steps, ar_gradient, gradient[:p], 1.0 / n)
    _back_to_angles(angles[p:], ma_steps, ma_gradient, gradient[p:], 0.0)
    return 0.5 * (math.log(squares / n) + log_determinant / n)


@inlined
def _levinson(angles: Floats, steps: Floats) -> Floats:
    """Durbin-Levinson from angles to coefficients, keeping each order in a row of `steps`."""
    for k in range(angles.size):
        partial = steps[k + 1, k] = math.sin(angles[k])
        for j in range(k):
            steps[k + 1, j] = steps[k, j] - partial * steps[k, k - 1 - j]
    return steps[angles.size, : angles.size]


@inlined
def _back_to_angles(
    angles: Floats, steps: Floats, by_coefficient: Floats, gradient: Floats, share: float
) -> None:
    """Turn a gradient in the coefficients into one in the angles, by the chain rule.

    It adds `share` times the gradient of -sum_k k ln cos(angle_k).
    """
    for k in range(angles.size - 1, -1, -1):
        partial, total, cosine = steps[k + 1, k], by_coefficient[k], math.cos(angles[k])
        for j in range(k):
            total -= by_coefficient[j] * steps[k, k - 1 - j]
        for j in range((k + 1) // 2):
            low, high = by_coefficient[j], by_coefficient[k - 1 - j]
            by_coefficient[j], by_coefficient[k - 1 - j] = (
                low - partial * high,
                high - partial * low,
            )
        gradient[k] = total * cosine + (share * (k + 1) * partial / cosine if share else 0.0)


@inlined
def _invert_factor(normal: Floats, pivots: Floats) -> bool:
    """Factorise normal = L D L' in place; return False if too few digits are left.

    L^-1 is left in the lower triangle of `normal`, and D on the diagonal of `pivots`, which on
    entry holds the size of each column.
    """
    size = len(normal)
    for k in range(size):
        pivot = normal[k, k]
        if not pivot > _SMALLEST_PIVOT * pivots[k, k]:
            return False
        pivots[k, k], normal[k, k], inverse = pivot, 1.0, 1.0 / pivot
        for a in range(size - 1, k, -1):
            ratio = normal[a, k] * inverse
            for b in range(k + 1, a + 1):
                normal[a, b] -= ratio * normal[b, k]
            for b in range(k):
                normal[a, b] -= ratio * normal[k, b]
            normal[a, k] = -ratio
    return True


@inlined
def _impulse_adjoint(
    work: Floats,
    target: int,
    impulse_e: int,
    weights: Floats,
    q: int,
    length: int,
    delays: np.ndarray,
    taps: Floats,
) -> None:
    """Set target_t = sum_(a,b) W_ab impulse_e_(t+a-b), over the a with t + a in the sample."""
    for shift in range(q):
        total = 0.0
        for b in range(q - shift):
            total += weights[b + shift, b]
        taps[q - 1 + shift] = taps[q - 1 - shift] = total
        delays[q - 1 + shift], delays[q - 1 - shift] = impulse_e + shift, impulse_e - shift
    linear_combination(work, target, delays, taps, 2 * q - 1, length)
    for t in range(length - q + 1, length):
        total = 0.0
        for a in range(length - t):
            for b in range(q):
                total += weights[a, b] * work[impulse_e + t + a - b]
        work[target + t] = total
