"""Working weeks and opening hours: calendars that skip some days, or some times of day."""

import calendar
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tsdash.base import limits
from tsdash.base.words import listed

_DAY = 86_400_000_000  # microseconds
_WEEKDAYS, _EVERY_DAY = (True,) * 5 + (False,) * 2, (True,) * 7
_LATEST_DAYS = 182  # these settle the working week, since it can change over the years
_FULL_ENOUGH, _FULL_ENOUGH_WITH_HOLIDAYS = 0.8, 0.6


@dataclass(frozen=True)
class Schedule:
    """The days of the week, and the times on each of them, at which a series has its values."""

    weekmask: tuple[bool, ...]  # from Monday
    clocks: tuple[int, ...]  # microseconds after midnight, by the local clock

    @property
    def is_daily(self) -> bool:
        return len(self.clocks) == 1

    @property
    def days(self) -> int:
        """How many days of the week are open."""
        return sum(self.weekmask)

    @property
    def period(self) -> int:
        """The steps in a week, or with opening hours in a day."""
        return self.days if self.is_daily else len(self.clocks)

    @property
    def phrases(self) -> list[str]:
        """Such as "Monday to Saturday" and "09:00 to 17:00"; none for plain business days."""
        if self.is_daily and self.weekmask == _WEEKDAYS:
            return []
        ends = [f"{pd.Timestamp(self.clocks[at], unit='us'):%H:%M}" for at in (0, -1)]
        return [self._week] * (self.days < 7) + [" to ".join(ends)] * (not self.is_daily)

    @property
    def _week(self) -> str:
        firsts = [day for day in range(7) if self.weekmask[day] and not self.weekmask[day - 1]]
        if len(firsts) != 1 or self.days < 3:
            return listed(calendar.day_name[day] for day in range(7) if self.weekmask[day])
        last = (firsts[0] + self.days - 1) % 7
        return f"{calendar.day_name[firsts[0]]} to {calendar.day_name[last]}"

    def is_open(self, index: pd.DatetimeIndex) -> np.ndarray:
        days, clocks = days_and_clocks(index)
        return np.is_busday(days, self.weekmask) & np.isin(clocks, self.clocks)

    def steps(self, index: pd.DatetimeIndex) -> np.ndarray:
        """Each time in steps since the first day's opening, counting absent days too."""
        days, clocks = days_and_clocks(index)
        whole = np.busday_count(days[0], days, self.weekmask)
        return whole * len(self.clocks) + np.searchsorted(self.clocks, clocks)

    def spanning(self, index: pd.DatetimeIndex) -> pd.DatetimeIndex:
        """Every scheduled time from the index's first to its last."""
        first, last = days_and_clocks(index[[0, -1]])[0]
        times = self._on(first, np.arange(np.busday_count(first, last + 1, self.weekmask)), index)
        return times[(times >= index[0]) & (times <= index[-1])]

    def after(self, index: pd.DatetimeIndex, count: int) -> pd.DatetimeIndex:
        """The next `count` scheduled times."""
        last = days_and_clocks(index[-1:])[0][0]
        times = self._on(last, np.arange(count // len(self.clocks) + 2), index)
        return times[times > index[-1]][:count]

    def before(self, index: pd.DatetimeIndex) -> pd.Timestamp:
        """The scheduled time that precedes the index."""
        times = self._on(days_and_clocks(index[:1])[0][0], np.arange(-1, 1), index)
        return times[times < index[0]][-1]

    def _on(
        self, start: np.datetime64, offsets: np.ndarray, like: pd.DatetimeIndex
    ) -> pd.DatetimeIndex:
        days = np.busday_offset(start, offsets, "forward", self.weekmask)
        times = (days[:, None] + np.array(self.clocks, "timedelta64[us]")).ravel()
        return in_zone(pd.DatetimeIndex(times, name=like.name).as_unit(like.unit), like.tz).unique()


def in_zone(local: pd.DatetimeIndex, zone: object) -> pd.DatetimeIndex:
    """Local times in a zone. One that a clock change skips moves on; of two, the first counts."""
    return local.tz_localize(zone, np.ones(len(local), bool), "shift_forward") if zone else local


def days_and_clocks(index: pd.DatetimeIndex) -> tuple[np.ndarray, np.ndarray]:
    """Each time's local date, and its microseconds after midnight."""
    local = index.tz_localize(None) if index.tz else index
    days, clocks = np.divmod(local.to_numpy().astype("datetime64[us]").view(np.int64), _DAY)
    return days.view("datetime64[D]"), clocks


def schedule_of(index: pd.Index) -> Schedule | None:
    """The schedule of a sorted index; None if it runs round the clock and the week, or has none."""
    if not isinstance(index, pd.DatetimeIndex) or len(index) < 3:
        return None
    if isinstance(index.freq, pd.offsets.Tick | pd.offsets.Day):
        return None
    steps = np.diff(index.asi8)
    if (steps == steps[0]).all():
        return None
    days, clocks = days_and_clocks(index)
    if (clocks == clocks[0]).all():
        weekmask = _working_week(days)
        return Schedule(weekmask, (int(clocks[0]),)) if weekmask else None
    return _opening_hours(np.unique(days), np.sort(pd.unique(clocks)), len(index))


def _working_week(days: np.ndarray) -> tuple[bool, ...] | None:
    """The days of the week that are open, unless all are. A few values on the others are strays."""
    span = int((days[-1] - days[0]).astype(int))
    numbers = days.view(np.int64)
    weekdays, has_neighbours = (numbers + 3) % 7, (np.diff(numbers) == 1).any()
    usual = _WEEKDAYS if span > 4 and has_neighbours and weekdays.max() < 5 else None
    if span < (27 if usual else 13):  # too short to tell closed days from holidays
        return usual
    latest = numbers > numbers[-1] - _LATEST_DAYS
    counts = np.bincount(weekdays[latest], minlength=7)
    is_open = counts > (counts.max() / 3 if span >= 56 else 0)
    least = _FULL_ENOUGH_WITH_HOLIDAYS if has_neighbours else _FULL_ENOUGH
    is_full = counts[is_open].mean() >= least * min(span, _LATEST_DAYS) / 7
    return tuple(is_open.tolist()) if 1 < is_open.sum() < 7 and is_full else usual


def _opening_hours(days: np.ndarray, clocks: np.ndarray, count: int) -> Schedule | None:
    if len(days) < 3 or len(clocks) > limits.MAX_PERIOD:
        return None
    if not _FULL_ENOUGH <= count / (len(days) * len(clocks)) <= 1:
        return None
    weekmask = _working_week(days) or _EVERY_DAY
    is_round_the_clock = len(clocks) * np.diff(clocks).min() == _DAY
    if is_round_the_clock and (all(weekmask) or len(days) < 10):
        return None
    return Schedule(weekmask, tuple(clocks.tolist()))
