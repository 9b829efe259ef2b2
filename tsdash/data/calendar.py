"""Puts observations on a regular calendar, and says what that calendar is."""

from typing import Any, TypeVar

import numpy as np
import pandas as pd

from tsdash.base import limits
from tsdash.base.errors import InputError
from tsdash.base.words import counted
from tsdash.data.clock_changes import as_local_days
from tsdash.data.schedule import Schedule, days_and_clocks, in_zone, schedule_of

Data = TypeVar("Data", pd.Series, pd.DataFrame)

_DAY = pd.Timedelta(days=1)
_LONGEST_HOLIDAY = 7  # working days; a longer absence is a gap
# A step's length in days (lowest, highest), its name, and the seasonal period that goes with it.
_STEPS = (
    (364, 367, "yearly", 1),
    (180, 185, "half-yearly", 2),
    (88, 93, "quarterly", 4),
    (27, 32, "monthly", 12),
    (13.9, 14.1, "fortnightly", 26),
    (6.9, 7.1, "weekly", 52),
    (0.95, 1.05, "daily", 7),
    (0.0416, 0.0417, "hourly", 24),
)
# A unit in seconds, its name, and the cycles that may serve as the season, by preference.
_PARTS_OF_A_DAY = (
    (3600, "hour", (86_400,)),
    (60, "minute", (86_400, 3600)),
    (1, "second", (3600, 60)),
)


class Uneven(InputError):
    """The error for dates that repeat or are not evenly spaced."""

    def __init__(self, message: str, about: str = "data") -> None:
        super().__init__(message, about)
        self.cause = message.rpartition(": ")[0]


def on_calendar(series: pd.Series) -> pd.Series:
    """Sort by time and turn absent dates into gaps. Dates a month or more apart become periods."""
    if series.index.has_duplicates:
        repeated = _as_written(series.index[series.index.duplicated()][0], series.index)
        raise Uneven(f"{repeated} appears more than once: keep one row for each date.")
    series = series.sort_index()
    if len(series) < 3:
        return series
    if isinstance(series.index, pd.DatetimeIndex):
        series = without_closed_times(series.set_axis(_as_periods(as_local_days(series.index))))
    schedule = schedule_of(series.index)
    return series.reindex(_scheduled(series.index, schedule) if schedule else _filled(series.index))


def without_closed_times(series: pd.Series) -> pd.Series:
    """The series less the blank rows outside its values' schedule, such as weekends or nights."""
    known = series.notna().to_numpy()
    schedule = None if known.all() else schedule_of(series.index[known])
    return series[known | schedule.is_open(series.index)] if schedule else series


def _as_written(date: object, index: pd.Index) -> str:
    """A date's label, as a month or a quarter if the index's dates are that far apart."""
    if not isinstance(index, pd.DatetimeIndex):
        return label(date)
    distinct = index.unique().sort_values()
    return label((_as_periods(distinct) if len(distinct) > 1 else distinct)[distinct.get_loc(date)])


def _as_periods(index: pd.DatetimeIndex) -> pd.Index:
    if np.diff(index.values).min() < np.timedelta64(25, "D"):
        return index
    months = index.tz_localize(None).to_period("M")
    if months.has_duplicates:
        return index
    step = int(np.gcd.reduce(np.diff(_ticks(months))))
    return months.asfreq({3: "Q", 12: "Y"}.get(step, "M"))


def _scheduled(index: pd.DatetimeIndex, schedule: Schedule) -> pd.Index:
    """The index with its absent times added, but for the days of a holiday in a working week."""
    steps = schedule.steps(index)
    if steps[-1] - steps[0] >= 2 * len(index):
        raise _irregular(index, int(np.argmax(np.diff(steps))))
    times = schedule.spanning(index)
    if schedule.days < 7:
        days, present = days_and_clocks(times)[0], np.unique(days_and_clocks(index)[0])
        absent = np.busday_count(present[:-1] + 1, present[1:], schedule.weekmask)
        following = present.searchsorted(days)
        times = times[(present[following] == days) | (absent[following - 1] > _LONGEST_HOLIDAY)]
    gaps = times.difference(index)
    return index.union(gaps) if len(gaps) else index


def with_all_working_days(series: pd.Series) -> pd.Series:
    """The series on every time of its schedule, so that holidays become gaps."""
    schedule = schedule_of(series.index)
    return (
        series.reindex(schedule.spanning(series.index).union(series.index)) if schedule else series
    )


def _ticks(index: pd.Index) -> np.ndarray:
    return index.astype("int64").to_numpy()


def _filled(index: pd.Index) -> pd.Index:
    if getattr(index, "tz", None) and np.ptp(days_and_clocks(index)[1]) == 0:
        # Days are even by the local clock, though one of them has 23 hours.
        local = _filled(index.tz_localize(None))
        return pd.DatetimeIndex(in_zone(local, index.tz), freq="infer")
    steps = np.diff(_ticks(index))
    step = int(steps.min())
    length = int(steps.sum()) // step + 1
    if (steps % step).any() or length > 2 * len(index):
        raise _irregular(index, int(np.argmax(steps != np.median(steps))))
    if isinstance(index, pd.DatetimeIndex):
        spacing = pd.Timedelta(step, index.unit)
        return pd.date_range(index[0], periods=length, freq=spacing, name=index.name)
    if isinstance(index, pd.PeriodIndex):
        ordinals = index[0].ordinal + step * np.arange(length)
        return pd.PeriodIndex.from_ordinals(ordinals, freq=index.freq, name=index.name)
    return pd.RangeIndex(index[0], index[-1] + 1, step, name=index.name)


