"""A file as named columns of numbers on one calendar. The page, API and command line share it."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from tsdash import limits
from tsdash.data import dates, numbers
from tsdash.data.calendar import on_calendar
from tsdash.data.cells import split_cells
from tsdash.data.sessions import is_intraday
from tsdash.errors import InputError, quoted
from tsdash.words import listed


@dataclass(frozen=True, eq=False)
class Table:
    frame: pd.DataFrame
    faults: dict[str, str]  # columns that could not be read (all NaN in the frame), and why

    @property
    def columns(self) -> list[str]:
        return list(self.frame.columns)

    @property
    def first_readable(self) -> str:
        return min(self.columns, key=lambda name: name in self.faults)

    def series(self, column: str | None = None) -> pd.Series:
        """One column; it need not be named if it is the only one."""
        if column is None and len(self.columns) == 1:
            column = self.columns[0]
        if column not in self.columns:
            cause = "several columns of numbers" if column is None else f"no {quoted(column)}"
            choices = listed(map(quoted, self.columns[:12]), "or")
            raise InputError(f"The file has {cause}: choose the column {choices}.", "choice")
        if column in self.faults:
            raise InputError(self.faults[column], "column")
        return self.frame[column]

    def others(self, names: Sequence[str], explained: str) -> pd.DataFrame | None:
        """The columns that serve as regressors for the one `explained`, if there are any."""
        for name in names:
            if name == explained or name not in self.columns:
                fault = "is the series itself" if name == explained else "is not in the file"
                raise InputError(
                    f"The regressor {quoted(name)} {fault}: choose another column.", "regressors"
                )
        return pd.DataFrame({name: self.series(name) for name in names}) if names else None


def file_content(path: str | os.PathLike[str]) -> bytes:
    try:
        with Path(path).open("rb") as file:
            return file.read(limits.MAX_FILE_BYTES + 1)
    except (OSError, TypeError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "not a path"
        raise InputError(
            f"{quoted(path, 200)} cannot be opened ({reason.lower()}): check the path."
        ) from None


def parse_table(content: bytes) -> Table:
    cells, separator = split_cells(content)
    cells, has_header = _named(cells)
    cells, index = _take_time_column(cells, has_header)

    columns, faults = {}, {}
    for name in cells.columns:
        if numbers.is_mostly_numbers(cells[name]):
            try:
                columns[name] = numbers.parse_numbers(cells[name], name, separator)
            except InputError as error:
                columns[name], faults[name] = pd.Series(index=cells.index, dtype=float), str(error)
    if not columns:
        raise InputError(
            "The file has no column of numbers: put one value on each row, under a single header."
        )
    frame = pd.DataFrame(columns)
    if index is not None:
        return Table(_in_time_order(frame.set_axis(index)), faults)
    if (
        not has_header
        and separator == ","
        and frame.shape[1] == 2
        and not (frame % 1).any(axis=None)
    ):
        raise InputError(
            "The rows could be two columns, or one with decimal commas: add a header row."
        )
    return Table(frame.set_axis(pd.RangeIndex(1, len(frame) + 1)), faults)


def _in_time_order(frame: pd.DataFrame) -> pd.DataFrame:
    """Intraday prices have no even calendar, and realized volatility needs none."""
    try:
        return on_calendar(frame)
    except InputError:
        if not is_intraday(frame.index):
            raise
    newest_first = frame.index[0] > frame.index[-1]
    return frame.iloc[:: -1 if newest_first else 1].sort_index(kind="stable")


def _named(cells: pd.DataFrame) -> tuple[pd.DataFrame, bool]:
    """Use the first row as names if it has a word where the rows below have numbers or dates."""

    def is_value(text: pd.Series) -> pd.Series:
        return numbers.is_number(text) | dates.is_date(text)

    first = cells.iloc[0]
    words = first.str.contains(r"[^\W\d]") & ~is_value(first) & ~numbers.is_missing(first)
    below = cells.iloc[1:50].apply(is_value).any() if len(cells) > 1 else words
    has_header = bool((words & below).any() or words.all())
    names: list[str] = []
    for position, text in enumerate(first, start=1):
        name = text if has_header and (text or position == 1) else f"column {position}"
        while name in names:
            name += f" ({position})"
        names.append(name)
    return cells.iloc[int(has_header) :].set_axis(names, axis="columns"), has_header


def _take_time_column(
    cells: pd.DataFrame, has_header: bool
) -> tuple[pd.DataFrame, pd.Index | None]:
    """Split off the column that marks time. Without one, a blank row is a missing value."""
    if len(cells.columns) > 1 and cells.columns[0] == "" and dates.is_time_name(cells.columns[1]):
        cells = cells.iloc[:, 1:]  # the row numbers that R and pandas write
    rows = cells[(cells != "").any(axis="columns")]
    if rows.empty:
        return cells, None
    for name in rows.columns:
        if dates.is_date(rows[name].iloc[:1000]).mean() > 0.5:
            index = dates.parse_dates(rows[name])
            return rows.drop(columns=name), index.rename(name if has_header and name else None)
    name = next((name for name in rows.columns if name.lower() == "year"), rows.columns[0])
    if len(rows.columns) > 1:
        counter = dates.parse_counter(rows[name], name)
        if counter is not None:
            return rows.drop(columns=name), counter.rename(name if has_header and name else None)
        if dates.is_time_name(name) and name:
            dates.parse_dates(rows[name])  # raises, naming the first cell that is not a date
    return cells.rename(columns={"": "column 1"}), None
