"""SIMD versions of abs and the `math` functions. Importing this registers them with Numba."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from tsdash.numerics import simd
from tsdash.numerics.compiler import inlined
from tsdash.numerics.linking import make_callable
from tsdash.numerics.simd import SIMD, WIDTH, Number, if_below, rounded, shifted_bits

_SINE_SERIES = np.array([(-1) ** j / math.factorial(2 * j + 1) for j in range(14, -1, -1)])
_LOG_SERIES = np.array([2 / (2 * j + 1) for j in range(9, -1, -1)])
_EXP = tuple(1 / math.factorial(j) for j in range(13))
_LN2 = math.log(2)
_WHOLE = 2.0**52  # added to a whole number, it leaves that number in the low bits
_BIAS = 1023


def simd_overload(function: Callable[..., Any]) -> Callable[[Callable[..., Any]], None]:
    """Use the decorated body when a kernel calls `function` on a SIMD vector."""

    def register(body: Callable[..., Any]) -> None:
        make_callable(function, lambda *kinds: body if kinds == (SIMD,) else None, forceinline=True)

    return register


@simd_overload(abs)
def _abs(value: Number) -> Number:
    return simd.magnitude(value)


@simd_overload(math.sqrt)
def _sqrt(value: Number) -> Number:
    return simd.square_root(value)


@simd_overload(math.sin)
def _sin(value: Number) -> Number:
    angle = value - math.tau * rounded(value * (1 / math.tau))
    square = angle * angle
    total = 0.0 * angle
    for coefficient in _SINE_SERIES:
        total = total * square + coefficient
    return total * angle


@inlined
def _power_of_two(exponent: Number) -> Number:
    exponent = if_below(exponent, -1022.0, -1022.0, if_below(exponent, 1023.0, exponent, 1023.0))
    return shifted_bits(exponent + (_WHOLE + _BIAS), 52)


@simd_overload(math.exp)
def _exp(value: Number) -> Number:
    """exp as 2^k e^r with |r| < 0.35. The series is summed as a tree, for a low latency."""
    k = rounded(value * (1 / _LN2))
    r = value - k * _LN2
    r2 = r * r
    r4 = r2 * r2
    low = (_EXP[0] + _EXP[1] * r) + (_EXP[2] + _EXP[3] * r) * r2
    middle = (_EXP[4] + _EXP[5] * r) + (_EXP[6] + _EXP[7] * r) * r2
    high = (_EXP[8] + _EXP[9] * r) + (_EXP[10] + _EXP[11] * r + _EXP[12] * r2) * r2
    return (low + middle * r4 + high * (r4 * r4)) * _power_of_two(k)


@simd_overload(math.log)
def _log(value: Number) -> Number:
    """k ln 2 + 2 artanh((m - 1) / (m + 1)) for value = 2^k m. NaN outside 1e-300 to 1e300."""
    k = shifted_bits(value * math.sqrt(2), -52) - (_WHOLE + _BIAS)
    mantissa = value * _power_of_two(0.0 - k)
    ratio = (mantissa - 1.0) / (mantissa + 1.0)
    square = ratio * ratio
    total = 0.0 * ratio
    for coefficient in _LOG_SERIES:
        total = total * square + coefficient
    result = if_below(value, 1e300, k * _LN2 + total * ratio, math.nan)
    return if_below(1e-300, value, result, math.nan)


@simd_overload(math.log1p)
def _log1p(value: Number) -> Number:
    whole = 1.0 + value
    return math.log(whole) + (value - (whole - 1.0)) / whole


@simd_overload(math.lgamma)
def _lgamma(value: Number) -> Number:
    for index in range(WIDTH):
        value = simd.with_lane(value, index, math.lgamma(simd.lane(value, index)))
    return value
