"""Finds a table's series: in columns, stacked under ids, in rows, or by season."""

import re
from itertools import pairwise

import numpy as np
import pandas as pd

from tsdash.base.errors import InputError, quoted
from tsdash.base.words import listed
from tsdash.data.dialect import NONE, Dialect
from tsdash.data.files.arranged import Arranged, Column, check_count
from tsdash.data.files.body import Body, find_body, without_footer
from tsdash.data.files.by_season import by_season
from tsdash.data.files.cells import Cells, Kind, places_of
from tsdash.data.files.column_names import is_remark_name, is_time_name, unique_names
from tsdash.data.files.in_rows import header_of_times, in_rows, is_one_row, undated_rows
from tsdash.data.files.long_format import id_columns, labels_of
from tsdash.data.files.number_column import plain_numbers
from tsdash.data.files.numeric_dates import are_years, is_counter, is_in_order
from tsdash.data.files.time_index import take_times
from tsdash.data.findings import Findings


def arrange(cells: Cells, dialect: Dialect, findings: Findings) -> Arranged:
    """Detect the table's layout, and collect the cells and the time index of each series."""
    layout = dialect.layout
    header = None if layout == "columns" else header_of_times(cells, dialect)
    if header is not None:
        arranged = in_rows(cells, header, dialect, findings)
        if arranged.columns:
            return arranged
    body = find_body(cells, dialect, findings)
    if layout == "rows" or (not layout and is_one_row(body)):
        findings.decide("layout", "rows")
        return undated_rows(body, findings)
    if layout != "columns" and (arranged := by_season(body, layout, findings)).columns:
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
    numeric = _with_values(body, numeric, findings)
    taken = findings.taken
    taken.value_rows = (
        np.union1d(taken.value_rows, body.rows) if len(taken.value_rows) else body.rows
    )
    taken.value_columns.update(body.columns[numeric].tolist())
    taken.id_columns.update(body.columns[ids].tolist())
    if not ids:
        findings.decided["id"] = NONE
        check_count(len(numeric))
        if index is None and dialect.time is None:
            _check_not_only_times(body, numeric)
        taken.series_in_column |= {int(body.columns[at]): body.names[at] for at in numeric}
        index = pd.RangeIndex(1, len(body.text) + 1) if index is None else index
        columns = {
            body.names[at]: Column(body.text[:, at], body.rows, index, body.names[at])
            for at in numeric
        }
        return Arranged(columns, is_reshaped=False)
    numeric = [at for at in numeric if body.names[at].upper() == "OBS_VALUE"] or numeric
    codes, labels = labels_of(body.text[:, ids])
    check_count(len(labels) * len(numeric))
    by = listed(quoted(body.names[at]) for at in ids)
    findings.decide("id", body.names[ids[0]], f"{len(labels):,} series by {by}")
    groups = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    names, found = [], []
    for label, rows in zip(labels, groups, strict=True):
        times = pd.RangeIndex(1, len(rows) + 1) if index is None else index[rows]
        for at in numeric:
            names.append(f"{label}: {body.names[at]}" if len(numeric) > 1 else label)
            found.append(
                Column(
                    body.text[rows, at], body.rows[rows], times, body.names[at] * (len(numeric) > 1)
                )
            )
    return Arranged(dict(zip(unique_names(names), found, strict=True)))


def _with_values(body: Body, numeric: list[int], findings: Findings) -> list[int]:
    """The numeric columns that have a cell left in the body. Named empty ones are told of."""
    empty = [at for at in numeric if not body.text[0, at] and not any(body.text[:, at])]
    empty += places_of(Kind.MISSING, body.kinds)
    if named := [
        quoted(body.names[at])
        for at in sorted(empty)
        if body.is_named[at] and not is_remark_name(body.names[at])
    ]:
        more = [f"{len(named) - 3:,} more"] * (len(named) > 3)
        findings.tell(f"nothing in {listed([*named[:3], *more], 'or')}")
    return sorted(set(numeric) - set(empty))


def _check_not_only_times(body: Body, numeric: list[int]) -> None:
    """Raise `InputError` if the only numbers are times, beside a column that should have some."""
    if len(numeric) != 1 or sum(body.is_named) < 2:
        return
    name, values = body.names[numeric[0]], plain_numbers(body.text[:200, numeric[0]])
    if is_time_name(name) and is_in_order(values) and (are_years(values) or is_counter(values)):
        other = next(head for head in body.heads if head and head != name)
        raise InputError(
            f"The file has times in {quoted(name)} but no numbers in {quoted(other)}: fill "
            "them in, or if they are formulas, save the file from a spreadsheet."
        )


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
