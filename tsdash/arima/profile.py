"""Profile-likelihood limits: where ln L, maximised over all else, has fallen by a given amount."""

import math
from collections.abc import Callable
from functools import cache, partial

import numpy as np
import scipy  # loads its slow optimize on first use
from scipy import linalg

from tsdash.arima.coefficients import Coefficients, signs
from tsdash.arima.design import Design
from tsdash.arima.likelihood import Problem
from tsdash.arima.methods.optimum import Optimum
from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import Work
from tsdash.numerics.minimise import multistart_minimum

_MOST_STEPS = 40
_BISECTIONS = 12


def limits(
    design: Design, optimum: Optimum, estimates: Floats, errors: Floats, fall: float
) -> Work[Floats]:
    """The lower and upper profile-likelihood limits of each estimate, in rows.

    A limit is NaN if ln L never drops by `fall`, and for a regression term that is not estimated
    jointly.
    """
    problem, count = optimum.problem, len(optimum.point)
    best = multistart_minimum(problem, [], [optimum.point], problem.nobs).value
    found = np.full((len(estimates), 2), np.nan)
    for j in range(count + len(optimum.shifts)):
        if j < count:
            held = partial(_with_coefficient, optimum, j)
            step = min(np.nan_to_num(errors[j], nan=0.05), 0.1)
        else:
            row = design.to_user_units[1][j - count]
            held = partial(_with_term, optimum, row)
            step = np.nan_to_num(errors[j], nan=np.linalg.norm(row) / math.sqrt(problem.nobs))
        for side, direction in enumerate((-1, 1)):
            profile = _Profile(held, optimum.coefficients, best + fall / problem.nobs)
            found[j, side] = estimates[j] + profile.limit(direction * step / 2)
            yield (2 * j + side + 1) / found.size
    return found


def _with_coefficient(optimum: Optimum, j: int, move: float) -> Problem:
    """The problem with ARMA coefficient j fixed at its estimate plus `move`."""
    problem = optimum.problem
    at, fixed = np.flatnonzero(np.isnan(problem.fixed))[j], problem.fixed.copy()
    fixed[at] = np.concatenate(optimum.coefficients)[at] + signs(problem.orders)[at] * move
    return problem._replace(fixed=fixed)


def _with_term(optimum: Optimum, row: Floats, move: float) -> Problem:
    """The problem with the regression term row @ shifts fixed at its estimate plus `move`."""
    series, terms = optimum.problem.columns[:, 0], optimum.problem.columns[:, 1:]
    shifts = optimum.shifts + row * move / (row @ row)
    columns = np.column_stack([series - terms @ shifts, terms @ linalg.null_space(row[None])])
    return optimum.problem._replace(columns=np.ascontiguousarray(columns))


class _Profile:
    """The profile likelihood of one parameter. Each search starts where the nearest ended."""

    def __init__(
        self, held: Callable[[float], Problem], start: Coefficients, target: float
    ) -> None:
        self._held, self._target = held, target
        self._solved = {0.0: start.point(held(0.0))}
        # A second search from other starts could differ, and break the root finder's bracket.
        self._excess = cache(self._search)

    def limit(self, step: float) -> float:
        """The move, in the direction of `step`, at which the profile crosses the target.

        It stops at the edge of the stationary and invertible region if that comes first.
        """
        inside, halvings = 0.0, 0
        if not self._excess(inside) <= 0:  # the estimate is at the edge of what can be computed
            return math.nan
        for _ in range(_MOST_STEPS + _BISECTIONS):
            excess = self._excess(inside + step)
            if 0 < excess < math.inf:
                return float(
                    scipy.optimize.brentq(
                        self._excess, inside, inside + step, xtol=abs(step) * 1e-5
                    )
                )
            if excess <= 0:
                inside, step = inside + step, step * (1 if halvings else 1.3)
            elif (halvings := halvings + 1) > _BISECTIONS:
                return inside
            else:
                step /= 2
        return inside if halvings else math.nan

    def _search(self, move: float) -> float:
        problem = self._held(move)
        near, *others = sorted(self._solved, key=lambda known: abs(known - move))
        starts = [self._solved[near]]
        if others:  # near a unit root only a step along the ridge stays stationary
            slope = (self._solved[near] - self._solved[others[0]]) / (near - others[0])
            starts.append(self._solved[near] + slope * (move - near))
        minimum = multistart_minimum(problem, [], starts, problem.nobs)
        if math.isfinite(minimum.value):
            self._solved[move] = minimum.point
        return minimum.value - self._target
