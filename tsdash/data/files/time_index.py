"""Finds the columns of a table that mark time, and builds its index from them."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsdash.base.errors import InputError, quoted
from tsdash.base.words import counted, listed
from tsdash.data.dialect import NONE, Dialect, Findings, Question
from tsdash.data.files.body import Body
from tsdash.data.files.cells import Kind, filled_down, is_total, kinds_of, places_of, sample_rows
from tsdash.data.files.column_names import is_side_date_name, is_time_name, part_named
from tsdash.data.files.date_column import days_from, parse_dates, seconds
from tsdash.data.files.date_formats import clock_of, season_of
from tsdash.data.files.numbers import plain_numbers
from tsdash.data.files.numeric_dates import are_years, as_times, is_counter, is_in_order, weeks_from

_EQUAL_STEPS = {NONE: "take the rows as equal steps"}
_SEASONS = {"month": 12, "quarter": 4, "week": 53}
_CLOCK_PARTS = {"hour": 3600, "minute": 60}


class Times(NamedTuple):
    """The time of each row, and the columns that it was read from."""

    values: np.ndarray  # dates, or steps as floats; NaT or NaN where a row has none
    columns: list[int]  # that they came from


def take_times(body: Body, dialect: Dialect, findings: Findings) -> tuple[Body, pd.Index | None]:
    """The body without the time columns and the rows that have no time, and its index."""
    findings.decided["time"] = NONE
    filled = body.taking(body.filled_rows)
    times = (
        None if dialect.time == NONE or not len(filled.text) else _find(filled, dialect, findings)
    )
    if times is None:
        return body, None
    name = body.names[times.columns[0]]
    findings.decided["time"] = name
    if len(times.columns) > 1:
        findings.tell(f"dates from {listed(quoted(body.names[at]) for at in times.columns)}")
    kept = ~pd.isna(times.values)
    _check_others(filled, kept, times.columns, findings)
    values = times.values[kept]
    is_named = body.is_named[times.columns[0]] and len(times.columns) == 1
    index = pd.Index(
        values if values.dtype.kind == "M" else values.astype(np.int64),
        name=name if is_named else None,
    )
    # R and pandas write row numbers under no name.
    numbering = 0 not in times.columns and body.has_header and not body.is_named[0]
    numbering = numbering and is_counter(plain_numbers(filled.text[:1000, 0]))
    return filled.taking(kept).without([*times.columns, *[0] * numbering]), index


def _find(body: Body, dialect: Dialect, findings: Findings) -> Times | None:
    if dialect.time is not None and dialect.time not in body.names:
        raise InputError(
            f"There is no column {quoted(dialect.time)} to mark time: "
            f"choose {listed(map(quoted, body.names[:12]), 'or')}.",
            "time",
        )
    chosen = None if dialect.time is None else body.names.index(dialect.time)
    for at in _candidates(body) if chosen is None else [chosen]:
        findings.decided["time"] = body.names[at]
        if times := _read(body, at, at == chosen, dialect, findings):
            return times
    findings.decided["time"] = NONE
    suspects = [at for at, name in enumerate(body.names) if is_time_name(name)]
    for at in suspects[:1] if chosen is None else [chosen]:
        cells = sample_rows(body.text[:, at])
        if at == chosen or (body.kinds[at] == Kind.WORD and _may_be_out_of_step(cells)):
            raise _not_a_date(body, 0, at)
    return None


def _may_be_out_of_step(labels: np.ndarray) -> bool:
    """Whether times that cannot be read might hide an order or gaps; Jan, Feb, Mar do not."""
    seasons = [season_of(label) for label in labels]
    if all(seasons):
        numbers, counts = np.array(seasons).T
        return len(labels) < 200 and bool((np.diff(numbers) % counts[0] != 1).any())
    return bool(np.mean([bool(re.search(r"\d{4}|\d\W\w|\w-\d", label)) for label in labels]) > 0.2)


def _candidates(body: Body) -> Iterator[int]:
    """Yield the columns that may mark time: varied dates first, and then numbers."""
    sample, names = sample_rows(body.text), [name.lower() for name in body.names]
    if "time_period" in names:
        yield names.index("time_period")
    dated = places_of(Kind.DATE, body.kinds)  # but not for a lone date among the notes
    if dated and _has_clocks(body):  # each day may be written only once
        sample = sample.copy()
        for at in dated:
            sample[:, at] = sample_rows(filled_down(body.text[:, at]))
    written = {at: sample[sample[:, at] != "", at] for at in dated}
    fewest = max(0.02 * len(sample), min(len(sample), 2))
    variety = {at: len(set(cells)) for at, cells in written.items() if len(cells) >= fewest}
    varied = [at for at, n in variety.items() if n > 1 and 2 * n > max(variety.values())]
    yield from sorted(varied, key=lambda at: is_side_date_name(names[at]))
    numeric = places_of(Kind.NUMBER, body.kinds)
    if len(numeric) > 1:
        named = [at for at in numeric if is_time_name(names[at])]
        years = [at for at in named if part_named(names[at]) == "year"]
        is_numbering = body.has_header and not body.is_named[0]
        first = [] if is_numbering else numeric[:1]
        yield from dict.fromkeys(
            [*years, *named[: is_numbering or 0 in named], *first, *named, numeric[0]]
        )
    yield from variety


def _read(
    body: Body, at: int, is_chosen: bool, dialect: Dialect, findings: Findings
) -> Times | None:
    cells, name = body.text[:, at], body.names[at]
    if has_clocks := body.kinds[at] == Kind.DATE and _has_clocks(body):
        cells = filled_down(cells)
    if Kind.DATE in kinds_of(sample_rows(cells)) and (
        body.kinds[at] != Kind.NUMBER or name.lower() == "time_period"
    ):
        if part_named(name) == "week":
            cells = np.array(
                [re.sub(r"^(\d{4})[-/](\d\d?)$", r"\1W\2", cell) for cell in cells], object
            )
        if body.kinds[at] == Kind.DATE and not has_clocks:
            cells = _without_whole_years(cells)
        return _with_clock(body, Times(parse_dates(cells, dialect, findings), [at]))
    if body.kinds[at] != Kind.NUMBER:
        return None
    is_named = is_chosen or is_time_name(name) or (body.has_header and not body.is_named[at])
    if not is_named and not _may_mark_time(plain_numbers(cells[:200]), body):
        return None
    if part_named(name) == "year":
        # As in 2019e, for an estimate.
        cells = np.array([re.sub(r"^(\d{4})\D{1,4}$", r"\1", cell) for cell in cells], object)
    values = plain_numbers(cells)
    if times := _from_parts(body, at, values):
        return times
    before = body.kinds[int(body.has_header and not body.is_named[0]) : at]  # past row numbers
    follows_data = (before == Kind.NUMBER).any() and part_named(name) != "year"
    runs_on = is_counter(values) or (is_in_order(values) and part_named(name) in ("", "month"))
    is_complete = not np.isnan(values[:-5]).any()
    if follows_data and not (is_chosen or (is_complete and (runs_on or _repeats_evenly(values)))):
        return None  # a measurement called "time" or "period"
    found = as_times(values, name if body.is_named[at] else "", is_named, findings)
    return None if found is None else _with_clock(body, Times(found, [at]))


def _without_whole_years(cells: np.ndarray) -> np.ndarray:
    """Blank the bare years among months or quarters, since those rows are yearly totals."""
    is_year = np.array([len(cell) == 4 and cell.isdigit() for cell in cells])
    return np.where(is_year, "", cells) if 0 < is_year.mean() < 0.3 else cells


def _has_clocks(body: Body) -> bool:
    return any(map(_holds_clocks, body.text.T[:20]))


def _holds_clocks(cells: np.ndarray) -> bool:
    return bool(
        np.mean([":" in cell and bool(clock_of(cell)) for cell in sample_rows(cells)]) > 0.8
    )


def _may_mark_time(first_values: np.ndarray, body: Body) -> bool:
    return is_in_order(first_values) or (are_years(first_values) and not body.has_header)


def _repeats_evenly(values: np.ndarray) -> bool:
    """Whether the values repeat and mostly rise, as the time steps of a long table do."""
    distinct = np.unique(values[~np.isnan(values)])
    return 0 < 2 * len(distinct) <= len(values) and bool(np.mean(np.diff(values) >= 0) > 0.8)


def _each(cells: np.ndarray, read: Callable[[str], float | None]) -> np.ndarray:
    codes, distinct = pd.factorize(cells)
    return np.array([read(cell) for cell in distinct], float)[codes]


def _from_parts(body: Body, at: int, years: np.ndarray) -> Times | None:
    """Dates from a column of years and one of months, quarters or weeks beside it; or None."""
    is_blank = body.text[:, at] == ""
    years = np.where(is_blank, pd.Series(years).ffill(), years)
    if not are_years(years) or is_in_order(years):
        return None
    named = {part_named(name): place for place, name in reversed(list(enumerate(body.names)))}
    nearby = [named.get(part) for part in _SEASONS] + [at + 1, at - 1, named.get("period")]
    for place in nearby:
        if place is None or not 0 <= place < len(body.names):
            continue
        numbers, count = _seasons(body, place)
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
            return _with_clock(body, Times(dates, [at, place, *([] if day is None else [day])]))
    return None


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
        count = next(label[1] for label in labels if label)
        return _each(cells, lambda cell: (season_of(cell) or (None,))[0]), count
    numbers, part = plain_numbers(cells), part_named(body.names[place])
    distinct = set(numbers[~np.isnan(numbers)])
    if part in _SEASONS and distinct and not any(number % 1 for number in distinct):
        return numbers, _SEASONS[part]
    if (part == "period" or not body.has_header) and len(distinct) in (4, 12):
        return numbers, len(distinct) * (distinct == set(range(1, len(distinct) + 1)))
    return numbers, 0


def _holds_days(body: Body, place: int, years: np.ndarray, months: np.ndarray) -> bool:
    if place + 1 >= len(body.names) or is_in_order(12 * years + months):
        return False
    return is_in_order(400 * years + 32 * months + plain_numbers(body.text[:, place]))


def _with_clock(body: Body, times: Times) -> Times:
    """Add the time of day from other columns, if the dates are days that repeat."""
    dates, columns = times
    if dates.dtype.kind != "M" or pd.Index(dates).dropna().is_unique:
        return times
    if (dates.astype("datetime64[D]") != dates)[~np.isnat(dates)].any():
        return times
    others = [place for place in range(len(body.names)) if place not in columns]
    for place in others:
        cells = body.text[:, place]
        is_in_digits = is_time_name(body.names[place]) and set(map(len, sample_rows(cells))) == {4}
        if is_in_digits or _holds_clocks(cells):
            clocks = _each(cells, lambda cell: (clock_of(cell or "?") or (None,))[0])
            return Times(dates + seconds(clocks), [*columns, place])
    for place in others:
        if unit := _CLOCK_PARTS.get(part_named(body.names[place])):
            counts = np.clip(plain_numbers(body.text[:, place]), -1e6, 1e6)
            dates, columns = dates + seconds(unit * counts), [*columns, place]
    return Times(dates, columns)


def _check_others(body: Body, kept: np.ndarray, columns: list[int], findings: Findings) -> None:
    """Raise `Question` for a row without a time that is no total, note or repeated header."""
    if not kept.any():
        raise _not_a_date(body, 0, columns[0])
    others = np.flatnonzero(~kept)
    last = np.flatnonzero(kept)[-1]
    numeric = [at for at in places_of(Kind.NUMBER, body.kinds) if at not in columns]
    for at in others.tolist():
        labels = body.text[at, columns]
        is_summary = at > last and all(label[:1].isalpha() for label in labels if label)
        is_summary = is_summary and (any(labels) or body.rows[at] > body.rows[at - 1] + 1)
        is_summary = is_summary or (len(columns) == 1 and bool(re.fullmatch(r"\d{4}", labels[0])))
        if not (is_summary or any(map(is_total, body.text[at]))) and (
            Kind.NUMBER in kinds_of(body.text[at, numeric]) and not body.sums_up(at, numeric)
        ):
            raise _not_a_date(body, at, *columns)
    if between := int((others < last).sum()):
        findings.tell(f"{counted(between, 'row')} of totals or notes left out")
    body.end_at(last, findings)


def _not_a_date(body: Body, at: int, *columns: int) -> Question:
    text = " ".join(body.text[at, list(columns)]).strip()
    return Question(
        f"Row {body.rows[at]} has {quoted(text) if text else 'nothing'} where a date should be",
        "time",
        _EQUAL_STEPS,
        "correct or delete the row",
    )
