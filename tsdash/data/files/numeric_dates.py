"""Numbers that mark time: years, 20240131, decimal years, serial numbers, or 1, 2, 3."""

import numpy as np

from tsdash.data.files.date_column import days_from, seconds
from tsdash.data.files.date_formats import week_start
from tsdash.data.findings import Findings

_COUNTS_STEPS = ("t", "obs", "day", "week")
_SERIAL_ZERO = np.datetime64("1899-12-30", "us")


def is_in_order(values: np.ndarray) -> bool:
    """Whether the values, at least three, strictly rise or strictly fall."""
    steps = np.diff(values[~np.isnan(values)])
    return len(steps) > 1 and bool((steps > 0).all() or (steps < 0).all())


def is_counter(values: np.ndarray) -> bool:
    """Whether the values are whole numbers in order, mostly one apart."""
    known = values[~np.isnan(values)]
    is_whole = is_in_order(known) and not (known % 1).any() and known.min() >= 0
    return is_whole and bool(np.mean(np.abs(np.diff(known)) == 1) > 0.8)


def are_years(values: np.ndarray) -> bool:
    known = values[~np.isnan(values)]
    return bool(len(known) and not (known % 1).any() and 1000 <= known.min() <= known.max() < 2200)


def weeks_from(years: np.ndarray, weeks: np.ndarray) -> np.ndarray:
    """The Monday of each ISO week; NaT where there is no such week."""
    pairs, codes = np.unique(np.nan_to_num([years, weeks]).T, axis=0, return_inverse=True)
    starts = [week_start(int(year), int(week)) or (np.nan,) * 3 for year, week in pairs]
    return days_from(*np.array(starts, float).T)[codes.ravel()]


def days_of_year(years: np.ndarray, days: np.ndarray) -> np.ndarray:
    """The date of each year's day, counted from 1; NaT where there is no such day."""
    dates = days_from(years, 1) + seconds(86_400 * (np.clip(days, 0, 367) - 1))
    return np.where((days >= 1) & (dates < days_from(years + 1, 1)), dates, np.datetime64("NaT"))


def as_times(
    values: np.ndarray, name: str, is_named: bool, findings: Findings
) -> np.ndarray | None:
    """Read a column of numbers as dates, or as steps in floats; None if it holds data.

    Unless its name says that it marks time, a column has to look the part.
    """
    known = values[~np.isnan(values)]
    if not len(known) or np.abs(known).max() > 1e15:
        return None
    if not (is_named or is_in_order(known)):
        return None
    for reader in (_written_in_digits, _decimal_years, _serial_numbers, _unix_times):
        dates, note = reader(values, known, name.lower(), is_named)
        if dates is not None and np.isnat(dates).sum() == len(values) - len(known):
            findings.tell(note)
            return dates
    return values if not (known % 1).any() and (is_named or is_counter(known)) else None


DatesAndNote = tuple[np.ndarray | None, str]  # the dates, and a note on their form


