"""Derivatives of a log-likelihood at its maximum, by central differences."""

import itertools
import math
from collections.abc import Callable

import numpy as np

from tsdash.numerics.compiler import Floats

# The fall in log-likelihood over one step: far above rounding, well inside the quadratic region.
_TARGET_FALL = 1e-3
_LONGEST_STEP = 0.01


def information(
    loglik: Callable[[Floats], float], point: Floats, nobs: int
) -> tuple[Floats, Floats]:
    """Minus the Hessian, and steps that suit first derivatives of the same likelihood."""
    peak = loglik(point)

    def fall(move: Floats) -> float:
        return 2 * peak - loglik(point + move) - loglik(point - move)

    def second_differences(steps: Floats) -> Floats:
        moves = np.diag(steps)
        matrix = np.diag([fall(move) for move in moves])
        for i, j in itertools.combinations(range(len(steps)), 2):
            both = fall(moves[i] + moves[j])
            matrix[i, j] = matrix[j, i] = (both - matrix[i, i] - matrix[j, j]) / 2
        return matrix / np.outer(steps, steps)

    steps = np.array([_step_along(unit, fall, nobs) for unit in np.eye(len(point))])
    # Richardson's extrapolation removes the error that is proportional to the step squared.
    return (4 * second_differences(steps / 2) - second_differences(steps)) / 3, steps / 100


def _step_along(unit: Floats, fall: Callable[[Floats], float], nobs: int) -> float:
    step = math.sqrt(_TARGET_FALL / nobs)
    for _ in range(4):
        ratio = abs(fall(step * unit)) / _TARGET_FALL
        if 0.1 < ratio < 10:
            break
        step = min(step / math.sqrt(ratio) if ratio > 0 else step / 100, _LONGEST_STEP)
    return step


def jacobian(function: Callable[[Floats], Floats], point: Floats, steps: Floats) -> Floats:
    """d function_i / d point_j."""
    columns = [
        (function(point + move) - function(point - move)) / (2 * step)
        for move, step in zip(np.diag(steps), steps, strict=True)
    ]
    return np.array(columns).T


def inverse_or_nan(matrix: Floats) -> Floats:
    """The inverse of a positive definite matrix. Any other gives no covariance, so all NaN."""
    try:
        root = np.linalg.inv(np.linalg.cholesky(matrix))
    except np.linalg.LinAlgError:
        return np.full_like(matrix, np.nan)
    return root.T @ root
