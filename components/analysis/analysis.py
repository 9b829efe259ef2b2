"""The engine's results for one state, computed when a page asks for them.

Long work runs in slices. When its time is up a request raises `Unfinished`; the browser shows the
progress and asks again, and the work carries on from the solved models that the workspace keeps.
So a visitor who cancels or moves on leaves nothing running, and visitors share the processor.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from tsdash.arima.grids import grid_base
from tsdash.arima.spec import ArimaSpec
from tsdash.base.errors import InputError
from tsdash.data.calendar import frequency
from tsdash.data.future_regressors import parse_future
from tsdash.data.series import as_series
from tsdash.fitting import Fitter
from tsdash.identification.event_search import UnderIdentifiedModel
from tsdash.identification.reading import Reading, reading
from tsdash.identification.settling import settling
from tsdash.identification.verdict import Identifier
from tsdash.model.events import AUTO
from tsdash.model.family import Position
from tsdash.model.fit import Fit
from tsdash.model.preparation import Preparation
from tsdash.model.sample import Sample, prepare
from tsdash.model.spec import Spec
from tsdash.model.transform import LOG_RETURN, Transform
from tsdash.numerics.jobs import Job, Progress, Result, Work
from tsdash.select.grid import Grid, GridCell, fill_grid
from tsdash.select.recipe import Recipe
from tsdash.settings.table import HOLD
from tsdash.stats.differencing import Differencing
from tsdash.stats.heuristics import FEWEST_FOR_GARCH, looks_like_prices, spread_grows_with_level
from tsdash.volatility.realized import Realized

from ..figures.fan import FAN_LEVELS, usual_horizon
from ..runtime.scheduler import Slot
from ..runtime.source import Source
from ..runtime.workspace import Selection, Workspace
from ..state.page import Page, Panel
from ..state.state import MEASURES, State
from .automatic import LEFT_OPEN, auto_for, auto_settings, left_to_auto
from .changes import changed, with_shortlist_entry

SEED = 0  # so that a link always shows the same numbers


class Unfinished(Exception):
    """Raised when long work has used up its time slice. The next request resumes the work."""

    def __init__(self, task: str, share: float | None) -> None:
        super().__init__(task)
        self.task, self.share = task, share
        self.so_far: Callable[[], Any] | None = None  # makes a view of what is already done


@dataclass(frozen=True)
class Analysis:
    """A state with the workspace that computes and caches its series, fits and forecasts."""

    state: State
    workspace: Workspace
    slot: Slot = field(default_factory=Slot)

    @property
    def page(self) -> Page:
        return self.workspace.pages[self.state.page]

    @property
    def panel(self) -> Panel:
        return self.page.panels_at(self.state.step)[self.state.view]

    @property
    def source(self) -> Source:
        return self.workspace.source(self.state.data, self.state.dialect)

    @property
    def column(self) -> str:
        return self.selection.column

    @property
    def selection(self) -> Selection:
        return self.workspace.selection(self.state)

    @property
    def title(self) -> str:
        measure = self.state.measure
        return self.source.title + (f", {MEASURES[measure].lower()}" if measure else "")

    def realized(self, columns: tuple[str, ...] = ()) -> Realized:
        """The realized measures of `columns`; by default, of the chosen column."""
        return self.workspace.realized(
            self.state.data, self.state.dialect, columns or (self.column,), self.state.interval
        )

    @property
    def series(self) -> pd.Series:
        return self.workspace.series(self.selection)

    @property
    def is_undated(self) -> bool:
        """Whether the series has no calendar to take a period from."""
        try:
            return frequency(self.series.index)[0] == "undated"
        except InputError:
            return False

    @property
    def undated_period(self) -> int | None:
        """The chosen period if the series has no calendar; None leaves it to the calendar."""
        return self.state.differencing.period if self.is_undated else None

    @property
    def regressors(self) -> pd.DataFrame | None:
        return self.workspace.regressors(self.selection, self.state.preparation)

    @property
    def settled(self) -> Preparation:
        """The preparation, with the choices made that it leaves to the data; but for events."""
        asked = replace(self.state.preparation, finds_events=False)
        return asked if asked.is_settled else self._settling(asked, None)

    def _settling(self, asked: Preparation, under: Recipe | None) -> Preparation:
        period = self.state.differencing.period

        def start() -> Work[Preparation]:
            series, regressors = as_series(self.series), self.regressors
            if under:
                return under.settling(series, regressors)
            return settling(series, asked, period, regressors, UnderIdentifiedModel())

        task = "Looking for events" if asked.finds_events else "Choosing the terms"
        return self.run(task, (asked, period, under), start, ())

    @property
    def sample(self) -> Sample:
        """The series after its transform and differencing, with its regressors."""
        settled, differencing = self.settled, self.state.differencing
        return self.cached(
            "sample",
            lambda: prepare(as_series(self.series), settled, differencing, self.regressors),
        )

    def cached(self, key: Hashable, make: Callable[[], Result]) -> Result:
        """The cached result of `make`. `key` holds all that determines it, besides the sample."""
        state = self.state
        return self.workspace.cached(
            (self.selection, state.preparation, state.differencing, key), make
        )

    @property
    def reading(self) -> Reading:
        """The identification of the series, and what follows from it at the chosen differencing."""
        current = self.state.differencing
        plain = self.with_settings(differencing=Differencing(period=current.period))
        sample = plain.sample
        identifier = plain.cached("identifier", lambda: Identifier(sample))
        key = (self.state.preparation, current)
        return self.run("Identifying the series", key, lambda: reading(identifier, current), ())

    @property
    def fitter(self) -> Fitter:
        kind, sample = self.state.constant_kind, self.sample
        return self.cached(("fitter", kind), lambda: Fitter(sample, kind))

    @property
    def recipe(self) -> Recipe:
        """The model, chosen or else suggested, with every setting that determines its fit."""
        state = self.state
        model = state.model or self.reading.spec
        return Recipe(model, state.preparation, state.constant_kind, state.estimator())

    @property
    def horizon(self) -> int:
        """The forecast horizon: the chosen one, the panel's default, or else the usual one."""
        if not self.state.horizon and self.panel.horizon:
            return self.panel.horizon(self)
        return self.state.horizon or self.usual_horizon

    @property
    def usual_horizon(self) -> int:
        return usual_horizon(self.state.differencing.period)

    @property
    def has_untouched_prices(self) -> bool:
        """Whether the series looks like prices and is not yet transformed or differenced."""
        state = self.state
        is_untouched = state.preparation == Preparation() and not state.differencing.count
        return is_untouched and looks_like_prices(self.series.to_numpy())

    @property
    def wants_logs(self) -> bool:
        """Whether the series is untransformed and its spread grows with its level."""
        is_plain = self.state.preparation.with_terms(events=()) == Preparation()
        return (
            is_plain and not self.state.decided and spread_grows_with_level(self.series.to_numpy())
        )

    @property
    def shows_returns(self) -> bool:
        """Whether forecasts are shown as returns, not converted back to prices."""
        return bool(self.state.returns and self.state.transform.takes_changes)

    def error_kind(self, fit: Fit) -> str:
        """The chosen kind of standard error, or the fit's own if its method has no such kind."""
        kinds = fit.standard_error_kinds
        return self.state.stderr if self.state.stderr in kinds else kinds[0]

    @property
    def arima_base(self) -> ArimaSpec:
        """The model whose p and q the ARIMA grid varies.

        It is the chosen model, or else one with the seasonal orders that the correlograms suggest.
        """
        if base := grid_base(self.state.model):
            return base
        plain, reading = ArimaSpec(differencing=self.state.differencing), self.reading
        return (
            plain
            if reading.next_differencing
            else replace(plain, P=reading.spec.P, Q=reading.spec.Q)
        )

    def with_model(self) -> "Analysis":
        """The analysis with a model: Auto's if asked for, the chosen one, or the suggested one."""
        if self.state.auto and self.state.events == (AUTO,):  # that leaves them to Auto
            off = tuple(name for name in self.state.off if name != "events")
            return self.with_settings(events=(), off=off).with_model()
        if self.state.auto:
            return self.with_changes({"auto": 0, **auto_settings(self.state, self.auto())})
        found = self.with_events()
        if found.state.model:
            return found
        if found.has_untouched_prices:
            found = found.with_settings(transform=Transform(name=LOG_RETURN))
        suggestion = found.reading.settings_for(found.reading.best)
        own = found.state.with_model(found.reading.spec).constant
        return found.with_changes(suggestion | ({"constant": own} if own else {}))

    def event_search(self) -> Preparation:
        """The preparation with the events that the chosen or the identified model shows."""
        return self._settling(self.state.preparation, self.recipe if self.state.model else None)

    def with_events(self) -> "Analysis":
        """The analysis with the events that are found in place of the word "auto"."""
        if not self.state.preparation.finds_events:
            return self
        return self.with_changes({"events": tuple(map(str, self.event_search().terms.events))})

    def with_changes(self, changes: Mapping[str, object]) -> "Analysis":
        """The analysis after these changes, as from a button."""
        state = self.state
        for name, value in changes.items():
            state = changed(state, name, value, self.workspace)
        return replace(self, state=state)

    def with_settings(self, **settings: Any) -> "Analysis":
        """The analysis with these fields of its state replaced. They are not validated."""
        return replace(self, state=replace(self.state, **settings))

    def of_entry(self, entry: str) -> "Analysis":
        """The analysis of a shortlist entry."""
        return replace(self, state=with_shortlist_entry(self.state, entry, self.workspace))

    def fit(self, model: Spec | None = None) -> Fit:
        """The cached fit of `model`; by default, of the chosen or suggested model."""
        model = model or self.recipe.spec
        method, progress = (
            self.state.estimator(),
            self.progress(f"Fitting {model}", [model]),
        )
        found: list[Fit] = self.cached(("fit", self.state.constant_kind, model, method), list)
        # Outside the cache's lock, so that each request for this fit can end its own slice.
        if not found:
            found.append(self.fitter.fit(model, method, progress))
        return found[0]

    def grid(self, specs: Mapping[Position, Spec], family: str, axes: Sequence[str] = "pq") -> Grid:
        """The grid of fits of `specs`. `family` names them in the progress message."""
        progress = self.progress(f"Fitting {len(specs)} {family} models", specs.values())
        return fill_grid(
            self.fitter, specs, self.state.criterion, axes, progress, cells=self.cells(specs)
        )

    def cells(self, specs: Mapping[Position, Spec]) -> dict[Position, GridCell]:
        """The cells of a grid that are already fitted."""
        return self.cached(("cells", self.state.constant_kind, *specs.items()), dict)

    @property
    def is_volatile(self) -> bool:
        """Whether the series calls for GARCH first, so that its large values are no events."""
        if len(self.series) < FEWEST_FOR_GARCH or "events" not in left_to_auto(self.state):
            return False
        own = replace(self, state=self.state.undecided().with_model(None))
        plain = own.with_settings(differencing=Differencing(period=own.state.differencing.period))
        return plain.state.preparation.is_settled and plain.reading.spec.forecasts_variance

    @property
    def for_backtest(self) -> "Analysis":
        """The analysis with the transform and the events that Auto chose left to each origin."""
        open_again = {name: x for name, x in LEFT_OPEN.items() if name in self.state.decided}
        return self.with_settings(**open_again)

    def auto(self) -> Fit:
        """The fit that automatic model selection chooses."""
        auto = auto_for(self.state, self.is_volatile)
        return self.run(
            "Searching for a model",
            auto,
            lambda: auto.searching(as_series(self.series), self.regressors),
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
        """The model's point forecasts, with prediction intervals at `FAN_LEVELS`."""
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
        models: Iterable[Spec] | None = None,
    ) -> Result:
        """The cached result of long work, which raises `Unfinished` when its time slice is up.

        key: all that decides the result, apart from the selected series.
        models: those whose kernels it needs; by default the chosen one, or with a shortlist all.
        """
        if models is None and not self.state.shortlist:
            models = filter(None, [self.state.model])
        progress = self.progress(task, models)
        job = self.workspace.cached((self.selection, task, key), lambda: Job(start()))
        return job.result(progress)

    def wait_for_engine(self, models: Iterable[Spec] | None) -> None:
        """Raise `Unfinished` while the kernels for `models` (None for all) are being compiled."""
        if not self.workspace.compilation.wait(models, self.slot.seconds_left):
            raise Unfinished("Compiling the engine: some seconds, on the first start only", None)

    def progress(self, task: str, models: Iterable[Spec] | None) -> Progress:
        """A progress callback for the engine, which raises `Unfinished` when the slice is up."""
        self.wait_for_engine(models)

        def report(share: float) -> None:
            if not self.slot.may_continue():
                raise Unfinished(task, share)

        return report
