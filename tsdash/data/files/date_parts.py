"""Times that are spread over several columns: a year and its month, or a day and its hour."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsdash.data.files.body import Body
from tsdash.data.files.cells import Kind, sample_rows
from tsdash.data.files.column_names import is_time_name, part_named
from tsdash.data.files.date_column import days_from, seconds
from tsdash.data.files.date_formats import clock_of, season_of
from tsdash.data.files.number_column import plain_numbers
from tsdash.data.files.numeric_dates import are_years, days_of_year, is_in_order, weeks_from

_SEASONS = {"month": 12, "quarter": 4, "week": 53}
_IN_A_CLOCK = re.compile(r":|^\d\d\s-\s\d\d$|^[0-2]\d\.[0-5]\d\.00$")
_CLOCK_PARTS = {"hour": 3600, "minute": 60}


class Times(NamedTuple):
    """The time of each row, and the columns that it was read from."""

    values: np.ndarray  # dates, or steps as floats; NaT or NaN where a row has none
    columns: list[int]  # that they came from


def _each(cells: np.ndarray, read: Callable[[str], float | None]) -> np.ndarray:
    codes, distinct = pd.factorize(cells)
    return np.array([read(cell) for cell in distinct], float)[codes]


def from_parts(body: Body, at: int, years: np.ndarray) -> Times | None:
    """Dates from a column of years and one of months, quarters or weeks beside it; or None."""
    is_blank = body.text[:, at] == ""
    years = np.where(is_blank, pd.Series(years).ffill(), years)
    if not are_years(years) or is_in_order(years):
        return None
    named = {part_named(name): place for place, name in reversed(list(enumerate(body.names)))}
    if (place := _day_of_year_place(body, at, years, named)) is not None:
        dates = days_of_year(years, plain_numbers(body.text[:, place]))
        return with_clock(body, Times(dates, [at, place]))
    nearby = [named.get(part) for part in _SEASONS] + [at + 1, at - 1, named.get("period")]
    for place in nearby:
        if place is None or not 0 <= place < len(body.names):
            continue
        numbers, count = _seasons(body, place)
        if not (count or body.has_header) and _run_as_months(body, place, years, numbers):
            count = 12
        if count == 53:
            return Times(weeks_from(years, numbers), [at, place])
        if count:
            day = named.get("day") if count == 12 else None
            if not body.has_header and _holds_days(body, place + 1, years, numbers):
                day = place + 1
            days = 1 if day is None else plain_numbers(body.text[:, day])
            dates = days_from(
                years + _year_rollovers(years, numbers), (numbers - 1) * 12 // count + 1, days
            )
            return with_clock(body, Times(dates, [at, place, *([] if day is None else [day])]))
    return None


def _day_of_year_place(body: Body, at: int, years: np.ndarray, named: dict[str, int]) -> int | None:
    """The column with the day of the year, unless others give the month and the day."""
    places = [named.get("day of year")]
    if not named.keys() & _SEASONS:
        places += [named.get("day"), None if body.has_header else at + 1]
    elif "day" in named:
        return None
    return next((p for p in places if p is not None and _holds_days_of_year(body, p, years)), None)


def _holds_days_of_year(body: Body, place: int, years: np.ndarray) -> bool:
    if place >= len(body.names) or body.kinds[place] != Kind.NUMBER:
        return False
    days = plain_numbers(body.text[:, place])
    known = days[~np.isnan(days + years)]
    if not len(known) or (known % 1).any() or not 1 <= known.min() <= known.max() <= 366:
        return False
    if part_named(body.names[place]) == "day of year":
        return True
    # Up to 53 they could be weeks.
    is_last = place == len(body.names) - 1 and not body.has_header
    steps = np.abs(np.diff(366 * years + days))
    return (
        known.max() > (31 if body.has_header else 53) and not is_last and np.mean(steps <= 1) > 0.6
    )


def _year_rollovers(years: np.ndarray, seasons: np.ndarray) -> np.ndarray:
    """1 where a fiscal year has run on into the next calendar year, as from April to March."""
    steps, is_same_year = np.diff(seasons), np.diff(years) == 0
    wraps = is_same_year & (steps < 0)
    if (
        not wraps.any()
        or (seasons[1:][wraps] != 1).any()
        or np.mean(steps == 1) < 0.6
        or (np.diff(years) < 0).any()
    ):
        return np.zeros(len(years))
    rollovers = pd.Series(np.append(False, wraps)).groupby(years).cumsum().to_numpy()
    return rollovers if np.nanmax(rollovers) == 1 else np.zeros(len(years))


def _seasons(body: Body, place: int) -> tuple[np.ndarray, int]:
    """Each row's season, and their number in a year; 0 if the column holds none."""
    cells = body.text[:, place]
    labels = [season_of(cell) for cell in sample_rows(cells)]
    if np.mean([label is not None for label in labels]) > 0.5:
        if 53 in (counts := {label[1] for label in labels if label}) or len(counts) == 1:
            return _each(cells, lambda cell: (season_of(cell) or (None,))[0]), max(counts)
        # In a long table each series may have its own frequency.
        return _each(cells, _first_month), 12
    numbers, part = plain_numbers(cells), part_named(body.names[place])
    distinct = set(numbers[~np.isnan(numbers)])
    if part in _SEASONS and distinct and not any(number % 1 for number in distinct):
        return numbers, _SEASONS[part]
    if (part == "period" or not body.has_header) and len(distinct) in (4, 12):
        return numbers, len(distinct) * (distinct == set(range(1, len(distinct) + 1)))
    return numbers, 0


