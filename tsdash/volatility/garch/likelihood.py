"""The likelihood of a GARCH-type model, and its derivatives."""

import math
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from tsdash.numerics.allocation import empty
from tsdash.numerics.compiler import Floats, inlined, kernel
from tsdash.numerics.objectives import objective_of
from tsdash.numerics.simd import WIDTH, Number, Numbers, lane, pack_rows, perturbed_points
from tsdash.volatility.garch import densities
from tsdash.volatility.garch.coordinates import parameters_at, positions
from tsdash.volatility.garch.layout import GED, NORMAL, NOTHING, SKEWED, ParameterLayout
from tsdash.volatility.garch.recursion import NO_OFFSETS, advance, first_state, mean_square
from tsdash.volatility.garch.variances import EQUATIONS

_LONGEST_BLOCK = 24
_GARCH = list(EQUATIONS).index("garch")
_STEP = 1e-6
_RIDGE = 0.01  # stands in for the curvature where a coordinate on its bound has no score


class Problem(NamedTuple):
    """The data and the model of one GARCH-type likelihood, in the form that the kernels take."""

    values: Floats  # standardised, with a mean square of 1
    nobs: int
    average: float
    square: float
    layout: ParameterLayout
    offsets: Floats = NO_OFFSETS  # what the variance's regressors add to omega at each step

    @classmethod
    def of(cls, values: Floats, layout: ParameterLayout) -> "Problem":
        seen = values[~np.isnan(values)]
        return cls(values, len(seen), float(seen.mean()), float(seen @ seen) / len(seen), layout)


@kernel
def filtered(problem: Problem, parameters: Numbers) -> tuple[Numbers, Numbers]:
    """Each value's conditional mean and variance, and the filter's state after the last."""
    layout, centre = problem.layout, parameters[0] * problem.layout.means
    if layout.in_mean != NOTHING:
        centre += parameters[positions(layout)[0] - 1]
    before = problem.square + centre * (centre - 2.0 * problem.average)
    if layout.p + layout.q + layout.P + layout.Q:
        before = mean_square(layout, parameters, problem.values, centre)
    state = first_state(layout, parameters, before)
    return advance(layout, parameters, state, problem.values, empty(0), 0.5, problem.offsets), state


@kernel
def deviances(problem: Problem, parameters: Numbers, block: int) -> Numbers:
    """-2 ln L of each block of observations."""
    if _is_plain(problem):
        return _plain_deviances(problem, parameters, block)
    record, errors = filtered(problem, parameters)[0], problem.layout.errors
    if errors == NORMAL:
        return densities.normal(problem.values, record, block)
    shape = parameters[positions(problem.layout)[3]]
    if errors == GED:
        return densities.ged(problem.values, record, block, shape)
    skew = parameters[-1] if errors == SKEWED else 0.0
    return densities.student(problem.values, record, block, 1.0 / shape, skew, errors == SKEWED)


@inlined
def _is_plain(problem: Problem) -> bool:
    """Whether it is GARCH(1,1) or smaller, with a constant mean, normal errors and no gaps."""
    layout = problem.layout
    return (
        layout.shocks == 1
        and layout.variances <= 1
        and not (layout.is_log or layout.has_gammas or layout.p + layout.q + layout.P + layout.Q)
        and (layout.errors, layout.in_mean) == (NORMAL, NOTHING)
        and (problem.nobs, problem.offsets.size) == (problem.values.size, 0)
        and layout.equation == _GARCH
    )


@kernel
def _plain_deviances(problem: Problem, parameters: Numbers, block: int) -> Numbers:
    """`deviances` for the model most often fitted, in one pass that stays in the registers."""
    layout, values = problem.layout, problem.values
    mean, omega = parameters[0] * layout.means, parameters[layout.means]
    alpha, beta = parameters[layout.means + 1], parameters[-1] * layout.variances
    variance = omega + (alpha + beta) * (problem.square + mean * (mean - 2.0 * problem.average))
    sums = empty(-(-values.size // block), parameters.dtype)
    for b in range(sums.size):
        first, last = b * block, min((b + 1) * block, values.size)
        product, squares = 1.0, 0.0  # as in `densities.normal`
        for t in range(first, last):
            square = (values[t] - mean) * (values[t] - mean)
            squares = squares * variance + square * product
            product *= variance
            variance = omega + alpha * square + beta * variance
        sums[b] = (last - first) * densities.LN_TAU + math.log(product) + squares / product
    return sums


@kernel
def _deviance(problem: Problem, parameters: Numbers) -> Number:
    total = 0.0 * parameters[0]
    for part in deviances(problem, parameters, min(problem.nobs, _LONGEST_BLOCK)):
        total += part
    return total


@objective_of(Problem)
@kernel
def _objective(problem: Problem, point: Numbers) -> Number:
    return _deviance(problem, parameters_at(problem.layout, point)) / (2 * problem.nobs)


@kernel
def _unpack(parts: Numbers, logliks: Floats, first: int) -> None:
    for j in range(min(WIDTH, len(logliks) - first)):
        for b in range(parts.size):
            logliks[first + j, b] = -lane(parts[b], j) / 2


@kernel
def block_logliks(problem: Problem, rows: Floats, block: int) -> Floats:
    """ln L of each block, for the parameters in each row."""
    logliks = empty((len(rows), -(-problem.values.size // block)))
    for first in range(0, len(rows), WIDTH):
        _unpack(deviances(problem, pack_rows(rows, first), block), logliks, first)
    return logliks


def logliks(problem: Problem, rows: Floats) -> Floats:
    """ln L of the whole series, for the parameters in each row."""
    return block_logliks(problem, rows, _LONGEST_BLOCK).sum(axis=1)


@kernel
def _outer_product(problem: Problem, point: Floats) -> Floats:
    """The outer-product (BHHH) estimate of the information per observation, from block scores."""
    block = min(max(problem.nobs // 100, 1), _LONGEST_BLOCK)
    logliks = empty((point.size + WIDTH, -(-problem.values.size // block)))
    for first in range(-1, point.size, WIDTH):
        parameters = parameters_at(problem.layout, perturbed_points(point, first, _STEP))
        _unpack(deviances(problem, parameters, block), logliks, first + 1)
    count = logliks.shape[1]
    matrix = empty((point.size, point.size))
    for i in range(point.size):
        for j in range(i + 1):
            products = left = right = 0.0
            for b in range(count):
                x, y = logliks[i + 1, b] - logliks[0, b], logliks[j + 1, b] - logliks[0, b]
                products, left, right = products + x * y, left + x, right + y
            matrix[i, j] = matrix[j, i] = (
                (products - left * right / count) / _STEP**2 / problem.nobs
            )
        matrix[i, i] = matrix[i, i] * (1 + 1e-9) + _RIDGE
    return matrix


def guessed_inverse_hessian(problem: Problem, point: Floats) -> Floats:
    """A BHHH starting matrix for BFGS. It costs about one evaluation and halves the steps."""
    matrix = _outer_product(problem, point)
    if not math.isfinite(matrix.sum()):
        return np.eye(len(point))
    # NumPy's own takes several times as long over so small a matrix.
    return np.ascontiguousarray(lapack.dgesv(matrix, np.eye(len(point)))[2])


def largest_square(problem: Problem, point: Floats) -> float:
    """The largest squared standardised residual, e_t^2 / h_t."""
    means, variances = filtered(problem, parameters_at(problem.layout, point))[0].T
    return float(np.fmax.reduce((problem.values - means) ** 2 / variances))
