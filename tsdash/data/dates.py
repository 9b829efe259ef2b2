"""A column of text cells as dates, years or a counter."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from tsdash.errors import InputError, quoted

_TIME_NAME = re.compile(r"|t|obs|year|yr|quarter|month|week|day|date|time|period", re.IGNORECASE)
_QUARTER = r"^([0-9]{4})[ -]?[Qq]([1-4])$"
_DAY_OR_MONTH_FIRST = r"[0-9]{1,2}[/.-][0-9]{1,2}[/.-](?:[0-9]{4}|[0-9]{2})(?: [0-9:]+)?"
_LOOKS_LIKE_A_DATE = (
    r"[0-9]{4}(?:[-/]|[ -]?[QqMmWw])[0-9].*|[0-9]{1,4}[/.-][0-9]{1,2}[/.-][0-9]{1,4}(?: .*)?"
    r"|[0-9]{1,2}/[0-9]{4}|[Qq][1-4].?[0-9]{2,4}"
    r"|(?i:.*(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W+[0-9].*)"
)
_FORMATS = ("%m/%Y", "%YM%m", "%Y-M%m", "%b %Y", "%B %Y", "%d %b %Y", "%d-%b-%Y", "%b %d, %Y")


def is_date(cells: pd.Series) -> pd.Series:
    return cells.str.fullmatch(_LOOKS_LIKE_A_DATE)


def is_time_name(name: str) -> bool:
    return bool(_TIME_NAME.fullmatch(name))


def parse_dates(cells: pd.Series) -> pd.Index:
    """Every cell in one format; a cell that does not fit is named."""
    unread = cells
    for dates in _readings(cells):
        if dates.notna().all():
            return pd.DatetimeIndex(dates)
        unread = min(unread, cells[dates.isna()], key=len)
    raise InputError(
        f"Row {unread.index[0]} has {quoted(unread.iloc[0])} where a date should be: "
        "write it like 2024-01-31, 2024-01 or 2024Q1, or delete the row."
    )


def _readings(cells: pd.Series) -> Iterator[pd.Series]:
    if cells.iloc[:1].str.fullmatch(_DAY_OR_MONTH_FIRST).all():
        yield _day_or_month_first(cells)
        return
    if re.match(_QUARTER, cells.iloc[0]):
        cells = cells.str.replace(_QUARTER, lambda m: f"{m[1]}-{3 * int(m[2]):02}", regex=True)
    cells = cells.where(cells.str.contains("[0-9]{4}.|.[0-9]{4}"))  # pandas would read "now"
    for format_ in ("ISO8601", *_FORMATS):
        yield pd.to_datetime(cells, format=format_, errors="coerce", utc=True).dt.tz_localize(None)


def _day_or_month_first(cells: pd.Series) -> pd.Series:
    """01/02/2024 is settled by a day above 12, or by one order giving the same day each month."""
    uniform = cells.str.replace(r"[.-]", "/", regex=True)
    date, _, time = uniform.iloc[0].partition(" ")
    rest = "%Y" if len(date.rpartition("/")[2]) == 4 else "%y"
    rest += " %H:%M:%S"[: 3 * (time.count(":") + 1)] if time else ""
    both = [
        pd.to_datetime(uniform, format=f"{order}/{rest}", errors="coerce")
        for order in ("%d/%m", "%m/%d")
    ]
    if any(dates.isna().any() for dates in both) or both[0].equals(both[1]):
        dates = max(both, key=lambda dates: dates.count())
    else:
        monthly = [d for d in both if d.dt.day.nunique() == 1 and d.dt.year.nunique() > 1]
        if len(monthly) != 1:
            raise InputError(
                f"Dates such as {quoted(cells[both[0] != both[1]].iloc[0])} could be day first or "
                "month first: write them like 2024-01-31."
            )
        dates = monthly[0]
    if rest.startswith("%y") and (dates.diff().abs() > pd.Timedelta(days=50 * 365)).any():
        raise InputError("The dates' century is unclear: write the years with four digits.")
    return dates


def parse_counter(cells: pd.Series, name: str) -> pd.Index | None:
    """Whole numbers that mark time (years, 20240131, or 1, 2, 3), or None if they are data."""
    whole = cells.str.fullmatch(r"[0-9]{1,12}(?:\.0+)?")
    if not whole.all():
        if is_time_name(name) and whole.mean() > 0.5:
            raise InputError(
                f"Row {cells[~whole].index[0]} has {quoted(cells[~whole].iloc[0])} where the "
                f"column {quoted(name)} has whole numbers: correct it or delete the row."
            )
        return None
    values = cells.astype(float).to_numpy().astype(np.int64)
    steps = np.diff(values)
    in_order = len(steps) > 1 and ((steps > 0).all() or (steps < 0).all())
    if not (is_time_name(name) or (in_order and np.mean(np.abs(steps) == 1) > 0.8)):
        return None
    for format_, lowest, highest in (("%Y%m%d", 1e7, 3e7), ("%Y%m", 1e5, 3e5), ("%Y", 1e3, 2.2e3)):
        counts_something_else = format_ == "%Y" and name.lower() in ("t", "obs", "day", "week")
        if lowest <= values.min() and values.max() < highest and not counts_something_else:
            dates = pd.to_datetime(values.astype(str), format=format_, errors="coerce")
            if dates.notna().all():
                return dates
    return pd.Index(values)
