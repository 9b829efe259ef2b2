"""Solves nested problems from the smallest up, and remembers each."""

import itertools
import threading
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Generic, TypeVar

from tsdash.numerics.jobs import Progress
from tsdash.numerics.minimise import Minimum

Cell = Any  # by default a tuple of orders
Solution = TypeVar("Solution")
Solved = Mapping[Cell, Minimum]


def lower_orders(cell: Cell) -> list[Cell]:
    """Every tuple of orders that nowhere exceeds `cell`, ending with `cell` itself."""
    return list(itertools.product(*(range(order + 1) for order in cell)))


class NestedSolver(Generic[Solution]):
    """Solves each model (a cell) after all those nested in it, and caches the solutions.

    A search can thus start from the nested solutions. It sees no others, so its answer is the same
    whether it was asked for alone or in any grid, and on however many threads.
    """

    def __init__(
        self,
        solve: Callable[[Cell, Mapping[Cell, Solution]], Solution],
        below: Callable[[Cell], Sequence[Cell]] = lower_orders,
    ) -> None:
        """`below` lists a cell and all that is nested in it, the smaller ones first."""
        self._solve, self._below = solve, below
        self.solved: dict[Cell, Solution] = {}
        self._locks: dict[Cell, threading.Lock] = {}

    def minimum(self, cell: Cell, progress: Progress) -> Solution:
        """The solution of `cell`, after solving any nested cell that is not yet solved."""
        below = self._below(cell)
        for done, next_cell in enumerate(below, start=1):
            if next_cell in self.solved:
                continue
            with self._locks.setdefault(next_cell, threading.Lock()):
                if next_cell not in self.solved:
                    self.solved[next_cell] = self._solve(next_cell, self.solved)
            progress(done / len(below))
        return self.solved[cell]
