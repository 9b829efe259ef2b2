"""The Gaussian likelihood, with the variance and the regression terms concentrated out."""

import math
from typing import NamedTuple

import numpy as np

from tsdash.arima.autocovariance import autocovariances
from tsdash.arima.chandrasekhar import chandrasekhar_filter
from tsdash.arima.conditional_filter import conditional_errors, conditional_products
from tsdash.arima.gradient import value_and_gradient
from tsdash.arima.gradient_sums import workspace_size
from tsdash.arima.kalman import DiffuseStart, diffuse_start, kalman_filter
from tsdash.arima.polynomials import from_angles, multiply
from tsdash.numerics.allocation import empty
from tsdash.numerics.compiler import Floats, inlined, kernel
from tsdash.numerics.objectives import gradient_of, objective_of, workspace_of
from tsdash.numerics.simd import Number, Numbers, broadcast

Orders = tuple[int, int, int, int]  # p, q, P, Q

# The likelihood itself; its sum of squares alone, which backcasting converges to; and the sum of
# squares given the first values.
EXACT, UNCONDITIONAL, CONDITIONAL = range(3)
# An MA root may stray this far past the unit circle, so that a maximum on it has a gradient.
MA_REACH = 1.01
UNDIFFERENCED = diffuse_start(np.zeros(0), np.ones(1, bool))


class Problem(NamedTuple):
    """The data and the orders of one ARMA likelihood, in the form that the kernels take."""

    columns: Floats  # the series, then its regressors; already differenced if there are no gaps
    # None for the usual case, which is compiled apart from those with gaps or a conditional sum.
    start: DiffuseStart | None
    nobs: int
    period: int
    orders: Orders
    fixed: Floats  # each coefficient c of 1 - c_1 B - ...; NaN if it is free
    criterion: int

    @property
    def has_gaps(self) -> bool:
        return self.start is not None and self.criterion != CONDITIONAL


@kernel
def polynomial_at(point: Numbers, first: int, fixed: Floats, reach: float) -> tuple[Numbers, int]:
    """The polynomial whose coordinates begin at `first`, and where the next one's begin.

    They are angles, unless a coefficient is fixed; then they are the free coefficients, and the
    result is NaN if an inverse root lies beyond `reach`.
    """
    free = 0
    for value in fixed:
        free += math.isnan(value)
    if free == fixed.size:
        return from_angles(point[first : first + free]), first + free
    c, shrunk = empty(fixed.size, point.dtype), empty(fixed.size, point.dtype)
    shrinkage = 1.0
    for j in range(fixed.size):
        if math.isnan(fixed[j]):
            c[j] = point[first]
            first += 1
        else:
            c[j] = fixed[j]
        shrinkage /= reach
        shrunk[j] = c[j] * shrinkage
    c[0] += 0.0 * autocovariances(shrunk, empty(0, point.dtype), c.size)[0]
    return c, first


@kernel
def lower_cross_products(problem: Problem, ar: Numbers, ma: Numbers) -> tuple[Numbers, Number]:
    """Z' G^-1 Z (lower triangle) and ln det G, for the columns Z with covariance sigma^2 G.

    The two least-squares criteria leave the determinant out.
    """
    products, log_determinant = _filtered(problem.start, problem, ar, ma)
    return products, log_determinant * (1.0 if problem.criterion == EXACT else 0.0)


@inlined
def _filtered(
    start: DiffuseStart | None, problem: Problem, ar: Numbers, ma: Numbers
) -> tuple[Numbers, Number]:
    if start is None:  # Numba leaves out the other branch, but only for an argument
        return chandrasekhar_filter(ar, ma, problem.columns)
    if problem.criterion == CONDITIONAL:
        products = conditional_products(ar, ma, problem.columns)
        return products, 0.0 * products[0, 0]
    return kalman_filter(ar, ma, problem.columns, start, empty((0, 2), ar.dtype))


@objective_of(Problem)
@kernel
def _profile_objective(problem: Problem, point: Numbers) -> Number:
    """The concentrated objective (ln(S / n) + ln det G / n) / 2, for the GLS sum of squares S."""
    p, q, P, _ = problem.orders
    ar, first = polynomial_at(point, 0, problem.fixed[:p], 1.0)
    ma, first = polynomial_at(point, first, problem.fixed[p : p + q], MA_REACH)
    sar, first = polynomial_at(point, first, problem.fixed[p + q : p + q + P], 1.0)
    sma, first = polynomial_at(point, first, problem.fixed[p + q + P :], MA_REACH)
    ar, ma = multiply(ar, sar, problem.period), multiply(ma, sma, problem.period)
    products, log_determinant = lower_cross_products(problem, ar, ma)
    for swept in range(products.shape[0] - 1, 0, -1):
        for i in range(swept):
            for j in range(i + 1):
                products[i, j] -= products[swept, i] * products[swept, j] / products[swept, swept]
    return 0.5 * (math.log(products[0, 0] / problem.nobs) + log_determinant / problem.nobs)


@workspace_of(Problem)
@kernel
def _gradient_workspace(problem: Problem) -> int:
    """The analytic gradient covers non-seasonal models without gaps or fixed coefficients.

    Seasonal ones have few parameters for their length, which suits finite differences.
    """
    p, q, P, Q = problem.orders
    is_covered = problem.start is None and problem.criterion == EXACT and not P + Q
    for value in problem.fixed:
        is_covered &= math.isnan(value)
    return workspace_size(problem.columns, p, q) if is_covered and p + q else 0


@gradient_of(Problem)
@kernel
def _objective_and_gradient(
    problem: Problem, points: Numbers, gradients: Numbers, work: Numbers
) -> Number:
    return _in_usual_case(problem.start, problem, points, gradients, work)


@inlined
def _in_usual_case(
    start: DiffuseStart | None, problem: Problem, points: Numbers, gradients: Numbers, work: Numbers
) -> Number:
    if start is None:
        return value_and_gradient(problem.columns, problem.orders[0], points, gradients, work)
    return broadcast(math.nan)


def cross_products(problem: Problem, ar: Floats, ma: Floats) -> tuple[Floats, float]:
    """The symmetric matrix Z' G^-1 Z and ln det G, for the columns Z with covariance sigma^2 G."""
    lower, log_determinant = lower_cross_products(problem, ar, ma)
    return lower + np.tril(lower, -1).T, log_determinant


def prediction_errors(
    problem: Problem, ar: Floats, ma: Floats, shifts: Floats
) -> tuple[Floats, Floats]:
    """The one-step errors of the series less its regressors, and their variances over sigma^2."""
    values = (problem.columns @ np.append(1.0, -shifts)).reshape(-1, 1)
    if problem.criterion == CONDITIONAL:
        return conditional_errors(ar, ma, values).ravel(), np.ones(problem.nobs)
    start = problem.start or UNDIFFERENCED
    record = np.full((len(values), 2), np.nan)
    kalman_filter(ar, ma, values, start, record)
    exists = ~np.isnan(values[:, 0])
    exists[start.times] = False
    return (values[:, 0] - record[:, 0])[exists], record[exists, 1]
