"""The exact Gaussian likelihood, with the variance and the constant concentrated out."""

import math
from typing import NamedTuple

import numpy as np

from tsdash.arima.fast_filter import fast_filter
from tsdash.arima.kalman import DiffuseStart, kalman_filter
from tsdash.arima.polynomials import from_angles, multiply
from tsdash.numerics.compiler import Floats, kernel
from tsdash.numerics.lanes import Number, Numbers
from tsdash.numerics.minimise import objective_of

Orders = tuple[int, int, int, int]  # p, q, P, Q


class Problem(NamedTuple):
    columns: Floats  # the series, then its regressors; already differenced if there are no gaps
    has_gaps: bool
    start: DiffuseStart
    nobs: int
    period: int
    orders: Orders


@kernel
def polynomials_at(angles: Numbers, orders: Orders, period: int) -> tuple[Numbers, Numbers]:
    """phi(B) Phi(B^s) and theta(B) Theta(B^s), multiplied out."""
    p, q, P, _ = orders
    ar = multiply(from_angles(angles[:p]), from_angles(angles[p + q : p + q + P]), period)
    ma = multiply(from_angles(angles[p : p + q]), from_angles(angles[p + q + P :]), period)
    return ar, ma


@kernel
def filtered_sums(problem: Problem, ar: Numbers, ma: Numbers) -> tuple[Numbers, Number]:
    """Z' G^-1 Z (lower triangle) and ln det G, for the columns Z and the covariance sigma^2 G."""
    if problem.has_gaps:
        return kalman_filter(ar, ma, problem.columns, problem.start, np.empty((0, 2), ar.dtype))
    return fast_filter(ar, ma, problem.columns)


@objective_of(Problem)
@kernel
def _profile_objective(problem: Problem, angles: Numbers) -> Number:
    """(ln(S / n) + ln det G / n) / 2, with S the generalised least-squares sum of squares."""
    ar, ma = polynomials_at(angles, problem.orders, problem.period)
    products, log_determinant = filtered_sums(problem, ar, ma)
    for swept in range(products.shape[0] - 1, 0, -1):
        for i in range(swept):
            for j in range(i + 1):
                products[i, j] -= products[swept, i] * products[swept, j] / products[swept, swept]
    return 0.5 * (math.log(products[0, 0] / problem.nobs) + log_determinant / problem.nobs)
