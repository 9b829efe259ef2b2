"""The engine's results for one state, computed when a page asks for them.

Long work runs in slices. When its time is up a request raises `Unfinished`; the browser shows the
progress and asks again, and the work carries on from the solved models that the workspace keeps.
So a visitor who cancels or moves on leaves nothing running, and visitors take turns.
"""

import math
import time
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from tsdash.data.future import parse_future
from tsdash.data.series import as_series
from tsdash.fitted import Fit
from tsdash.fitter import Fitter
from tsdash.identify.reading import Reading
from tsdash.numerics.lattice import Progress
from tsdash.numerics.work import Result, Work
from tsdash.recipe import Recipe
from tsdash.sample import Constant, Sample
from tsdash.select.auto import Auto
from tsdash.select.grid import Grid, Position, fill_grid
from tsdash.spec import Spec

from .changes import opened
from .settings import HOLD
from .state import State
from .workspace import Selection, Source, Workspace

FAN_LEVELS = (50, 80, 95)
SEED = 0  # so that a link always shows the same numbers


class Unfinished(Exception):
    def __init__(self, task: str, share: float | None) -> None:
        super().__init__(task)
        self.task, self.share = task, share


@dataclass(frozen=True)
class Analysis:
    state: State
    workspace: Workspace
    deadline: float = math.inf  # on the monotonic clock

    @property
    def source(self) -> Source:
        return self.workspace.source(self.state.data)

    @property
    def column(self) -> str:
        return self.state.column or self.source.table.first_readable

    @property
    def selection(self) -> Selection:
        return Selection(self.state.data, self.column, self.state.start, self.state.end)

    @property
    def series(self) -> pd.Series:
        return self.workspace.series(self.selection)

    @property
    def others(self) -> pd.DataFrame | None:
        return self.workspace.others(self.selection, self.state.preparation)

    @property
    def sample(self) -> Sample:
        return self.workspace.sample(
            self.selection, self.state.preparation, self.state.differencing
        )

    @property
    def reading(self) -> Reading:
        return self.workspace.reading(self.sample)

    @property
    def fitter(self) -> Fitter:
        return self.workspace.fitter(
            self.sample, Constant.of(self.sample, self.state.constant).kind
        )

    @property
    def recipe(self) -> Recipe:
        """Of the chosen model. A panel that needs one has one, unless the series is refused."""
        state = self.state
        model = state.model or self.reading.spec
        return Recipe(model, state.preparation, state.constant, state.estimator())

    @property
    def horizon(self) -> int:
        """By default two seasons; one, if values are to be held back."""
        period = self.state.differencing.period
        if self.state.horizon or self.state.view not in ("holdout", "backtest"):
            return self.state.horizon or max(12, period * (2 if period <= 24 else 1))
        return max(min(period if 4 <= period <= 24 else 12, len(self.series) // 8), 1)

    def but(self, **settings: Any) -> "Analysis":
        return replace(self, state=replace(self.state, **settings))

    def of_entry(self, entry: str) -> "Analysis":
        return replace(self, state=opened(self.state, entry, self.workspace))

    def fit(self, model: Spec | None = None) -> Fit:
        model = model or self.recipe.spec
        return self.fitter.fit(model, self.state.estimator(), self._progress(f"Fitting {model}"))

    def grid(self, specs: Mapping[Position, Spec], family: str, axes: str = "pq") -> Grid:
        progress = self._progress(f"Fitting {len(specs)} {family} models")
        return fill_grid(self.fitter, specs, self.state.criterion, axes, progress)

    def auto(self) -> Fit:
        state = self.state
        auto = Auto(state.preparation, state.differencing.period, criterion=state.criterion)
        return self.run(
            "Searching for a model",
            auto,
            lambda: auto.searching(as_series(self.series), self.others),
        )

    def forecast(self) -> pd.DataFrame:
        fit, horizon, state = self.fit(), self.horizon, self.state
        latest, future = fit.sample.regressors.latest, None
        if state.future and latest.size:
            held = state.future.lower() == HOLD
            future = (
                np.tile(latest, (horizon, 1)) if held else parse_future(state.future, latest.size)
            )
        return self.run(
            "Bootstrapping the forecast",
            (self.recipe, horizon, state.future, state.intervals),
            lambda: fit.forecasting(horizon, FAN_LEVELS, future, state.intervals, SEED),
        )

    def run(self, task: str, key: Hashable, start: Callable[[], Work[Result]]) -> Result:
        """`key` holds all that decides the result, apart from the selected series."""
        progress = self._progress(task)
        return self.workspace.job((task, self.selection, key), start).result(progress)

    def _progress(self, task: str) -> Progress:
        patience = None if math.isinf(self.deadline) else max(self.deadline - time.monotonic(), 0)
        if not self.workspace.compiled.wait(patience):
            raise Unfinished(
                "Compiling the engine: about half a minute, on the first start only", None
            )

        def report(share: float) -> None:
            if time.monotonic() > self.deadline:
                raise Unfinished(task, share)

        return report
