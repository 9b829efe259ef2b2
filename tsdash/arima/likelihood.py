"""The Gaussian likelihood, with the variance and the regression terms concentrated out."""

import math
from typing import NamedTuple

import numpy as np

from tsdash.arima.autocovariance import autocovariances
from tsdash.arima.chandrasekhar import chandrasekhar_filter
from tsdash.arima.conditional_filter import conditional_errors, conditional_products
from tsdash.arima.gradient import value_and_gradient
from tsdash.arima.kalman import DiffuseStart, diffuse_start, kalman_filter
from tsdash.arima.polynomials import from_angles, multiply
from tsdash.numerics.compiler import Floats, kernel
from tsdash.numerics.minimise import gradient_of, objective_of
from tsdash.numerics.simd import Number, Numbers

Orders = tuple[int, int, int, int]  # p, q, P, Q

# The likelihood itself; its sum of squares alone, which backcasting converges to; and the sum of
# squares given the first values.
EXACT, UNCONDITIONAL, CONDITIONAL = range(3)
# An MA root may stray this far past the unit circle, so that a maximum on it has a gradient.
MA_REACH = 1.01
_UNDIFFERENCED = diffuse_start(np.zeros(0), np.ones(1, bool))


class Problem(NamedTuple):
    """The data and the orders of one ARMA likelihood, in the form that the kernels take."""

    columns: Floats  # the series, then its regressors; already differenced if there are no gaps
    has_gaps: bool
    start: DiffuseStart
    nobs: int
    period: int
    orders: Orders
    fixed: Floats  # each coefficient c of 1 - c_1 B - ...; NaN if it is free
    criterion: int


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
    c, shrunk = np.empty(fixed.size, point.dtype), np.empty(fixed.size, point.dtype)
    shrinkage = 1.0
    for j in range(fixed.size):
        if math.isnan(fixed[j]):
            c[j] = point[first]
            first += 1
        else:
            c[j] = fixed[j]
        shrinkage /= reach
        shrunk[j] = c[j] * shrinkage
    c[0] += 0.0 * autocovariances(shrunk, np.empty(0, point.dtype), c.size)[0]
    return c, first


@kernel
def lower_cross_products(problem: Problem, ar: Numbers, ma: Numbers) -> tuple[Numbers, Number]:
    """Z' G^-1 Z (lower triangle) and ln det G, for the columns Z with covariance sigma^2 G.

    The two least-squares criteria leave the determinant out.
    """
    if problem.criterion == CONDITIONAL:
        products = conditional_products(ar, ma, problem.columns)
        return products, 0.0 * products[0, 0]
    if problem.has_gaps:
        record = np.empty((0, 2), ar.dtype)
        products, log_determinant = kalman_filter(ar, ma, problem.columns, problem.start, record)
    else:
        products, log_determinant = chandrasekhar_filter(ar, ma, problem.columns)
    return products, log_determinant * (1.0 if problem.criterion == EXACT else 0.0)


@objective_of(Problem)
@kernel
def _profile_objective(problem: Problem, point: Numbers) -> Number:
    """The concentrated objective (ln(S / n) + ln det G / n) / 2, for the GLS sum of squares S."""
    p, q, P, _ = problem.orders
    first = p - p  # a literal 0 would compile `polynomial_at` a second time
    ar, first = polynomial_at(point, first, problem.fixed[:p], 1.0)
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


@gradient_of(Problem)
@kernel
def _objective_and_gradient(problem: Problem, point: Floats, gradient: Floats) -> float:
    """The objective and its analytic gradient; NaN, for finite differences, where it has none.

    It covers non-seasonal models without gaps or fixed coefficients. Seasonal ones have few
    parameters for their length, which suits finite differences.
    """
    p, q, P, Q = problem.orders
    if problem.has_gaps or problem.criterion != EXACT or P + Q or point.size < p + q:
        return math.nan
    return value_and_gradient(problem.columns, p, point, gradient)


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
    start = problem.start if problem.has_gaps else _UNDIFFERENCED
    record = np.full((len(values), 2), np.nan)
    kalman_filter(ar, ma, values, start, record)
    exists = ~np.isnan(values[:, 0])
    exists[start.times] = False
    return (values[:, 0] - record[:, 0])[exists], record[exists, 1]
