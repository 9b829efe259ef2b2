"""A compiled quasi-Newton (BFGS) minimiser with analytic or finite-difference gradients.

A model describes its problem as a NamedTuple and registers its objective with `objective_of`.
Objectives are of order one (a negative log-likelihood per observation) in coordinates of order one.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numba.extending import overload

from tsdash.numerics.compiler import Floats, Function, kernel
from tsdash.numerics.simd import WIDTH, Number, Numbers, lane, perturbed_points

_FORWARD_STEP = 1e-7
_CENTRAL_STEP = 2e-6
_LONGEST_MOVE = 0.5
_MAX_ITERATIONS = 400
# In units of log-likelihood: the gain still expected when a search stops.
ROUGH_TOLERANCE = 1e-5
_FINE_TOLERANCE = 1e-13
_CONVERGED = 1e-2
# A start is given up if, at the pace of its last _WINDOW steps, it would need more than _PATIENCE
# such windows to catch the best so far. This halves the time and changes under 1 % of the cells.
_WINDOW = 10
_PATIENCE = 12


class Minimum(NamedTuple):
    """The result of a minimisation."""

    point: Floats
    value: float
    converged: bool

    def padded(self, position: int) -> "Minimum":
        """The same minimum with a zero coordinate inserted at `position`, for a larger model."""
        point = np.concatenate([self.point[:position], [0.0], self.point[position:]])
        return Minimum(point, self.value, self.converged)


def _objective(problem: Any, point: Numbers) -> Number:
    """Placeholder that Numba replaces by the objective registered for the problem's type."""
    raise NotImplementedError


def objective_of(problem_type: type) -> Callable[[Function], Function]:
    """Decorator that registers a kernel `(problem, point) -> value` as a problem's objective.

    The kernel returns NaN where the objective is undefined.

    Dispatching on the type, and not passing the function, lets Numba cache the minimiser.
    """

    def register(objective: Function) -> Function:
        @overload(_objective)
        def choose(problem, point):  # type: ignore[no-untyped-def]
            if problem.instance_class is problem_type:
                return lambda problem, point: objective(problem, point)
            return None

        return objective

    return register


def _analytic_gradient(problem: Any, point: Floats, gradient: Floats) -> float:
    """Placeholder that Numba replaces by the kernel registered with `gradient_of`."""
    raise NotImplementedError


_GRADIENTS: dict[type, Callable[..., float]] = {}


@overload(_analytic_gradient)
def _choose_gradient(problem, point, gradient):  # type: ignore[no-untyped-def]
    if found := _GRADIENTS.get(problem.instance_class):
        return lambda problem, point, gradient: found(problem, point, gradient)
    return lambda problem, point, gradient: math.nan


def gradient_of(problem_type: type) -> Callable[[Function], Function]:
    """Decorator that registers an analytic gradient, `(problem, point, gradient) -> value`.

    The kernel fills in `gradient`. Where it returns NaN, finite differences take over; they also
    confirm every minimum.
    """

    def register(function: Function) -> Function:
        _GRADIENTS[problem_type] = function
        return function

    return register


def multistart_minimum(
    problem: Any, nested: Sequence[Minimum], starts: Floats | list[Floats], nobs: int
) -> Minimum:
    """Minimise by BFGS from every start at a rough tolerance, then refine the best result.

    `nested` are the minima of smaller problems, in this one's coordinates. They are the first
    starts, and the answer is never worse than any of them.
    """
    points = np.array([*(minimum.point for minimum in nested), *starts])
    return _no_worse(nested, *_search(problem, points, nobs), nobs)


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
    found = Descent(*_descend(problem, start, inverse, False, rough, incumbent))
    return found if not best or found.value < incumbent - 10 * rough else best


def refine(
    problem: Any, best: Descent, nested: Sequence[Minimum], nobs: int, has_kinks: bool
) -> Minimum:
    """Continue `best` with central differences to the fine tolerance.

    The result is never worse than any of `nested`. An objective with kinks cannot reach the fine
    tolerance, so it gets a looser one.
    """
    tolerance = (ROUGH_TOLERANCE / 100 if has_kinks else _FINE_TOLERANCE) / nobs
    found = Descent(*_descend(problem, best.point, best.inverse, True, tolerance, math.inf))
    if not found.value < best.value + ROUGH_TOLERANCE / nobs:
        found = best._replace(gain=math.inf)
    return _no_worse(nested, found.point, found.value, found.gain, nobs)


def _no_worse(
    nested: Sequence[Minimum], point: Floats, value: float, gain: float, nobs: int
) -> Minimum:
    for minimum in nested:
        if minimum.value < value - _FINE_TOLERANCE:
            is_same = nobs * (value - minimum.value) < _CONVERGED  # a maximum on their border
            point, value, gain = minimum.point, minimum.value, gain if is_same else math.inf
    return Minimum(point, value, gain * nobs < _CONVERGED)


