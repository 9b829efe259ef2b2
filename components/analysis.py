"""The engine's results for one state, computed when a page asks for them.

Long work runs in slices. When its time is up a request raises `Unfinished`; the browser shows the
progress and asks again, and the work carries on from the solved models that the workspace keeps.
So a visitor who cancels or moves on leaves nothing running, and visitors take turns.
"""

import math
import time
from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from tsdash.fitted import Fit
from tsdash.fitter import Fitter
from tsdash.identify.reading import Reading
from tsdash.identify.transform import Transform
from tsdash.numerics.lattice import Progress
from tsdash.sample import Constant, Sample
from tsdash.select.grid import Grid, Position, fill_grid
from tsdash.spec import Differencing, Spec

from .state import Candidate, State
from .workspace import Source, Workspace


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
    def series(self) -> pd.Series:
        return self.source.table.series(self.column)

    @property
    def sample(self) -> Sample:
        return self._sample(self.state.transform, self.state.differencing)

    @property
    def reading(self) -> Reading:
        return self.workspace.reading(self.sample)

    @property
    def fitter(self) -> Fitter:
        return self._fitter(self.sample, self.state.constant)

    @property
    def candidate(self) -> Candidate:
        """The chosen model. Diagnose and Forecast have one unless the series is refused."""
        constant = self.fitter.constant.kind
        assert self.state.model
        return Candidate(self.state.model, self.state.transform, constant)

    @property
    def horizon(self) -> int:
        period = self.state.differencing.period
        return self.state.horizon or max(12, period * (2 if period <= 24 else 1))

    def fit(self, candidate: Candidate | None = None) -> Fit:
        model, transform, constant = candidate or self.candidate
        fitter = self._fitter(self._sample(transform, model.differencing), constant)
        return fitter.fit(model, self._progress(f"Fitting {model}"))

    def grid(self, specs: Mapping[Position, Spec], family: str) -> Grid:
        progress = self._progress(f"Fitting {len(specs)} {family} models")
        return fill_grid(self.fitter, specs, self.state.criterion, progress)

    def _sample(self, transform: Transform, differencing: Differencing) -> Sample:
        return self.workspace.sample(self.state.data, self.column, transform, differencing)

    def _fitter(self, sample: Sample, constant: str | None) -> Fitter:
        return self.workspace.fitter(sample, Constant.of(sample, constant).kind)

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
