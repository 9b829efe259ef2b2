"""Selects a range of a series by its first and last dates."""

import pandas as pd

from tsdash.base.errors import InputError, quoted
from tsdash.data.calendar import Data, label


def within(series: Data, start: str | None, end: str | None) -> Data:
    """The part of a series from `start` to `end` inclusive; an end of 1958 takes in December."""
    times = series.index
    if isinstance(times, pd.PeriodIndex):
        times = times.to_timestamp()
    if getattr(times, "tz", None):
        times = times.tz_localize(None)
    first = 0 if start is None else times.searchsorted(_limits(start, series.index, "start")[0])
    last = len(times)
    if end is not None:
        last = times.searchsorted(_limits(end, series.index, "end")[1], side="right")
    if 0 < last <= first < len(times):
        raise InputError("The range ends before it starts: swap its two ends.", "start")
    if first >= last and len(times):
        raise InputError(
            f"The range holds no values: keep it between {label(series.index[0])} and "
            f"{label(series.index[-1])}.",
            "start",
        )
    return series.iloc[first:last]


def _limits(text: str, index: pd.Index, name: str) -> tuple[object, object]:
    try:
        if not isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
            return int(text[:15]), int(text[:15])
        if text[:4].isdigit():  # year first, so that day and month cannot be mistaken
            period = pd.Period(text)
            return period.start_time, period.end_time.floor("s")
    except (ValueError, OverflowError):
        pass
    raise InputError(
        f"The range's {name} cannot be {quoted(text)}: write it like {label(index[0])}.", name
    )
