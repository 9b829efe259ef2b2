"""The sums over time in `gradient`: one pass forwards, and one back.

The regressors are q starting values and then the columns, the series last. Each has a row e of
errors. A starting value's is the row of an impulse, delayed. Both passes go tile by tile, so that
a long series is worked on within the processor's cache.
"""

from tsdash.numerics.allocation import zeros
from tsdash.numerics.compiler import Floats, inlined, kernel
from tsdash.numerics.rows import correlate, dot, recursive_filter
from tsdash.numerics.simd import SIMD, Number, Numbers, broadcast

_TILE = 256  # steps
_ROUNDING = 1e-11  # in the differences of a drift, which are of order one
_FLOOR = 1e-30  # under a fading impulse, which would otherwise reach the slow subnormal numbers


@inlined
def _layout(n: int, p: int, q: int) -> tuple[int, int, int, int]:
    """The margin of zeros around a row, the room for a tile, the first row and the rows' stride.

    The workspace holds three margins for short vectors, then four tiles, and then the rows.
    """
    margin = p + 2 * q + 1
    room = (_TILE if n + q > _TILE else n + q) + margin
    return margin, room, 4 * (margin + room), n + q + margin


@inlined
def workspace_size(columns: Floats, p: int, q: int) -> int:
    """The number of vectors that the two passes need in `work`."""
    _, _, impulse, stride = _layout(columns.shape[0], p, q)
    return impulse + (columns.shape[1] + 1) * stride


@kernel
def error_products(columns: Floats, ar: Numbers, ma: Numbers, work: Numbers) -> Numbers:
    """e_a'e_b for each pair of regressors (lower triangle). The rows e stay in `work`."""
    (n, width), p, q = columns.shape, ar.size, ma.size
    margin, _, impulse, stride = _layout(n, p, q)
    taps, sums, source, length = 0, margin, 4 * margin, n + q
    for row in range(width + 2):
        for t in range(margin):
            work[impulse - margin + row * stride + t] = 0.0
    work[taps + p] = 1.0
    for j in range(p):
        work[taps + p - 1 - j] = 0.0 - ar[j]
    has_mean = width == 2  # a constant's e is the sum of an impulse's, which saves a filter
    for t in range(n if has_mean else 0):
        has_mean &= abs(columns[t, 1] - columns[0, 1]) < _ROUNDING

    products = zeros((q + width, q + width), SIMD)
    for tile in range((length + _TILE - 1) // _TILE):
        start = tile * _TILE
        count, at = _TILE if start + _TILE < length else length - start, impulse + start
        for t in range(count):
            work[at + t] = work[taps + p - t] if start + t <= p else _FLOOR
        for c in range(1 if has_mean else 0, width):
            for t in range(start - p, start + count):
                value = columns[t - q, width - 1 - c] if t >= q else 0.0
                work[source + t - start] = _FLOOR + value
            correlate(work, at + (c + 1) * stride, count, taps, source - p, p + 1)
        for pair in range(0 if not q else 1 if has_mean else width // 2 + 1):
            row = at + 2 * pair * stride
            rows = row, row + (2 if has_mean else 1 if 2 * pair < width else 0) * stride
            recursive_filter(work, ma, rows, rows, count, 1)
        total, level = work[at + stride - 1], columns[0, width - 1]
        for t in range(count if has_mean else 0):
            total += level * work[at + t - q]
            work[at + stride + t] = total
        for c in range(0 if q else 1, width + 1):  # the impulse, and then the columns
            correlate(work, sums, q, at + c * stride, at - q + 1, count)
            for lag in range(q):
                products[q + c - 1 if c else lag, lag if c else 0] += work[sums + q - 1 - lag]
            for b in range(c):
                products[q + c - 1, q + b] += dot(
                    work, at + c * stride, at + (b + 1) * stride, count
                )
    end = impulse + length
    for a in range(1, q):
        for b in range(1, a + 1):
            products[a, b] = products[a - 1, b - 1] - work[end - a] * work[end - b]
    return products


@kernel
def error_gradients(
    columns: Floats, p: int, ma: Numbers, best: Numbers, weights: Numbers, work: Numbers
) -> tuple[Number, Numbers]:
    """u'u for the errors u = sum_a best_a e_a, and two gradients in the coefficients.

    The first is of u'u / 2. The second is of sum_(a,b) weights_ab e_a'e_b / 2, over the starting
    values. Each comes from its adjoint of e, filtered backwards through the MA polynomial.
    """
    (n, width), q = columns.shape, ma.size
    margin, room, impulse, stride = _layout(n, p, q)
    of_best, of_weights, sums, errors, length = 0, margin, 2 * margin, 4 * margin, n + q
    source, adjoint, impulse_adjoint = (
        errors + room,
        errors + 2 * room - margin,
        errors + 3 * room - margin,
    )
    for shift in range(q):
        total = broadcast(0.0)
        for b in range(q - shift):
            total += weights[b + shift, b]
        work[of_weights + q - 1 + shift] = work[of_weights + q - 1 - shift] = total
        work[of_best + q - 1 - shift] = best[shift]
        work[adjoint + shift] = work[impulse_adjoint + shift] = 0.0

    squares, gradients = broadcast(0.0), zeros((2, p + q), SIMD)
    tiles = (length + _TILE - 1) // _TILE
    for done in range(tiles):
        start = (tiles - 1 - done) * _TILE
        count, at = _TILE if done else length - start, impulse + start
        correlate(work, errors - q, count + q, of_best, at - 2 * q + 1, q)
        for c in range(width):
            weight, row = best[q + c], at + (c + 1) * stride
            for t in range(-q, count):
                work[errors + t] += weight * work[row + t]
        squares += dot(work, errors, errors, count)
        for t in range(start - p, start + count):  # what u is made from
            total = (
                broadcast(columns[t - q, 0]) if t >= q else best[t] if t >= 0 else broadcast(0.0)
            )
            for c in range(1, width if t >= q else 0):
                total += best[q + width - 1 - c] * columns[t - q, c]
            work[source + t - start] = total

        for j in range(q):  # the filter goes on from the later tile
            work[adjoint + count + j] = work[adjoint + j]
            work[impulse_adjoint + count + j] = work[impulse_adjoint + j]
        correlate(work, impulse_adjoint, count, of_weights, at - q + 1, 2 * q - 1 if q else 0)
        for t in range(length - q + 1 - start, count):  # there some delayed impulses have ended
            if t >= 0:
                total = broadcast(0.0)
                for a in range(length - start - t):
                    for b in range(q):
                        total += weights[a, b] * work[at + t + a - b]
                work[impulse_adjoint + t] = total
        recursive_filter(work, ma, (errors, impulse_adjoint), (adjoint, impulse_adjoint), count, -1)

        correlate(work, sums, p, adjoint, source - p, count)
        correlate(work, sums + p, q, adjoint, errors - q, count)
        correlate(work, sums + p + q, q, impulse_adjoint, at - q, count)
        for j in range(p):
            gradients[0, j] -= work[sums + p - 1 - j]
        for j in range(q):
            gradients[0, p + j] += work[sums + p + q - 1 - j]
            gradients[1, p + j] += work[sums + p + 2 * q - 1 - j]
    for j in range(p):
        gradients[1, j] -= work[impulse_adjoint + j + 1]
    return squares, gradients
