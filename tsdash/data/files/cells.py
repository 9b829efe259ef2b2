"""A rectangle of text cells, and what kind of thing each one is."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from tsdash.base import limits
from tsdash.base.errors import InputError
from tsdash.data.dialect import Preview
from tsdash.data.files.date_formats import looks_like_date
from tsdash.data.files.numbers import form_of, is_missing, shape_of

_PREVIEW_HEAD, _PREVIEW_TAIL, _PREVIEW_WIDTH = 60, 12, 14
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
    if is_missing(cell):
        return Kind.MISSING
    if len(cell) > 80:
        return Kind.WORD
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
    filled = text != ""
    kinds = kinds_of(sample_rows(text[filled.any(axis=1)]))
    found = _commonest(kinds)
    for at in np.flatnonzero((kinds != Kind.MISSING).sum(axis=0) < 3):  # a sparse column
        distinct = list(dict.fromkeys(text[filled[:, at], at]))[:50]
        found[at] = _commonest(kinds_of(np.array(distinct, object))[:, None])[0]
    return found


def _commonest(kinds: np.ndarray) -> np.ndarray:
    counts = np.array([(kinds == kind).sum(axis=0) * (kind > 0) for kind in Kind], float)
    return (counts + 0.1 * np.arange(4)[:, None] * (counts > 0)).argmax(axis=0)


def places_of(kind: Kind, kinds: np.ndarray) -> list[int]:
    """The indices of the columns of one kind."""
    return [int(at) for at in np.flatnonzero(kinds == kind)]


def filled_down(cells: np.ndarray) -> np.ndarray:
    """Fill each blank cell from the one above, as for merged cells or a pivot table."""
    return cells[np.maximum.accumulate(np.arange(len(cells)) * (cells != ""))]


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
    lengths: np.ndarray  # how many cells each row had there
    reaches: np.ndarray  # and how many, up to its last filled one
    separator: str  # a choice of `Dialect.separator`; empty for a workbook

    @classmethod
    def of(cls, flat: list[str], counts: Sequence[int], separator: str, first: int = 1) -> "Cells":
        """Build the rectangle from all rows end to end in `flat`, and their lengths in `counts`."""
        lengths = np.array(counts, np.int64)
        width = int(lengths.max(initial=0))
        if len(lengths) * width > limits.MAX_CELLS or width > limits.MAX_OBSERVATIONS:
            raise too_many_cells()
        text = np.full((len(lengths), width), "", object)
        text[np.arange(width) < lengths[:, None]] = [cell.strip() for cell in flat]
        filled = text != ""
        used = np.flatnonzero(filled.any(axis=1))
        if not len(used):
            raise InputError("The file has only empty cells: choose one with a column of numbers.")
        span = slice(used[0], used[-1] + 1)
        reaches = (width - filled[:, ::-1].argmax(axis=1)) * filled.any(axis=1)
        rows = first + np.arange(len(lengths))
        return cls(
            text[span, filled.any(axis=0)], rows[span], lengths[span], reaches[span], separator
        )

    @property
    def holds_whole_lines(self) -> bool:
        """Whether each cell is an unsplit line, as when a spreadsheet missed the separator."""
        if self.text.shape[1] > 1:
            return False
        cells = sample_rows(self.text[:, 0])
        lines = [c for c in cells if kind_of(c) == Kind.WORD and re.search(r"[,;\t]\W*\d", c)]
        return len(lines) > len(cells) / 2

    def preview(self) -> Preview | None:
        """The first and last rows, for display; None if the file holds no number."""
        if not (kinds_of(sample_rows(self.text)) == Kind.NUMBER).any() and (
            Kind.NUMBER not in column_kinds(self.text)
        ):
            return None
        count = len(self.text)
        shown = sorted({*range(count)[:_PREVIEW_HEAD], *range(count)[-_PREVIEW_TAIL:]})
        rows = {
            int(self.rows[at]): [cell[:60] for cell in self.text[at, :_PREVIEW_WIDTH]]
            for at in shown
        }
        return Preview(rows, self.text.shape[1])
