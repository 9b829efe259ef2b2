"""BFGS with a backtracking line search, from many starts at once.

With an analytic gradient each SIMD lane evaluates another run's trial point, and a lane whose run
has ended takes the next start. With finite differences, which need the lanes, the runs take turns.
"""

import math
from typing import Any

import numpy as np

from tsdash.numerics.allocation import empty, zeros
from tsdash.numerics.compiler import Floats, inlined, kernel
from tsdash.numerics.objectives import analytic_gradient, by_differences, workspace_size
from tsdash.numerics.simd import SIMD, WIDTH, lane, with_lane

_LONGEST_MOVE = 0.5
_MAX_ITERATIONS = 400
_MAX_TRIALS = 20  # in one line search
# A start is given up if, at the pace of its last _WINDOW steps, it would need more than _PATIENCE
# such windows to catch the best so far. This halves the time and changes under 1 % of the cells.
_WINDOW = 10
_PATIENCE = 12
_STALLED = 0.1  # of the tolerance: a window that gains less has only followed rounding errors

# The rows of a lane's vectors, and the places of its numbers.
_TRIAL, _TRIAL_GRADIENT, _GRADIENT, _DIRECTION, _IMAGE = range(5)
_SLOPE, _LENGTH, _LONGEST, _TRIALS, _SHORTENED, _STEPS, _HISTORY = range(7)


@kernel
def run_bfgs(
    problem: Any,
    points: Floats,
    inverses: Floats,
    required: int,
    central: bool,
    tolerance: float,
    incumbent: float,
) -> tuple[Floats, Floats]:
    """Descend from each row of `points`. These and their inverse Hessians change in place.

    Returns each run's value, and the gain that its quadratic model still expects. A run is given
    up if it is too slow to catch `incumbent` or an earlier run.

    Rows after the first `required` only fill lanes that would be idle. Once the required runs have
    ended, such a run goes on only if it is ahead of them all.
    """
    count, size = points.shape
    values, gains = empty(count), empty(count)
    # For a run or two with few coordinates, differences fill the lanes better.
    by_lanes = not central and (count > 2 or size >= WIDTH)
    work = empty(workspace_size(problem) if by_lanes else 0, SIMD)
    lanes = WIDTH if work.size else 1
    vectors, numbers = zeros((lanes, _IMAGE + 1, size)), zeros((lanes, _HISTORY + _WINDOW))
    trials, gradients = zeros(size, SIMD), zeros(size, SIMD)
    runs = zeros(lanes, np.int64)  # each lane's run, counted from 1; 0 if it has none
    for run in range(count):
        values[run] = gains[run] = math.inf
    started, running, unfinished, lowest = 0, 0, required, math.inf
    while unfinished or running:
        for at in range(lanes):
            if not runs[at] and started < count and unfinished:
                running += 1
                numbers[at, _STEPS] = 0.0
                for i in range(size):
                    vectors[at, _TRIAL, i] = points[started, i]
                runs[at] = started = started + 1
            for i in range(size):
                trials[i] = with_lane(trials[i], at, vectors[at, _TRIAL, i])
        found = analytic_gradient(problem, trials, gradients, work) if work.size else math.nan
        for at in range(lanes):
            if not runs[at]:
                continue
            run, value = runs[at] - 1, lane(found, at)
            for i in range(size):
                vectors[at, _TRIAL_GRADIENT, i] = lane(gradients[i], at)
            if not math.isfinite(value):
                trial, gradient = vectors[at, _TRIAL], vectors[at, _TRIAL_GRADIENT]
                value = by_differences(problem, trial, central, gradient)
            goes_on = value < math.inf
            is_accepted = goes_on
            if numbers[at, _STEPS]:
                is_accepted, goes_on = _search_line(vectors, numbers, at, values[run], value)
            if is_accepted:
                _move(points, inverses, run, vectors, at, numbers[at, _STEPS] > 0)
                values[run] = value
                goes_on = not _is_hopeless(values, run, numbers, at, incumbent, tolerance)
                if goes_on:
                    slope = _aim(inverses, run, vectors, numbers, at)
                    gains[run] = abs(slope) / 2
                    goes_on = not (gains[run] < tolerance or slope > 0.0)
            if goes_on:
                for i in range(size):
                    move = numbers[at, _LENGTH] * vectors[at, _DIRECTION, i]
                    vectors[at, _TRIAL, i] = points[run, i] + move
            else:
                runs[at], running = 0, running - 1
                if run < required:
                    unfinished, lowest = unfinished - 1, min(lowest, values[run])
        for at in range(0 if unfinished else lanes):
            if runs[at] and not values[runs[at] - 1] < lowest:
                runs[at], running = 0, running - 1
    return values, gains


