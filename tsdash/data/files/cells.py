"""A rectangle of text cells, and what kind of thing each one is."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

import numpy as np

from tsdash.base import limits
from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError
from tsdash.data.files.date_formats import looks_like_date
from tsdash.data.files.numbers import form_of, is_formula, is_missing, shape_of

_ALL = slice(None)
_SAMPLED_CELLS, _EDGE_CELLS = 4000, 20_000
_TOTAL = re.compile(
    r"(?:\S+ )?(?:(?:sub|grand ?)?totals?|totale|totaal|sum|summe|gesamt|insgesamt|average|mean|"
    r"avg|annual|m13|итого|всего|合计|合計)\b.{0,30}",
    re.IGNORECASE,
)


class Kind(IntEnum):
    """What a cell holds."""

    MISSING = 0
    WORD = 1
    NUMBER = 2
    DATE = 3


def kind_of(cell: str) -> Kind:
    if is_formula(cell):
        return Kind.MISSING
    return Kind.WORD if len(cell) > 80 else _kind_of_short(cell)


@lru_cache(8192)
def _kind_of_short(cell: str) -> Kind:
    if is_missing(cell):
        return Kind.MISSING
    form = form_of(shape_of(cell))
    if form and not form.has_letters:
        return Kind.NUMBER
    return Kind.DATE if looks_like_date(cell) else Kind.NUMBER if form else Kind.WORD


def kinds_of(text: np.ndarray) -> np.ndarray:
    return np.array([kind_of(cell) for cell in text.flat], np.int8).reshape(text.shape)


def edge_rows(text: np.ndarray) -> int:
    """How many rows at each end of a table to search for titles, headers and footers."""
    return min(max(_EDGE_CELLS // text.shape[1], 12), 400)


def sample_rows(text: np.ndarray) -> np.ndarray:
    """An evenly spaced sample of the rows, large enough to judge a column by."""
    count = min(max(_SAMPLED_CELLS // max(text[:1].size, 1), 9), 200)
    return text[np.unique(np.linspace(0, len(text) - 1, count).astype(int))] if len(text) else text


def column_kinds(text: np.ndarray) -> np.ndarray:
    """The commonest kind in each column, apart from missing values; values win a tie."""
    sample = sample_rows(text)
    if not has_content(sample).all():
        sample = sample_rows(text[has_content(text)])
    kinds = kinds_of(sample)
    found = _commonest(kinds)
    for at in np.flatnonzero((kinds != Kind.MISSING).sum(axis=0) < 3):  # a sparse column
        written = text[text[:, at].astype(bool), at]
        distinct = list(dict.fromkeys(written))[:50]
        found[at] = _commonest(kinds_of(np.array(distinct, object))[:, None])[0]
        if found[at] < Kind.NUMBER and sum(map(is_formula, written[:50])) > 2:
            found[at] = Kind.NUMBER  # so that it is refused, and not passed over
    return found


def has_content(text: np.ndarray) -> np.ndarray:
    """Whether each row has a filled cell."""
    filled = np.asarray(text[:, :1].astype(bool).any(axis=1))
    filled[~filled] = text[~filled].astype(bool).any(axis=1)
    return filled


def _commonest(kinds: np.ndarray) -> np.ndarray:
    counts = np.array([(kinds == kind).sum(axis=0) * (kind > 0) for kind in Kind], float)
    return (counts + 0.1 * np.arange(4)[:, None] * (counts > 0)).argmax(axis=0)


def places_of(kind: Kind, kinds: np.ndarray) -> list[int]:
    """The indices of the columns of one kind."""
    return [int(at) for at in np.flatnonzero(kinds == kind)]


def filled_down(cells: np.ndarray) -> np.ndarray:
    """Fill each blank cell from the one above, as for merged cells or a pivot table."""
    return cells[np.maximum.accumulate(np.arange(len(cells)) * (cells != ""))]


def initials_of(cells: np.ndarray) -> np.ndarray:
    """The code of each cell's first character; 0 for an empty one."""
    return cells.astype("U1").view(np.uint32)


