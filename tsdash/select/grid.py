"""A grid of models over two orders."""

from collections import deque
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tsdash.base.caching import cached_property
from tsdash.base.display import Displayed
from tsdash.fitting import Fitter
from tsdash.model.conventions import STANDARD
from tsdash.model.family import Position
from tsdash.model.fit import Fit
from tsdash.model.flags import Flag, TooLittleDataError
from tsdash.model.method import ML
from tsdash.model.spec import Spec
from tsdash.numerics.jobs import Progress, ignore_progress
from tsdash.select.recommend import Recommendation, recommend


@dataclass(frozen=True, eq=False)
class GridCell:
    """One model of a grid, with its fit and flags."""

    spec: Spec
    fit: Fit | None  # None if there was too little data to try
    flags: tuple[Flag, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Grid(Displayed):
    """Models of the same observations, compared; from `tsdash.grid`."""

    cells: Mapping[Position, GridCell]
    criterion: str
    axes: Sequence[str] = "pq"  # what varies

    @property
    def table(self) -> pd.DataFrame:
        """A row for each model: its orders, loglik, aic, aicc, bic and flags (joined by "; ")."""
        numbers = ("loglik", "aic", "aicc", "bic")
        rows = [
            (
                *position,
                *(getattr(cell.fit, name, np.nan) for name in numbers),
                "; ".join(map(str, cell.flags)),
            )
            for position, cell in self.cells.items()
        ]
        return pd.DataFrame(rows, columns=[*self.axes, *numbers, "flags"])

    def criteria(self, convention: str = STANDARD) -> pd.DataFrame:
        """`Fit.criteria`, fpe and r2 for each model that could be fitted, by its text."""
        rows = {
            fit.model: {**fit.criteria(convention), "fpe": fit.fpe, "r2": fit.r2}
            for fit in self.fits
        }
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("model")

    @property
    def best(self) -> Fit:
        """The recommended fit: the smallest unflagged model within 2 units of the lowest."""
        return self.recommendation.fit

    @property
    def reason(self) -> str:
        """Why `best` is recommended."""
        return self.recommendation.reason

    @cached_property
    def recommendation(self) -> Recommendation:
        return recommend(self.fits, self.criterion)

    @property
    def fits(self) -> list[Fit]:
        return [cell.fit for cell in self.cells.values() if cell.fit]

    def __repr__(self) -> str:
        return f"<grid of {len(self.cells)} models: {self.best.model} by {self.criterion.upper()}>"


def fill_grid(
    fitter: Fitter,
    specs: Mapping[Position, Spec],
    criterion: str,
    axes: Sequence[str] = "pq",
    progress: Progress = ignore_progress,
    threads: int = 1,
    cells: dict[Position, GridCell] | None = None,
) -> Grid:
    """Fit every model of a grid, on `threads` threads.

    A model with too little data gets a flagged cell, unless it is the smallest, which raises.
    `cells` is filled in as the fits finish.
    """
    found = {} if cells is None else cells
    for index, (position, spec) in enumerate(specs.items()):
        try:
            fitter.check(spec)
        except TooLittleDataError as error:
            if index == 0:
                raise
            found[position] = GridCell(spec, None, (error.flag,))
    # Along the anti-diagonals, where no cell waits for its neighbours.
    waiting = iter(sorted((at for at in specs if at not in found), key=lambda at: specs[at].size))

    def work() -> None:
        try:
            for position in waiting:
                fit = fitter.fit(specs[position], ML, lambda _: progress(len(found) / len(specs)))
                found[position] = GridCell(specs[position], fit, fit.raised_flags)
        finally:
            deque(waiting, 0)  # an interruption stops the other threads too

    with ThreadPoolExecutor(threads) as pool:
        helpers = [pool.submit(work) for _ in range(threads - 1)]
        work()
        for helper in helpers:
            helper.result()
    return Grid({position: found[position] for position in specs}, criterion, axes)
