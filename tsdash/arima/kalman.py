"""The full Kalman filter on the undifferenced series: for gaps, residuals and forecasts.

The differencing polynomial is folded into the AR side, so a gap costs one observation and not
every difference that it touches. The d + sD starting levels are unknown (diffuse); each is fixed
exactly by one observation, which therefore has no prediction error.
"""

import math
from typing import NamedTuple

import numpy as np

from tsdash.arima.autocovariance import autocovariances, initial_gain
from tsdash.arima.polynomials import multiply
from tsdash.numerics.allocation import empty, zeros
from tsdash.numerics.compiler import Floats, kernel
from tsdash.numerics.simd import Number, Numbers, simd_max

_SETTLED = 1e-13


class DiffuseStart(NamedTuple):
    """The exact diffuse initialisation of the d + sD unknown starting levels."""

    differencing: Floats  # (1 - B)^d (1 - B^s)^D, as the c of 1 - c_1 B - ...
    times: np.ndarray  # the observations that fix the starting levels
    directions: Floats  # a row for each: the direction in the differencing's state that it fixes


def diffuse_start(differencing: Floats, observed: np.ndarray) -> DiffuseStart:
    """Find, by Gaussian elimination, the first observations that determine the starting levels.

    Fewer than d + sD come back if some season is never observed.
    """
    order = differencing.size
    unknown = np.eye(order)
    times, directions = [], []
    for t, is_observed in enumerate(observed):
        if not unknown.size:
            break
        pivot = np.argmax(np.abs(unknown[:, 0]))
        if is_observed and abs(unknown[pivot, 0]) > 1e-8:
            direction = unknown[pivot] / unknown[pivot, 0]
            unknown = np.delete(unknown - np.outer(unknown[:, 0], direction), pivot, axis=0)
            times.append(t)
            directions.append(direction[1:])
        head = unknown[:, :1]
        unknown = head * differencing + np.hstack([unknown[:, 1:], np.zeros_like(head)])
    rows = np.array(directions, dtype=float).reshape(len(times), max(order - 1, 0))
    return DiffuseStart(differencing, np.array(times, dtype=np.int64), -rows)


@kernel
def _padded(values: Numbers, size: int, like: Numbers) -> Numbers:
    result = zeros(size, like.dtype)
    for i in range(values.size):
        result[i] = values[i]
    return result


@kernel
def _stationary_covariance(ar: Numbers, ma: Numbers, loading: Numbers) -> Numbers:
    """The stationary state covariance P = T P T' + R R' (upper triangle), from its first row."""
    size = loading.size
    gamma = autocovariances(ar, ma, size)
    gain = initial_gain(ar, gamma)
    phi = _padded(ar, size, ar)
    covariance = zeros((size + 1, size + 1), ar.dtype)
    for i in range(size - 1, -1, -1):
        for j in range(i, size):
            covariance[i, j] = (
                covariance[i + 1, j + 1]
                + loading[i] * loading[j]
                + phi[i] * gain[j]
                + phi[j] * (gain[i] - phi[i] * gamma[0])
            )
    return covariance


@kernel
def kalman_filter(
    ar: Numbers, ma: Numbers, columns: Floats, start: DiffuseStart, record: Numbers
) -> tuple[Numbers, Number]:
    """Filter each column; return sum_t v_t v_t' / F_t (lower triangle) and sum_t ln F_t.

    A row is missing where the first column is NaN. Unless `record` is empty, its row t receives
    the first column's prediction and F_t, also where y_t is missing: so NaNs appended to a series
    give its exact finite-sample forecasts. Rows that fix a starting level are left as they were.

    With g the gain (the diffuse direction, or P Z' / F) and u = -g shifted up, or u = phi at a gap,
    every kind of step is P_ij <- P_(i+1,j+1) + u_i P_(1,j+1) + u_j P_(1,i+1) + u_i u_j F + R_i R_j.
    """
    length, width = columns.shape
    size = max(ar.size + start.differencing.size, ma.size + 1)
    phi = _padded(
        multiply(ar, _padded(start.differencing, start.differencing.size, ar), 1), size, ar
    )
    loading = zeros(size, ar.dtype)
    loading[0] = 1.0
    for i in range(ma.size):
        loading[i + 1] -= ma[i]
    covariance = _stationary_covariance(ar, ma, loading)
    states = zeros((width, size + 1), ar.dtype)
    errors = empty(width, ar.dtype)
    products = zeros((width, width), ar.dtype)
    u, row = zeros(size, ar.dtype), zeros(size, ar.dtype)

    log_determinant = 0.0 * covariance[0, 0]
    determinant = log_determinant + 1.0
    fixed, settled = 0, False
    for t in range(length):
        variance = covariance[0, 0]
        missing = math.isnan(columns[t, 0])
        diffuse = fixed < start.times.size and start.times[fixed] == t
        if record.size and not diffuse:
            record[t, 0], record[t, 1] = states[0, 0], variance
        precision = 1.0 / variance
        if missing:
            for i in range(size):
                u[i] = phi[i]
        elif diffuse:
            direction = start.directions[fixed]
            u = _padded(multiply(ar, _padded(direction, direction.size, ar), 1), size, ar)
            fixed += 1
        else:
            for i in range(size):
                u[i] = (0.0 - precision) * covariance[0, i + 1]
            determinant *= variance
            if not simd_max(determinant) < 1e100:
                log_determinant += math.log(determinant)
                determinant = 1.0

        for c in range(width):
            value = states[c, 0] if missing else columns[t, c]
            errors[c] = value - states[c, 0]
            for i in range(size):
                states[c, i] = states[c, i + 1] + phi[i] * value - u[i] * errors[c]
            if not diffuse:
                for other in range(c + 1):
                    products[c, other] += precision * errors[c] * errors[other]

        if missing or diffuse or not settled:
            for i in range(size):
                row[i] = covariance[0, i + 1]
            excess = 0.0 * variance
            for i in range(size):
                cross = row[i] + u[i] * variance
                for j in range(i, size):
                    covariance[i, j] = (
                        covariance[i + 1, j + 1]
                        + u[i] * row[j]
                        + u[j] * cross
                        + loading[i] * loading[j]
                    )
                excess += covariance[i, i] - loading[i] * loading[i]
            settled = simd_max(excess) < _SETTLED
    return products, log_determinant + math.log(determinant)
