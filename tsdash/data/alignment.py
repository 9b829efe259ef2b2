"""Matches regressors, past and future, to the calendar of a series."""

from typing import Any

import numpy as np
import pandas as pd

from tsdash.base.errors import InputError
from tsdash.data.calendar import (
    frequency,
    future_index,
    label,
)
from tsdash.data.clock_changes import repeated_hours
from tsdash.data.index_times import times_in
from tsdash.data.schedule import in_zone, schedule_of
from tsdash.data.series import as_columns, one_column, regular_series

_PERIODS = {"yearly": "Y", "quarterly": "Q", "monthly": "M"}
_DATED = pd.DatetimeIndex | pd.PeriodIndex


def align_regressors(data: Any, y: Any) -> pd.DataFrame:
    """Regressors on the calendar of `as_series(y)`; rows after its end are future values.

    They are matched by date if both have dates or years, and otherwise row by row.
    """
    frame, own, calendar = as_columns(data), one_column(y).index, regular_series(y).index
    if (times := _times_like(frame.index, calendar)) is not None:
        frame = frame.set_axis(times).sort_index()
        frame = frame.groupby(level=0).mean() if repeated_hours(frame.index) else frame
        if frame.index.has_duplicates or not calendar.isin(frame.index).any():
            raise InputError(
                "The regressors' dates do not match the series': give them the same calendar.",
                "regressors",
            )
        is_closed = (frame.index > calendar[-1]) & ~frame.index.isin(
            future_index(calendar, len(frame))
        )
        return frame[~is_closed] if schedule_of(calendar) else frame
    if len(frame) < len(own):
        raise InputError(
            f"The regressors have {len(frame)} rows and the series has {len(own)}: "
            "give one row for each value.",
            "regressors",
        )
    rows = regular_series(pd.Series(np.arange(float(len(own))), own))
    past = frame.reset_index(drop=True).reindex(rows // 1).set_axis(rows.index)
    future = frame.iloc[len(own) :]
    return pd.concat([past, future.set_axis(future_index(calendar, len(future)))])


def align_future(data: Any, calendar: pd.Index, horizon: int) -> pd.DataFrame:
    """The regressors' values for the steps after `calendar`: by date if they have dates."""
    frame = as_columns(data)
    times = _times_like(frame.index, calendar)
    if times is None:
        return frame
    ahead = future_index(calendar, horizon)
    if times.has_duplicates or not ahead.isin(times).all():
        fault = (
            f"two rows for {label(times[times.duplicated()][0])}"
            if times.has_duplicates
            else f"no row for {label(ahead[~ahead.isin(times)][0])}"
        )
        raise InputError(
            f"The future values have {fault}: give one for each date from {label(ahead[0])} to "
            f"{label(ahead[-1])}.",
            "future",
        )
    return frame.set_axis(times).reindex(ahead)


def _times_like(index: pd.Index, calendar: pd.Index) -> pd.Index | None:
    """The index's times in the calendar's own form; None unless both hold dates or years."""
    if not len(calendar) or (own := times_in(calendar)) is None:
        return None
    times = times_in(index)
    if times is None or (
        isinstance(times, _DATED) != isinstance(own, _DATED) and not _is_yearly(own)
    ):
        return None
    if not isinstance(calendar, _DATED):
        return times.year if isinstance(times, _DATED) else times
    if not isinstance(times, _DATED):
        times = pd.PeriodIndex(times.astype(str), freq="Y")
    if isinstance(calendar, pd.PeriodIndex):
        is_stamped = isinstance(times, pd.DatetimeIndex)
        return times.tz_localize(None).to_period(calendar.freq) if is_stamped else times
    if unit := _PERIODS.get(frequency(calendar)[0]):  # a month may go by its first day or its last
        stamps = calendar.append(future_index(calendar, len(times)))
        periods = (
            times if isinstance(times, pd.PeriodIndex) else times.tz_localize(None).to_period(unit)
        )
        at = stamps.tz_localize(None).to_period(unit).get_indexer(periods)
        return stamps[at].where(at >= 0, in_zone(periods.to_timestamp(), calendar.tz))
    times = times.to_timestamp() if isinstance(times, pd.PeriodIndex) else times
    if times.tz and calendar.tz:
        return times.tz_convert(calendar.tz)
    return in_zone(times.tz_localize(None), calendar.tz)


def _is_yearly(times: pd.Index) -> bool:
    """Whether the times are years for certain; whole numbers could as well count rows."""
    return isinstance(times, _DATED) and frequency(times)[0] == "yearly"
