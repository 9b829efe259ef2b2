"""The GARCH variance equation, h_t = omega + sum_i alpha_i e_(t-i)^2 + sum_j beta_j h_(t-j)."""

import math

import numpy as np

from tsdash.numerics.compiler import Floats, kernel
from tsdash.numerics.lanes import Number, Numbers


@kernel
def garch_variances(
    values: Floats, mean: Number, omega: Number, alpha: Numbers, beta: Numbers
) -> Numbers:
    """h_t for the shocks e_t = values_t - mean.

    Before the sample, e^2 and h both equal the mean squared shock at these parameters (as in
    Fiorentini, Calzolari and Panattoni 1996). A missing e_t^2 is replaced by its expectation h_t,
    so NaNs appended to the series give its variance forecasts.
    """
    count, total, squares = 0, 0.0, 0.0
    for value in values:
        if not math.isnan(value):
            count, total, squares = count + 1, total + value, squares + value * value
    before = (squares + mean * (count * mean - 2.0 * total)) / count

    variances = np.empty(values.size, alpha.dtype)
    latest = before
    for t in range(values.size):
        variance = omega
        for i in range(alpha.size):
            if t <= i:
                variance += alpha[i] * before
            elif math.isnan(values[t - 1 - i]):
                variance += alpha[i] * variances[t - 1 - i]
            else:
                shock = values[t - 1 - i] - mean
                variance += alpha[i] * (shock * shock)
        for j in range(1, beta.size):
            variance += beta[j] * (before if t <= j else variances[t - 1 - j])
        if beta.size:
            variance += beta[0] * latest  # last, and from a register: each step waits on it
        variances[t] = latest = variance
    return variances


@kernel
def garch_shocks(
    omega: float, alpha: Floats, beta: Floats, squares: Floats, variances: Floats, draws: Floats
) -> Floats:
    """e_t = sqrt(h_t) z_t for each row of draws z, going on from the given past e^2 and h."""
    known, steps = max(alpha.size, beta.size), draws.shape[1]
    e2, h, shocks = np.empty(known + steps), np.empty(known + steps), np.empty(draws.shape)
    for t in range(known):
        e2[t], h[t] = squares[t - known], variances[t - known]
    for row in range(len(draws)):
        for t in range(known, known + steps):
            h[t] = omega
            for i in range(alpha.size):
                h[t] += alpha[i] * e2[t - 1 - i]
            for j in range(beta.size):
                h[t] += beta[j] * h[t - 1 - j]
            shocks[row, t - known] = math.sqrt(h[t]) * draws[row, t - known]
            e2[t] = shocks[row, t - known] ** 2
    return shocks
