"""The recursion of the dynamic optimised Theta model."""

import math

from tsdash.numerics.allocation import empty
from tsdash.numerics.compiler import Floats, kernel

FIRST_JUDGED = 2  # the line needs two values


@kernel
def one_step(values: Floats, alpha: float, level: float, weight: float) -> Floats:
    """The one-step forecasts, with `weight` = 1 - 1 / theta. A missing value is its forecast.

    mu_t = l_(t-1) + weight ((1 - alpha)^(t-1) A_(t-1) + (1 - (1 - alpha)^t) B_(t-1) / alpha), where
    l_t = alpha y_t + (1 - alpha) l_(t-1), and A_t + B_t j is the line fitted to y_1, ..., y_t.
    """
    means = empty(values.size)
    average, intercept, slope, power = 0.0, 0.0, 0.0, 1.0
    for t in range(1, values.size + 1):
        later = power * (1 - alpha) if power > 1e-200 else 0.0
        means[t - 1] = level + weight * (power * intercept + (1 - later) * slope / alpha)
        value = means[t - 1] if math.isnan(values[t - 1]) else values[t - 1]
        level += alpha * (value - level)
        slope = ((t - 2) * slope + 6 / t * (value - average)) / (t + 1) if t > 1 else 0.0
        average += (value - average) / t
        intercept, power = average - (t + 1) / 2 * slope, later
    return means