def are_among(initials: np.ndarray, characters: str) -> np.ndarray:
    return np.isin(initials, list(map(ord, characters)), kind="table")


def is_total(cell: str) -> bool:
    return bool(_TOTAL.fullmatch(cell))


def too_many_rows() -> InputError:
    return InputError(
        f"The file has more than {limits.MAX_ROWS:,} rows: keep its latest part, or aggregate it.",
        "limit",
    )


def too_many_cells() -> InputError:
    return InputError(
        "The table spreads over too many cells: keep only the columns and rows that you need, "
        "and delete stray cells far outside them.",
        "limit",
    )


@dataclass(frozen=True, eq=False)
class Cells:
    """A file's cells as a rectangle of strings."""

    text: np.ndarray  # stripped strings; no column is empty, nor the first or the last row
    rows: np.ndarray  # the number of each row in the file
    columns: np.ndarray  # and of each column
    lengths: np.ndarray  # how many cells each row had there
    reaches: np.ndarray  # and how many, up to its last filled one
    separator: str  # a choice of `Dialect.separator`; empty for a workbook

    @classmethod
    def of(
        cls,
        flat: list[str],
        counts: Sequence[int] | np.ndarray,
        separator: str,
        rows: np.ndarray | None = None,
        columns: np.ndarray | None = None,
    ) -> "Cells":
        """Build the rectangle from all rows end to end in `flat`, and their lengths in `counts`.

        The cells are stripped already. By default rows and columns are numbered from 1.
        """
        lengths = np.array(counts, np.int64)
        width = int(lengths.max(initial=0))
        if len(lengths) * width > limits.MAX_CELLS or width > limits.MAX_OBSERVATIONS:
            raise too_many_cells()
        if len(flat) == len(lengths) * width:
            text = np.array(flat, object).reshape(len(lengths), width)
        else:
            text = np.full((len(lengths), width), "", object)
            text[np.arange(width) < lengths[:, None]] = np.array(flat, object)
        filled = text.astype(bool)
        if not filled.any():
            raise InputError("The file has only empty cells: choose one with a column of numbers.")
        reaches = (width - filled[:, ::-1].argmax(axis=1)) * filled.any(axis=1)
        rows = np.arange(1, len(lengths) + 1) if rows is None else rows
        columns = np.arange(1, width + 1) if columns is None else columns
        return cls(text, rows, columns, lengths, reaches, separator)._trimmed(filled)

    def taking(self, rows: np.ndarray | slice, columns: np.ndarray | slice = _ALL) -> "Cells":
        """These rows and columns, less any that are left empty at the edges."""
        part = self._part(rows, columns)
        return part._trimmed(part.text.astype(bool))

    def _trimmed(self, filled: np.ndarray) -> "Cells":
        used, is_used = np.flatnonzero(filled.any(axis=1)), np.asarray(filled.any(axis=0))
        span = slice(used[0], used[-1] + 1) if len(used) else slice(0)
        return self._part(span, _ALL if is_used.all() else is_used)

    def _part(self, rows: np.ndarray | slice, columns: np.ndarray | slice) -> "Cells":
        text, lengths, reaches = self.text[rows][:, columns], self.lengths[rows], self.reaches[rows]
        return Cells(text, self.rows[rows], self.columns[columns], lengths, reaches, self.separator)

    @cached_property
    def initials(self) -> np.ndarray:
        """The code of the first character in each row's first cell."""
        return initials_of(self.text[:, 0])

    @property
    def has_numbers(self) -> bool:
        has_any = (kinds_of(sample_rows(self.text)) == Kind.NUMBER).any()
        return bool(has_any or Kind.NUMBER in column_kinds(self.text))

    @property
    def holds_whole_lines(self) -> bool:
        """Whether each cell is an unsplit line, as when a spreadsheet missed the separator."""
        if self.text.shape[1] > 1:
            return False
        cells = sample_rows(self.text[:, 0])
        lines = [c for c in cells if kind_of(c) == Kind.WORD and re.search(r"[,;\t]\W*\d", c)]
        return len(lines) > len(cells) / 2
