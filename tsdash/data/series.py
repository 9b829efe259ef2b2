"""Whatever a program passes as a series, made into a float Series on a regular index."""

from typing import Any

import numpy as np
import pandas as pd

from tsdash.base.errors import InputError, quoted
from tsdash.data.calendar import (
    Data,
    frequency,
    future_index,
    label,
    on_calendar,
    without_closed_times,
)
from tsdash.data.clock_changes import repeated_hours
from tsdash.data.frames import as_pandas, indexed_by_years
from tsdash.data.index_times import times_in
from tsdash.data.sessions import is_intraday
from tsdash.data.weekday_pattern import with_weekdays_in_step

_LARGEST_VALUE = 1e100


def as_series(data: Any) -> pd.Series:
    """The data as a series to model: `regular_series`, with any weekday pattern kept in step."""
    return with_weekdays_in_step(regular_series(data))


def regular_series(data: Any) -> pd.Series:
    """Convert a Series, one-column DataFrame, array or list to floats on a regular index.

    NaN and None are missing values.
    """
    return _bounded(_regular(_numeric(one_column(data))))


def one_column(data: Any) -> pd.Series:
    """The data as a Series in its own order, with its index as times if it holds any."""
    data = as_pandas(data)
    if isinstance(data, pd.DataFrame) and data.shape[1] == 2:
        data = indexed_by_years(data)
    if isinstance(data, pd.DataFrame) and data.shape[1] == 1:
        data = data.iloc[:, 0]
    return with_times(data) if isinstance(data, pd.Series) else _from_sequence(data)


def with_times(data: Data) -> Data:
    """The data with its index as dates or years, if it holds them in any form."""
    times = times_in(data.index)
    return data if times is None or times is data.index else data.set_axis(times)


def _bounded(series: pd.Series) -> pd.Series:
    too_large = np.abs(series.to_numpy()) > _LARGEST_VALUE
    if too_large.any():
        at = int(np.argmax(too_large))
        raise InputError(
            f"The value at {place(series.index, at)} is {series.iloc[at]:g}, too large to model: "
            "correct it or leave it blank.",
            "data",
        )
    return series


def as_columns(data: Any) -> pd.DataFrame:
    """Convert a DataFrame, dict, Series or array to float columns, named x1, x2, ... by default."""
    data = as_pandas(data)
    try:
        frame = pd.DataFrame(data)
    except (TypeError, ValueError):
        raise InputError(
            "Regressors must be columns of equal length: pass a DataFrame, a dict or an array.",
            "regressors",
        ) from None
    names = [name if isinstance(name, str) else f"x{j + 1}" for j, name in enumerate(frame.columns)]
    if len(set(names)) < len(names) or not names:
        raise InputError(
            "Each regressor needs a column of its own name: rename them.", "regressors"
        )
    columns = [_bounded(_numeric(frame.iloc[:, j])).to_numpy() for j in range(len(names))]
    return pd.DataFrame(dict(zip(names, columns, strict=True)), frame.index)


def continued(series: pd.Series, later: Any) -> pd.Series:
    """`series` with later values, which may repeat or revise any of its own.

    They are matched by date if both have dates; values without an index start where it does.
    """
    later = as_pandas(later)
    new, index = regular_series(later), series.index
    if frequency(index)[0] != "undated" and isinstance(new.index, pd.RangeIndex):
        times = index.append(future_index(index, max(len(new) - len(index), 1)))
        new = new.set_axis(times[: len(new)])
    elif not isinstance(later, pd.Series | pd.DataFrame):
        step = index[1] - index[0]
        new = new.set_axis(index[0] + step * new.index)
    if isinstance(index, pd.PeriodIndex) and isinstance(new.index, pd.DatetimeIndex):
        new = new.set_axis(new.index.tz_localize(None).to_period(index.freq))
    elif isinstance(index, pd.DatetimeIndex) and isinstance(new.index, pd.PeriodIndex):
        series = series.set_axis(index := index.tz_localize(None).to_period(new.index.freq))
    try:
        is_later = len(new) and new.index[-1] >= series.last_valid_index()
        both = regular_series(new.combine_first(series).loc[index[0] :].rename(series.name))
        in_step = with_weekdays_in_step(both)
        both = in_step if in_step.index[: len(index)].equals(index) else both
    except (TypeError, ValueError):
        both = series.iloc[:0]
    if not both.index[: len(index)].equals(index):
        raise InputError(
            "The new values are on another calendar than the series: give them the same kind of "
            "dates.",
            "data",
        )
    if not is_later:
        raise InputError(
            "The new values end before the series does: pass all of it, with the later values.",
            "data",
        )
    return both


def place(index: pd.Index, position: int) -> str:
    """An observation's description for a message: its date if any, and its number from 1."""
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return f"{label(index[position])} (observation {position + 1})"
    return f"observation {position + 1}"


def _from_sequence(data: Any) -> pd.Series:
    if isinstance(data, np.ndarray) and data.shape[1:] == (1,):
        data = data[:, 0]
    is_sequence = isinstance(data, list | tuple | range) or getattr(data, "ndim", 0) == 1
    if not is_sequence:
        raise InputError(
            "The series must be one column of numbers: pass a Series, an array or a list.",
            "data",
        )
    return pd.Series(data)


def _numeric(series: pd.Series) -> pd.Series:
    if series.dtype == np.float64:
        return series.copy()
    if series.dtype.kind in "biuf":
        return series.astype(float)
    values = np.full(len(series), np.nan)
    for at, value in enumerate(series.astype(object).where(series.notna(), np.nan)):
        try:
            values[at] = float(value)
        except (TypeError, ValueError, OverflowError):
            raise InputError(
                f"{quoted(value)} at {place(series.index, at)} is not a number: "
                "correct it or mark it as missing.",
                "data",
            ) from None
    return pd.Series(values, series.index, name=series.name)


def _regular(series: pd.Series) -> pd.Series:
    index = series.index
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return _on_own_calendar(series)
    if isinstance(index, pd.RangeIndex) and index.step > 0:
        return series
    if index.dtype.kind == "m" or (index.dtype.kind == "i" and times_in(index) is not None):
        series = series.sort_index()
    if index.dtype.kind == "i" and series.index.is_monotonic_increasing and index.is_unique:
        try:
            return on_calendar(series)
        except InputError:
            pass  # labels, then, and not times
    return series.reset_index(drop=True)


def _on_own_calendar(series: pd.Series) -> pd.Series:
    """Like `on_calendar`, but timestamps with a frequency of their own stay timestamps."""
    if series.index.hasnans:
        raise InputError("A date in the index is missing: fill it in or drop its row.", "data")
    series = series.groupby(level=0).mean() if repeated_hours(series.index) else series.sort_index()
    series = without_closed_times(series) if series.index.is_unique else series
    index = series.index
    if isinstance(index, pd.DatetimeIndex) and len(index) > 2:
        step = index.freq or pd.DatetimeIndex(index, freq="infer").freq
        # pandas takes any eight hours a day for 09:00 to 17:00.
        if index.freq or (step and not isinstance(step, pd.offsets.BusinessHour)):
            return series.set_axis(pd.DatetimeIndex(index, freq=step))
    try:
        return on_calendar(series)
    except InputError as error:
        if not is_intraday(index):
            raise
        remedy = "if they are intraday prices, measure their realized volatility"
        raise InputError(f"{str(error)[:-1]}; {remedy}.", "intraday") from None
