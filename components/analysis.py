"""The engine's results for one state, computed when a page asks for them.

Long work runs in slices. When its time is up a request raises `Unfinished`; the browser shows the
progress and asks again, and the work carries on from the solved models that the workspace keeps.
So a visitor who cancels or moves on leaves nothing running, and visitors take turns.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from tsdash.data.future import parse_future
from tsdash.data.series import as_series
from tsdash.fitted import Fit
from tsdash.fitter import Fitter
from tsdash.identify.reading import Reading, read_correlograms
from tsdash.identify.signs import looks_like_prices, swings_grow_with_level
from tsdash.identify.transform import LOG_RETURN, Transform
from tsdash.numerics.lattice import Progress
from tsdash.numerics.work import Job, Result, Work
from tsdash.recipe import Recipe
from tsdash.sample import Preparation, Sample, prepare
from tsdash.select.auto import Auto
from tsdash.select.grid import Grid, GridCell, Position, fill_grid
from tsdash.spec import Spec
from tsdash.volatility.realized import Realized

from .changes import opened
from .settings import HOLD, MEASURES
from .source import Source
from .state import State
from .turns import Turn
from .workspace import Selection, Workspace

FAN_LEVELS = (50, 80, 95)
SEED = 0  # so that a link always shows the same numbers


class Unfinished(Exception):
    def __init__(self, task: str, share: float | None) -> None:
        super().__init__(task)
        self.task, self.share = task, share
        self.so_far: Callable[[], Any] | None = None  # makes a view of what is already done


@dataclass(frozen=True)
class Analysis:
    state: State
    workspace: Workspace
    turn: Turn = field(default_factory=Turn)

    @property
    def source(self) -> Source:
        return self.workspace.source(self.state.data, self.state.dialect)

    @property
    def column(self) -> str:
        return self.state.column or self.source.table.first_readable

    @property
    def selection(self) -> Selection:
        state = self.state
        made = (state.measure, state.interval) if state.measure else ()
        return Selection(state.data, state.dialect, self.column, state.start, state.end, *made)

    @property
    def title(self) -> str:
        measure = self.state.measure
        return self.source.title + (f", {MEASURES[measure].lower()}" if measure else "")

    def realized(self, columns: tuple[str, ...] = ()) -> Realized:
        """By default, of the chosen column."""
        return self.workspace.realized(
            self.state.data, self.state.dialect, columns or (self.column,), self.state.interval
        )

    @property
    def series(self) -> pd.Series:
        return self.workspace.series(self.selection)

    @property
    def others(self) -> pd.DataFrame | None:
        return self.workspace.others(self.selection, self.state.preparation)

    @property
    def sample(self) -> Sample:
        preparation, differencing = self.state.preparation, self.state.differencing
        return self.kept(
            "sample",
            lambda: prepare(as_series(self.series), preparation, differencing, self.others),
        )

    def kept(self, key: Hashable, make: Callable[[], Result]) -> Result:
        """`key` holds all that decides the result, apart from the sample."""
        state = self.state
        return self.workspace.kept(
            (self.selection, state.preparation, state.differencing, key), make
        )

    @property
    def reading(self) -> Reading:
        return self.kept("reading", lambda: read_correlograms(self.sample))

    @property
    def fitter(self) -> Fitter:
        kind = self.state.constant_kind
        return self.kept(("fitter", kind), lambda: Fitter(self.sample, kind))

    @property
    def recipe(self) -> Recipe:
        """Of the chosen model. A panel that needs one has one, unless the series is refused."""
        state = self.state
        model = state.model or self.reading.spec
        return Recipe(model, state.preparation, state.constant_kind, state.estimator())

    @property
    def horizon(self) -> int:
        """By default two seasons; one, if values are to be held back."""
        period = self.state.differencing.period
        if self.state.page == "batch":
            return self.state.horizon or 12
        if self.state.view == "risk":
            return self.state.horizon or 10
        if self.state.horizon or self.state.view not in ("holdout", "backtest"):
            return self.state.horizon or max(12, period * (2 if period <= 24 else 1))
        return max(min(period if 4 <= period <= 24 else 12, len(self.series) // 8), 1)

    @property
    def has_untouched_prices(self) -> bool:
        state = self.state
        is_untouched = state.preparation == Preparation() and not state.differencing.count
        return is_untouched and looks_like_prices(self.series.to_numpy())

    @property
    def wants_logs(self) -> bool:
        is_plain = self.state.preparation == Preparation()
        return is_plain and swings_grow_with_level(self.series.to_numpy())

    @property
    def shows_returns(self) -> bool:
        return bool(self.state.returns and self.state.transform.takes_changes)

    def with_model(self) -> "Analysis":
        """The chosen one, or else Auto's if it was asked for, or else the correlograms'."""
        if self.state.auto:
            fit = self.auto()
            fourier = fit.sample.preparation.terms.fourier
            chosen = {"model": fit.spec, "differencing": fit.spec.differencing, "fourier": fourier}
            return self.but(auto=0, constant=fit.constant.kind, method="ml", **chosen)
        if self.state.model:
            return self
        suggested = (
            self.but(transform=Transform(name=LOG_RETURN)) if self.has_untouched_prices else self
        )
        reading = suggested.reading
        state = suggested.state.with_model(reading.spec)
        constant = state.constant or ("estimate" if reading.drift else None)
        return replace(self, state=replace(state, constant=constant))

    def but(self, **settings: Any) -> "Analysis":
        return replace(self, state=replace(self.state, **settings))

    def of_entry(self, entry: str) -> "Analysis":
        return replace(self, state=opened(self.state, entry, self.workspace))

    def fit(self, model: Spec | None = None) -> Fit:
        model = model or self.recipe.spec
        method, progress = (
            self.state.estimator(),
            self.progress(f"Fitting {model}", bool(model.variance)),
        )
        found: list[Fit] = self.kept(("fit", self.state.constant_kind, model, method), list)
        # Outside the cache's lock, so that those who share it each see their turn end.
        if not found:
            found.append(self.fitter.fit(model, method, progress))
        return found[0]

    def grid(self, specs: Mapping[Position, Spec], family: str, axes: Sequence[str] = "pq") -> Grid:
        progress = self.progress(
            f"Fitting {len(specs)} {family} models", any(s.variance for s in specs.values())
        )
        return fill_grid(
            self.fitter, specs, self.state.criterion, axes, progress, cells=self.cells(specs)
        )

    def cells(self, specs: Mapping[Position, Spec]) -> dict[Position, GridCell]:
        """Those of a grid that are done."""
        return self.kept(("cells", self.state.constant_kind, *specs.items()), dict)

    def auto(self) -> Fit:
        state = self.state
        auto = Auto(state.preparation, state.differencing.period, criterion=state.criterion)
        return self.run(
            "Searching for a model",
            auto,
            lambda: auto.searching(as_series(self.series), self.others),
        )

    @property
    def future(self) -> np.ndarray | None:
        """The regressors' future values, unless they come from the file."""
        typed, latest = self.state.future, self.sample.regressors.latest
        if not typed or not latest.size:
            return None
        if typed.lower() == HOLD:
            return np.tile(latest, (self.horizon, 1))
        return parse_future(typed, latest.size)

    def forecast(self) -> pd.DataFrame:
        fit, horizon, state, future = self.fit(), self.horizon, self.state, self.future
        return self.run(
            "Bootstrapping the forecast",
            (self.recipe, horizon, state.future, state.intervals, self.shows_returns),
            lambda: fit.forecasting(
                horizon, FAN_LEVELS, future, state.intervals, SEED, self.shows_returns
            ),
        )

    def run(
        self,
        task: str,
        key: Hashable,
        start: Callable[[], Work[Result]],
        has_variance: bool | None = None,
    ) -> Result:
        """`key` holds all that decides the result, apart from the selected series."""
        state = self.state
        if has_variance is None:
            has_variance = bool(
                state.page != "workbench"
                or state.shortlist
                or (state.model and state.model.variance)
            )
        progress = self.progress(task, has_variance)
        return self.workspace.kept((self.selection, task, key), lambda: Job(start())).result(
            progress
        )

    def wait_for_engine(self, has_variance: bool) -> None:
        compiled = self.workspace.compiled if has_variance else self.workspace.arima_compiled
        if not compiled.wait(self.turn.seconds_left):
            raise Unfinished("Compiling the engine: about a minute, on the first start only", None)

    def progress(self, task: str, has_variance: bool) -> Progress:
        self.wait_for_engine(has_variance)

        def report(share: float) -> None:
            if not self.turn.carries_on():
                raise Unfinished(task, share)

        return report
