"""The Theta model's estimates."""

import numpy as np
import scipy  # loads its slow optimize on first use

from tsdash.numerics.compiler import Floats
from tsdash.theta.recursion import FIRST_JUDGED, one_step

_ALPHAS = np.linspace(0.1, 0.99, 10)  # the authors' bounds
_LARGEST_WEIGHT = 1 - 1e-10
_MEMORY = 150  # steps, after which the starting level has left no trace


def least_squares(values: Floats, is_observed: np.ndarray) -> tuple[float, float, float]:
    """The alpha, starting level and weight that minimise the squared one-step errors.

    Given alpha, the forecasts are linear in the other two, so only alpha needs a search.
    """
    judged = FIRST_JUDGED + np.flatnonzero(is_observed[FIRST_JUDGED:])

    def best_at(alpha: float) -> tuple[float, float, float]:
        smoothed = one_step(values, alpha, 0.0, 0.0)
        line = (one_step(values, alpha, 0.0, 1.0) - smoothed)[judged]
        errors, start = (values - smoothed)[judged], (1 - alpha) ** np.minimum(judged, _MEMORY)
        start *= judged < _MEMORY
        size = start @ start or 1.0
        own = line - start * (start @ line) / size
        weight = min(max(float(own @ errors / (own @ own or 1.0)), 0.0), _LARGEST_WEIGHT)
        errors = errors - weight * line
        level = start @ errors / size
        return float(np.sum((errors - level * start) ** 2)), float(level), float(weight)

    at = int(np.argmin([best_at(alpha)[0] for alpha in _ALPHAS]))
    bounds = _ALPHAS[max(at - 1, 0)], _ALPHAS[min(at + 1, len(_ALPHAS) - 1)]
    found = scipy.optimize.minimize_scalar(lambda alpha: best_at(alpha)[0], bounds=bounds)
    alpha = float(found.x if found.fun < best_at(_ALPHAS[at])[0] else _ALPHAS[at])
    return alpha, *best_at(alpha)[1:]
