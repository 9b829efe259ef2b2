"""Which models are combined, and their fits."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsdash.base import limits
from tsdash.base.errors import InputError
from tsdash.data.calendar import days_per_week, frequency, steps_per_day
from tsdash.data.clock_changes import changes_near_end
from tsdash.fitting import Fitter, parse_model
from tsdash.identification.event_search import Events, UnderIdentifiedModel, under_working_model
from tsdash.identification.settling import settling
from tsdash.model.events import LS, TC
from tsdash.model.fit import Fit
from tsdash.model.prediction import Moments
from tsdash.model.preparation import Preparation
from tsdash.model.regressors import Terms
from tsdash.model.sample import Sample, prepare
from tsdash.numerics.jobs import Work, part_of
from tsdash.select.auto import Auto
from tsdash.select.recipe import Recipe
from tsdash.stats.differencing import Differencing
from tsdash.stats.naive import can_forecast

_JUDGED_STEPS, _LONGEST_JUDGED_CYCLE = (4, 24), 48
_MOVING_SEASON = "ARIMA(1,0,1)(0,1,1)"
_OF_THE_REGRESSORS = ("regressors", "future")


class Candidate(NamedTuple):
    """A fitted model with its forecast."""

    fit: Fit
    moments: Moments
    share: float  # of the weight, before its fit is known


@dataclass
class Candidates:
    """Fits the models of one series, and keeps the reason for each that fails.

    The first describes the series: it has the transform, the terms and the events that were found.
    """

    series: pd.Series
    period: int
    horizon: int
    regressors: pd.DataFrame | None
    seed: int
    fitted: list[Candidate] = field(default_factory=list)
    failures: dict[str, str] = field(default_factory=dict)
    _fitters: dict[tuple[Preparation, Differencing], Fitter] = field(default_factory=dict)

    @property
    def judged_steps(self) -> int:
        """How many steps ahead the models are compared by.

        That is an eighth of the series, from 4 to 24, or else a whole cycle of hours. It does not
        depend on the horizon, unless the regressors' future ends there.
        """
        steps = int(np.clip(len(self.series) // 8, *_JUDGED_STEPS))
        steps = max(steps, min(self.period, _LONGEST_JUDGED_CYCLE) * bool(self._steps_per_day))
        return steps if self.regressors is None else min(steps, self.horizon)

    def fitting(self, asked: Preparation) -> Work[None]:
        """Make the choices that `asked` leaves open, and fit the models that suit the result."""
        try:
            search = settling(self.series, asked, self.period, self.regressors, self._searching)
            settled = yield from part_of(search, 0, 3)
        except (InputError, np.linalg.LinAlgError) as error:
            self._note("The search for seasons and events", error)
            settled = Preparation(terms=asked.terms)
        settled = replace(settled, asked=None)
        if settled.terms.harmonics:
            recipes = self._for_long_seasons(settled)
        else:
            try:
                search_orders = Auto(settled, self.period).searching(self.series, self.regressors)
                self._keep((yield from part_of(search_orders, 1, 3)), 1.0)
                settled = settled.with_terms(
                    fourier=self.fitted[0].fit.sample.preparation.terms.fourier
                )
            except (InputError, np.linalg.LinAlgError) as error:
                self._note("ARIMA", error)
            recipes = self._beside_arima(settled)
        for done, (recipe, share) in enumerate(recipes):
            self.add(recipe, share)
            yield (2 + done / len(recipes)) / 3

    def add(self, recipe: Recipe, share: float = 1.0) -> None:
        """Fit one model; one that fails is noted."""
        try:
            key = recipe.preparation, recipe.spec.differencing
            if key not in self._fitters:
                sample = prepare(self.series, *key, self.regressors)
                self._fitters[key] = Fitter(sample, recipe.constant)
            self._keep(self._fitters[key].fit(recipe.spec), share)
        except (InputError, np.linalg.LinAlgError) as error:
            self._note(str(recipe.spec), error)

    def _beside_arima(self, settled: Preparation) -> list[tuple[Recipe, float]]:
        """The smoothing methods. They take the series as it is, unless terms need its transform."""
        if not replace(settled.terms, events=()):
            settled = Preparation(terms=settled.terms)
        shares = {"ETS": 1.0, "THETA": 1.0, "DRIFT": 1.0}
        if self.period > 1 and can_forecast(self.series.to_numpy()[3:], self.period):
            shares["SNAIVE"] = 0.5
        return [(Recipe(parse_model(x, self.period), settled), shares[x]) for x in shares]

    def _for_long_seasons(self, settled: Preparation) -> list[tuple[Recipe, float]]:
        """Fixed models, since a search is slow beside many terms and gains nothing here.

        Fourier terms hold a season still, so some of the models let it move.
        """
        index, period = self.series.index, self.period
        week = days_per_week(index) * period
        terms = Terms(columns=settled.terms.columns, events=settled.terms.events)
        bare = Preparation(settled.transform, terms=terms)
        rows = [("ARIMA(1,1,1)", period, settled, 0.5)]
        ahead = pd.Timedelta(days=self.horizon / max(self._steps_per_day, 1))
        if changes_near_end(index, pd.Timedelta(0), ahead):
            # A seasonal difference counts hours, so it would miss the coming change of the clocks.
            rows += [("ARIMA(2,0,1)", period, settled, 1.5)]
        elif self._steps_per_day > 1 and period > 1:
            rows += [(x, period, settled, 1.5) for x in (_MOVING_SEASON, "ARIMA(0,1,1)(0,1,1)")]
            is_in_step = not changes_near_end(index, pd.Timedelta(days=7), ahead)
            if (
                is_in_step
                and self._steps_per_day == period
                and week <= min(len(self.series) / 2, limits.MAX_PERIOD)
            ):
                rows.append(("SNAIVE", week, bare, 1.5))
        else:
            rows += [("ETS", period, settled, 1.0), ("THETA", period, settled, 1.0)]
            if 1 < period <= limits.LONG_PERIOD:
                rows.append((_MOVING_SEASON, period, settled if self._steps_per_day else bare, 2.0))
        return [(Recipe(parse_model(text, p), each), share) for text, p, each, share in rows]

    def _searching(self, plain: Sample, start: Events) -> Work[Events]:
        """The events. With a season the working model finds them as well, and far sooner.

        In daily or finer data, a shift that has not yet lasted a cycle is taken to pass.
        """
        search = under_working_model if self.period > 1 else UnderIdentifiedModel()
        found, index = (yield from search(plain, start)), plain.series.index
        recent = len(index) - self.period * bool(self._steps_per_day)
        return tuple(
            event._replace(kind=TC)
            if event.kind == LS and event.position(index) >= recent
            else event
            for event in found
        )

    @property
    def _steps_per_day(self) -> float:
        """How many steps make a day, which without dates the period suggests; 0 if it is none."""
        if frequency(self.series.index)[0] == "undated":
            return {7: 1, 24: 24, 48: 48, 96: 96}.get(self.period, 0)
        steps = steps_per_day(self.series.index)
        return steps if steps > 0.3 else 0

    def _keep(self, fit: Fit, share: float) -> None:
        moments = fit.moments(max(self.horizon, self.judged_steps), seed=self.seed)
        if not (np.abs([moments.median, moments.sd]) < 1e120).all():
            raise InputError("Its forecast explodes.")
        self.fitted.append(Candidate(fit, moments, share))

    def _note(self, name: str, error: Exception) -> None:
        if self.regressors is not None and getattr(error, "about", "") in _OF_THE_REGRESSORS:
            raise error
        cause = str(error).partition(": ")[0].rstrip(".")
        self.failures[name] = cause if cause[1:2].isupper() else cause[0].lower() + cause[1:]
