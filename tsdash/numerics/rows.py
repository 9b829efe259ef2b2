"""Sums over time on rows of one flat array of SIMD vectors. A row is named by its first index.

A row with zeros before it is delayed by k steps as `row - k`.
"""

from tsdash.numerics.compiler import kernel
from tsdash.numerics.simd import Number, Numbers, broadcast


@kernel
def dot(work: Numbers, left: int, right: int, length: int) -> Number:
    """The dot product of two rows."""
    even = work[left] * work[right] if length & 1 else broadcast(0.0)
    odd = broadcast(0.0)
    for pair in range(length >> 1):
        t = 2 * pair + (length & 1)
        even += work[left + t] * work[right + t]
        odd += work[left + t + 1] * work[right + t + 1]
    return even + odd


@kernel
def correlate(work: Numbers, target: int, count: int, left: int, right: int, length: int) -> None:
    """Set target_k = sum_(t<length) left_t right_(t+k), for each k below `count`.

    With a short `left` this is a moving average; with a small `count`, lagged products.
    """
    for block in range(count >> 2):
        k = 4 * block
        a = b = c = d = broadcast(0.0)
        for t in range(length):
            weight, at = work[left + t], right + t + k
            a += weight * work[at]
            b += weight * work[at + 1]
            c += weight * work[at + 2]
            d += weight * work[at + 3]
        at = target + k
        work[at], work[at + 1], work[at + 2], work[at + 3] = a, b, c, d
    for k in range(count >> 2 << 2, count):
        work[target + k] = dot(work, left, right + k, length)


@kernel
def recursive_filter(
    work: Numbers,
    c: Numbers,
    sources: tuple[int, int],
    targets: tuple[int, int],
    length: int,
    step: int,
) -> None:
    """Filter two rows: target = source / (1 - c_1 B - c_2 B^2 - ...), where B moves back a `step`.

    Each value waits for the last, so a second row fills time that the processor would lose.
    """
    (one, other), first = targets, c[0] if c.size else broadcast(0.0)
    before = -1 if step > 0 else length
    last_a = work[one + before] if c.size else broadcast(0.0)
    last_b = work[other + before] if c.size else broadcast(0.0)
    for done in range(length):
        t = done if step > 0 else length - 1 - done
        a, b, earlier = work[sources[0] + t], work[sources[1] + t], t - step * c.size
        for older in range(1, c.size):
            a += c[c.size - older] * work[one + earlier]
            b += c[c.size - older] * work[other + earlier]
            earlier += step
        last_a, last_b = a + first * last_a, b + first * last_b
        work[one + t], work[other + t] = last_a, last_b
