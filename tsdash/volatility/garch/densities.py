"""Minus twice the log density of each of `stats.distributions`, summed in blocks.

`record` holds each value's mean and variance. Within a block, one logarithm of a product stands for
a sum of logarithms.
"""

import math

from tsdash.numerics.allocation import empty
from tsdash.numerics.compiler import Floats, inlined, kernel
from tsdash.numerics.simd import Number, Numbers, if_below

LN_TAU = math.log(math.tau)


@kernel
def normal(values: Floats, record: Numbers, block: int) -> Numbers:
    """-2 ln L of each block of values, under normal errors."""
    sums = empty(-(-values.size // block), record.dtype)
    for b in range(sums.size):
        count, product, squares = 0, 1.0, 0.0
        for t in range(b * block, min((b + 1) * block, values.size)):
            if not math.isnan(values[t]):
                shock = values[t] - record[t, 0]
                # squares / product is the block's sum of e^2 / h, with no division until its end.
                squares = squares * record[t, 1] + shock * shock * product
                count, product = count + 1, product * record[t, 1]
        sums[b] = count * LN_TAU + math.log(product) + squares / product
    return sums


@inlined
def _log_t_height(nu: Number) -> Number:
    """The log density of a unit-variance t at zero, accurate however large nu is.

    It is ln of Gamma((nu + 1) / 2) / (Gamma(nu / 2) sqrt(pi (nu - 2))), by an asymptotic series at
    nu / 2 + 12 and the recurrence back from there.
    """
    half, factor = nu / 2, 1.0
    for _ in range(12):
        factor *= half / (half + 0.5)
        half += 1.0
    x = 1.0 / (half * half)
    series = (-1 / 8 + x * (1 / 192 + x * (-1 / 640 + x * 17 / 14336))) / half
    return series + 0.5 * math.log(factor * factor * half / (math.pi * (nu - 2.0)))


@kernel
def student(
    values: Floats, record: Numbers, block: int, nu: Number, skew: Number, is_skewed: bool
) -> Numbers:
    """-2 ln L of each block of values, under Student's t or Hansen's skewed t errors."""
    height = _log_t_height(nu)
    a = 4.0 * skew * math.exp(height) * (nu - 2.0) / (nu - 1.0)
    slope = math.sqrt(1.0 + 3.0 * skew * skew - a * a)
    constant, inverse = -2.0 * (height + math.log(slope)), 1.0 / (nu - 2.0)
    below, above = inverse / ((1.0 - skew) * (1.0 - skew)), inverse / ((1.0 + skew) * (1.0 + skew))
    sums = empty(-(-values.size // block), record.dtype)
    for b in range(sums.size):
        count, product, excess = 0, 1.0, 0.0  # the product of 1 + x, less 1, keeps a small x
        for t in range(b * block, min((b + 1) * block, values.size)):
            if not math.isnan(values[t]):
                shock, weight = values[t] - record[t, 0], inverse
                if is_skewed:
                    shock = slope * shock + a * math.sqrt(record[t, 1])
                    weight = if_below(shock, 0.0, below, above)
                x = weight * shock * shock / record[t, 1]
                count, product, excess = count + 1, product * record[t, 1], excess * (1.0 + x) + x
        sums[b] = count * constant + math.log(product) + (nu + 1.0) * math.log1p(excess)
    return sums


@kernel
def ged(values: Floats, record: Numbers, block: int, nu: Number) -> Numbers:
    """-2 ln L of each block of values, under generalised error distribution (GED) errors."""
    log_gamma = math.lgamma(1.0 / nu)
    log_square_width = log_gamma - math.lgamma(3.0 / nu)
    constant = log_square_width + 2.0 * (log_gamma - math.log(nu / 2))
    sums = empty(-(-values.size // block), record.dtype)
    logs = empty(block, record.dtype)  # two short loops overlap their steps; one long one cannot
    for b in range(sums.size):
        count, product, powers = 0, 1.0, 0.0
        for t in range(b * block, min((b + 1) * block, values.size)):
            if not math.isnan(values[t]):
                shock = values[t] - record[t, 0]
                logs[count] = math.log(shock * shock / record[t, 1] + 1e-200)
                count, product = count + 1, product * record[t, 1]
        for i in range(count):
            powers += math.exp(0.5 * nu * (logs[i] - log_square_width))
        sums[b] = count * constant + math.log(product) + 2.0 * powers
    return sums
