"""EGARCH. The level is ln h; with z = e / sqrt(h), the news is |z| - sqrt(2 / pi), and z.

The constant is E|z| for normal errors. As in arch it serves for every law, which shifts only omega.
"""

import math

from tsdash.numerics.compiler import inlined
from tsdash.numerics.lanes import Number

MEAN_SIZE = math.sqrt(2 / math.pi)


@inlined
def inverse_sd(level: Number) -> Number:
    return math.exp(-0.5 * level)


@inlined
def news(z: Number) -> tuple[Number, Number]:
    return abs(z) - MEAN_SIZE, z
