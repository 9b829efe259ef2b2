"""SIMD vector operations on rows of one flat array. A row is named by its starting index.

A row has zeros before it, so that `row - k` is the row delayed by k steps, and `TAIL` zeros after.
"""

import numpy as np

from tsdash.numerics.compiler import Floats, fused, inlined
from tsdash.numerics.simd import WIDTH, broadcast, lane, simd_load, simd_store

TAIL = 2 * WIDTH
_HELD = 5  # lags of a recursion that stay in registers


@inlined
def new_rows(count: int, length: int, delay: int) -> tuple[Floats, int, int]:
    """Allocate `count` rows of `length` values that can be delayed by up to `delay` steps.

    Returns the array, its first row, and the distance between rows. Only the margins are zeroed.
    """
    margin = (delay + TAIL + _HELD) // WIDTH * WIDTH + WIDTH
    stride = (length // WIDTH + 1) * WIDTH + margin
    work = np.empty(count * stride + margin)
    for row in range(count + 1):
        for t in range(max(row * stride - WIDTH, 0), row * stride + margin, WIDTH):
            simd_store(work, t, broadcast(0.0))
    return work, margin, stride


@inlined
def dot(work: Floats, whole: int, delayed: int, length: int) -> float:
    """The dot product of a row and another, possibly delayed, row."""
    even = odd = broadcast(0.0)
    for t in range(0, length, TAIL):
        even += simd_load(work, whole + t) * simd_load(work, delayed + t)
        odd += simd_load(work, whole + t + WIDTH) * simd_load(work, delayed + t + WIDTH)
    both = even + odd
    low = (lane(both, 0) + lane(both, 4)) + (lane(both, 2) + lane(both, 6))
    return float(low + ((lane(both, 1) + lane(both, 5)) + (lane(both, 3) + lane(both, 7))))


@inlined
def linear_combination(
    work: Floats, target: int, rows: np.ndarray, weights: Floats, count: int, length: int
) -> None:
    """Write the weighted sum of the first `count` of `rows` into the row `target`."""
    for t in range(0, length, TAIL):
        even = odd = broadcast(0.0)
        for k in range(count):
            even += weights[k] * simd_load(work, rows[k] + t)
            odd += weights[k] * simd_load(work, rows[k] + t + WIDTH)
        simd_store(work, target + t, even)
        simd_store(work, target + t + WIDTH, odd)
    simd_store(work, target + length, broadcast(0.0))
    simd_store(work, target + length + WIDTH, broadcast(0.0))


@fused
def recursive_filter(
    work: Floats, c: Floats, sources: tuple[int, int], targets: tuple[int, int], length: int
) -> None:
    """Filter two rows recursively: target = source / (1 - c_1 B - c_2 B^2 - ...).

    Each step depends on the last, so a second row uses time that the processor would wait.
    """
    size = c.size
    c1, c2, c3 = c[0] if size else 0.0, c[1] if size > 1 else 0.0, c[2] if size > 2 else 0.0
    c4, c5 = c[3] if size > 3 else 0.0, c[4] if size > 4 else 0.0
    a1 = a2 = a3 = a4 = a5 = b1 = b2 = b3 = b4 = b5 = 0.0
    for t in range(length):
        a, b = work[np.uintp(sources[0] + t)], work[np.uintp(sources[1] + t)]
        for lag in range(_HELD, size):
            a += c[lag] * work[targets[0] + t - lag - 1]
            b += c[lag] * work[targets[1] + t - lag - 1]
        a = a + c5 * a5 + c4 * a4 + c3 * a3 + c2 * a2 + c1 * a1
        b = b + c5 * b5 + c4 * b4 + c3 * b3 + c2 * b2 + c1 * b1
        work[np.uintp(targets[0] + t)], work[np.uintp(targets[1] + t)] = a, b
        a1, a2, a3, a4, a5, b1, b2, b3, b4, b5 = a, a1, a2, a3, a4, b, b1, b2, b3, b4
