"""Cuts a sheet into the tables that stand one below another, leaving out the notes between."""

import re
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

import numpy as np

from tsdash.data.files.cells import (
    Cells,
    Kind,
    are_among,
    column_kinds,
    has_content,
    initials_of,
    is_total,
    kind_of,
    kinds_of,
)
from tsdash.data.files.column_names import is_detail_name, is_time_name
from tsdash.data.files.date_formats import months_in
from tsdash.data.files.in_rows import is_row_of_times
from tsdash.data.files.number_column import plain_numbers
from tsdash.data.files.numbers import has_letters
from tsdash.data.files.numeric_dates import are_years, is_in_order

_STARTS_A_VALUE = "0123456789-+.(−$€£¥="
_MOST_BREAKS, _COMPARED_ROWS, _FEWEST_BARE_ROWS, _FAR = 2000, 2000, 5, 50


class Block(NamedTuple):
    """One table, with its titles and its notes."""

    positions: np.ndarray  # of its rows among the cells
    title: str


@dataclass
class _Table:
    start: int
    headers: list[int]  # the positions of its rows of names
    title: str
    run: np.ndarray  # the cells of its first unbroken rows of values
    count: int = 0  # of its rows of values
    has_times_across: bool = False
    borrowed: list[int] = field(default_factory=list)  # the header of the table above


def blocks_of(cells: Cells) -> list[Block]:
    """The sheet's tables from the top; the whole sheet as one if nothing parts it."""
    text, end = cells.text, 0
    tables: list[_Table] = []
    stops: list[int] = []
    for start, stop in _runs(cells):
        run, lines = text[start : min(stop, start + _COMPARED_ROWS)], _filled(text, end, start)
        if not tables or lines or cells.rows[start] - cells.rows[end - 1] > _FAR:
            table = _table_at(text, end, lines, run)
            has_blank = cells.rows[start] - cells.rows[end - 1] - 1 > len(lines)
            distance = cells.rows[start] - cells.rows[end - 1] if tables else 0
            is_stray = distance > max(_FAR, end) and stop - start < 3
            if not tables or is_stray or _is_new(table, tables[-1], text, bool(has_blank)):
                if tables and not table.headers and not is_stray:
                    table.borrowed = tables[-1].headers or tables[-1].borrowed
                tables.append(table)
                stops.append(table.start)
        tables[-1].count += stop - start
        end = stop
    stops = [*stops[1:], _before_far_notes(cells, end)]
    blocks = [
        Block(
            np.array([*table.borrowed, *range(table.start, stop)])
            if table.borrowed
            else np.arange(table.start, stop),
            table.title,
        )
        for table, stop in zip(tables, stops, strict=False)
        if table.has_times_across
        or table.count >= (2 if table.headers else _FEWEST_BARE_ROWS - 2 * bool(table.borrowed))
    ]
    return blocks or [Block(np.arange(len(text)), "")]


def _before_far_notes(cells: Cells, end: int) -> int:
    """Where the notes under the last values end, if a stray cell lies far below them."""
    filled = np.array([end - 1, *_filled(cells.text, end, len(cells.text))])
    far = np.flatnonzero(np.diff(cells.rows[filled]) > _FAR)
    return int(filled[far[0]]) + 1 if len(far) and end else len(cells.text)


def _filled(text: np.ndarray, start: int, stop: int) -> list[int]:
    if stop - start == 1:
        return [start] * any(text[start])
    return (start + np.flatnonzero(has_content(text[start:stop]))).tolist()


def _runs(cells: Cells) -> list[tuple[int, int]]:
    """The start and the stop of each unbroken run of rows that hold values."""
    text = cells.text
    is_valued = are_among(cells.initials, _STARTS_A_VALUE)
    for column in text.T[1:]:
        if not len(rest := np.flatnonzero(~is_valued & (cells.reaches > 1))):
            break
        is_valued[rest] = are_among(initials_of(column[rest]), _STARTS_A_VALUE)
    edges = np.flatnonzero(np.diff(is_valued, prepend=False, append=False)).reshape(-1, 2)
    if len(edges) > _MOST_BREAKS:
        return []
    runs = []
    for start, stop in edges.tolist():
        first = next(
            (at for at in range(start, stop)[:20] if not _is_heading(text, at, start)), None
        )
        if first is not None or stop - start > 20:
            runs.append((start if first is None else first, stop))
    return runs


