"""A grid of models over two orders."""

from collections import deque
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from tsdash.doubts import Doubt, TooLittleDataError
from tsdash.fitted import Fit
from tsdash.fitter import Fitter
from tsdash.lazy import cached_property
from tsdash.method import ML
from tsdash.numerics.lattice import Progress, unwatched
from tsdash.select.conventions import STANDARD
from tsdash.select.recommend import Recommendation, recommend
from tsdash.spec import ERRORS, FAMILIES, Spec

Position = tuple[Any, Any]  # orders, or names


@dataclass(frozen=True, eq=False)
class GridCell:
    spec: Spec
    fit: Fit | None  # None if there was too little data to try
    doubts: tuple[Doubt, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Grid:
    """Models of the same observations, compared; from `tsdash.grid`."""

    cells: Mapping[Position, GridCell]
    criterion: str
    axes: Sequence[str] = "pq"  # what varies

    @property
    def table(self) -> pd.DataFrame:
        """p, q, loglik, aic, aicc, bic and flags (joined by "; ") for each model."""
        numbers = ("loglik", "aic", "aicc", "bic")
        rows = [
            (
                *position,
                *(getattr(cell.fit, name, np.nan) for name in numbers),
                "; ".join(map(str, cell.doubts)),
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
        """The recommended fit: the smallest sound model within 2 units of the lowest sound one."""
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
        return f"<grid of {len(self.cells)} models: {self.reason}>"


def arima_specs(base: Spec, max_p: int, max_q: int, axes: str = "pq") -> dict[Position, Spec]:
    """Every p and q, or with `axes` "PQ" every P and Q; all else is as in `base`."""
    ar, ma = axes[0], axes[1]
    plain = replace(base, variance=None).with_lags(ar, ()).with_lags(ma, ())
    return {
        (p, q): replace(plain, **{ar: p, ma: q})  # type: ignore[arg-type]
        for p in range(max_p + 1)
        for q in range(max_q + 1)
    }


def garch_specs(base: Spec, max_p: int, max_q: int) -> dict[Position, Spec]:
    """Every order of the variance equation of `base`; all else is as it has it."""
    garch = base.garch
    qs = range(FAMILIES[garch.family].least_q, max_q + 1)
    return {
        (p, q): base.with_garch(replace(garch, p=p, q=q)) for p in range(1, max_p + 1) for q in qs
    }


def family_specs(base: Spec) -> dict[Position, Spec]:
    """Every variance equation with every law of the errors, at the orders of `base`."""
    garch = base.garch
    return {
        (family, errors): base.with_garch(
            replace(garch, q=garch.q or 1, family=family, errors=errors)
        )
        for family in FAMILIES
        for errors in ERRORS
    }


def fill_grid(
    fitter: Fitter,
    specs: Mapping[Position, Spec],
    criterion: str,
    axes: Sequence[str] = "pq",
    progress: Progress = unwatched,
    threads: int = 1,
    cells: dict[Position, GridCell] | None = None,
) -> Grid:
    """Raises only if not even the smallest model can be fitted. `cells` fills as they finish."""
    found = {} if cells is None else cells
    for index, (position, spec) in enumerate(specs.items()):
        try:
            fitter.check(spec)
        except TooLittleDataError as error:
            if index == 0:
                raise
            found[position] = GridCell(spec, None, (error.doubt,))
    # Along the anti-diagonals, where no cell waits for its neighbours.
    waiting = iter(sorted((at for at in specs if at not in found), key=lambda at: specs[at].size))

    def work() -> None:
        try:
            for position in waiting:
                fit = fitter.fit(specs[position], ML, lambda _: progress(len(found) / len(specs)))
                found[position] = GridCell(specs[position], fit, fit.doubts)
        finally:
            deque(waiting, 0)  # an interruption stops the other threads too

    with ThreadPoolExecutor(threads) as pool:
        helpers = [pool.submit(work) for _ in range(threads - 1)]
        work()
        for helper in helpers:
            helper.result()
    return Grid({position: found[position] for position in specs}, criterion, axes)
