"""Finds a table's series: in columns, stacked under ids, in rows, or by season."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsdash.base import limits
from tsdash.base.errors import InputError, quoted
from tsdash.base.words import listed
from tsdash.data.dialect import NONE, Dialect, Findings
from tsdash.data.files.body import Body, find_body, without_footer
from tsdash.data.files.cells import (
    Cells,
    Kind,
    edge_rows,
    kind_of,
    kinds_of,
    places_of,
    sample_rows,
)
from tsdash.data.files.column_names import unique_names
from tsdash.data.files.date_column import days_from, parse_dates
from tsdash.data.files.date_formats import day_of, season_of, split_clock
from tsdash.data.files.header import position_of, record_header
from tsdash.data.files.long_format import id_columns, labels_of
from tsdash.data.files.numbers import plain_numbers
from tsdash.data.files.numeric_dates import are_years, is_in_order
from tsdash.data.files.time_index import take_times

_EUROSTAT_FLAGS = re.compile(r"(?<=[\d:]) +[@a-zA-Z]{1,5}$")


class Column(NamedTuple):
    """The cells of one series."""

    cells: np.ndarray
    rows: np.ndarray  # of each cell in the file
    index: pd.Index


@dataclass(frozen=True)
class Arranged:
    """The cells of each series in a file, by name."""

    columns: dict[str, Column] = field(default_factory=dict)
    is_reshaped: bool = True  # blanks at a series' ends are then only the table's padding


def arrange(cells: Cells, dialect: Dialect, findings: Findings) -> Arranged:
    """Detect the table's layout, and collect the cells and the time index of each series."""
    layout = dialect.layout
    header = None if layout == "columns" else _header_of_times(cells, dialect)
    if header is not None:
        arranged = _in_rows(cells, header, dialect, findings)
        if arranged.columns:
            return arranged
    body = find_body(cells, dialect, findings)
    if layout == "rows" or (not layout and _is_one_row(body)):
        findings.decide("layout", "rows")
        return _undated_rows(body)
    if layout != "columns" and (arranged := _by_season(body, layout, findings)).columns:
        return arranged
    if layout == "seasons":
        raise InputError(
            "The table is not one of years against months or quarters: choose another layout.",
            "layout",
        )
    findings.decide("layout", "columns", "")
    return _in_columns(body, dialect, findings)


def _in_columns(body: Body, dialect: Dialect, findings: Findings) -> Arranged:
    blocks = _side_by_side(body) if dialect.time is None else []
    if blocks:
        findings.tell(f"{len(blocks)} tables side by side")
        parts = [_in_columns(block, dialect, findings).columns for block in reversed(blocks)]
        return Arranged({name: column for part in reversed(parts) for name, column in part.items()})
    body, index = take_times(body, dialect, findings)
    if index is None:
        body = without_footer(body, findings)
    ids = id_columns(body, index, dialect)
    numeric = [at for at in places_of(Kind.NUMBER, body.kinds) if at not in ids]
    if not ids:
        findings.decided["id"] = NONE
        _check_count(len(numeric))
        index = pd.RangeIndex(1, len(body.text) + 1) if index is None else index
        columns = {body.names[at]: Column(body.text[:, at], body.rows, index) for at in numeric}
        return Arranged(columns, is_reshaped=False)
    numeric = [at for at in numeric if body.names[at].upper() == "OBS_VALUE"] or numeric
    codes, labels = labels_of(body.text[:, ids])
    _check_count(len(labels) * len(numeric))
    by = listed(quoted(body.names[at]) for at in ids)
    findings.decide("id", body.names[ids[0]], f"{len(labels):,} series by {by}")
    groups = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    names, found = [], []
    for label, rows in zip(labels, groups, strict=True):
        times = pd.RangeIndex(1, len(rows) + 1) if index is None else index[rows]
        for at in numeric:
            names.append(f"{label}: {body.names[at]}" if len(numeric) > 1 else label)
            found.append(Column(body.text[rows, at], body.rows[rows], times))
    return Arranged(dict(zip(unique_names(names), found, strict=True)))


