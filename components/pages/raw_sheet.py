"""The file's cells, coloured by what they were taken as; a click on one corrects that."""

from contextlib import suppress
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from dash import html

from tsdash.base.errors import InputError
from tsdash.data.dialect import NONE, Dialect
from tsdash.data.files.cells import Kind, kind_of
from tsdash.data.files.column_names import is_time_name
from tsdash.data.files.workbook_parts import column_letters
from tsdash.data.findings import Findings, Preview

from ..analysis.analysis import Analysis
from ..ui.widgets import action, card, muted

_ROLES = {"names": "header", "times": "dates", "values": "values", "labels": "labels"}
_ROLES |= {"unused": "left out"}
_ROWS_ABOVE, _FIRST_ROWS, _LAST_ROWS, _ROWS_BELOW, _OTHER_ROWS = 12, 4, 2, 4, 3


class Click(NamedTuple):
    """What a click does, in words and as a change of settings."""

    words: str
    change: dict[str, object]


def sheet_card(analysis: Analysis, first_rows: int = _FIRST_ROWS) -> list[html.Section]:
    findings = analysis.source.findings
    if findings.preview is None:
        return []
    column, labels = "", set()
    with suppress(InputError):
        column, labels = analysis.column, analysis.source.table.values.labels
    sheet = _Sheet(findings.preview, findings, analysis.state.dialect, column, labels)
    grid = html.Div(sheet.table(first_rows), id="preview", className="table", tabIndex=0)
    hidden = findings.preview.width - len(findings.preview.columns)
    more = [muted(f"And {hidden:,} more columns.")] if hidden else []
    key = [
        html.Span(words, className=role) for role, words in _ROLES.items() if role in sheet.roles
    ]
    aside = html.Span(["Click a row or a column to correct it.", *key], className="roles")
    return [card("The file", grid, *more, name="preview", aside=aside)]


