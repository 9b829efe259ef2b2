"""Columns of numbers that are no series: row numbers, ids, postal codes and parts of the date."""

import re

import numpy as np
import pandas as pd

from tsdash.data.files.column_names import is_id_name, is_time_name, part_named

_LABEL = re.compile(
    r"#|n[°º]|s[rl]?\.? ?no\.?|row(?:[ _]?(?:num|number|names?))?|unnamed: 0|"
    r"(?:zip|post(?:al)?)[ _]?(?:code)?|plz|"
    r"(?:order|invoice|customer|account|serial|station|record)[ _]?(?:id|no\.?|num|number|#)|"
    r"fips|lat|lon|lng|latitude|longitude|weekday|dow|day[ _]?of[ _]?(?:the )?week"
)
_COUNTER = re.compile(r"n|i|idx|index|instant|nr?\.|no\.|seq|sequence|num|number|line|column 1|\d*")
_LOOKED_AT = 400


def is_label(name: str, series: pd.Series) -> bool:
    """Whether a column tells which row this is, by its name or by what it holds."""
    if is_time_name(name) or is_id_name(name) or _LABEL.fullmatch(name.lower()):
        return True
    if re.search("[a-z](?:Id|ID)$", name):
        return True
    values = series.to_numpy()[:_LOOKED_AT]
    if len(values) < 5 or np.isnan(values).any():
        return False
    if _COUNTER.fullmatch(name.lower()) and values[0] in (0, 1) and (np.diff(values) == 1).all():
        return True
    is_dated = isinstance(series.index, pd.DatetimeIndex)
    return is_dated and _restates(values, series.index[:_LOOKED_AT], bool(part_named(name)))


def _restates(values: np.ndarray, dates: pd.DatetimeIndex, is_named: bool) -> bool:
    """Whether the values are the dates as decimal years, or one of their parts."""
    if np.ptp(values) == 0:
        return is_named
    if 1000 < values.min() <= values.max() < 2200:
        years = (dates.year + (dates.day_of_year - 1) / 365.25).to_numpy()
        step = max(np.abs(np.diff(years)).min(), 0.005)
        return bool(np.abs(values - years).max() <= 1.1 * step and np.ptp(values - years) < step)
    if values.min() < 0 or values.max() > 366 or (values % 1).any():
        return False
    sunday_first = (dates.day_of_week + 1) % 7
    parts = (
        dates.month,
        dates.quarter,
        dates.day,
        dates.day_of_year,
        dates.day_of_week,
        dates.hour,
    )
    for part in (*parts, sunday_first, dates.isocalendar().week):
        offsets = values - part.to_numpy(float)
        # A count that runs for less than a cycle could be a trend.
        if (
            offsets[0] in (0, 1)
            and np.ptp(offsets) == 0
            and (is_named or len(set(values)) < len(values))
        ):
            return True
    return False
