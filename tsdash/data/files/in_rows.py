"""Tables with a series in each row, and the times across the top."""

import re

import numpy as np
import pandas as pd

from tsdash.base import limits
from tsdash.data.dialect import Dialect
from tsdash.data.files.arranged import Arranged, Column, check_count
from tsdash.data.files.body import Body
from tsdash.data.files.by_season import seasons_in, unfolded
from tsdash.data.files.cells import Cells, Kind, edge_rows, kind_of, kinds_of, sample_rows
from tsdash.data.files.column_names import unique_names
from tsdash.data.files.date_column import parse_dates
from tsdash.data.files.date_formats import day_of, split_clock
from tsdash.data.files.header import position_of, record_header
from tsdash.data.files.number_column import plain_numbers
from tsdash.data.files.numeric_dates import are_years, is_in_order
from tsdash.data.findings import Findings

_EUROSTAT_FLAGS = re.compile(r"(?<=[\d:]) +[@a-zA-Z]{1,5}$")


def _time_places(row: np.ndarray) -> list[int]:
    return [at for at, cell in enumerate(row) if cell and day_of(split_clock(cell)[0])]


def is_row_of_times(row: np.ndarray) -> bool:
    """Whether a row holds times in order, as the header of a table with series in rows does."""
    start = row[:60]
    places = _time_places(start)
    if (
        len(places) < 3
        or places[-1] - places[0] > 2 * len(places)
        or len(set(start[places])) < len(places)
    ):
        return False
    is_all = len(places) >= np.count_nonzero(start[places[0] :]) - 2
    return bool(is_all) and _could_be_times(plain_numbers(start[places]))


def header_of_times(cells: Cells, dialect: Dialect) -> int | None:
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


def in_rows(cells: Cells, header: int, dialect: Dialect, findings: Findings) -> Arranged:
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
    check_count(len(kept))
    record_header(cells, header, header + 1, findings)
    findings.decided["last_row"] = str(rows[kept[-1]])
    taken = findings.taken
    taken.value_rows, taken.value_columns = rows[kept], set(cells.columns[places].tolist())
    taken.id_columns, taken.has_times_across = set(cells.columns[: places[0]].tolist()), True
    dates = parse_dates(heads[places], dialect, findings)
    labels = below[kept, : places[0]]
    if dialect.layout != "rows" and places[0] and are_years(years := plain_numbers(heads[places])):
        seasons = seasons_in(list(labels[:, -1]))
        if seasons:
            picked = kept[list(seasons)]
            taken.value_rows, taken.time_columns = rows[picked], {int(cells.columns[places[0] - 1])}
            grid = np.broadcast_to(rows[picked], (len(places), len(picked)))
            months = list(seasons.values())
            return Arranged({"value": unfolded(values[picked].T, grid, years, months, findings)})
    findings.decide("layout", "rows")
    known = ~np.isnat(dates)
    index = pd.DatetimeIndex(dates[known])
    columns = (Column(values[at, known], np.full(len(index), rows[at]), index) for at in kept)
    names = _row_names(labels, rows[kept])
    taken.series_in_row = dict(zip(rows[kept].tolist(), names, strict=True))
    return Arranged(dict(zip(names, columns, strict=True)))


def _row_names(labels: np.ndarray, rows: np.ndarray) -> list[str]:
    """A name for each row, from the first label columns that tell the rows apart."""
    used: list[int] = []
    count = 1
    for at in range(labels.shape[1]):
        if (more := len(set(map(tuple, labels[:, [*used, at]])))) > count:
            used, count = [*used, at], more
    texts = [" / ".join(filter(None, row[used or slice(1)])) for row in labels]
    return unique_names([text or f"row {row}" for text, row in zip(texts, rows, strict=True)])


def is_one_row(body: Body) -> bool:
    numbers = (body.kinds == Kind.NUMBER).sum()
    return len(body.text) == 1 and not body.has_header and numbers >= limits.MIN_OBSERVATIONS


def undated_rows(body: Body, findings: Findings) -> Arranged:
    body = body.taking(body.filled_rows)
    check_count(len(body.text))
    first = int(np.argmax(body.kinds == Kind.NUMBER))
    index = pd.RangeIndex(1, body.text.shape[1] - first + 1)
    columns = (
        Column(cells[first:], np.full(len(index), row), index)
        for cells, row in zip(body.text, body.rows, strict=True)
    )
    names, taken = _row_names(body.text[:, :first], body.rows), findings.taken
    taken.value_rows, taken.value_columns = body.rows, set(body.columns[first:].tolist())
    taken.series_in_row = dict(zip(body.rows.tolist(), names, strict=True))
    return Arranged(dict(zip(names, columns, strict=True)))
