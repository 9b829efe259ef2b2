"""The times in a pandas index, however they are written: dates, years, text or two levels."""

import datetime

import numpy as np
import pandas as pd

from tsdash.base.errors import InputError, quoted
from tsdash.data.dialect import AUTOMATIC, Question
from tsdash.data.files.column_names import part_named
from tsdash.data.files.date_column import days_from, parse_dates
from tsdash.data.files.date_formats import looks_like_date, month_of
from tsdash.data.files.numeric_dates import are_years, as_times, weeks_from
from tsdash.data.findings import Findings

_SEASONS = (4, 12)


def times_in(index: pd.Index) -> pd.Index | None:
    """The index as dates, periods or whole years, in its own order; None if it holds only labels.

    Raises `InputError` for one that stacks several series.
    """
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return index
    if isinstance(index, pd.MultiIndex):
        return _of_levels(index)
    if isinstance(index, pd.CategoricalIndex):
        index = pd.Index(index.tolist(), name=index.name)
        return times_in(index)
    if isinstance(index, pd.IntervalIndex):
        return times_in(index.left)
    if len(index) < 2:
        return None
    if index.dtype.kind in "iuf":
        return _of_numbers(index)
    first = index[0] if pd.notna(index[0]) else index[1]
    if isinstance(first, tuple) and all(
        isinstance(x, tuple) and len(x) == len(first) for x in index
    ):
        return _of_levels(pd.MultiIndex.from_tuples(index))
    if isinstance(first, datetime.date | pd.Period | str):
        return _of_text(index.map(str).str.strip())
    return None


def _of_levels(index: pd.MultiIndex) -> pd.Index | None:
    levels = [index.get_level_values(at) for at in range(index.nlevels)]
    varied = [level for level in levels if level.nunique() > 1] or levels[-1:]
    if 1 < len(levels) < 4 and (dates := _from_parts(*sorted(levels, key=_rank))) is not None:
        return dates
    if len(varied) == 1:
        return times_in(varied[0])
    if len(varied) < 4 and (dates := _from_parts(*sorted(varied, key=_rank))) is not None:
        return dates
    labels = [level for level in varied if not _could_be_times(level)] or varied
    level = min(labels, key=pd.Index.nunique)
    at = next(at for at, each in enumerate(levels) if each is level)
    name = str(at) if level.name is None else quoted(level.name)
    raise InputError(
        f"The index stacks {level.nunique():,} series in its level {name}: pick one with xs, or "
        "unstack that level into columns.",
        "data",
    )


def _rank(level: pd.Index) -> bool:
    return not (level.dtype.kind in "iu" and _could_be_times(level))  # the years come first


def _could_be_times(level: pd.Index) -> bool:
    if level.dtype.kind in "iuf":
        return are_years(level.to_numpy(float))
    return looks_like_date(str(level[0]))


def _from_parts(
    years: pd.Index, seasons: pd.Index, days: pd.Index | None = None
) -> pd.Index | None:
    """Dates from levels of years and of months or quarters, as `groupby` leaves them."""
    if seasons.dtype.kind not in "iu":
        seasons = pd.Index([month_of(str(label)) or 0 for label in seasons])
    count = seasons.nunique()
    if not all(level.dtype.kind in "iu" for level in (years, days) if level is not None):
        return None
    part = part_named(str(seasons.name))
    is_whole_year = set(seasons) == set(range(1, count + 1))
    # Four numbers could as well be four shops.
    if is_whole_year and not part and (count == 12 or (count == 4 and seasons.name == years.name)):
        part = "month" if count == 12 else "quarter"
    if not are_years(years.to_numpy()) or part not in ("month", "quarter", "week"):
        return None
    year, number = years.to_numpy(int), seasons.to_numpy(int)
    if part == "week":
        dates = weeks_from(year, number)
    else:
        month = number if part == "month" else 3 * number - 2
        dates = days_from(year, month, 1 if days is None else days.to_numpy(int))
    return None if np.isnat(dates).any() else pd.DatetimeIndex(dates)


def _of_numbers(index: pd.Index) -> pd.Index | None:
    if isinstance(index, pd.RangeIndex) and min(index[0], index[-1]) < 1000:
        return None
    values = index.to_numpy(float, na_value=np.nan)
    if np.isnan(values).any():
        return None
    if index.has_duplicates:
        # Months or quarters under nothing but their year are in order, and are one series.
        longest = index.value_counts().max()
        if are_years(values) and index.is_monotonic_increasing and longest in _SEASONS:
            return None
        raise InputError(
            f"{values[index.duplicated()][0]:.10g} appears more than once in the index: pass one "
            "series at a time, or call reset_index(drop=True) if the rows are in order.",
            "data",
        )
    if are_years(values) or (index.dtype.kind == "i" and _is_unix_time(values)):
        return index.astype(np.int64)
    order = np.argsort(values)
    is_decimal_year = 1000 <= values.min() <= values.max() < 2200
    is_in_digits = any(1800 <= values.min() / s <= values.max() / s < 2200 for s in (100, 10_000))
    if not (is_decimal_year or is_in_digits):
        return None
    times = as_times(values[order], "", False, Findings())
    if times is None or times.dtype.kind != "M":
        return None
    return pd.DatetimeIndex(times[np.argsort(order)], name=index.name)


def _is_unix_time(values: np.ndarray) -> bool:
    steps = np.diff(np.sort(values))
    return bool(
        values.min() > 3e8 and np.mean(steps == np.median(steps)) > 0.5 and np.median(steps) >= 60
    )


def _of_text(texts: pd.Index) -> pd.Index | None:
    cells = texts.to_numpy(object)
    if np.mean([looks_like_date(cell) for cell in cells[:50]]) < 0.8:
        if all(cell.isascii() and cell.isdigit() and len(cell) < 9 for cell in cells):
            return _of_numbers(texts.astype(np.int64))
        return None
    try:
        dates = parse_dates(cells, AUTOMATIC, Findings())
    except Question as question:
        raise InputError(
            f"{question.cause}: convert the index with pandas.to_datetime.", "data"
        ) from None
    if np.isnat(dates).any():
        raise InputError(
            f"The index has {quoted(cells[np.isnat(dates)][0])} where a date should be: correct "
            "it, or drop its row.",
            "data",
        )
    return pd.DatetimeIndex(dates, name=texts.name)