def _side_by_side(body: Body) -> list[Body]:
    """Split tables that stand side by side with different dates; empty if there is only one."""
    starts = [
        at for at in places_of(Kind.DATE, body.kinds) if Kind.NUMBER in body.kinds[at + 1 : at + 2]
    ]
    is_alike = len({re.sub(r"[\W\d]", "", body.heads[at].lower()) for at in starts}) == 1
    if len(starts) < 2 or not is_alike or (body.text[:, starts] == body.text[:, starts[:1]]).all():
        return []
    every = set(range(len(body.names)))
    return [
        body.without(sorted(every - set(range(a, b))))
        for a, b in pairwise([0, *starts[1:], len(every)])
    ]


def _check_count(count: int) -> None:
    if count > limits.MAX_SERIES:
        raise InputError(
            f"The file holds {count:,} series and the limit is {limits.MAX_SERIES:,}: "
            "keep only those that you need.",
            "limit",
        )


def _time_places(row: np.ndarray) -> list[int]:
    return [at for at, cell in enumerate(row) if cell and day_of(split_clock(cell)[0])]


def _header_of_times(cells: Cells, dialect: Dialect) -> int | None:
    """The row whose cells are the dates, if time runs across the table."""
    text = cells.text
    candidates = range(min(edge_rows(text), len(text) - 1, 60))
    if dialect.header is not None:
        candidates = (
            range(0)
            if not dialect.header
            else range(at := position_of(dialect.header, cells.rows), at + 1)
        )
    for at in candidates:
        row = text[at, :400]
        places = _time_places(row)
        if len(places) < 3 or places[-1] - places[0] > 2 * len(places):
            continue
        days = [day_of(split_clock(cell)[0]) for cell in row[places]]
        if len(set(row[places])) < 3 or len(set(row[places])) < len(places) - 1:
            continue
        below = sample_rows(text[at + 1 :, :400])
        years = plain_numbers(row[places])
        if not (dialect.layout or _could_be_times(years)):
            continue
        repeats = np.mean(
            [
                _is_like(cell, days[0] is not None and are_years(years))
                for cell in below[:, places[0]]
            ]
        )
        is_dated_down = places[0] > 0 and np.mean(kinds_of(below[:, 0]) == Kind.DATE) > 0.5
        if dialect.layout or not (
            is_dated_down or (repeats > 0.8 and _runs_down(text[at:, places[0]]))
        ):
            return at
        return None
    return None


def _could_be_times(numbers: np.ndarray) -> bool:
    """Whether a row could be times. Values may look like years, but do not run in steps."""
    if np.isnan(numbers).any():
        return True
    return _are_steps(numbers) if numbers.max() < 10_000 else is_in_order(numbers)


def _are_steps(years: np.ndarray) -> bool:
    return (
        is_in_order(years)
        and np.median(np.abs(np.diff(years))) in (1, 2, 5, 10)
        and np.mean(np.diff(years, 2) == 0) > 0.6
    )


def _is_like(cell: str, is_year: bool) -> bool:
    return kind_of(cell) == Kind.DATE or (is_year and bool(re.fullmatch(r"[12]\d{3}", cell)))


def _runs_down(cells: np.ndarray) -> bool:
    values = plain_numbers(cells[:50])
    return bool(np.isnan(values).all()) or is_in_order(values)


def _in_rows(cells: Cells, header: int, dialect: Dialect, findings: Findings) -> Arranged:
    heads, below, rows = cells.text[header], cells.text[header + 1 :], cells.rows[header + 1 :]
    places = _time_places(heads)
    parts = [at for at in places if not re.fullmatch(r"\d{4}", heads[at])]
    places = parts if len(parts) > 2 * (len(places) - len(parts)) else places  # less yearly totals
    values = below[:, places]
    if re.search(r"\\time", heads[0], re.IGNORECASE):
        values = np.frompyfunc(lambda cell: _EUROSTAT_FLAGS.sub("", cell), 1, 1)(values)
    kept = np.flatnonzero([any(kind_of(cell) == Kind.NUMBER for cell in row) for row in values])
    if not len(kept):
        return Arranged()
    _check_count(len(kept))
    record_header(cells, header, header + 1, findings)
    findings.decided["last_row"] = str(rows[kept[-1]])
    dates = parse_dates(heads[places], dialect, findings)
    labels = below[kept, : places[0]]
    if dialect.layout != "rows" and places[0] and are_years(years := plain_numbers(heads[places])):
        seasons = _seasons_in(list(labels[:, -1]))
        if seasons:
            picked = kept[list(seasons)]
            grid = np.broadcast_to(rows[picked], (len(places), len(picked)))
            return _unfolded(values[picked].T, grid, years, list(seasons.values()), findings)
    findings.decide("layout", "rows")
    known = ~np.isnat(dates)
    index = pd.DatetimeIndex(dates[known])
    columns = (Column(values[at, known], np.full(len(index), rows[at]), index) for at in kept)
    return Arranged(dict(zip(_row_names(labels, rows[kept]), columns, strict=True)))