def _written_in_digits(
    values: np.ndarray, known: np.ndarray, name: str, is_named: bool
) -> DatesAndNote:
    low, high = known.min(), known.max()
    if (known % 1).any():
        return None, ""
    if 1e7 <= low <= high < 3e7:
        return days_from(values // 10_000, values // 100 % 100, values % 100), "dates as YYYYMMDD"
    for scale, unit in ((100, 3600), (10_000, 60)):  # 2020013123; 202001312359
        if 1.9e7 * scale <= low <= high < 2.1e7 * scale:
            days, clock = np.divmod(values, scale)
            dates = days_from(days // 10_000, days // 100 % 100, days % 100)
            counts = clock // 100 * 60 + clock % 100
            if unit * np.nanmax(counts) <= 86_400:
                return dates + seconds(unit * counts), "dates and times as digits"
    if 1.8e6 <= low <= high < 2.2e6 and (is_named or is_counter(known)):
        return days_of_year(values // 1000, values % 1000), "dates as YYYYDDD"
    if 1e5 <= low <= high < 3e5 and "week" in name:
        return weeks_from(values // 100, values % 100), "weeks as YYYYWW"
    if 1e5 <= low <= high < 3e5 and (is_named or len(known) > 5 or is_counter(known)):
        return days_from(values // 100, values % 100), "months as YYYYMM"
    if 1e4 <= low <= high < 3e4 and set(known % 10) == {1, 2, 3, 4} and len(known) > 4:
        return days_from(values // 10, 3 * (values % 10) - 2), "quarters as YYYYQ"
    is_even = is_counter(known) or set(np.abs(np.diff(known))) in ({5}, {10})
    if are_years(known) and name not in _COUNTS_STEPS and (is_named or is_even):
        return days_from(values, 1), ""
    return None, ""


def _decimal_years(
    values: np.ndarray, known: np.ndarray, name: str, is_named: bool
) -> DatesAndNote:
    """Read decimal years: 1990.25 is Q2, and so is 1990.2 where the parts run from .1 to .4."""
    distinct = np.unique(known)
    if is_named and len(distinct) > 2 and 1 <= distinct[0] <= distinct[-1] < 13:  # 03.1990
        years = np.round(values % 1 * 10_000)
        return (days_from(years, values // 1) if are_years(years) else None), "months as MM.YYYY"
    if len(distinct) < 4 or not 1000 <= distinct[0] <= distinct[-1] < 2200 or not (known % 1).any():
        return None, ""
    for scale, count in ((10, 4), (100, 12)):
        parts = np.round(values % 1 * scale, 1)  # some programs keep only seven digits
        steps = np.diff(np.unique(values // 1 * count + parts)[: len(distinct)])
        if set(parts[~np.isnan(parts)]) <= set(range(1, count + 1)) and np.mean(steps == 1) > 0.8:
            return days_from(values // 1, (parts - 1) * 12 // count + 1), "dates as year.period"
    for count in (1, 2, 4, 12, 52):
        for middle in (0, 0.5):  # of the period, where some sources put it
            ticks = distinct * count - middle
            steps = np.diff(np.round(ticks))
            is_close = np.abs(ticks - np.round(ticks)).max() < (0.21 if count > 2 else 0.05)
            if is_close and steps.min() == 1 and np.mean(steps == 1) > (0.5 if is_named else 0.9):
                return _periods(np.round(values * count - middle), count), "decimal years"
    if not is_named:
        return None, ""
    starts, ends = days_from(values // 1, 1), days_from(values // 1 + 1, 1)
    days = np.floor(values % 1 * ((ends - starts) / np.timedelta64(1, "D")) + 0.25)
    return starts + seconds(86_400 * days), "decimal years"


def _periods(ticks: np.ndarray, count: int) -> np.ndarray:
    if count != 52:
        return days_from(ticks // count, ticks % count * 12 // count + 1)
    first = np.nanmin(ticks, keepdims=True)
    return days_from(first // 52, 1) + seconds(7 * 86_400 * (ticks - first + first % 52))


def _serial_numbers(
    values: np.ndarray, known: np.ndarray, name: str, is_named: bool
) -> DatesAndNote:
    """Read a spreadsheet's serial dates, which count the days since 1900."""
    if name in ("t", "obs") or not 2200 <= known.min() <= known.max() < 80_000:
        return None, ""
    dates = _SERIAL_ZERO + seconds(np.round(values * 86_400))
    days = np.unique(dates[~np.isnat(dates)].astype("datetime64[D]"))
    steps = np.diff(days).astype(int)
    first_days = [(ends == ends.astype("datetime64[M]")).all() for ends in (days, days + 1)]
    is_whole, is_recent = not (known % 1).any(), known.min() > 25_000
    is_even = len(steps) > 3 and np.mean(np.isin(steps, (1, 3, 7))) > 0.9 and is_recent
    is_date = "dat" in name or (is_named and bool(name) and is_recent)
    if is_date or (is_whole and (is_even or (len(steps) > 2 and any(first_days)))):
        return dates, "dates as spreadsheet serial numbers"
    return None, ""


def _unix_times(values: np.ndarray, known: np.ndarray, name: str, is_named: bool) -> DatesAndNote:
    for unit in (1, 1000):
        if is_named and 3e8 * unit <= known.min() <= known.max() < 4e9 * unit:
            return np.datetime64(0, "us") + seconds(values / unit), "Unix times, in UTC"
    return None, ""
