"""A file as named series. The page, the API and the command line share this reader."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import pandas as pd

from tsdash.base import limits
from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError, quoted
from tsdash.base.words import listed
from tsdash.data.aggregate import regularised
from tsdash.data.dialect import AUTOMATIC, NONE, Dialect, Question
from tsdash.data.files.body import no_numbers
from tsdash.data.files.carried_years import with_years_carried
from tsdash.data.files.cells import too_many_rows
from tsdash.data.files.containers import cells_of
from tsdash.data.files.durations import with_durations_in_hours
from tsdash.data.files.layouts import arrange
from tsdash.data.files.legend import legend_of
from tsdash.data.files.preview import preview_of
from tsdash.data.files.tables import chosen_table
from tsdash.data.files.values import Values, read_values
from tsdash.data.findings import Findings

# What a download from a data service is about, by preference.
_MAIN_COLUMNS = ("obs_value", "adj close", "close", "close/last", "price")
_MOST_WARNINGS = 5


@dataclass(frozen=True, eq=False)
class Table:
    """The series of a file, by name, with what the reader decided about it."""

    values: Values
    dialect: Dialect = AUTOMATIC
    findings: Findings = field(default_factory=Findings)
    _regularised: dict[str, tuple[pd.Series, list[str]]] = field(default_factory=dict)

    @property
    def raw(self) -> dict[str, pd.Series | InputError]:
        """Each column in the file's order, or why it could not be read."""
        return self.values.raw

    @property
    def columns(self) -> list[str]:
        return list(self.raw)

    @cached_property
    def first_readable(self) -> str:
        return min(self.raw, key=lambda name: isinstance(self.raw[name], InputError))

    @cached_property
    def series_names(self) -> list[str]:
        """The columns apart from ids and parts of the date; those that cannot be read go last."""
        names = [name for name in self.raw if name not in self.values.labels] or self.columns
        return sorted(names, key=lambda name: isinstance(self.raw[name], InputError))

    @cached_property
    def main(self) -> str | None:
        """The column to take if none is named: the only series, or a known download's main one."""
        by_lower = {name.lower(): name for name in self.raw}
        known = [by_lower[name] for name in _MAIN_COLUMNS if name in by_lower]
        if known and ("obs_value" in by_lower or {"open", "high", "low"} <= by_lower.keys()):
            return known[0]
        names = [n for n in self.series_names if n not in self.values.minor] or self.series_names
        return names[0] if len(names) == 1 else None

    @cached_property
    def opening(self) -> str:
        """The column to show first. It may be an ambiguous one, so that the user is asked."""

        def demerits(name: str) -> tuple[bool, ...]:
            found = self.raw[name]
            if isinstance(found, InputError):
                return not isinstance(found, Question), False, False
            is_coded = len(found) > 20 and found.iloc[:2000].nunique() < 5  # a flag, or a class
            return False, name in self.values.minor, is_coded

        named = set(self.series_names)
        return self.main or min([name for name in self.raw if name in named][:200], key=demerits)

    def doubts(self, column: str) -> list[Question]:
        """What was read one way for this column, but could be meant another."""
        return self.values.doubts.get(column, [])

    def warnings(self, columns: Sequence[str], lead: str = "set {} to") -> list[str]:
        """A sentence on each doubt about these columns, and on any other tables of the sheet.

        `lead` says how to give an option, whose name goes in its braces.
        """
        doubts = [doubt for column in columns for doubt in self.doubts(column)]
        sentences = list(dict.fromkeys(doubt.asking(lead.format(doubt.about)) for doubt in doubts))
        return sentences[:_MOST_WARNINGS] + self._on_other_tables(lead.format("table"))

    def _on_other_tables(self, lead: str) -> list[str]:
        tables, dialect = self.findings.tables, self.dialect
        if not tables or dialect.table or dialect.header or dialect.last_row:
            return []
        taken = tables[int(self.findings.decided["table"]) - 1]
        others = [
            f"{number} ({table.title})"
            for number, table in enumerate(tables, 1)
            if table is not taken and (table.times > 2 or not taken.times)
        ]
        sentence = f"The table taken is {self.findings.decided['table']} ({taken.title})"
        return [f"{sentence}: for another, {lead} {listed(others[:6], 'or')}."] if others else []

    def series(self, column: str | None = None) -> pd.Series:
        """One column, on its calendar."""
        return self._with_notes(column)[0]

    def notes(self, column: str) -> list[str]:
        """Phrases on what the reader decided for the file and for this column."""
        return [*self.findings.notes, *self._with_notes(column)[1]]

    def check_name(self, column: str | None) -> str:
        """Return the column's name, by default the main one's; raise if there is no such column."""
        name = self.main if column is None else column
        if not isinstance(name, str) or name not in self.raw:
            cause = "several columns of numbers" if column is None else f"no {quoted(column)}"
            choices = listed(map(quoted, self.columns[:12]), "or")
            raise InputError(f"The file has {cause}: choose the column {choices}.", "choice")
        return name

    def _with_notes(self, column: str | None) -> tuple[pd.Series, list[str]]:
        name = self.check_name(column)
        found = self.raw[name]
        if isinstance(found, InputError):
            raise found.with_traceback(None)
        if name not in self._regularised:
            self._regularised[name] = regularised(found, self.dialect)
            self._regularised[name][0].attrs = found.attrs
        return self._regularised[name]

    def together(self, names: Sequence[str]) -> pd.DataFrame:
        """Several columns on one calendar."""
        columns = {name: self.series(name) for name in names}
        first, *rest = (series.index for series in columns.values())
        if all(index.equals(first) for index in rest):
            return pd.DataFrame(
                {name: series.to_numpy() for name, series in columns.items()}, first
            )
        if any(index.dtype != first.dtype or index.has_duplicates for index in (first, *rest)):
            raise InputError("The series have different calendars: read them one by one.", "choice")
        frame = pd.concat(columns, axis="columns", sort=True)
        return (
            frame.reindex(regularised(frame.iloc[:, 0], AUTOMATIC)[0].index)
            if first.dtype.kind != "M"
            else frame
        )

    def regressors(self, names: Sequence[str], explained: str) -> pd.DataFrame | None:
        """The columns that serve as regressors for the one `explained`, if there are any."""
        for name in names:
            if name == explained or name not in self.raw:
                fault = "is the series itself" if name == explained else "is not in the file"
                raise InputError(
                    f"The regressor {quoted(name)} {fault}: choose another column.", "regressors"
                )
        return self.together([explained, *names])[list(dict.fromkeys(names))] if names else None


