"""What the change to and from summer time does to hourly and to daily data."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from tsdash.data.schedule import days_and_clocks, schedule_of

_HOUR = 3_600_000_000  # microseconds
_AUTUMNS = (3, 4, 9, 10, 11)  # the months in which clocks go back, south and north
_EVIDENCE = 15.0  # in log-likelihood


def as_local_days(index: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """Dates in place of local midnights written in UTC, which move by an hour twice a year."""
    if index.tz or np.diff(index.to_numpy()).min() < np.timedelta64(23, "h"):
        return index
    clocks = days_and_clocks(index)[1]
    distinct = np.unique(clocks)
    if len(distinct) != 2 or np.ptp(distinct) not in (_HOUR, 23 * _HOUR):
        return index
    # A change holds for months; times that flip more often are merely uneven.
    if np.count_nonzero(np.diff(clocks)) > 2 + (index[-1] - index[0]).days / 150:
        return index
    is_east = distinct[-1] >= 21 * _HOUR  # then the day began on the evening before
    return (index + pd.Timedelta(hours=6 * int(is_east))).normalize()


def repeated_hours(index: pd.Index) -> int:
    """How many nights repeat an hour as clocks go back; 0 if any time repeats otherwise."""
    if not isinstance(index, pd.DatetimeIndex) or index.tz or index.is_unique:
        return 0
    repeats = index[index.duplicated()]
    late = repeats + pd.Timedelta(hours=1)  # some clocks go back at midnight
    nights = late.floor("h").unique()
    is_change = (late.day_of_week == 6) & (late.hour < 5) & late.month.isin(_AUTUMNS)
    is_sub_daily = len(index) > 2 * index.normalize().nunique()
    is_sound = is_change.all() and repeats.is_unique and nights.year.is_unique and is_sub_daily
    return len(nights) * bool(is_sound)


def follows_local_clock(columns: Iterable[pd.Series], local: pd.Series) -> bool:
    """Whether series on UTC keep to local time, which `local` gives for each time in UTC.

    They do if it shows opening hours, or if means by local time of day fit much better than by
    UTC: the sum over the series of n/2 ln(RSS_UTC / RSS_local) is above 15.
    """
    wall = pd.DatetimeIndex(local)
    if schedule_of(wall.unique().sort_values()) and len(set(wall.time)) < len(
        set(local.index.time)
    ):
        return True
    evidence = 0.0
    for column in columns:
        known = column.dropna().sort_index()
        swings = known - known.rolling("1D", center=True).mean()
        utc, own = (
            ((swings - swings.groupby(days_and_clocks(times)[1]).transform("mean")) ** 2).sum()
            for times in (known.index, pd.DatetimeIndex(local[known.index]))
        )
        if utc > 0:
            evidence += len(known) / 2 * np.log(utc / max(own, 1e-12 * utc))
    return evidence > _EVIDENCE


def changes_near_end(index: pd.Index, before: pd.Timedelta, after: pd.Timedelta) -> bool:
    """Whether an index of times within the day has a zone whose clocks change around its end."""
    if not getattr(index, "tz", None) or len(index) < 2:
        return False
    if index[-1] - index[-2] > pd.Timedelta(hours=1) or schedule_of(index):
        return False
    days = pd.date_range(max(index[-1] - before, index[0]), index[-1] + after, periods=20)
    return len({day.utcoffset() for day in days}) > 1
