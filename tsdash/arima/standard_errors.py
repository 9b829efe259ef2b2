"""Sampling variances of ARIMA estimates."""

import math
from functools import partial

import numpy as np

from tsdash.arima.coefficients import Coefficients
from tsdash.arima.likelihood import Problem, filtered_sums
from tsdash.arima.polynomials import from_angles
from tsdash.arima.theory import autocovariances
from tsdash.identify.correlogram import lagged_products
from tsdash.numerics.compiler import Floats
from tsdash.numerics.curvature import information, inverse_or_nan, jacobian


def hessian_variances(problem: Problem, angles: Floats, shift: float) -> Floats:
    """The diagonal of the inverse of minus the Hessian of ln L, with sigma^2 concentrated out.

    For the coefficients, then the standardised constant if it is estimated. The Hessian is taken
    in the MA coefficients themselves, where the likelihood is smooth across the unit circle, but
    in the AR angles, so that no step leaves the stationary region; the chain rule converts back.
    """
    orders, count = problem.orders, len(angles)
    by_angle = Coefficients.split(angles, orders)
    shifts = [shift] * (problem.columns.shape[1] - 1)
    point = np.concatenate(
        [by_angle.ar, from_angles(by_angle.ma), by_angle.sar, from_angles(by_angle.sma), shifts]
    )
    if not point.size:
        return point

    def coefficients_at(point: Floats) -> Coefficients:
        ar, ma, sar, sma = Coefficients.split(point, orders)
        return Coefficients(from_angles(ar), ma, from_angles(sar), sma)

    def loglik(point: Floats) -> float:
        ar, ma = coefficients_at(point).multiplied_out(problem.period)
        lower, log_determinant = filtered_sums(problem, ar, ma)
        weights = np.append(1.0, -point[count:])
        squares = weights @ (lower + np.tril(lower, -1).T) @ weights
        return -(problem.nobs * math.log(squares) + log_determinant) / 2 if squares > 0 else np.nan

    matrix, steps = information(partial(np.apply_along_axis, loglik, 1), point, problem.nobs)
    slopes = jacobian(lambda x: np.append(coefficients_at(x).reported(), x[count:]), point, steps)
    return np.diag(slopes @ inverse_or_nan(matrix) @ slopes.T).copy()


def variance_of_sample_mean(ar: Floats, ma: Floats, observed: np.ndarray) -> float:
    """sum_(s,t) gamma(s - t) / n^2 over the observed times, for shocks of variance 1."""
    lags = len(observed) - 1
    terms = autocovariances(ar, ma, lags) * lagged_products(observed.astype(float), lags)
    return float((2 * terms.sum() - terms[0]) / observed.sum() ** 2)
