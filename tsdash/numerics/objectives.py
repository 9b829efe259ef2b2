"""How a model tells the minimiser what to minimise, and how that is evaluated.

A model describes its problem as a NamedTuple and registers its objective with `objective_of`.
Objectives are of order one (a negative log-likelihood per observation) in coordinates of order one.
Dispatching on the problem's type, and not passing functions, lets Numba cache the minimiser.
"""

import math
from collections.abc import Callable
from inspect import unwrap
from typing import Any

from tsdash.numerics.compiler import Floats, Function, kernel
from tsdash.numerics.linking import make_callable
from tsdash.numerics.simd import WIDTH, Number, Numbers, broadcast, lane, perturbed_points

_FORWARD_STEP = 1e-7
_CENTRAL_STEP = 2e-6


def _by_problem(default: Callable[..., Any]) -> Callable[[type], Callable[[Any], Any]]:
    """Let kernels call `default`, or what is registered in its place for their problem's type."""
    registered: dict[type, Callable[..., Any]] = {}
    make_callable(
        default, lambda problem, *_: unwrap(registered.get(problem.instance_class, default))
    )

    def for_type(problem_type: type) -> Callable[[Function], Function]:
        def register(function: Function) -> Function:
            registered[problem_type] = function
            return function

        return register

    return for_type


def objective(problem: Any, points: Numbers) -> Number:
    """The objective at the point in each lane; NaN where it is undefined."""
    raise NotImplementedError


def analytic_gradient(problem: Any, points: Numbers, gradients: Numbers, work: Numbers) -> Number:
    """The objective in each lane; fills in `gradients`.

    Where it is NaN, finite differences take over. They also confirm every minimum.
    """
    return broadcast(math.nan)


def workspace_size(problem: Any) -> int:
    """The length of the `work` that `analytic_gradient` needs; 0 if it cannot serve the problem."""
    return 0


objective_of = _by_problem(objective)
gradient_of = _by_problem(analytic_gradient)
workspace_of = _by_problem(workspace_size)


@kernel
def value_at(problem: Any, point: Floats) -> float:
    """The objective at one point."""
    return float(lane(objective(problem, perturbed_points(point, point.size, 0.0)), 0))


@kernel
def by_differences(problem: Any, point: Floats, central: bool, gradient: Floats) -> float:
    """The objective at `point`, infinite where undefined; fills in its gradient."""
    step, value = _CENTRAL_STEP if central else _FORWARD_STEP, math.nan
    for block in range(point.size // WIDTH + 1):
        first = block * WIDTH - 1
        ahead = objective(problem, perturbed_points(point, first, step))
        behind = objective(problem, perturbed_points(point, first, -step)) if central else ahead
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
