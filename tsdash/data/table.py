"""A file as named series. The page, the API and the command line share this reader."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, partial
from pathlib import Path

import pandas as pd

from tsdash.base import limits
from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError, quoted
from tsdash.base.words import counted, listed
from tsdash.data.aggregate import regularised
from tsdash.data.dialect import AUTOMATIC, NONE, Dialect, Findings
from tsdash.data.files.body import no_numbers
from tsdash.data.files.cells import Cells, too_many_rows
from tsdash.data.files.column_names import is_id_name, is_time_name
from tsdash.data.files.containers import cells_of
from tsdash.data.files.layouts import Arranged, arrange
from tsdash.data.files.missing_codes import missing_code
from tsdash.data.files.numbers import NumberColumn

# What a download from a data service is about, by preference.
_MAIN_COLUMNS = ("obs_value", "adj close", "close")


@dataclass(frozen=True, eq=False)
class Table:
    """The series of a file, by name, with what the reader decided about it."""

    raw: dict[str, pd.Series | InputError]  # in the file's order; or why it could not be read
    dialect: Dialect = AUTOMATIC
    findings: Findings = field(default_factory=Findings)
    main: str | None = None  # the column to take if none is named
    _regularised: dict[str, tuple[pd.Series, list[str]]] = field(default_factory=dict)

    @property
    def columns(self) -> list[str]:
        return list(self.raw)

    @cached_property
    def first_readable(self) -> str:
        return min(self.raw, key=lambda name: isinstance(self.raw[name], InputError))

    @cached_property
    def series_names(self) -> list[str]:
        """The columns apart from ids and parts of the date; those that cannot be read go last."""
        names = [name for name in self.raw if not (is_time_name(name) or is_id_name(name))]
        is_stacked = self.findings.decided.get("id", NONE) != NONE  # then a name is only a label
        names = self.columns if is_stacked or not names else names
        return sorted(names, key=lambda name: isinstance(self.raw[name], InputError))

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
    findings.preview = cells.preview()
    if findings.preview is None:
        raise no_numbers()
    arranged = arrange(_up_to(cells, dialect.last_row), dialect, findings)
    if not arranged.columns:
        raise no_numbers()
    if max(len(column.cells) for column in arranged.columns.values()) > most_rows:
        raise too_many_rows()
    raw, minor = _numbers(arranged, cells.separator, dialect, findings)
    return Table(raw, dialect, findings, _main(raw, minor))


def read_file(path: str | os.PathLike[str], dialect: Dialect, column: str | None = None) -> Table:
    """Read a file into a `Table`, in a plainer layout if only that has `column`."""
    read = cache(partial(parse_table, file_content(path)))
    table = read(dialect)
    return table if column is None else read(dialect_with(column, dialect, read))


def dialect_with(column: str, dialect: Dialect, read: Callable[[Dialect], Table]) -> Dialect:
    """`dialect`, unless only a plainer reading of the file has this column.

    So "Jan" still names a column of a year-by-month table, for the programs and links that use it.
    """
    flat = replace(dialect, layout=dialect.layout or "columns", id=dialect.id or NONE)
    plainer = (flat, replace(flat, time=dialect.time or NONE))
    western = replace(dialect, encoding=dialect.encoding or "cp1252")
    for candidate in dict.fromkeys((dialect, *plainer, western)):
        with suppress(InputError):
            table = read(candidate)
            if column in table.columns:
                if candidate != dialect:
                    table.series(column)
                return candidate
    return dialect


def _up_to(cells: Cells, last_row: int | None) -> Cells:
    if last_row is None:
        return cells
    if last_row < cells.rows[0]:
        raise InputError(
            f"There is nothing up to row {last_row}: choose a later last row.", "last_row"
        )
    kept = slice(last_row - cells.rows[0] + 1)
    return Cells(
        cells.text[kept],
        cells.rows[kept],
        cells.lengths[kept],
        cells.reaches[kept],
        cells.separator,
    )


def _numbers(
    arranged: Arranged, separator: str, dialect: Dialect, findings: Findings
) -> tuple[dict[str, pd.Series | InputError], set[str]]:
    """Parse each column into a series or its error. Also name those, like "10Y", with letters."""
    columns = [NumberColumn(name, c.cells, c.rows) for name, c in arranged.columns.items()]
    evident = {column.decimal for column in columns if column.decimal}
    raw: dict[str, pd.Series | InputError] = {}
    blanked, codes = 0, set()
    for column in sorted(columns, key=lambda column: column.has_letters):
        try:
            if column.has_marks:
                findings.decided.setdefault("decimal", "")
            decimal = dialect.decimal or column.decimal_among(evident, separator)
            if column.has_marks and not findings.decided["decimal"]:
                findings.decide("decimal", decimal, None if separator else "")
            values, strays = column.values(decimal, dialect.strays == "missing")
        except InputError as error:
            raw[column.name] = error.with_traceback(None)
            continue
        blanked += strays
        if code := missing_code(values):
            codes.add(f"{code:g}")
            if dialect.codes == "missing":
                values[values == code] = float("nan")
        series = pd.Series(values, arranged.columns[column.name].index, name=column.name)
        raw[column.name] = _trimmed(series) if arranged.is_reshaped else series
    if units := {c.unit for c in columns if c.unit and not isinstance(raw[c.name], InputError)}:
        findings.tell(f"{listed(sorted(units)[:4])} taken off the numbers")
    if blanked:
        findings.decide("strays", "missing", f"{counted(blanked, 'stray cell')} taken as missing")
    if codes:
        fate = "taken as missing" if dialect.codes == "missing" else "kept as a number"
        findings.decide("codes", dialect.codes or "numbers", f"{listed(sorted(codes))} {fate}")
    return raw, {column.name for column in columns if column.has_letters}


def _trimmed(series: pd.Series) -> pd.Series:
    known = series.dropna()
    if known.empty:
        return series
    if series.index.has_duplicates and known.index.is_unique:  # years beside their months
        return known
    return series[(series.index >= known.index.min()) & (series.index <= known.index.max())]


def _main(raw: dict[str, pd.Series | InputError], minor: set[str]) -> str | None:
    """The only column, apart from labels and parts of the date; or a known download's main one."""
    by_lower = {name.lower(): name for name in raw}
    if "obs_value" in by_lower or {"open", "high", "low", "close"} <= by_lower.keys():
        return next(by_lower[name] for name in _MAIN_COLUMNS if name in by_lower)
    names = [n for n in raw if not (n in minor or is_time_name(n) or is_id_name(n))] or list(raw)
    return names[0] if len(names) == 1 else None