class _Sheet:
    def __init__(
        self, preview: Preview, findings: Findings, dialect: Dialect, series: str, labels: set[str]
    ) -> None:
        self._cells, self._columns = preview.rows, preview.columns
        self._findings, self._taken, self._dialect = findings, findings.taken, dialect
        self._series, self._labels = series, labels - {series}
        self._header = int(findings.decided.get("header") or 0)
        numbers = list(preview.rows)
        self._value_rows = set(
            np.compress(np.isin(numbers, self._taken.value_rows), numbers).tolist()
        )
        self.roles: set[str] = set()

    def table(self, first_rows: int) -> html.Table:
        shown = self._shown(first_rows)
        filled = [row for row, cells in self._cells.items() if any(cells)]
        lines = [
            self._line(
                row,
                is_after_gap=row - before > 1
                and (before + 1 not in self._cells or any(before < x < row for x in filled)),
            )
            for before, row in pairwise([shown[0], *shown])
        ]
        corner = html.Th("row", scope="col")
        heads = [
            html.Th(
                _button(column_letters(n), f"Column {column_letters(n)}", self._of_column(n)),
                scope="col",
            )
            for n in self._columns
        ]
        return html.Table([html.Thead(html.Tr([corner, *heads])), html.Tbody(lines)])

    def _shown(self, first_rows: int) -> list[int]:
        """The rows around the table's two ends, and the first of each other table."""
        filled = [row for row, cells in self._cells.items() if any(cells)]
        first = min(self._value_rows, default=self._findings.first_row)
        last = max(self._value_rows, default=filled[-1])
        above = [row for row in filled if row < first and not self._other_table(row)]
        shown = {*above[-_ROWS_ABOVE:], filled[0], filled[-1]}
        shown |= {*[row for row in filled if row >= first][:first_rows]}
        shown |= {*[row for row in filled if row <= last][-_LAST_ROWS:]}
        shown |= {*[row for row in filled if row > last][:_ROWS_BELOW], *{self._header} & {*filled}}
        for number in range(1, len(self._findings.tables) + 1):
            shown |= {*[row for row in filled if self._other_table(row) == number][:_OTHER_ROWS]}
        return sorted(shown)

    def _line(self, row: int, is_after_gap: bool) -> html.Tr:
        click, texts = self._of_row(row), self._cells[row]
        cells: list[Any] = [
            html.Td(text, className=self._role(row, column))
            for text, column in zip(texts, self._columns, strict=True)
        ]
        if not any(texts[1:]):  # a title or a note has the row to itself
            cells = [html.Td(texts[0], className=cells[0].className, colSpan=len(texts))]
        head = html.Th(_button(f"{row:,}", f"Row {row}", click), scope="row")
        kind = "after-gap " * is_after_gap + "clickable" * bool(click)
        return html.Tr([head, *cells], className=kind, title=click.words if click else "")

    def _role(self, row: int, column: int) -> str:
        taken, role = self._taken, "unused"
        if row == self._header:
            role = "times" if taken.has_times_across and column in taken.value_columns else "names"
        elif row in self._value_rows:
            places = {
                "times": taken.time_columns,
                "labels": taken.id_columns,
                "values": taken.value_columns,
            }
            role = next((name for name in places if column in places[name]), role)
        elif not len(taken.value_rows) and row >= self._findings.first_row:
            return ""  # the reading stopped before it was settled
        own = taken.series_in_column.get(column) or taken.series_in_row.get(row)
        role = "labels" if role == "values" and own in self._labels else role
        self.roles.add(role)
        return f"{role} shown" if role == "values" and own == self._series else role

    def _other_table(self, row: int) -> int:
        """The number of the table that has this row, unless the one that was read has it; or 0."""
        having = [n for n, table in enumerate(self._findings.tables, 1) if _has(table.rows, row)]
        return (
            0
            if not having or str(self._findings.decided.get("table")) in map(str, having)
            else having[0]
        )

    def _of_row(self, row: int) -> Click | None:
        if table := self._other_table(row):
            return Click(
                f"Read this table: {self._findings.tables[table - 1].title}", {"table": table}
            )
        if row == self._header:
            return Click("This row is no header", {"header": 0})
        if row == self._dialect.last_row:
            return Click("Let tsdash find where the values end", {"last_row": ""})
        if name := self._taken.series_in_row.get(row):
            return Click(f"Show {name}", {"column": name})
        first = min(self._value_rows, default=self._findings.first_row)
        if row < first + 2 and row < max(self._cells):
            return Click("Take this row as the header", {"header": row})
        return Click("End the values at this row", {"last_row": row})

    def _of_column(self, column: int) -> Click | None:
        taken, name = self._taken, self._findings.names.get(column)
        if name is None or taken.has_times_across:
            return None
        if column in taken.time_columns:
            return Click("These are no dates: take the rows as equal steps", {"time": NONE})
        if column in taken.id_columns:
            return Click("These labels do not tell series apart", {"id": NONE})
        at, first = self._columns.index(column), self._findings.first_row
        kinds = [
            kind_of(cells[at]) for row, cells in self._cells.items() if row >= first and cells[at]
        ]
        kind = max(Kind, key=kinds.count) if kinds else Kind.MISSING
        could_mark_time = is_time_name(name) or (not at and len(self._columns) > 1)
        if kind == Kind.DATE or (could_mark_time and not taken.time_columns):
            return Click("Take the dates from this column", {"time": name})
        if series := taken.series_in_column.get(column):
            return Click(f"Show {series}", {"column": series})
        return (
            Click("Tell the series apart by this column", {"id": name})
            if kind == Kind.WORD
            else None
        )


def _has(rows: np.ndarray, row: int) -> bool:
    return bool(rows[min(int(rows.searchsorted(row)), len(rows) - 1)] == row)


def _button(text: str, name: str, click: Click | None) -> Any:
    if not click:
        return text
    return action(
        text, click.change, "link", aria_label=f"{name}: {click.words}", data_tip=click.words
    )
