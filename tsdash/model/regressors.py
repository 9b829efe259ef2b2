"""What a series is regressed on: a trend, seasons, holidays, events and regressor columns."""

import copy
import re
from collections import Counter
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from tsdash.base import limits
from tsdash.base.errors import InputError, one_of, quoted, whole_number
from tsdash.base.words import counted, listed
from tsdash.data.alignment import align_future
from tsdash.data.calendar import frequency, future_index
from tsdash.data.schedule import schedule_of
from tsdash.data.series import place
from tsdash.model.calendar_effects import Calendar, Effect
from tsdash.model.events import AO, LS, Event, event_path
from tsdash.model.seasons import Harmonic, calendar_steps, exact_cycle, length_text
from tsdash.model.transfer import Transfer, entries_of
from tsdash.numerics.compiler import Floats

ENTERS = {"mean": "in the mean", "variance": "in the variance", "both": "in mean and variance"}
_MOST_UNEXPLAINED = 0.2  # the share of the values that blank regressors may cost
_TAKEN_NAMES = re.compile(r"mean|drift|omega|(s?ar|s?ma|trend|season|sin|cos|alpha|beta)[0-9]*")


@dataclass(frozen=True)
class Terms:
    """Which regression terms a model has."""

    trend: int = 0  # the degree of a polynomial in t = 1, 2, ...
    dummies: bool = False  # one for each season but the first
    fourier: int = 0  # pairs sin(2 pi k t / cycle), cos(2 pi k t / cycle)
    cycle: float | None = None  # by default the seasonal period
    columns: tuple[str, ...] = ()
    events: tuple[Event, ...] = ()
    transfers: tuple[Transfer, ...] = ()  # of the columns that do not act at once and only then
    enters: tuple[tuple[str, str], ...] = ()  # columns and events in the variance, or in "both"
    # The rest are chosen from the data, by `identification.terms`.
    harmonics: tuple[Harmonic, ...] = ()
    calendar: Calendar = field(default_factory=Calendar)
    effects: tuple[Effect, ...] = ()  # of the calendar

    def __post_init__(self) -> None:
        object.__setattr__(self, "dummies", bool(self.dummies))
        whole_number("trend", self.trend, 0, limits.MAX_TREND)
        whole_number("fourier", self.fourier, 0, limits.MAX_FOURIER_PAIRS)
        cycle = 2 if self.cycle is None else self.cycle
        if not isinstance(cycle, Real) or not 2 <= float(cycle) <= limits.MAX_OBSERVATIONS:
            raise InputError(
                f"The cycle cannot be {quoted(cycle)}: give its length in steps, like 365.25.",
                "cycle",
            )
        for name in (each.column for each in self.transfers if each.column not in self.columns):
            raise InputError(
                f"The transfer function of {quoted(name)} has no such regressor: add it, or "
                "correct the name.",
                "transfer",
            )

    def __bool__(self) -> bool:
        return bool(self.titles)

    @property
    def has_season(self) -> bool:
        return bool(self.dummies or self.fourier or self.harmonics)

    def describes(self, period: int) -> bool:
        """Whether there are seasonal terms for this period, or for the year that it rounds."""
        cycles = [self.cycle or period] * bool(self.fourier) + [h.cycle for h in self.harmonics]
        return self.dummies or any(abs(cycle - period) < 0.5 for cycle in cycles)

    @property
    def may_enter_variance(self) -> list[str]:
        """The names of the events, and of the columns that have no transfer function."""
        transferred = {each.column for each in self.transfers}
        return [*(x for x in self.columns if x not in transferred), *map(str, self.events)]

    @property
    def titles(self) -> list[str]:
        parts = [("linear", "quadratic", "cubic")[self.trend - 1] + " trend"] if self.trend else []
        parts += ["seasonal dummies"] if self.dummies else []
        parts += [counted(self.fourier, "Fourier pair")] if self.fourier else []
        parts += season_titles(Counter(harmonic.cycle for harmonic in self.harmonics))
        parts += self.calendar.titles if self.effects else []
        events = list(map(str, self.events))
        parts += events if len(events) < 3 else [f"{len(events)} events"]
        acting = {each.column: str(each).replace(": ", " with ") for each in self.transfers}
        parts += [acting.get(name, name) for name in self.columns]
        places = {name: f"{name} {ENTERS[place]}" for name, place in self.enters}
        return [places.get(part, part) for part in parts]


