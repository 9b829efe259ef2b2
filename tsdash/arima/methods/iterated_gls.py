"""Maximum likelihood with many regression terms, by iterated generalised least squares.

Filtering every term at each step of a search costs the square of their number. Here, as in X-13,
the search runs on the series less its fitted terms, which are then fitted again, until neither
gains. Each half raises the same likelihood, so together they end at its maximum.
"""

import math
from collections.abc import Sequence

import numpy as np

from tsdash.arima.likelihood import Problem
from tsdash.arima.methods.optimum import Optimum
from tsdash.base import limits
from tsdash.numerics.compiler import Floats
from tsdash.numerics.minimise import Minimum, multistart_minimum

_MOST_ROUNDS = 8
_SETTLED = 1e-3  # a round's gain in log-likelihood; the next would gain a small part of that


def likelihood_minimum(
    problem: Problem, nested: Sequence[Minimum], starts: Floats | list[Floats], spare: int = 0
) -> Minimum:
    """`multistart_minimum` of a likelihood problem, by the quicker way if it has many terms."""
    nobs = problem.nobs
    if problem.columns.shape[1] <= limits.MANY_TERMS or not nested:
        return multistart_minimum(problem, nested, starts, nobs, spare)
    best = min(nested, key=lambda minimum: minimum.value)
    points, value = [*(minimum.point for minimum in nested), *starts], math.inf
    for _ in range(_MOST_ROUNDS):
        try:
            weights = np.append(1.0, -Optimum(problem, best.point).shifts)
        except np.linalg.LinAlgError:
            break
        errors = problem._replace(columns=(problem.columns @ weights).reshape(-1, 1))
        found = multistart_minimum(errors, [], points, nobs, spare)
        if not found.value < best.value + _SETTLED / nobs:
            break
        gain, value, points, spare = nobs * (value - found.value), found.value, [found.point], 0
        best = found._replace(value=min(found.value, best.value))
        if gain < _SETTLED:
            return best
    return multistart_minimum(problem, nested, [best.point], nobs)
