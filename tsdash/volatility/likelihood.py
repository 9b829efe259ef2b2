"""The Gaussian likelihood of a GARCH model.

Parameters are laid out as mean (if estimated), omega, alpha, beta. The search runs over the square
roots of all but the mean: none can be negative, zero can be reached, and persistence is free.
"""

import math
from typing import NamedTuple

import numpy as np

from tsdash.numerics.compiler import Floats, kernel
from tsdash.numerics.lanes import WIDTH, Number, Numbers, lane, rows_in_lanes
from tsdash.numerics.minimise import objective_of
from tsdash.volatility.garch import garch_variances

_BLOCK = 24  # variances multiplied together for each logarithm taken
# Of the standardised series. It keeps a block's product from underflowing to zero.
SMALLEST_OMEGA = 1e-12


class Problem(NamedTuple):
    values: Floats  # standardised
    nobs: int
    means: int  # 1 if the mean is estimated, else 0
    p: int


@kernel
def parameters_at(point: Numbers, means: int) -> Numbers:
    parameters = point.copy()
    for i in range(means, point.size):
        parameters[i] = point[i] * point[i]
    parameters[means] += SMALLEST_OMEGA
    return parameters


@kernel
def mean_and_variances(problem: Problem, parameters: Numbers) -> tuple[Number, Numbers]:
    mean = parameters[0] * problem.means
    omega, lags = parameters[problem.means], parameters[problem.means + 1 :]
    return mean, garch_variances(problem.values, mean, omega, lags[: problem.p], lags[problem.p :])


@kernel
def deviance(problem: Problem, parameters: Numbers) -> Number:
    """sum_t (ln h_t + e_t^2 / h_t) = -2 ln L - n ln(2 pi), over the observed times."""
    values = problem.values
    mean, variances = mean_and_variances(problem, parameters)
    total = 0.0 * mean
    for block in range(0, values.size, _BLOCK):
        product, squares = 1.0, 0.0
        for t in range(block, min(block + _BLOCK, values.size)):
            if not math.isnan(values[t]):
                shock = values[t] - mean
                # squares / product is the block's sum of e^2 / h, with no division until its end.
                squares = squares * variances[t] + shock * shock * product
                product *= variances[t]
        total += math.log(product) + squares / product
    return total


@kernel
def deviances(problem: Problem, points: Floats) -> Floats:
    """The deviance at the parameters in each row."""
    values = np.empty(len(points))
    for first in range(0, len(points), WIDTH):
        lanes = deviance(problem, rows_in_lanes(points, first))
        for j in range(min(WIDTH, len(points) - first)):
            values[first + j] = lane(lanes, j)
    return values


def contributions(problem: Problem, parameters: Floats) -> Floats:
    """Each observation's term of ln L, less its constant."""
    mean, variances = mean_and_variances(problem, parameters)
    terms = -(np.log(variances) + (problem.values - mean) ** 2 / variances) / 2
    return terms[~np.isnan(problem.values)]


@objective_of(Problem)
@kernel
def _objective(problem: Problem, point: Numbers) -> Number:
    return deviance(problem, parameters_at(point, problem.means)) / (2 * problem.nobs)
