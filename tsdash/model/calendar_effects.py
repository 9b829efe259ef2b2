"""Holidays, a person's own special days, trading days and Easter, as regression terms."""

import datetime
import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsdash.base import limits
from tsdash.base.errors import InputError, quoted
from tsdash.data.calendar import day_spans
from tsdash.data.places import days_in_lieu, easter_sundays, holiday_dates, weekmask
from tsdash.data.schedule import schedule_of
from tsdash.numerics.compiler import Floats

TRADING_DAYS, WORKING_DAYS, LEAP_YEAR = "trading days", "working days", "leap year"
# Corrections that all holidays share: a day off changes less when it is a day off anyway.
ON_WEEKEND, IN_LIEU = "holiday on a weekend", "day off in lieu"
WEEKDAYS = ("Mondays", "Tuesdays", "Wednesdays", "Thursdays", "Fridays", "Saturdays")
EASTERS = {f"Easter[{days}]": days for days in (1, 8, 15)}
_UNNAMED = "special day"
_ENTRY = re.compile(r"(\d{4}-\d\d?-\d\d?)(?:[T ]00:00:00)?(?:[\s,:]+(.*))?", re.ASCII)


class SpecialDay(NamedTuple):
    """A date of a person's own. The dates of one name share one effect."""

    date: datetime.date
    name: str

    def __str__(self) -> str:
        return f"{self.date} {self.name}".removesuffix(f" {_UNNAMED}")


def parse_special_days(given: Any) -> tuple[SpecialDay, ...]:
    """Dates from a list or a text, each with an optional name after it; or from {name: dates}."""
    if isinstance(given, Mapping):
        found = [
            SpecialDay(day.date, _clean(name))
            for name, dates in given.items()
            for day in parse_special_days(dates)
        ]
    else:
        entries = given if pd.api.types.is_list_like(given) else [] if given is None else [given]
        texts = (re.split(r"[;\r\n]|[,\s](?=\d{4}-\d)", str(entry)) for entry in entries)
        found = [
            _special_day(text.strip(" ,\t")) for each in texts for text in each if text.strip()
        ]
    if len(found) > limits.MAX_SPECIAL_DAYS:
        raise InputError(
            f"There are over {limits.MAX_SPECIAL_DAYS} special days: give them as a regressor.",
            "special_days",
        )
    return tuple(dict.fromkeys(found))


def _special_day(text: str) -> SpecialDay:
    if found := _ENTRY.fullmatch(text):
        try:
            return SpecialDay(datetime.date(*map(int, found[1].split("-"))), _clean(found[2] or ""))
        except ValueError:
            pass
    raise InputError(
        f"{quoted(text)} is not a special day: write its date year first, like "
        "2024-11-29 Black Friday.",
        "special_days",
    )


def _clean(name: object) -> str:
    printable = "".join(c if c.isprintable() and c != ";" else " " for c in str(name))
    return " ".join(printable.split())[:40].strip() or _UNNAMED


class Effect(NamedTuple):
    """One calendar term. A holiday's `offset` moves it by that many days, or weeks."""

    source: str
    offset: int = 0

    def __str__(self) -> str:
        return f"{self.source} {self.offset:+d}" if self.offset else self.source


@dataclass(frozen=True)
class Calendar:
    """A place's holidays and a person's own special days."""

    country: str = ""
    special_days: tuple[SpecialDay, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.country or self.special_days)

    @property
    def titles(self) -> list[str]:
        return [f"{self.country} calendar"] * bool(self.country) + ["special days"] * bool(
            self.special_days
        )

    @property
    def own_names(self) -> set[str]:
        return {day.name for day in self.special_days}

    def on(self, index: pd.Index) -> "DatedCalendar":
        if not isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
            raise InputError(
                "Holidays need dates, and this series has none: bring a column of dates, or "
                "leave out the country and the special days.",
                "country",
            )
        return DatedCalendar(self, index)


class DatedCalendar:
    """A calendar over the days that the values of a series stand for."""

    def __init__(self, calendar: Calendar, index: pd.Index) -> None:
        self._country, self._schedule = calendar.country, schedule_of(index)
        self._first, self._last = (
            ends.to_numpy().astype("datetime64[D]") for ends in day_spans(index)
        )
        self._years = (index[0].year - 1, index[-1].year + 1)
        self.dates = _dates_by_name(calendar, *self._years)
        self.step_days = int((self._last - self._first).astype(int).max()) + 1

    def values(self, effect: Effect) -> Floats:
        """The term at each value. For a holiday it is how many of its dates the value takes in.

        With w weekdays and e weekend days, trading days are w - 2.5 e, and working days count a
        holiday as weekend; Mondays are their number less that of Sundays; Easter[n] is the share of
        the n days before Easter Sunday. These are the definitions of X-13 and TRAMO.
        """
        source = effect.source
        if source in self.dates:
            own = self.dates[source]
            moved = self._moved(own, effect.offset)
            # A day in lieu is the holiday itself, and not the day beside it.
            return self._count(moved[~np.isin(moved, own)] if effect.offset else moved)
        if source == IN_LIEU:
            return self._count(days_in_lieu(self._country, *self._years))
        if source == ON_WEEKEND:
            days = self._public_holidays()
            return self._count(days[~np.is_busday(days, weekmask(self._country))])
        if source in EASTERS:
            before = np.arange(1, EASTERS[source] + 1)
            days = easter_sundays(self._country, *self._years)[:, None] - before
            return self._count(np.sort(days.ravel())) / len(before)
        if source in WEEKDAYS:
            return self._days_of(source[:3]) - self._days_of("Sun")
        if source == LEAP_YEAR:
            marches = np.arange(self._years[0], self._years[1] + 1) - 1970
            marches = (marches.astype("datetime64[Y]") + np.timedelta64(2, "M")).astype("<M8[D]")
            is_leap = pd.DatetimeIndex(marches).is_leap_year
            return self._count(marches[is_leap] - 1) - self._count(marches - 1) / 4
        mask = weekmask(self._country)
        off = self._public_holidays() if source == WORKING_DAYS else ()
        worked, week = self._days_of(mask, off), sum(mask)
        return worked - week / max(7 - week, 1) * (self._days_of("1111111") - worked)

    def _public_holidays(self) -> np.ndarray:
        by_name = holiday_dates(self._country, *self._years)
        return np.unique(np.concatenate([self._first[:0], *by_name.values()]))

    def _days_of(self, mask: Any, holidays: Any = ()) -> Floats:
        return np.busday_count(self._first, self._last + 1, mask, holidays).astype(float)

    def _count(self, dates: np.ndarray) -> Floats:
        return (dates.searchsorted(self._last, "right") - dates.searchsorted(self._first)) * 1.0

    def _moved(self, dates: np.ndarray, offset: int) -> np.ndarray:
        if offset and self._schedule:
            roll: Any = "forward" if offset < 0 else "backward"
            return np.busday_offset(dates, offset, roll, self._schedule.weekmask)
        return dates + offset * self.step_days


@lru_cache(64)
def _dates_by_name(calendar: Calendar, first_year: int, last_year: int) -> dict[str, np.ndarray]:
    dates: dict[str, list[Any]] = defaultdict(list)
    for day in calendar.special_days:
        dates[day.name].append(day.date)
    if calendar.country:
        for name, days in holiday_dates(calendar.country, first_year, last_year).items():
            dates[name].extend(days)
    return {name: np.unique(np.array(days, "datetime64[D]")) for name, days in dates.items()}
