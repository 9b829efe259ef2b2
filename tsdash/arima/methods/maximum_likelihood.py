"""Exact maximum likelihood for every ARIMA model of one design."""

import itertools
from functools import partial

import numpy as np

from tsdash.arima.coefficients import Coefficients
from tsdash.arima.design import Design
from tsdash.arima.methods.iterated_gls import likelihood_minimum
from tsdash.arima.spec import PARTS, ArimaSpec
from tsdash.arima.starts import nested_minima, spare_starts, starts
from tsdash.numerics.jobs import Progress, ignore_progress
from tsdash.numerics.minimise import Minimum
from tsdash.numerics.nested_solver import Cell, NestedSolver, Solved


class MaximumLikelihood:
    """Maximises the likelihood of each model, starting from the models nested in it.

    A cell counts the free coefficients of each polynomial, from its first lag on.
    """

    def __init__(self, design: Design) -> None:
        self._design = design
        self._full = NestedSolver(self._solve_full)
        self._subsets: dict[frozenset[str], NestedSolver[Minimum]] = {}

    def minimum(self, spec: ArimaSpec, progress: Progress) -> Minimum:
        if not spec.zeros:
            return self._full.minimum(spec.orders, progress)
        solver = self._subsets.setdefault(
            spec.zeros, NestedSolver(partial(self._solve_subset, spec.zeros))
        )
        return solver.minimum(spec.counts, progress)

    def _solve_full(self, cell: Cell, solved: Solved) -> Minimum:
        problem = self._design.full_problem(cell)
        nested = nested_minima(cell, solved)
        spare = spare_starts(cell, solved, nested)
        rows = np.concatenate([*starts(cell, solved), *spare])
        return likelihood_minimum(problem, nested, rows, sum(map(len, spare)))

    def _solve_subset(self, zeros: frozenset[str], cell: Cell, solved: Solved) -> Minimum:
        spec = self._spec(zeros, cell)
        if not spec.zeros:
            return self.minimum(spec, ignore_progress)
        problem, nested = self._design.problem(spec), []
        for part in np.flatnonzero(cell):
            below = tuple(count - (index == part) for index, count in enumerate(cell))
            smaller = self._design.problem(self._spec(zeros, below))
            point = Coefficients.at(solved[below].point, smaller).point(problem)
            nested.append(solved[below]._replace(point=point))
        return likelihood_minimum(problem, nested, [np.zeros(sum(cell))])

    def _spec(self, zeros: frozenset[str], cell: Cell) -> ArimaSpec:
        spec = ArimaSpec(differencing=self._design.sample.differencing)
        for (order, name), count in zip(PARTS.items(), cell, strict=True):
            free = (lag for lag in itertools.count(1) if f"{name}{lag}" not in zeros)
            spec = spec.with_lags(order, itertools.islice(free, count))
        return spec
