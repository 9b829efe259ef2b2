"""From any series to a combined forecast."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsdash.base import limits
from tsdash.base.errors import InputError, real_number, whole_number
from tsdash.base.words import counted
from tsdash.combination import findings, patterns
from tsdash.combination.members import Candidates
from tsdash.combination.result import Bounds, Forecast, Member
from tsdash.combination.weights import Combination, weights_of
from tsdash.data.calendar import frequency, steps_per_day, time_phrase
from tsdash.data.places import parse_place
from tsdash.fitting import parse_model
from tsdash.model.calibration import COMBINED, Sources, without_outliers
from tsdash.model.events import AUTO
from tsdash.model.fans import Fan, SimulatedFan, StudentFan, certain
from tsdash.model.fit import Fit
from tsdash.model.prediction import percentages
from tsdash.model.preparation import Preparation
from tsdash.model.transform import LOG_RETURN, Transform
from tsdash.numerics.jobs import Work
from tsdash.select.recipe import Recipe
from tsdash.stats import naive
from tsdash.stats.differencing import Differencing

FEWEST_FOR_MODELS = 8
_SHORT = 16
_LATEST, _LATEST_WEEKS, _MOST_VALUES = 3700, 4, 20_000
_VOLATILITY_MODEL = "GARCH(1,1) t"


class Choice(NamedTuple):
    """A fan, the models behind it, and what there is to say about them."""

    fan: Fan
    models: list[Member]
    findings: list[str]
    warnings: tuple[str, ...] = ()
    leader: Fit | None = None
    sources: Sources | None = None  # if the fan is calibrated
    season: int = 1
    method: tuple[str, ...] = ()
    failures: tuple[str, ...] = ()
    is_naive: bool = False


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
        object.__setattr__(self, "levels", tuple(percentages(self.levels)))
        Differencing(period=1 if self.period is None else self.period)
        parse_place(self.country)
        self._bounds(np.full(1, -1.0))

    def forecasting(self, series: pd.Series, regressors: pd.DataFrame | None) -> Work[Forecast]:
        """The forecast from the last value of a series that comes from `as_series`."""
        history, notes = _usable(series)
        choice = yield from self.choosing(history, regressors)
        if regressors is not None and not (choice.leader and choice.leader.sample.regressors.names):
            notes.append("The regressors are not used.")
        bounds = self._bounds(series.to_numpy())
        is_modelled = bool(choice.sources) and patterns.are_small_counts(history.to_numpy())
        return Forecast(
            history=history,
            horizon=self.horizon,
            levels=self.levels,
            seed=self.seed,
            fan=choice.fan,
            bounds=bounds._replace(are_whole=is_modelled),
            models=tuple(choice.models),
            findings=(*notes, *choice.findings),
            warnings=choice.warnings + _beyond(bounds, history),
            is_naive=choice.is_naive,
            leader=choice.leader,
            season=choice.season,
            method=choice.method,
            failures=choice.failures,
        )

    def choosing(self, history: pd.Series, regressors: pd.DataFrame | None) -> Work[Choice]:
        """The first way of forecasting that suits the series."""
        values, period = history.to_numpy(), self.period or frequency(history.index)[1]
        if history.count() < FEWEST_FOR_MODELS:
            return self._naive(history)
        pattern = patterns.exact_pattern(values)
        if pattern and (regressors is None or history.nunique() == 1):
            return self._continued(values, pattern)
        if regressors is None and (zeros := patterns.zeros_since_stop(values)):
            warning = (
                f"the last {zeros:,} values are zero, so it is taken to have stopped for good."
            )
            return self._continued(values[-1:], patterns.Pattern(1))._replace(
                findings=[], warnings=(warning,)
            )
        candidates = Candidates(history, period, self.horizon, regressors, self.seed)
        if regressors is None and (choice := self._simulated(candidates)):
            return choice
        is_own = frequency(history.index)[0] == "undated" or period == frequency(history.index)[1]
        asked = Preparation.of(
            transform=AUTO,
            events=AUTO,
            seasons=AUTO if is_own else None,
            country=self.country,
            columns=() if regressors is None else tuple(regressors),
        )
        yield from candidates.fitting(asked)
        choice = self._combined(candidates) if candidates.fitted else self._naive(history)
        return choice._replace(failures=findings.of_failures(candidates.failures))

    def _bounds(self, values: np.ndarray) -> Bounds:
        cap = math.inf if str(self.cap) in ("None", "inf") else real_number("cap", self.cap)
        word = str(self.floor).lower()
        if word == AUTO:
            return Bounds(0.0 if np.nanmin(values) >= 0 and cap >= 0 else -math.inf, cap)
        floor = -math.inf if word in ("none", "-inf") else real_number("floor", self.floor)
        if floor > cap:
            raise InputError("The floor is above the cap: lower it, or raise the cap.", "floor")
        return Bounds(floor, cap)

    def _naive(self, history: pd.Series) -> Choice:
        """The last value, with the fan of a random walk whose variance is barely known."""
        values, steps = history.to_numpy(), np.arange(1.0, self.horizon + 1)
        count, last = history.count(), values[-1]
        variance = np.nanmean(naive.scaled_changes(values, 1) ** 2) if count > 1 else last**2 / 16
        df = max(count - 1, 3)
        sd = np.sqrt(variance * steps * (1 + steps / count) * df / (df - 2))
        fan = StudentFan(last + 0 * sd, sd, 0 * sd, df, lambda: np.minimum.outer(steps, steps))
        cause = f"{counted(count, 'value')} cannot support a model"
        cause = cause if count < FEWEST_FOR_MODELS else "no model could be fitted"
        warning = f"{cause}, so this is the naive forecast: the last value, with a rough fan."
        return Choice(
            fan, [Member(Recipe(parse_model("NAIVE")), 1.0)], [], (warning,), is_naive=True
        )

    def _continued(self, values: np.ndarray, pattern: patterns.Pattern) -> Choice:
        is_flat = not pattern.step and pattern.factor == 1
        text = "SNAIVE" if pattern.lag > 1 else "NAIVE" if is_flat else "DRIFT"
        preparation = Preparation(Transform(None if pattern.factor == 1 else 0.0))
        recipe = Recipe(parse_model(text, min(pattern.lag, limits.MAX_PERIOD)), preparation)
        fan = certain(pattern.continued(values, self.horizon))
        return Choice(fan, [Member(recipe, 1.0)], [findings.of_pattern(pattern)])

    def _simulated(self, candidates: Candidates) -> Choice | None:
        """The simulated fan of one model, for demand, prices or returns; None for other series."""
        series, period = candidates.series, candidates.period
        values, calendar = series.to_numpy(), frequency(series.index)[0]
        is_traded = period == 1 if calendar == "undated" else steps_per_day(series.index) > 0.1
        if (
            patterns.is_intermittent(values, period)
            and patterns.decayed_level(values, period) is None
        ):
            candidates.add(Recipe(parse_model("CROSTON", period)))
            finding = ""
        elif is_traded and patterns.is_random_walk(values):
            returns = Preparation(Transform(name=LOG_RETURN))
            candidates.add(Recipe(parse_model(_VOLATILITY_MODEL, period), returns, "none"))
            finding = findings.PRICES
        elif patterns.looks_like_returns(values):
            candidates.add(Recipe(parse_model(_VOLATILITY_MODEL, period)))
            finding = findings.RETURNS
        if not candidates.fitted:
            return None
        fit, moments, _ = candidates.fitted[0]
        assert moments.paths is not None
        paths = moments.paths[:, : self.horizon]
        if finding == findings.PRICES:  # mirrored, so that the median is the last price
            paths = paths.clip(1e-30 * values[-1], 1e30 * values[-1])
            paths = np.vstack([paths, values[-1] ** 2 / paths, np.full(self.horizon, values[-1])])
        finding = finding or findings.of_demand(paths.mean())
        return Choice(SimulatedFan(paths), [Member(Recipe.of(fit), 1.0, fit)], [finding], (), fit)

    def _combined(self, candidates: Candidates) -> Choice:
        fitted, weights = candidates.fitted, weights_of(candidates.fitted, candidates.judged_steps)
        kept = [at for at in np.argsort(-weights, kind="stable") if weights[at]]
        combination = Combination([fitted[at] for at in kept], weights[kept])
        leader, period, steps = fitted[0].fit, candidates.period, slice(self.horizon)
        values = without_outliers(leader.sample)
        has_season = patterns.has_clear_season(values, period)
        season = period if has_season or leader.spec.differencing.D else 1
        sources = Sources(*(each[steps] for each in combination.sources(fitted[0])))
        said, largest_sd = findings.of_series(leader, season), np.full(self.horizon, np.inf)
        level = patterns.decayed_level(values, period) if candidates.regressors is None else None
        if level is not None:
            ceiling = naive.latest_values(values, period, self.horizon)[0]
            if not has_season:
                ceiling = np.minimum.accumulate(sources.centre.clip(max=level))
            sources, largest_sd[:] = (
                sources._replace(centre=np.minimum(sources.centre, ceiling)),
                level,
            )
            said.append(findings.DECAY)
        closed = patterns.closed_steps(candidates.series.to_numpy(), period, self.horizon)
        if closed.any():
            sources, largest_sd[closed] = sources._replace(centre=sources.centre * ~closed), 0
            said.append(findings.CLOSED)
        fan = COMBINED.fan(sources, lambda: combination.correlations()[steps, steps], largest_sd)
        members = [Member(_recipe(fitted[at].fit), weights[at], fitted[at].fit) for at in kept]
        method = (findings.of_members(members), findings.FAN)
        return Choice(fan, members, said, _warnings(leader), leader, sources, season, method)


def _recipe(fit: Fit) -> Recipe:
    """The model as it was fitted, with nothing left to choose."""
    return Recipe(fit.spec, fit.sample.preparation, fit.constant.kind, fit.estimated_by)


def _warnings(leader: Fit) -> tuple[str, ...]:
    sample, found = leader.sample, []
    count, period = sample.history.count(), sample.differencing.period
    if count < _SHORT:
        found.append(f"{count} values are few to judge by.")
    elif count < 2 * period:
        found.append(f"{count} values are too few to show a season of {period}.")
    if (sample.history.iloc[-3:] == 0).all() and (sample.history.iloc[:-6] != 0).all():
        found.append("the last values are zero, as none was before: blank any that are not real.")
    if last := sample.last_event:
        found.append(
            f"the last value ({last.time}) is out of line. It is taken as an outlier; only later "
            "values can tell whether it starts a shift."
        )
    return tuple(found)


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