def _irregular(index: pd.Index, at: int) -> Uneven:
    return Uneven(
        f"The dates are not evenly spaced ({label(index[at])} is followed by "
        f"{label(index[at + 1])}): correct them, or drop them to take the rows as equal steps."
    )


def future_index(index: pd.Index, horizon: int) -> pd.Index:
    """The next `horizon` dates. Closed days and hours are skipped; holidays are not known."""
    if len(index) == 1:  # it shows no step, so a day or one unit is taken
        unit = _DAY if isinstance(index, pd.DatetimeIndex) else 1
        index = index.insert(0, index[0] - unit)
    if isinstance(index, pd.DatetimeIndex):
        if not index.freq and (schedule := schedule_of(index)):
            return schedule.after(index, horizon)
        step: Any = index.freq or index[-1] - index[-2]
        return pd.date_range(index[-1], periods=horizon + 1, freq=step, name=index.name)[1:]
    before, last = _ticks(index[-2:])
    ticks = last + (last - before) * np.arange(1, horizon + 1)
    if isinstance(index, pd.PeriodIndex):
        return pd.PeriodIndex.from_ordinals(ticks, freq=index.freq, name=index.name)
    return pd.Index(ticks, name=index.name)


def frequency(index: pd.Index) -> tuple[str, int]:
    """The calendar's name and its seasonal period, which is 1 if it has none."""
    if len(index) < 2 or not isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return "undated", 1
    if schedule := schedule_of(index):
        if schedule.is_daily:
            return "business-daily", schedule.period
        return _named(np.diff(schedule.clocks).min() / 86_400e6)[0], schedule.period
    first, second = (getattr(date, "start_time", date) for date in index[:2])
    days = (second - first) / _DAY
    return ("intraday", 1) if days < 0.9 and index.freq is None else _named(days)


def _named(days: float) -> tuple[str, int]:
    """The name and the period of the calendar whose steps are so many days long."""
    for lowest, highest, name, period in _STEPS:
        if lowest <= days <= highest:
            return name, period
    seconds = round(86_400 * days)
    for length, name, cycles in _PARTS_OF_A_DAY:
        if 0 < seconds < 86_400 and not seconds % length:
            counts = (cycle // seconds for cycle in cycles if not cycle % seconds)
            period = next((count for count in counts if count <= limits.MAX_PERIOD), 1)
            return f"every {counted(seconds // length, name).removeprefix('1 ')}", period
    return "evenly spaced", 1


def label(date: object) -> str:
    """One index value as people write it."""
    return str(date).removesuffix(" 00:00:00")


def time_phrase(date: object) -> str:
    """A date's label for use in a sentence; an undated index value becomes "step 12"."""
    return label(date) if isinstance(date, pd.Period | pd.Timestamp) else f"step {date}"


def describe(series: pd.Series) -> str:
    """A one-line summary, such as "114 values, quarterly, 1945Q1 to 1974Q4, 6 missing"."""
    name, missing = frequency(series.index)[0], int(series.isna().sum())
    parts = [counted(len(series) - missing, "value"), name]
    if schedule := schedule_of(series.index):
        parts += schedule.phrases
    if name != "undated":
        parts.append(f"{label(series.index[0])} to {label(series.index[-1])}")
    if missing:
        parts.append(f"{missing:,} missing")
    return ", ".join(parts)


def day_spans(index: pd.Index) -> tuple[pd.DatetimeIndex, pd.DatetimeIndex]:
    """The first and the last day that each value of a dated index stands for.

    A week that is dated on a Monday starts on it, and any other ends on its date.
    """
    name = frequency(index)[0]
    if isinstance(index, pd.DatetimeIndex):
        index = index.tz_localize(None)
        if unit := {"yearly": "Y", "quarterly": "Q", "monthly": "M"}.get(name):
            index = index.to_period(unit)
    if isinstance(index, pd.PeriodIndex):
        return index.start_time.normalize(), index.end_time.normalize()
    days = index.normalize()
    rest = {"weekly": 6, "fortnightly": 13}.get(name, 0) * _DAY
    return (days, days + rest) if days[0].day_of_week == 0 else (days - rest, days)


def steps_per_day(index: pd.Index) -> float:
    """How many steps of an evenly spaced, dated index make a day; 0 for uneven times of day."""
    if schedule := schedule_of(index):
        return float(len(schedule.clocks))
    if frequency(index)[0] == "intraday":
        return 0.0
    first, second = (getattr(date, "start_time", date).tz_localize(None) for date in index[:2])
    return 24.0 if frequency(index)[0] == "hourly" else _DAY / (second - first)


def days_per_week(index: pd.Index) -> int:
    """How many days of the week the series has values on."""
    schedule = schedule_of(index)
    return schedule.days if schedule else 7
