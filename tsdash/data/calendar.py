"""Puts observations on a regular calendar, and says what that calendar is."""

from typing import Any, TypeVar

import numpy as np
import pandas as pd

from tsdash.base import limits
from tsdash.base.errors import InputError
from tsdash.base.words import counted

Data = TypeVar("Data", pd.Series, pd.DataFrame)

_DAY = pd.Timedelta(days=1)
_LONGEST_HOLIDAY = 7  # weekdays; a longer absence is a gap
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


def on_calendar(data: Data) -> Data:
    """Sort by time and turn absent dates into gaps. Dates a month or more apart become periods."""
    if data.index.has_duplicates:
        repeated = _as_written(data.index[data.index.duplicated()][0], data.index)
        raise Uneven(f"{repeated} appears more than once: keep one row for each date.")
    data = data.sort_index()
    index = data.index
    if len(index) < 3:
        return data
    if isinstance(index, pd.DatetimeIndex):
        index = _as_periods(index)
        data = data.set_axis(index)
    if isinstance(index, pd.DatetimeIndex) and _is_business_daily(index):
        return data.reindex(_with_long_absences(index))
    return data.reindex(_filled(index))


def _as_written(date: object, index: pd.Index) -> str:
    """A date's label, as a month or a quarter if the index's dates are that far apart."""
    if not isinstance(index, pd.DatetimeIndex):
        return label(date)
    distinct = index.unique().sort_values()
    return label((_as_periods(distinct) if len(distinct) > 1 else distinct)[distinct.get_loc(date)])


def _as_periods(index: pd.DatetimeIndex) -> pd.Index:
    if (index[1:] - index[:-1]).min() < 25 * _DAY:
        return index
    months = index.tz_localize(None).to_period("M")
    if months.has_duplicates:
        return index
    step = int(np.gcd.reduce(np.diff(_ticks(months))))
    return months.asfreq({3: "Q", 12: "Y"}.get(step, "M"))


def _is_business_daily(index: pd.DatetimeIndex) -> bool:
    if (index.day_of_week > 4).any() or (index[1:] - index[:-1]).min() != _DAY:
        return False
    return (index[-1] - index[0]).days > 4


def _with_long_absences(index: pd.DatetimeIndex) -> pd.Index:
    """The business-day index with the weekdays of any absence longer than a holiday added."""
    days = index.tz_localize(None).to_numpy().astype("datetime64[D]")
    absent = np.busday_count(days[:-1], days[1:]) - 1
    if absent.sum() > len(index):
        raise _irregular(index, int(np.argmax(absent)))
    long = np.flatnonzero(absent > _LONGEST_HOLIDAY)
    gaps = [pd.date_range(index[at], index[at + 1], freq="B")[1:-1] for at in long]
    return index.append(gaps).sort_values().rename(index.name) if gaps else index


def with_all_weekdays(series: pd.Series) -> pd.Series:
    """A business-daily series reindexed on every weekday, so that holidays become gaps."""
    index = series.index
    days = pd.date_range(index[0], index[-1], name=index.name)
    return series.reindex(days[days.day_of_week < 5].union(index))


def _ticks(index: pd.Index) -> np.ndarray:
    return index.astype("int64").to_numpy()


def _filled(index: pd.Index) -> pd.Index:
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
    """The next `horizon` dates. Business days skip weekends; holidays to come are not known."""
    if len(index) == 1:  # it shows no step, so a day or one unit is taken
        unit = _DAY if isinstance(index, pd.DatetimeIndex) else 1
        index = index.insert(0, index[0] - unit)
    if isinstance(index, pd.DatetimeIndex):
        step: Any = index.freq or ("B" if _is_business_daily(index) else index[-1] - index[-2])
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
    if isinstance(index, pd.DatetimeIndex) and _is_business_daily(index):
        return "business-daily", 5
    first, second = (getattr(date, "start_time", date) for date in index[:2])
    days = (second - first) / _DAY
    if days < 0.9 and index.freq is None:
        return "intraday", 1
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
    if frequency(index)[0] == "intraday":
        return 0.0
    first, second = (getattr(date, "start_time", date).tz_localize(None) for date in index[:2])
    return 24.0 if frequency(index)[0] == "hourly" else _DAY / (second - first)
