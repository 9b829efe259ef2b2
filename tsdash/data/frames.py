"""Other libraries' series and data frames as pandas ones, with their dates as the index."""

import datetime
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np
import pandas as pd

from tsdash.data.files.column_names import is_time_name
from tsdash.data.files.date_formats import looks_like_date
from tsdash.data.index_times import times_in

_PLAIN = (pd.Series, pd.DataFrame, np.ndarray, list, tuple, dict, range)


def as_pandas(data: Any) -> Any:
    """A polars or Arrow object as a Series or a DataFrame; anything else as it is.

    In a frame without dates of its own, the column that marks time becomes the index.
    """
    if not isinstance(data, _PLAIN):
        data = _converted(data)
    return _indexed(data) if isinstance(data, pd.DataFrame) else data


def _converted(data: Any) -> Any:
    wrapped = nw.from_native(data, pass_through=True, allow_series=True)
    if isinstance(wrapped, nw.LazyFrame):
        wrapped = wrapped.collect()
    if isinstance(wrapped, nw.Series):
        return _series(wrapped)
    if isinstance(wrapped, nw.DataFrame):
        return pd.DataFrame({name: _series(wrapped[name]) for name in wrapped.columns})
    return pd.Series(data.to_pylist()) if hasattr(data, "to_pylist") else data  # an Arrow array


def _series(column: nw.Series[Any]) -> pd.Series:
    """The column by way of NumPy or a list, since `to_pandas` needs Arrow to be installed."""
    values = column.cast(nw.Float64).to_numpy() if column.dtype.is_float() else column.to_list()
    return pd.Series(values, name=column.name or None)


def _indexed(frame: pd.DataFrame) -> pd.DataFrame:
    if frame.shape[1] < 2 or frame.empty or frame.index.dtype.kind not in "iu":
        return frame
    for at in range(frame.shape[1])[:50]:
        column = frame.iloc[:, at]
        is_dated = isinstance(column.iloc[0], datetime.date | pd.Period)
        if is_dated or (isinstance(column.iloc[0], str) and looks_like_date(column.iloc[0])):
            times = times_in(pd.Index(column))
            if times is not None:
                return frame.iloc[:, np.arange(frame.shape[1]) != at].set_axis(times)
    return frame


def indexed_by_years(frame: pd.DataFrame) -> pd.DataFrame:
    """A series' frame with its column of years, or of numbers such as 202001, as the index."""
    for name in frame.columns if frame.columns.is_unique else ():
        if is_time_name(str(name)) and times_in(pd.Index(frame[name])) is not None:
            return frame.set_index(name)
    return frame
