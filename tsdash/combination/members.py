"""Which models are combined, and their fits."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsdash.base import limits
from tsdash.base.errors import InputError
from tsdash.data.calendar import frequency, steps_per_day
from tsdash.fitting import Fitter, parse_model
from tsdash.model.fit import Fit
from tsdash.model.prediction import Moments
from tsdash.model.preparation import Preparation
from tsdash.model.sample import prepare
from tsdash.model.transform import Transform
from tsdash.numerics.jobs import Work, part_of
from tsdash.select.auto import Auto
from tsdash.stats.differencing import Differencing

# Each model's share of the weight, before its fit is known.
_ARIMA_SHARE = 1.0
_SHARES = {"ETS": 1.0, "THETA": 1.0, "DRIFT": 1.0, "SNAIVE": 0.5}
_WEEKLY_SHARES = {"THETA": 1.0, "SNAIVE": 1.0}
_CALLERS_FAULTS = ("regressors", "future", "country")


class Candidate(NamedTuple):
    """A fitted model with its forecast."""

    fit: Fit
    moments: Moments
    share: float


@dataclass
class Candidates:
    """Fits the models of one series, and keeps the reason for each that fails."""

    series: pd.Series
    period: int
    horizon: int
    regressors: pd.DataFrame | None
    seed: int
    fitted: list[Candidate] = field(default_factory=list)
    failures: dict[str, str] = field(default_factory=dict)
    _fitters: dict[tuple[Preparation, int], Fitter] = field(default_factory=dict)

    def fitting(self, asked: Preparation) -> Work[None]:
        """Fit Auto's ARIMA, which settles the transform, terms and events, and then the others."""
        shared = replace(asked, transform=Transform(), seasons=(), finds_events=False)
        shared = replace(shared, calendar=Preparation().calendar)
        try:
            auto = Auto(asked, self.period, is_quick=True).searching(self.series, self.regressors)
            arima = yield from part_of(auto, 0, 2)
            self._keep(arima, _ARIMA_SHARE)
            shared = _for_the_others(arima.sample.preparation)
        except (InputError, np.linalg.LinAlgError) as error:
            self._note("ARIMA", error)
        for done, (text, share) in enumerate(_SHARES.items()):
            if text != "SNAIVE" or 1 < self.period < len(self.series) - 3:
                self.add(text, shared, self.period, share)
            yield 0.5 + done / len(_SHARES) / 2
        if week := self._week():  # Fourier terms blur an hour's own habit
            for text, share in _WEEKLY_SHARES.items():
                self.add(text, Preparation(shared.transform), week, share)

    def add(
        self,
        text: str,
        preparation: Preparation,
        period: int,
        share: float = 1.0,
        constant: str | None = None,
    ) -> None:
        """Fit one model by its text; one that fails is noted."""
        try:
            if (preparation, period) not in self._fitters:
                differencing = Differencing(period=period)
                sample = prepare(self.series, preparation, differencing, self.regressors)
                self._fitters[preparation, period] = Fitter(sample, constant)
            self._keep(self._fitters[preparation, period].fit(parse_model(text, period)), share)
        except (InputError, np.linalg.LinAlgError) as error:
            self._note(text, error)

    def _keep(self, fit: Fit, share: float) -> None:
        moments = fit.moments(self.horizon, seed=self.seed)
        if not (np.abs([moments.median, moments.sd]) < 1e120).all():
            raise InputError("Its forecast explodes.")
        self.fitted.append(Candidate(fit, moments, share))

    def _note(self, name: str, error: Exception) -> None:
        if getattr(error, "about", "") in _CALLERS_FAULTS and self.regressors is not None:
            raise error
        cause = str(error).partition(": ")[0].rstrip(".")
        self.failures[name] = cause[0].lower() + cause[1:]

    def _week(self) -> int:
        """The steps in a week, if a day has several and the series holds three weeks; else 0."""
        index = self.series.index
        is_dated = frequency(index)[0] != "undated"
        day = steps_per_day(index) if is_dated else self.period * (self.period in (24, 48))
        is_usable = day == self.period > 1 and 7 * day <= min(len(index) / 3, limits.MAX_PERIOD)
        return 7 * self.period if is_usable and self.regressors is None else 0


def _for_the_others(settled: Preparation) -> Preparation:
    """ARIMA's preparation without its trend. Its transform goes too, unless terms depend on it."""
    terms = replace(settled.terms, trend=0)
    has_terms = replace(terms, events=())
    return Preparation(settled.transform if has_terms else Transform(), terms=terms)