@inlined
def _dot(vectors: Floats, at: int, left: int, right: int) -> float:
    total = 0.0
    for i in range(vectors.shape[2]):
        total += vectors[at, left, i] * vectors[at, right, i]
    return total


@inlined
def _search_line(
    vectors: Floats, numbers: Floats, at: int, value: float, trial_value: float
) -> tuple[bool, bool]:
    """Whether a trial is accepted; and if not, whether there is another length to try."""
    slope, length = numbers[at, _SLOPE], numbers[at, _LENGTH]
    numbers[at, _TRIALS] += 1.0
    is_last = numbers[at, _TRIALS] == _MAX_TRIALS
    if not trial_value <= value + 1e-4 * length * slope:
        excess = trial_value - value - length * slope
        length *= max(0.1, -0.5 * length * slope / excess)  # the parabola's minimum
        numbers[at, _LENGTH], numbers[at, _SHORTENED] = length, 1.0
        return False, not (is_last or -length * slope < 1e-16)
    if is_last or numbers[at, _SHORTENED] or length >= numbers[at, _LONGEST]:
        return True, True
    numbers[at, _LENGTH] = min(4.0 * length, numbers[at, _LONGEST])
    return _dot(vectors, at, _DIRECTION, _TRIAL_GRADIENT) > 0.9 * slope, True


@inlined
def _move(
    points: Floats, inverses: Floats, run: int, vectors: Floats, at: int, updates: bool
) -> None:
    """Move a run to its trial point, and update its inverse Hessian."""
    size, move, change = points.shape[1], _DIRECTION, _TRIAL_GRADIENT
    for i in range(size):
        gradient = vectors[at, _TRIAL_GRADIENT, i]
        vectors[at, move, i] = vectors[at, _TRIAL, i] - points[run, i]
        vectors[at, change, i] = gradient - vectors[at, _GRADIENT, i]
        points[run, i], vectors[at, _GRADIENT, i] = vectors[at, _TRIAL, i], gradient
    curvature = _dot(vectors, at, move, change)
    if not updates or curvature <= 0.0:
        return
    _multiply(inverses, run, vectors, at, change, _IMAGE, 1.0 / curvature)
    weight = (1.0 + _dot(vectors, at, change, _IMAGE)) / curvature
    for i in range(size):
        own = vectors[at, move, i]
        rest = weight * own - vectors[at, _IMAGE, i]
        for j in range(size):
            inverses[run, i, j] += rest * vectors[at, move, j] - own * vectors[at, _IMAGE, j]


@inlined
def _multiply(
    inverses: Floats, run: int, vectors: Floats, at: int, source: int, target: int, scale: float
) -> None:
    for i in range(inverses.shape[1]):
        total = 0.0
        for j in range(inverses.shape[1]):
            total += inverses[run, i, j] * vectors[at, source, j]
        vectors[at, target, i] = scale * total


@inlined
def _aim(inverses: Floats, run: int, vectors: Floats, numbers: Floats, at: int) -> float:
    """Begin a line search along the quasi-Newton direction, and return the slope along it."""
    _multiply(inverses, run, vectors, at, _GRADIENT, _DIRECTION, -1.0)
    slope = numbers[at, _SLOPE] = _dot(vectors, at, _DIRECTION, _GRADIENT)
    longest = _LONGEST_MOVE / math.sqrt(_dot(vectors, at, _DIRECTION, _DIRECTION))
    numbers[at, _LONGEST], numbers[at, _LENGTH] = longest, min(1.0, longest)
    numbers[at, _TRIALS] = numbers[at, _SHORTENED] = 0.0
    return slope


@inlined
def _is_hopeless(
    values: Floats, run: int, numbers: Floats, at: int, incumbent: float, tolerance: float
) -> bool:
    """Record a step, and say whether the run should be given up."""
    value, steps = values[run], int(numbers[at, _STEPS])
    place = _HISTORY + steps % _WINDOW
    pace = numbers[at, place] - value
    numbers[at, place], numbers[at, _STEPS] = value, steps + 1.0
    for earlier in range(run):
        incumbent = min(incumbent, values[earlier])
    is_slow = _PATIENCE * pace < value - incumbent or pace < _STALLED * tolerance
    return steps == _MAX_ITERATIONS or (steps >= _WINDOW and is_slow)
