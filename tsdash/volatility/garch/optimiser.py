"""Maximises the likelihoods of one series' GARCH-type models.

Every model nested in the one asked for gets a first fit, from the smallest up. Where the likelihood
may have several maxima, that is the whole search, from every start. Where it seems unimodal, it is
one rough descent, which is finished only if that model is asked for or comes close to a larger one.
Either way a model has one answer, and it is never below that of a nested model.
"""

import math
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

import numpy as np

from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import Progress
from tsdash.numerics.minimise import ROUGH_TOLERANCE, Descent, Minimum, descend, refine
from tsdash.numerics.nested_solver import NestedSolver
from tsdash.volatility.garch.layout import NORMAL, ParameterLayout, all_nested, nested
from tsdash.volatility.garch.likelihood import Problem, guessed_inverse_hessian, largest_square
from tsdash.volatility.garch.starts import embedded, named, starts

# In units of log-likelihood: the gain that a first fit may leave, and a lead that is safe.
_FIRST_TOLERANCE, _SAFE_LEAD = 0.05, 3.0
_LONG, _CLEAR_GAIN = 1000, 30.0
_CONSTANT_VARIANCE = math.log(math.tau * math.e) / 2  # the objective's value


class FirstFit(NamedTuple):
    """A model's first fit: its best descent, and its parameters by name."""

    best: Descent
    values: dict[str, float]
    seems_unimodal: bool


class GarchOptimiser:
    """Finds and caches the maximum of each GARCH-type model of one series."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._solver = NestedSolver(self._fit_first, all_nested)
        self._first_fits = self._solver.solved
        self._closer = cache(self._descend_closer)
        self._finished: dict[ParameterLayout, Minimum] = {}

    def minimum(self, layout: ParameterLayout, progress: Progress) -> Minimum:
        self._solver.minimum(layout, progress)
        return self._finish(layout)

    def _fit_first(
        self, layout: ParameterLayout, first_fits: Mapping[ParameterLayout, FirstFit]
    ) -> FirstFit:
        problem = self._problem._replace(layout=layout)
        ranked = sorted((first_fits[each] for each in nested(layout)), key=lambda s: s.best.value)
        waiting = starts(layout, [each.values for each in ranked])
        best = _descent(problem, next(waiting), None, _FIRST_TOLERANCE)
        seems_unimodal = self._seems_unimodal(problem, best)
        if not seems_unimodal:
            best = descend(problem, best.point, best.inverse, problem.nobs, None)
            for start in waiting:
                best = _descent(problem, start, best)
            found = self._finished[layout] = self._refined(problem, best)
            best = best._replace(point=found.point, value=found.value)
        return FirstFit(best, named(layout, best.point), seems_unimodal)

    def _seems_unimodal(self, problem: Problem, best: Descent) -> bool:
        """Whether one start will do: a long series, a simple model and strong clustering.

        The clustering must also outweigh the largest single shock.
        """
        layout, nobs = problem.layout, problem.nobs
        if (
            nobs < _LONG
            or layout.variances > 1
            or (layout.p and layout.q)
            or (layout.P and layout.Q)
        ):
            return False
        smaller = [self._first_fits[each] for each in nested(layout)]
        if not best.gain * nobs < _FIRST_TOLERANCE or any(
            nobs * (best.value - s.best.value) > _FIRST_TOLERANCE for s in smaller
        ):
            return False
        if layout.errors != NORMAL:
            return smaller[-1].seems_unimodal
        gain = nobs * (_CONSTANT_VARIANCE - best.value)
        return gain > _CLEAR_GAIN and gain > largest_square(problem, best.point)

    def _descend_closer(self, layout: ParameterLayout) -> Descent:
        """Continue the first fit's descent until next to nothing is left to gain."""
        problem, best = self._problem._replace(layout=layout), self._first_fits[layout].best
        return descend(problem, best.point, best.inverse, problem.nobs, None)

    def _may_reach(self, layout: ParameterLayout, value: float) -> bool:
        """Whether this model, or one nested in it, might reach `value` once it is refined."""
        behind = self._problem.nobs * (self._first_fits[layout].best.value - value)
        if behind > _SAFE_LEAD:
            return False
        if not self._first_fits[layout].seems_unimodal:
            return True
        if not self._problem.nobs * (self._closer(layout).value - value) > _FIRST_TOLERANCE:
            return True
        return any(self._may_reach(each, value) for each in nested(layout))

    def _finish(self, layout: ParameterLayout) -> Minimum:
        if layout not in self._finished:
            problem = self._problem._replace(layout=layout)
            self._finished[layout] = self._refined(problem, self._closer(layout))
        return self._finished[layout]

    def _refined(self, problem: Problem, best: Descent) -> Minimum:
        layout, floors = problem.layout, []
        for each in nested(layout):
            if self._may_reach(each, best.value):
                found = self._finish(each)
                floors.append(found._replace(point=embedded(layout, named(each, found.point))))
                if found.value < best.value:
                    best = descend(
                        problem, floors[-1].point, np.eye(len(best.point)), problem.nobs, best
                    )
        return refine(problem, best, floors, problem.nobs, layout.has_kinks)


def refit(problem: Problem, point: Floats) -> Floats:
    """The maximum for a bootstrap series, searched from the original series' maximum `point`."""
    start = next(starts(problem.layout, [named(problem.layout, point)]))
    return _descent(problem, start, None, _FIRST_TOLERANCE / 10).point


def _descent(
    problem: Problem, start: Floats, best: Descent | None, tolerance: float = ROUGH_TOLERANCE
) -> Descent:
    return descend(
        problem, start, guessed_inverse_hessian(problem, start), problem.nobs, best, tolerance
    )