def file_content(path: str | os.PathLike[str], most: int = limits.MAX_FILE_BYTES) -> bytes:
    """Read a file up to one byte past `most`, which shows that it is too large."""
    try:
        with Path(path).open("rb") as file:
            return file.read(most + 1)
    except (OSError, TypeError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "not a path"
        raise InputError(
            f"{quoted(path, 200)} cannot be opened ({reason.lower()}): check the path."
        ) from None


def parse_table(
    content: bytes,
    dialect: Dialect = AUTOMATIC,
    findings: Findings | None = None,
    most_rows: float = limits.MAX_ROWS,
) -> Table:
    """Parse a file's bytes into a `Table`. `findings` is filled in even if that fails."""
    findings = findings or Findings()
    cells = cells_of(content, dialect, findings, most_rows)
    sheet = with_years_carried(with_durations_in_hours(cells, findings), findings)
    if not sheet.has_numbers:
        raise no_numbers()
    try:
        arranged = arrange(chosen_table(sheet, dialect, findings), dialect, findings)
    finally:
        findings.preview = preview_of(cells, findings)
    if not arranged.columns:
        raise no_numbers()
    if max(len(column.cells) for column in arranged.columns.values()) > most_rows:
        raise too_many_rows()
    values = read_values(arranged, cells.separator, legend_of(cells), dialect, findings)
    return Table(values, dialect, findings)


def read_file(path: str | os.PathLike[str], dialect: Dialect, column: str | None = None) -> Table:
    """Read a file into a `Table`, in another way if only that has `column`."""
    read = cache(partial(parse_table, file_content(path)))
    table = read(dialect)
    return table if column is None else read(dialect_with(column, dialect, read))


def dialect_with(column: str, dialect: Dialect, read: Callable[[Dialect], Table]) -> Dialect:
    """`dialect`, unless only another table, header or layout of the file has this column.

    So "Jan" still names a column of a year-by-month table, for the programs and links that use it.
    """
    elsewhere: dict[str, Any] = {}
    with suppress(InputError):
        findings = read(dialect).findings
        elsewhere = findings.elsewhere.get(column, {})
        elsewhere = elsewhere or ({"table": NONE} if findings.tables else {})
    other = replace(dialect, **(elsewhere | dialect.given))
    in_columns = replace(dialect, layout=dialect.layout or "columns")
    flat = replace(in_columns, id=dialect.id or NONE)
    plainer = (in_columns, flat, replace(flat, time=dialect.time or NONE))
    western = replace(dialect, encoding=dialect.encoding or "cp1252")
    for candidate in dict.fromkeys((dialect, other, *plainer, western)):
        with suppress(InputError):
            table = read(candidate)
            if column in table.columns:
                if candidate != dialect:
                    table.series(column)
                return candidate
    return dialect