def _row_names(labels: np.ndarray, rows: np.ndarray) -> list[str]:
    """A name for each row, from the first label columns that tell the rows apart."""
    used: list[int] = []
    count = 1
    for at in range(labels.shape[1]):
        if (more := len(set(map(tuple, labels[:, [*used, at]])))) > count:
            used, count = [*used, at], more
    texts = [" / ".join(filter(None, row[used or slice(1)])) for row in labels]
    return unique_names([text or f"row {row}" for text, row in zip(texts, rows, strict=True)])


def _is_one_row(body: Body) -> bool:
    numbers = (body.kinds == Kind.NUMBER).sum()
    return len(body.text) == 1 and not body.has_header and numbers >= limits.MIN_OBSERVATIONS


def _undated_rows(body: Body) -> Arranged:
    body = body.taking(body.filled_rows)
    _check_count(len(body.text))
    first = int(np.argmax(body.kinds == Kind.NUMBER))
    index = pd.RangeIndex(1, body.text.shape[1] - first + 1)
    columns = (
        Column(cells[first:], np.full(len(index), row), index)
        for cells, row in zip(body.text, body.rows, strict=True)
    )
    return Arranged(dict(zip(_row_names(body.text[:, :first], body.rows), columns, strict=True)))


def _seasons_in(labels: list[str]) -> dict[int, int]:
    """The first month of each season by its position, if the labels cover a year just once."""
    found = {at: season for at, label in enumerate(labels) if (season := season_of(label))}
    for count in (12, 4):
        numbers = {at: number for at, (number, of) in found.items() if of == count}
        if sorted(numbers.values()) == list(range(1, count + 1)):
            return {at: (number - 1) * 12 // count + 1 for at, number in numbers.items()}
    return {}


def _season_labels(body: Body, layout: str | None) -> Iterator[list[str]]:
    yield body.heads
    if "".join(body.heads[1:13]).upper() == "JFMAMJJASOND":
        yield ["", *(f"M{month}" for month in range(1, 13))]
    count, heads = len(body.heads) - 1, body.heads[1:]
    for letter, size in (("M", 12), ("Q", 4)):
        numbers = [str(number) for number in range(1, size + 1)]
        is_numbered = [head.lstrip("0") for head in heads[:size]] == numbers and count <= size + 1
        is_bare = count == size and (layout or (size == 12 and not body.has_header))
        if is_bare or (is_numbered and (size == 12 or layout)):
            yield ["", *(letter + number for number in numbers)]


def _by_season(body: Body, layout: str | None, findings: Findings) -> Arranged:
    seasons = next(filter(None, map(_seasons_in, _season_labels(body, layout))), None)
    for at in range(min(seasons)) if seasons else ():
        starts = [
            re.sub(r"^(?:FY ?)?(\d{4})(?:[-/–]\d\d(?:\d\d)?)?$", r"\1", c) for c in body.text[:, at]
        ]
        years = plain_numbers(np.array(starts, object))
        kept = ~np.isnan(years)
        if seasons and are_years(years) and len(set(years[kept])) == kept.sum():
            body.end_at(int(np.flatnonzero(kept)[-1]), findings)
            cells = body.text[kept][:, list(seasons)]
            rows = np.broadcast_to(body.rows[kept, None], cells.shape)
            return _unfolded(cells, rows, years[kept], list(seasons.values()), findings)
    return Arranged()


def _unfolded(
    cells: np.ndarray, rows: np.ndarray, years: np.ndarray, months: list[int], findings: Findings
) -> Arranged:
    """One series from a table of years against seasons. A year from July runs into the next."""
    findings.decide(
        "layout", "seasons", f"years against {'months' if len(months) == 12 else 'quarters'}"
    )
    wraps = np.diff(months, prepend=months[0]) < 0
    later = np.cumsum(wraps) if wraps.sum() == 1 else np.zeros(len(months))
    dates = days_from(years[:, None] + later, np.array(months))
    return Arranged({"value": Column(cells.ravel(), rows.ravel(), pd.DatetimeIndex(dates.ravel()))})