def _is_heading(text: np.ndarray, at: int, start: int) -> bool:
    """Whether a row that starts like values is a title, a rule or a header after all."""
    row = [cell for cell in text[at, :400] if cell]
    if at == start and is_row_of_times(text[at]):
        return True
    if (at == start and is_time_name(row[0])) or is_detail_name(text[at, 0]):
        return True
    if at == start and not text[at, 0] and row == list(map(str, range(len(row)))):  # from pandas
        return at + 1 < len(text) and bool(text[at + 1, 0])
    kinds = set(map(kind_of, row[:50]))
    return kinds <= {Kind.WORD, Kind.MISSING} and not any(
        cell[0] == "=" and cell[-1] != "=" for cell in row
    )


def _table_at(text: np.ndarray, end: int, lines: list[int], run: np.ndarray) -> _Table:
    """The table that would start after `end`, with these filled rows above its `run` of values."""
    kinds = column_kinds(run[:20])
    used = np.flatnonzero(run[:20].astype(bool).any(axis=0))
    values = [at for at in used[len(used) > 1 :] if kinds[at] == Kind.NUMBER][:50]
    headers = [at for at in lines[-40:] if _names(text[at, values or used[1:50]])]
    across = [at for at in lines[-40:] if is_row_of_times(text[at])]
    after_blank = [at for at in lines if at > end and not any(text[at - 1])]
    start = 0 if not end else [*after_blank, *lines, end][0]
    start = min([start, *headers[-1:], *across[-1:]])
    titles = [
        " ".join(filter(None, text[at])).strip("#=- ")
        for at in lines[-40:]
        if start <= at < [*headers, *across, len(text)][0]
    ]
    title = next((line for line in reversed(titles) if re.search(r"[^\W\d]{2}", line)), "")
    return _Table(start, headers or across, title, run, has_times_across=bool(across))


def _names(cells: np.ndarray) -> bool:
    """Whether cells above columns of numbers are names."""
    names = [cell for cell in cells if kind_of(cell) == Kind.WORD or has_letters(cell)]
    return len(names) >= max(len(cells) / 2, 1) and not all(map(is_total, names))


def _is_new(table: _Table, last: _Table, text: np.ndarray, has_blank: bool) -> bool:
    """Whether values below a break are another table, and not the last one carrying on."""
    if table.has_times_across:
        return has_blank
    forms = _time_form(table.run), _time_form(last.run)
    starts_over = all(forms) and (forms[0] != forms[1] or _repeats(table.run, last.run))
    heads, earlier = ([tuple(text[at]) for at in each.headers] for each in (table, last))
    if not heads:
        return (
            starts_over and bool(table.title) and len(table.run) > 2 and not is_total(table.title)
        )
    if any(_are_alike(*pair) for pair in product(heads[-3:], earlier[-3:])):  # such as a new page
        has_numbers = Kind.NUMBER in column_kinds(table.run[:20])
        return (starts_over or not has_numbers) and (has_blank or bool(table.title))
    if text.shape[1] == 1:
        return has_blank and min(len(table.run), last.count) >= _FEWEST_BARE_ROWS
    names_time = any(map(is_time_name, heads[-1][:3]))
    if all(forms) and not starts_over and not (earlier and heads[-1][_time_place(table.run)]):
        return False  # the times carry on, under a heading such as "Forecast"
    return has_blank or names_time or starts_over


def _are_alike(first: tuple[str, ...], second: tuple[str, ...]) -> bool:
    """Whether two headers are the same, but for a slip in a long one."""
    same = [one == other for one, other in zip(first, second, strict=True) if one or other]
    return all(same) or (len(same) > 9 and sum(same) == len(same) - 1)


def _time_place(run: np.ndarray) -> int:
    dated = np.flatnonzero(kinds_of(run[0, :20]) == Kind.DATE)
    return int(dated[0] if len(dated) else run[0].astype(bool).argmax())


def _time_form(run: np.ndarray) -> str:
    """How a run writes its times, so as to tell it from another; empty if it has none."""
    times = run[:20, _time_place(run)]
    if kind_of(times[0]) == Kind.DATE:
        return f"{months_in(times[0])} months"
    numbers = plain_numbers(times)
    if run.shape[1] > 1 and (are_years(numbers) or is_in_order(numbers)):
        digits = len(times[0].partition(".")[0])
        return f"{digits if digits > 3 else 'few'} digits"
    return ""


def _repeats(run: np.ndarray, earlier: np.ndarray) -> bool:
    """Whether a run has the times and labels of an earlier one."""
    place = _time_place(earlier)
    key = [place, *np.flatnonzero(kinds_of(earlier[0, :20]) == Kind.WORD)]
    while len(seen := set(map(tuple, earlier[:, key]))) < len(earlier):  # a year, then its month
        if (place := place + 1) >= min(earlier.shape[1] - 1, key[0] + 5):
            break
        key.append(place)
    ends = np.vstack([run[:10], run[-10:]])[:, key]
    return bool(np.mean([tuple(row) in seen for row in ends]) >= 0.5)
