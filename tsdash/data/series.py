"""Whatever a program passes as a series, made into a float Series on a regular index."""

from typing import Any

import numpy as np
import pandas as pd

from tsdash.base.errors import InputError, quoted
from tsdash.data.calendar import frequency, future_index, label, on_calendar
from tsdash.data.sessions import is_intraday

_LARGEST_VALUE = 1e100


def as_series(data: Any) -> pd.Series:
    """Convert a Series, one-column DataFrame, array or list to floats on a regular index.

    NaN and None are missing values.
    """
    if isinstance(data, pd.DataFrame) and data.shape[1] == 1:
        data = data.iloc[:, 0]
    if not isinstance(data, pd.Series):
        data = _from_sequence(data)
    return _bounded(_regular(_numeric(data)))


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


def align_regressors(data: Any, y: Any) -> pd.DataFrame:
    """Regressors on the calendar of `as_series(y)`; rows after its end are future values.

    They are matched by date if both have dates, and otherwise row by row.
    """
    frame, calendar = as_columns(data), as_series(y).index
    own = y.index if isinstance(y, pd.Series | pd.DataFrame) else calendar
    dated = pd.DatetimeIndex | pd.PeriodIndex
    if isinstance(own, dated) and isinstance(frame.index, dated):
        index = frame.index
        if isinstance(calendar, pd.PeriodIndex) and isinstance(index, pd.DatetimeIndex):
            index = index.tz_localize(None).to_period(calendar.freq)
        if index.has_duplicates or not calendar.isin(index).any():
            raise InputError(
                "The regressors' dates do not match the series': give them the same calendar.",
                "regressors",
            )
        return frame.set_axis(index).sort_index()
    if len(frame) < len(own):
        raise InputError(
            f"The regressors have {len(frame)} rows and the series has {len(own)}: "
            "give one row for each value.",
            "regressors",
        )
    past = frame.iloc[: len(own)].set_axis(own)
    past = pd.DataFrame({name: as_series(past[name]) for name in frame.columns})
    future = frame.iloc[len(own) :]
    return pd.concat([past, future.set_axis(future_index(calendar, len(future)))])


def continued(series: pd.Series, later: Any) -> pd.Series:
    """`series` with later values, which may repeat or revise any of its own.

    They are matched by date if both have dates; values without an index start where it does.
    """
    new, index = as_series(later), series.index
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
        both = as_series(new.combine_first(series).loc[index[0] :].rename(series.name))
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
            "The series must be one column of numbers: pass a pandas Series, an array or a list.",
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
    if index.dtype.kind == "i" and index.is_monotonic_increasing and index.is_unique:
        try:
            return on_calendar(series)
        except InputError:
            pass  # labels, then, and not times
    return series.reset_index(drop=True)


def _on_own_calendar(series: pd.Series) -> pd.Series:
    """Like `on_calendar`, but timestamps with a frequency of their own stay timestamps."""
    if series.index.hasnans:
        raise InputError("A date in the index is missing: fill it in or drop its row.", "data")
    series = series.sort_index()
    index = series.index
    if isinstance(index, pd.DatetimeIndex) and len(index) > 2:
        step = index.freq or pd.DatetimeIndex(index, freq="infer").freq
        if step:
            return series.set_axis(pd.DatetimeIndex(index, freq=step))
    try:
        return on_calendar(series)
    except InputError as error:
        if not is_intraday(index):
            raise
        remedy = "if they are intraday prices, measure their realized volatility"
        raise InputError(f"{str(error)[:-1]}; {remedy}.", "intraday") from None