def _first_month(label: str) -> int | None:
    season = season_of(label)
    return (season[0] - 1) * 12 // season[1] + 1 if season else None


def _run_as_months(body: Body, place: int, years: np.ndarray, numbers: np.ndarray) -> bool:
    """Whether numbers without a name, and short of a whole year, step on as months do."""
    if place + 1 >= len(body.names) or not set(numbers) <= set(range(1, 13)):
        return False
    steps = set(np.diff(12 * years + numbers))
    return steps == {1} or (steps <= {0, 1} and _holds_days(body, place + 1, years, numbers))


def _holds_days(body: Body, place: int, years: np.ndarray, months: np.ndarray) -> bool:
    if place + 1 >= len(body.names) or is_in_order(12 * years + months):
        return False
    return is_in_order(400 * years + 32 * months + plain_numbers(body.text[:, place]))


def with_clock(body: Body, times: Times) -> Times:
    """Add the time of day from other columns, if the dates are days that repeat."""
    dates, columns = times
    if dates.dtype.kind != "M" or (dates.astype("datetime64[D]") != dates)[~np.isnat(dates)].any():
        return times
    if pd.Index(dates).dropna().is_unique:
        return times
    others = [place for place in range(len(body.names)) if place not in columns]
    for place in others:
        cells = body.text[:, place]
        if is_in_digits := _holds_clocks_in_digits(body.names[place], sample_rows(cells)):
            cells = np.array([cell and cell.zfill(4) for cell in cells], object)
        if is_in_digits or holds_clocks(cells):
            clocks = _each(cells, lambda cell: (clock_of(cell or "?") or (None,))[0])
            return Times(dates + seconds(clocks), [*columns, place])
    for place in others:
        name, before = body.names[place].lower(), part_named(body.names[place - 1])
        part = "minute" if name in ("mm", "mn", "min") and before == "hour" else part_named(name)
        if unit := _CLOCK_PARTS.get(part):
            counts = np.clip(plain_numbers(body.text[:, place]), -1e6, 1e6)
            dates, columns = dates + seconds(unit * counts), [*columns, place]
    return Times(dates, columns)


def _holds_clocks_in_digits(name: str, sample: np.ndarray) -> bool:
    """Whether a column has times such as 0930, perhaps without their first zeros."""
    is_named = is_time_name(name) or part_named(name) == "hour" or name.lower() == "hhmm"
    if (
        not is_named
        or part_named(name) == "year"
        or not all(x.isascii() and x.isdigit() for x in sample)
    ):
        return False
    return max(map(len, sample)) == 4 and all(int(x) % 100 < 60 and int(x) <= 2400 for x in sample)


def has_clocks(body: Body) -> bool:
    return any(map(holds_clocks, body.text.T[:20]))


def holds_clocks(cells: np.ndarray) -> bool:
    return bool(
        np.mean([bool(_IN_A_CLOCK.search(cell) and clock_of(cell)) for cell in sample_rows(cells)])
        > 0.8
    )