def parse_enters(given: Any) -> tuple[tuple[str, str], ...]:
    """The terms that enter the variance, each with "variance" or "both"; from "vix: variance"."""
    places = {name: one_of("enters", place, tuple(ENTERS)) for name, place in entries_of(given)}
    return tuple((name, place) for name, place in places.items() if place != "mean")


def season_titles(cycles: Collection[float]) -> list[str]:
    """A label for seasons of these lengths, in a list that is empty if there are none."""
    return (
        [f"season{'s' * (len(cycles) > 1)} of {listed(map(length_text, cycles))}"] if cycles else []
    )


class Regressors:
    """The values of `terms` over a series, and beyond its end."""

    def __init__(
        self, terms: Terms, series: pd.Series, period: int, table: pd.DataFrame | None
    ) -> None:
        """`table` is on the series' calendar; its rows after the series are future values."""
        self._terms, self._period, self._index = terms, period, series.index
        self.cycle = terms.cycle or (exact_cycle(series.index, period) if terms.fourier else period)
        self._check_seasonal_terms()
        self._first_season = _season_of_first_date(series.index, period)
        self.table = table
        self._past = self.future = np.empty((0, 0))
        if terms.columns:
            assert table is not None
            table = table[list(terms.columns)]
            # Where the series is missing too, any value will do.
            self._past = table.reindex(series.index).ffill().bfill().to_numpy()
            self.future = table[table.index > series.index[-1]].to_numpy()
        self._positions = {event: event_position(event, series) for event in terms.events}
        self.dropped: tuple[str, ...] = ()  # the terms that this sample cannot support
        self._values = self._columns(self._past, 0)
        if len(self.names) > limits.MAX_REGRESSORS:
            raise InputError(
                f"That makes {len(self.names)} regressors, over the limit of "
                f"{limits.MAX_REGRESSORS}: "
                "use a few Fourier terms in place of dummies, or fewer columns.",
                "fourier",
            )

    @property
    def names(self) -> list[str]:
        """The names of the terms in the mean."""
        return [name for name in self._values if name not in (*self.dropped, *self._variance_only)]

    @property
    def _variance_only(self) -> list[str]:
        return [name for name, place in self._terms.enters if place == "variance"]

    @property
    def variance_names(self) -> list[str]:
        """The names of the terms in the variance equation, of those that this series has."""
        return [x for x, _ in self._terms.enters if x in self._values and x not in self.dropped]

    @property
    def decays(self) -> dict[str, float]:
        """Each decay by its name. Its column's coefficient is only a step from there."""
        return {x.decay_name: x.decay_so_far for x in self._terms.transfers if x.has_decay}

    @property
    def are_many(self) -> bool:
        """Whether they are so many that repeated fits would be slow."""
        return len(self.names) > limits.MANY_TERMS

    @property
    def events(self) -> dict[Event, int]:
        """The position of each event that is in the mean."""
        absent = (*self.dropped, *self._variance_only)
        return {e: at for e, at in self._positions.items() if str(e) not in absent}

    @property
    def chosen_names(self) -> list[str]:
        """The names of the terms that were chosen from the data, and not asked for one by one."""
        waves = [h.name(wave) for h in self._terms.harmonics for wave in h.waves(np.zeros(0))]
        return waves + [self._effect_name(effect) for effect in self._terms.effects]

    @property
    def groups(self) -> dict[str, tuple[str, float]]:
        """The title of each term's kind and its cycle, or 0; but for the trend and the shifts."""
        terms, found = self._terms, {}
        for harmonic in (
            *terms.harmonics,
            *(Harmonic(self.cycle, k + 1) for k in range(terms.fourier)),
        ):
            for wave in ("sin", "cos"):
                name = harmonic.name(wave) if terms.harmonics else f"{wave}{harmonic.k}"
                found[name] = f"Season of {length_text(harmonic.cycle)}", harmonic.cycle
        found |= {self._effect_name(effect): ("Calendar", 0.0) for effect in terms.effects}
        found |= {str(event): ("Events", 0.0) for event in terms.events if event.kind != LS}
        own = self._made(0)
        return found | {name: ("Regressors", 0.0) for name in self.names if name not in own}

    def without(self, names: Collection[str]) -> "Regressors":
        """The same terms, less those named."""
        fewer = copy.copy(self)
        fewer.dropped = (*self.dropped, *names)
        return fewer

    @property
    def latest(self) -> Floats:
        """The regressor columns' last values."""
        return self._past[-1] if self._terms.columns else np.zeros(0)

    def matrix(self, horizon: int = 0, future: Any = None, of_variance: bool = False) -> Floats:
        """The design matrix over the series and `horizon` more steps, a column for each name.

        `future` replaces the regressor columns' own future values.
        """
        table = self._past
        if horizon and self._terms.columns:
            table = np.vstack([table, self._ahead(horizon, future)])
        elif future is not None and horizon:
            raise InputError("The model has no regressors: leave the future values out.", "future")
        values = self._columns(table, horizon) if horizon else self._values
        columns = [values[name] for name in (self.variance_names if of_variance else self.names)]
        return np.array(columns, float).reshape(len(columns), len(self._index) + horizon).T

    def own_columns(self, horizon: int) -> dict[str, Floats]:
        """The terms that are made here, and not given as columns, over `horizon` more steps."""
        columns = self._made(horizon)
        return {name: columns[name] for name in columns if name not in self.dropped}

    def times(self, horizon: int = 0) -> pd.Index:
        """The series' index, and `horizon` more steps."""
        return self._index.append(future_index(self._index, horizon)) if horizon else self._index

    def _made(self, horizon: int) -> dict[str, Floats]:
        terms, t = self._terms, np.arange(1.0, len(self._index) + horizon + 1)
        columns = {f"trend{k if k > 1 else ''}": t**k for k in range(1, terms.trend + 1)}
        for season in range(1, self._period) if terms.dummies else ():
            columns[f"season{season + 1}"] = (t - 1 + self._first_season) % self._period == season
        for k in range(1, terms.fourier + 1):
            columns |= {f"{wave}{k}": x for wave, x in Harmonic(self.cycle, k).waves(t).items()}
        steps = calendar_steps(self.times(horizon)) if terms.harmonics else t
        for harmonic in terms.harmonics:
            columns |= {harmonic.name(wave): x for wave, x in harmonic.waves(steps).items()}
        if terms.effects:
            calendar = terms.calendar.on(self.times(horizon))
            columns |= {self._effect_name(e): calendar.values(e) for e in terms.effects}
        for event, position in self._positions.items():
            columns[str(event)] = event_path(event.kind, position, len(t))
        return columns

    def _columns(self, table: Floats, horizon: int) -> dict[str, Floats]:
        columns = self._made(horizon)
        transfers = {each.column: each for each in self._terms.transfers}
        for name, values in zip(self._terms.columns, table.T, strict=True):
            if name in transfers:
                columns |= transfers[name].columns(values)
                continue
            is_taken = _TAKEN_NAMES.fullmatch(name) or name in columns
            columns[f"{name} (column)" if is_taken else name] = values
        return columns

    def _effect_name(self, effect: Effect) -> str:
        name = str(effect)
        is_taken = _TAKEN_NAMES.fullmatch(name) or name in map(str, self._terms.events)
        return f"{name} (day)" if is_taken else name

    def _ahead(self, horizon: int, future: Any) -> Floats:
        names, values = self._terms.columns, self.future
        delays = {each.column: each.delay for each in self._terms.transfers}
        needed = np.array([max(horizon - delays.get(name, 0), 0) for name in names])
        if future is not None:
            values = _named(align_future(future, self._index, max(int(needed.max()), 1)), names)
        known = np.isfinite(values[:horizon]).cumprod(axis=0).sum(axis=0)
        if (known < needed).any():
            at = int((known - needed).argmin())
            raise InputError(
                f"{quoted(names[at])} has {counted(int(known[at]), 'future value')} and the "
                f"forecast needs {needed[at]}: supply more, or shorten the horizon.",
                "future",
            )
        # Values that a delay keeps from acting within the horizon may be anything.
        padded = np.vstack([values[:horizon], np.zeros((horizon, len(names)))])
        return np.nan_to_num(padded[:horizon])

    def _check_seasonal_terms(self) -> None:
        terms = self._terms
        if (terms.dummies and self._period < 2) or (terms.fourier and self.cycle < 2):
            raise InputError("Seasonal dummies and Fourier terms need a period: set it.", "period")
        if 2 * terms.fourier > self.cycle:
            raise InputError(
                f"A cycle of {self.cycle:g} has room for "
                f"{counted(int(self.cycle // 2), 'Fourier pair')}: use fewer.",
                "fourier",
            )


