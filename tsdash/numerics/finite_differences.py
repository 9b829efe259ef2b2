"""Derivatives of a log-likelihood at its maximum, by central differences."""

import math
from collections.abc import Callable

import numpy as np

from tsdash.numerics.compiler import Floats

# The fall in log-likelihood over one step: far above rounding, well inside the quadratic region.
_TARGET_FALL = 1e-3
_LONGEST_STEP = 0.01


def observed_information(
    logliks: Callable[[Floats], Floats], point: Floats, nobs: int, shortest: Floats | float = 0.0
) -> tuple[Floats, Floats]:
    """The observed information (minus the Hessian) at `point`, and step sizes for the scores.

    `logliks` takes a point in each row, so that it can evaluate several at once. Steps no
    shorter than `shortest` smooth over any kinks.
    """

    def falls(moves: Floats) -> Floats:
        values = logliks(np.vstack([point, point + moves, point - moves]))
        return 2 * values[0] - values[1:].reshape(2, -1).sum(axis=0)

    i, j = np.nonzero(np.tri(len(point), k=-1, dtype=bool).T)

    def second_differences(steps: Floats) -> Floats:
        moves = np.diag(steps)
        single, both = np.split(falls(np.vstack([moves, moves[i] + moves[j]])), [len(steps)])
        matrix = np.diag(single)
        matrix[i, j] = matrix[j, i] = (both - single[i] - single[j]) / 2
        return matrix / np.outer(steps, steps)

    steps = np.maximum(_suitable_steps(falls, len(point), nobs), shortest)
    if np.any(shortest):  # extrapolating would only magnify the kinks
        return second_differences(steps), steps / 100
    # Richardson's extrapolation removes the error that is proportional to the step squared.
    return (4 * second_differences(steps / 2) - second_differences(steps)) / 3, steps / 100


def _suitable_steps(falls: Callable[[Floats], Floats], size: int, nobs: int) -> Floats:
    """A step for each coordinate over which the log-likelihood drops by about the target."""
    steps = np.full(size, math.sqrt(_TARGET_FALL / nobs))
    for _ in range(4):
        ratios = np.abs(falls(np.diag(steps))) / _TARGET_FALL
        suitable = (ratios > 0.1) & (ratios < 10)
        if suitable.all():
            break
        shrinkage = np.sqrt(np.where(ratios > 0, ratios, 1e4))
        steps = np.where(suitable, steps, np.minimum(steps / shrinkage, _LONGEST_STEP))
    return steps


def jacobian(function: Callable[[Floats], Floats], point: Floats, steps: Floats) -> Floats:
    """The matrix of d function_i / d point_j, by central differences."""
    columns = [
        (function(point + move) - function(point - move)) / (2 * step)
        for move, step in zip(np.diag(steps), steps, strict=True)
    ]
    return np.array(columns).T


def inverse_or_nan(matrix: Floats) -> Floats:
    """The inverse of a positive definite matrix; all NaN for any other matrix."""
    try:
        root = np.linalg.inv(np.linalg.cholesky(matrix))
    except np.linalg.LinAlgError:
        return np.full_like(matrix, np.nan)
    return root.T @ root
