"""Lists the tables and frequencies of a sheet, and picks the one to read."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsdash.base import limits
from tsdash.base.errors import InputError, quoted
from tsdash.base.words import counted, listed
from tsdash.data.dialect import NONE, Dialect
from tsdash.data.files.blocks import blocks_of
from tsdash.data.files.cells import Cells, Kind, column_kinds
from tsdash.data.files.frequencies import by_frequency
from tsdash.data.files.layouts import arrange
from tsdash.data.findings import Findings, Listing

_MOST_TABLES, _LONGEST_TITLE = 200, 60


class _Candidate(NamedTuple):
    cells: Cells
    title: str
    frequency: str = ""
    is_finest: bool = True


class Size(NamedTuple):
    """How much a table holds."""

    times: int  # the distinct dates of its longest series; 0 if it has none
    rows: int
    names: list[str]


def chosen_table(cells: Cells, dialect: Dialect, findings: Findings) -> Cells:
    """The table that the options ask for, or else the largest dated one, up to any last row."""
    if dialect.table == NONE:
        return _up_to(cells, dialect.last_row)
    tables = _tables(cells, dialect)
    if len(tables) > 1:
        sizes = [size_of(table.cells, dialect) for table in tables]
        findings.tables = [
            Listing(_title(table, size), table.cells.rows, size.times)
            for table, size in zip(tables, sizes, strict=True)
        ]
        at = _named(tables, dialect, findings) if dialect.table else _best(tables, sizes, dialect)
        _record(tables, sizes, at, findings)
    else:
        at = _named(tables, dialect, findings) if dialect.table else 0
    table = tables[at]
    first, last = table.cells.rows[[0, -1]]
    header, last_row = dialect.header or first, dialect.last_row or first
    if header < first or last_row > last:  # the options reach past what was found
        rows = (cells.rows >= min(header, first)) & (cells.rows <= max(last_row, last))
        if not table.frequency:
            return _up_to(cells.taking(rows), dialect.last_row)
    elif len(tables) == 1 and (outside := _filled_rows(cells) - _filled_rows(table.cells)):
        findings.tell(f"{counted(outside, 'row')} outside the table left out")
    return _up_to(table.cells, dialect.last_row)


def _filled_rows(cells: Cells) -> int:
    return int(np.count_nonzero(cells.reaches))


def _tables(cells: Cells, dialect: Dialect) -> list[_Candidate]:
    tables = []
    for positions, title in blocks_of(cells)[:_MOST_TABLES]:
        block = cells if len(positions) == len(cells.text) else cells.taking(positions)
        parts = {} if dialect.time == NONE else by_frequency(block)
        tables += [
            _Candidate(part, title, name, not at) for at, (name, part) in enumerate(parts.items())
        ] or [_Candidate(block, title)]
    return tables


def size_of(cells: Cells, dialect: Dialect) -> Size:
    """The size of one table, as it reads with none of the options that are another's own."""
    try:
        columns = arrange(cells, Dialect(dates=dialect.dates), Findings()).columns
    except InputError as error:
        rows = _filled_rows(cells) - 1
        # One bad date must not hand the choice to a smaller table.
        is_dated = Kind.DATE in column_kinds(cells.text) or error.about == "limit"
        is_dated |= error.about == "time" and column_kinds(cells.text)[0] == Kind.NUMBER
        return Size(rows * is_dated, rows, [])
    longest = max((column.index for column in columns.values()), key=len, default=pd.Index([]))
    times = longest.nunique() * isinstance(longest, pd.DatetimeIndex)
    return Size(times, len(longest), list(columns))


def largest_in(cells: Cells, dialect: Dialect) -> Size:
    """The size of the table that would be taken from a sheet."""
    return max((size_of(table.cells, dialect) for table in _tables(cells, dialect)), key=_rank)


def _rank(size: Size) -> tuple[int, ...]:
    times = size.times if size.times >= limits.MIN_OBSERVATIONS else 0
    return times, size.rows if size.names or size.times else 0, len(size.names)


def _best(tables: list[_Candidate], sizes: list[Size], dialect: Dialect) -> int:
    """The table that a given header or last row is in; or else the first of the largest."""
    finest = [at for at, table in enumerate(tables) if table.is_finest]
    if row := dialect.header or dialect.last_row:
        return next((at for at in finest if tables[at].cells.rows[-1] >= row), finest[-1])
    return max(finest, key=lambda at: _rank(sizes[at]))


def _named(tables: list[_Candidate], dialect: Dialect, findings: Findings) -> int:
    wanted = str(dialect.table).lower().replace("annual", "yearly")
    for names in (
        [str(number) for number in range(1, len(tables) + 1)],
        [table.frequency for table in tables],
        [table.title.lower().replace("annual", "yearly") for table in tables],
    ):
        with suppress(ValueError):
            return names.index(wanted)
    titles = [f"{n} for {quoted(x.title)}" for n, x in enumerate(findings.tables[:8], 1)]
    remedy = (
        f"choose {listed(titles, 'or')}" if titles else "the sheet has only one, so leave it out"
    )
    raise InputError(f"There is no table {quoted(dialect.table)}: {remedy}.", "table")


def _title(table: _Candidate, size: Size) -> str:
    title = table.title * (len(table.title) <= _LONGEST_TITLE)  # a longer line is a note
    name = (
        table.frequency or title or listed([name[:30] for name in size.names[:3]] or ["no series"])
    )
    return f"{name}, {counted(size.times, 'date') if size.times else counted(size.rows, 'row')}"


def _record(tables: list[_Candidate], sizes: list[Size], at: int, findings: Findings) -> None:
    table = tables[at]
    others = [x.frequency for x in tables if x.title == table.title and x is not table]
    note = f"table {at + 1} of {len(tables)}"
    if table.frequency and any(others):
        note = f"the {table.frequency} values and not the {listed(filter(None, others), 'or')} ones"
    findings.decide("table", at + 1, note)
    for number, size in enumerate(sizes, 1):
        for name in size.names:
            findings.elsewhere.setdefault(name, {"table": number})


def _up_to(cells: Cells, last_row: int | None) -> Cells:
    if last_row is None:
        return cells
    if last_row < cells.rows[0]:
        raise InputError(
            f"There is nothing up to row {last_row}: choose a later last row.", "last_row"
        )
    return cells.taking(cells.rows <= last_row)