def event_position(event: Event, series: pd.Series) -> int:
    """Where an event falls in a series. Raises `InputError` if nothing there can show it."""
    position = event.position(series.index)
    observed = ~np.isnan(series.to_numpy())
    if event.kind == LS and not observed[:position].any():
        problem = "has no value before it to shift from: give it a later date"
    elif not observed[position : position + 1 if event.kind == AO else None].any():
        problem = "falls where the series has no value: correct its date"
    else:
        return position
    raise InputError(f"The event {quoted(event)} {problem}, or remove it.", "events")


def events_within(series: pd.Series, events: tuple[Event, ...]) -> tuple[Event, ...]:
    """Those of the events that the series can show."""
    within = []
    for event in events:
        with suppress(InputError):
            event_position(event, series)
            within.append(event)
    return tuple(within)


def _season_of_first_date(index: pd.Index, period: int) -> int:
    """The first date's season, from 0 for January, Q1, Monday or midnight; otherwise 0."""
    calendar, own_period = frequency(index)
    if period != own_period:
        return 0
    if schedule_of(index):
        return 0
    date = getattr(index[0], "start_time", index[0])
    if calendar in ("monthly", "quarterly", "half-yearly"):
        return int((date.month - 1) * period // 12)
    return {"daily": date.weekday(), "hourly": date.hour}.get(calendar, 0) if period > 1 else 0


def without_unexplained(series: pd.Series, table: pd.DataFrame) -> tuple[pd.Series, str]:
    """The series with a gap wherever a regressor is blank, and a sentence on that if any is.

    Raises `InputError` if that would cost over a fifth of the values.
    """
    lacking = table.reindex(series.index).isna().to_numpy() & series.notna().to_numpy()[:, None]
    rows = lacking.any(axis=1)
    if not rows.any():
        return series, ""
    names = listed(map(quoted, table.columns[lacking.any(axis=0)][:4]), "or")
    cause = (
        f"There is no value of {names} in {counted(int(rows.sum()), 'row')}, the first at "
        f"{place(series.index, int(rows.argmax()))}"
    )
    if rows.sum() > _MOST_UNEXPLAINED * series.count():
        raise InputError(f"{cause}: fill them in, or narrow the range.", "regressors")
    return series.mask(rows), f"{cause}, so the series counts as missing there."


def _named(frame: pd.DataFrame, names: Sequence[str]) -> Floats:
    if set(names) <= set(frame.columns):
        return frame[list(names)].to_numpy()
    if list(frame.columns) != [f"x{j + 1}" for j in range(len(names))]:
        raise InputError(
            f"The future values do not match: name them {listed(map(quoted, names))}.",
            "future",
        )
    return frame.to_numpy()