@kernel
def _search(problem: Any, starts: Floats, nobs: int) -> tuple[Floats, float, float]:
    """Multi-start BFGS. Returns the best point, its value, and the gain still expected there."""
    size, rough = starts.shape[1], ROUGH_TOLERANCE / nobs
    point, value, inverse, gain = starts[0].copy(), math.inf, np.eye(size), math.inf
    gradient = np.empty(size)
    for index in range(len(starts) + 1):
        refining = index == len(starts)
        if refining and math.isfinite(_analytic_gradient(problem, point, gradient)):
            # Most of the way by the cheaper gradient, so that differences only confirm it.
            closer = _descend(
                problem, point, inverse, not refining, _FINE_TOLERANCE / nobs, math.inf
            )
            if _value(problem, closer[0]) < value:
                point = closer[0]
        found = _descend(
            problem,
            point if refining else starts[index],
            inverse if refining else np.eye(size),
            refining,
            _FINE_TOLERANCE / nobs if refining else rough,
            math.inf if refining else value,
        )
        # A later start must be clearly better, so that rounding never decides between them. A
        # point at the very edge of the domain has no central gradient, and stays unrefined.
        if found[1] < (value + rough if refining else value - 10 * rough):
            confirmed = found[1] if refining else _value(problem, found[0])
            if refining or confirmed < value:
                point, value, inverse = found[0], confirmed, found[2]
                gain = found[3] if refining else math.inf
    return point, value, gain


@kernel
def _value(problem: Any, point: Floats) -> float:
    return float(lane(_objective(problem, perturbed_points(point, point.size, 0.0)), 0))


@kernel
def _evaluate(problem: Any, point: Floats, central: bool, gradient: Floats) -> float:
    """The objective at `point`, infinite where undefined; fills in its gradient."""
    value = math.nan if central else _analytic_gradient(problem, point, gradient)
    if math.isfinite(value):
        return value
    step = _CENTRAL_STEP if central else _FORWARD_STEP
    for first in range(-1, point.size, WIDTH):
        ahead = _objective(problem, perturbed_points(point, first, step))
        behind = _objective(problem, perturbed_points(point, first, -step)) if central else ahead
        if first < 0:
            value = lane(ahead, 0)
        for i in range(max(first, 0), min(first + WIDTH, point.size)):
            if central:
                gradient[i] = (lane(ahead, i - first) - lane(behind, i - first)) / (2 * step)
            else:
                gradient[i] = (lane(ahead, i - first) - value) / step
            if not math.isfinite(gradient[i]):
                return math.inf
    return value if math.isfinite(value) else math.inf


@kernel
def _dot(left: Floats, right: Floats) -> float:
    total = 0.0
    for i in range(left.size):
        total += left[i] * right[i]
    return total


@kernel
def _update_inverse_hessian(inverse: Floats, move: Floats, change: Floats) -> None:
    curvature = _dot(move, change)
    if curvature <= 0.0:
        return
    image = np.empty(move.size)
    for i in range(move.size):
        image[i] = _dot(inverse[i], change) / curvature
    weight = (1.0 + _dot(change, image)) / curvature
    for i in range(move.size):
        for j in range(move.size):
            inverse[i, j] += weight * move[i] * move[j] - image[i] * move[j] - move[i] * image[j]


@kernel
def _descend(
    problem: Any, start: Floats, inverse: Floats, central: bool, tolerance: float, incumbent: float
) -> tuple[Floats, float, Floats, float]:
    """BFGS with a backtracking line search, abandoned if it is too slow to reach `incumbent`.

    Returns the point, its value, the inverse Hessian, and the gain still expected.
    """
    size = start.size
    point, trial = start.copy(), start.copy()
    gradient, trial_gradient = np.zeros(size), np.zeros(size)
    direction, change = np.zeros(size), np.zeros(size)
    value = _evaluate(problem, point, central, gradient)
    gain = math.inf
    if value == math.inf:
        return point, value, inverse, gain
    history = np.empty(_MAX_ITERATIONS)
    for step in range(_MAX_ITERATIONS):
        history[step] = value
        if step >= _WINDOW and _PATIENCE * (history[step - _WINDOW] - value) < value - incumbent:
            break
        for i in range(size):
            direction[i] = -_dot(inverse[i], gradient)
        slope = _dot(direction, gradient)
        gain = abs(slope) / 2
        if gain < tolerance or slope > 0.0:
            break

        longest = _LONGEST_MOVE / math.sqrt(_dot(direction, direction))
        length = min(1.0, longest)
        accepted, shortened = False, False
        for _ in range(20):
            for i in range(size):
                trial[i] = point[i] + length * direction[i]
            trial_value = _evaluate(problem, trial, central, trial_gradient)
            accepted = trial_value <= value + 1e-4 * length * slope
            if not accepted:
                excess = trial_value - value - length * slope
                length *= max(0.1, -0.5 * length * slope / excess)  # the parabola's minimum
                shortened = True
                if -length * slope < 1e-16:
                    break
            elif shortened or length >= longest or _dot(direction, trial_gradient) > 0.9 * slope:
                break
            else:
                length = min(4.0 * length, longest)
        if not accepted:
            break

        for i in range(size):
            direction[i] = trial[i] - point[i]
            change[i] = trial_gradient[i] - gradient[i]
            point[i], gradient[i] = trial[i], trial_gradient[i]
        value = trial_value
        _update_inverse_hessian(inverse, direction, change)
    return point, value, inverse, gain
