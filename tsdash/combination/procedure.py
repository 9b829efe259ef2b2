"""From any series to a combined forecast."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from tsdash.base import limits
from tsdash.base.errors import InputError, real_number, whole_number
from tsdash.base.words import counted
from tsdash.combination import findings, patterns, rules
from tsdash.combination.choice import Choice
from tsdash.combination.combined import combined
from tsdash.combination.members import Candidates
from tsdash.combination.result import Bounds, Forecast
from tsdash.combination.simulated import simulated
from tsdash.data.calendar import frequency, steps_per_day, time_phrase
from tsdash.data.places import parse_place
from tsdash.model.events import AUTO
from tsdash.model.preparation import Preparation
from tsdash.model.regressors import without_unexplained
from tsdash.numerics.jobs import Work
from tsdash.stats.differencing import Differencing

FEWEST_FOR_MODELS = 8
_LATEST, _LATEST_WEEKS, _MOST_VALUES = 3700, 4, 20_000


@dataclass(frozen=True)
class Procedure:
    """The keywords of `tsdash.forecast`, which can be applied to any series."""

    horizon: int = 12
    levels: tuple[float, ...] = (80, 95)
    period: int | None = None  # by default the calendar's
    country: str | None = None
    floor: Any = AUTO  # a number; None for none; or zero if the series was never negative
    cap: float | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        whole_number("horizon", self.horizon, 1, limits.MAX_HORIZON)
        whole_number("seed", self.seed, 0, limits.MAX_SEED)
        Differencing(period=1 if self.period is None else self.period)
        parse_place(self.country)
        self._bounds(np.full(1, -1.0))

    def forecasting(self, series: pd.Series, regressors: pd.DataFrame | None) -> Work[Forecast]:
        """The forecast from the last value of a series that comes from `as_series`."""
        history, notes = _usable(series)
        if regressors is not None and (note := without_unexplained(history, regressors)[1]):
            notes.append(note)
        choice = yield from self.choosing(history, regressors)
        if regressors is not None and not (choice.leader and choice.leader.sample.regressors.names):
            notes.append("The regressors are not used.")
        if self.country and not has_holidays(history):
            notes.append("Holidays are left out, since they need dates finer than years.")
        bounds = self._bounds(series.to_numpy())
        are_whole = bool(choice.sources) and patterns.are_small_counts(history.to_numpy())
        choice = replace(
            choice,
            findings=(*notes, *choice.findings),
            warnings=choice.warnings + _beyond(bounds, history),
        )
        return Forecast(
            **vars(choice),
            history=history,
            horizon=self.horizon,
            levels=self.levels,
            seed=self.seed,
            bounds=bounds._replace(are_whole=are_whole),
        )

    def choosing(self, history: pd.Series, regressors: pd.DataFrame | None) -> Work[Choice]:
        """The first way of forecasting that suits the series."""
        (calendar, own_period), values = frequency(history.index), history.to_numpy()
        period, horizon = self.period or own_period, self.horizon
        if (count := history.count()) < FEWEST_FOR_MODELS:
            cause = f"{counted(count, 'value')} cannot support a model"
            return rules.last_value(history, horizon, cause)
        pattern = patterns.exact_pattern(values)
        if pattern and (regressors is None or history.nunique() == 1):
            return rules.continued(values, pattern, horizon)
        candidates = Candidates(history, period, horizon, regressors, self.seed)
        if regressors is None:
            if zeros := patterns.zeros_since_stop(values):
                return rules.stopped(zeros, horizon)
            if choice := simulated(candidates):
                return choice
        asked = Preparation.of(
            transform=AUTO,
            events=AUTO,
            seasons=AUTO if calendar == "undated" or period == own_period else None,
            country=self.country if has_holidays(history) else None,
            columns=() if regressors is None else tuple(regressors),
        )
        yield from candidates.fitting(asked)
        if candidates.fitted:
            choice = combined(candidates)
        else:
            choice = rules.last_value(history, horizon, "no model could be fitted")
        return replace(choice, failures=findings.of_failures(candidates.failures))

    def _bounds(self, values: np.ndarray) -> Bounds:
        cap = math.inf if str(self.cap) in ("None", "inf") else real_number("cap", self.cap)
        word = str(self.floor).lower()
        if word == AUTO:
            return Bounds(0.0 if np.nanmin(values) >= 0 and cap >= 0 else -math.inf, cap)
        floor = -math.inf if word in ("none", "-inf") else real_number("floor", self.floor)
        if floor > cap:
            raise InputError("The floor is above the cap: lower it, or raise the cap.", "floor")
        return Bounds(floor, cap)


def has_holidays(series: pd.Series) -> bool:
    """Whether the series has dates that are fine enough for holidays to matter."""
    return frequency(series.index)[0] not in ("undated", "yearly")


def _beyond(bounds: Bounds, history: pd.Series) -> tuple[str, ...]:
    last = history.iloc[-1]
    side = "under the floor" if last < bounds.floor else "over the cap" * int(last > bounds.cap)
    return (f"the last value is already {side}.",) * bool(side)


def _usable(series: pd.Series) -> tuple[pd.Series, list[str]]:
    """The part of a series that the forecast rests on, and a sentence on what was left out."""
    if not series.count():
        raise InputError("The series is empty: choose a column that holds numbers.", "data")
    series, notes = series.loc[series.first_valid_index() : series.last_valid_index()], []
    if zeros := patterns.zeros_before_launch(series.to_numpy()):
        series = series.iloc[zeros:]
        notes.append(
            f"The {zeros:,} zeros before the launch at {time_phrase(series.index[0])} are left out."
        )
    day = 0 if frequency(series.index)[0] == "undated" else steps_per_day(series.index)
    most = int(np.clip(7 * day * _LATEST_WEEKS, _LATEST, _MOST_VALUES))
    if len(series) > most:
        series = series.iloc[-most:]
        series = series.loc[series.first_valid_index() :]
        notes = [f"The forecast rests on the last {len(series):,} values."]
    return series, notes
