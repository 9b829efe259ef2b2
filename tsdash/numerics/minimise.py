"""Minimisation from several starts: a rough search, and then a fine one from the best result."""

import math
from collections.abc import Sequence
from inspect import unwrap
from typing import Any, NamedTuple

import numpy as np

from tsdash.numerics.allocation import zeros
from tsdash.numerics.bfgs import run_bfgs
from tsdash.numerics.compiler import Floats, kernel
from tsdash.numerics.kernel_cache import awaits_compiling
from tsdash.numerics.objectives import value_at, workspace_size
from tsdash.numerics.simd import WIDTH

# In units of log-likelihood: the gain still expected when a search stops.
ROUGH_TOLERANCE = 1e-5
_FINE_TOLERANCE = 1e-13
_CONVERGED = 1e-2
_WORTH_A_CRAWL = 2e-3  # a refinement that creeps along a ridge stops, unless it may gain this
_ZERO = np.zeros(1)


class Minimum(NamedTuple):
    """The result of a minimisation."""

    point: Floats
    value: float
    converged: bool

    def padded(self, position: int) -> "Minimum":
        """The same minimum with a zero coordinate inserted at `position`, for a larger model."""
        point = np.concatenate([self.point[:position], _ZERO, self.point[position:]])
        return Minimum(point, self.value, self.converged)


def multistart_minimum(
    problem: Any,
    nested: Sequence[Minimum],
    starts: Floats | list[Floats],
    nobs: int,
    spare: int = 0,
) -> Minimum:
    """Minimise by BFGS from every start at a rough tolerance, then refine the best result.

    `nested` are the minima of smaller problems, in this one's coordinates. They are the first
    starts, and the answer is never worse than any of them. The last `spare` starts are tried only
    as far as that costs no time.
    """
    points = np.concatenate([*(minimum.point[None] for minimum in nested), starts])
    return _no_worse(nested, *_search(problem, points, len(points) - spare, nobs), nobs)


def search_awaits_compiling() -> bool:
    """Whether `multistart_minimum`, the slowest kernel to compile, is missing from the disk."""
    return awaits_compiling(unwrap(_search))


class Descent(NamedTuple):
    """The state in which one BFGS run stopped."""

    point: Floats
    value: float
    inverse: Floats  # BFGS's estimate of the inverse Hessian
    gain: float  # the further decrease that the quadratic model predicts


def descend(
    problem: Any,
    start: Floats,
    inverse: Floats,
    nobs: int,
    best: Descent | None,
    tolerance: float = ROUGH_TOLERANCE,
) -> Descent:
    """Run BFGS from one start at a rough tolerance; return `best` unless it is clearly beaten.

    This serves a model that chooses its own starts and can guess the `inverse` Hessian. `tolerance`
    is in units of log-likelihood.
    """
    rough, incumbent = tolerance / nobs, best.value if best else math.inf
    found = _descent(problem, start, inverse, False, rough, incumbent)
    return found if not best or found.value < incumbent - 10 * rough else best


def refine(
    problem: Any, best: Descent, nested: Sequence[Minimum], nobs: int, has_kinks: bool
) -> Minimum:
    """Continue `best` with central differences to the fine tolerance.

    The result is never worse than any of `nested`. An objective with kinks cannot reach the fine
    tolerance, so it gets a looser one.
    """
    tolerance = (ROUGH_TOLERANCE / 100 if has_kinks else _FINE_TOLERANCE) / nobs
    found = _descent(problem, best.point, best.inverse, True, tolerance, math.inf)
    if not found.value < best.value + ROUGH_TOLERANCE / nobs:
        found = best._replace(gain=math.inf)
    return _no_worse(nested, found.point, found.value, found.gain, nobs)


def _descent(
    problem: Any, start: Floats, inverse: Floats, central: bool, tolerance: float, incumbent: float
) -> Descent:
    point = np.array(start, float)
    values, gains = run_bfgs(problem, point[None], inverse[None], 1, central, tolerance, incumbent)
    return Descent(point, float(values[0]), inverse, float(gains[0]))


def _no_worse(
    nested: Sequence[Minimum], point: Floats, value: float, gain: float, nobs: int
) -> Minimum:
    for minimum in nested:
        if minimum.value < value - _FINE_TOLERANCE:
            is_same = nobs * (value - minimum.value) < _CONVERGED  # a maximum on their border
            point, value, gain = minimum.point, minimum.value, gain if is_same else math.inf
    return Minimum(point, value, gain * nobs < _CONVERGED)


@kernel
def _search(problem: Any, points: Floats, required: int, nobs: int) -> tuple[Floats, float, float]:
    """Descend from each row. Returns the best point, its value, and the gain still expected."""
    (count, size), rough, fine = points.shape, ROUGH_TOLERANCE / nobs, _FINE_TOLERANCE / nobs
    inverses = zeros((count, size, size))
    for run in range(count):
        for i in range(size):
            inverses[run, i, i] = 1.0
    values = run_bfgs(problem, points, inverses, required, False, rough, math.inf)[0]
    best, value, gain = 0, math.inf, math.inf
    for run in range(count):
        # A later start must be clearly better, so that rounding never decides between them.
        if values[run] < value - 10 * rough:
            confirmed = value_at(problem, points[run])
            if confirmed < value:
                best, value = run, confirmed

    point, inverse = points[best : best + 1], inverses[best : best + 1]
    if size >= WIDTH and workspace_size(problem):
        # Most of the way by the cheaper gradient, so that differences only confirm it.
        closer = point.copy()
        run_bfgs(problem, closer, inverse, 1, False, fine, value - _WORTH_A_CRAWL / nobs)
        confirmed = value_at(problem, closer[0])
        if confirmed < value:
            point, value = closer, confirmed
    refined = point.copy()
    values, gains = run_bfgs(
        problem, refined, inverse, 1, True, fine, value - _WORTH_A_CRAWL / nobs
    )
    # A point at the very edge of the domain has no central gradient, and stays unrefined.
    if values[0] < value + rough:
        point, value, gain = refined, values[0], gains[0]
    return point[0].copy(), value, gain
