"""Which row names the columns, and where the values start."""

import re

import numpy as np

from tsdash.base.errors import InputError, quoted
from tsdash.base.words import counted
from tsdash.data.dialect import Question
from tsdash.data.files.cells import (
    Cells,
    Kind,
    column_kinds,
    edge_rows,
    is_total,
    kinds_of,
    sample_rows,
)
from tsdash.data.files.column_names import is_detail_name, is_time_name, is_title_name, is_unit
from tsdash.data.files.number_column import plain_numbers
from tsdash.data.files.numbers import has_letters, is_formula
from tsdash.data.files.numeric_dates import are_years, is_counter
from tsdash.data.files.prose import is_comment
from tsdash.data.findings import Findings

# A number with a word before it, such as "about 12"; but "Sales 2020" is a name.
HEDGED_NUMBER = re.compile(r"(?:[^\W\d]{1,8}\.? |[~<>≈] ?)-?(?!(?:19|20)\d\d$)[\d.,]+")
RULE = re.compile(r":?[-=]{4,}:?|:?---:|:---")
_MOST_NUMERIC_TITLES, _MOST_DETAILS = 3, 30


def position_of(row: int, rows: np.ndarray) -> int:
    """The position among the cells of a header given by its row number in the file."""
    if not rows[0] <= row < rows[-1]:
        raise InputError(
            f"Row {row:,} cannot be the header: choose a row above the values, or 0 for none.",
            "header",
        )
    return int(rows.searchsorted(row))


def record_header(cells: Cells, header: int | None, start: int, findings: Findings) -> None:
    """Record the header's row and any skipped title rows in `findings`."""
    findings.first_row = int(cells.rows[0] + start)
    findings.decide(
        "header", 0 if header is None else cells.rows[header], "no header" * (header is None)
    )
    if others := int((cells.text[:start] != "").any(axis=1).sum()) - (header is not None):
        findings.tell(f"{counted(others, 'title row')} left out")
    for at in range(start)[-_MOST_DETAILS:] if others else ():
        for name in filter(None, cells.text[at, 1:]):
            findings.elsewhere.setdefault(name, {"header": int(cells.rows[at])})


class HeaderFinder:
    """Finds the header, by comparing the first rows with the kinds of the columns below them."""

    def __init__(self, cells: Cells) -> None:
        self._text, self._rows = cells.text, cells.rows
        self._kinds = kinds_of(cells.text[: edge_rows(cells.text)])
        with_values = np.flatnonzero((self._kinds >= Kind.NUMBER).any(axis=1))
        for at, place in np.argwhere(self._kinds[: with_values[:1].sum()] == Kind.MISSING):
            if is_formula(cells.text[at, place]):  # above all values it is a name
                self._kinds[at, place] = Kind.WORD
        first = max(with_values[0] if len(with_values) else 0, min(len(cells.text) // 4, 20))
        self._columns = column_kinds(cells.text[first:])
        # Above plain numbers, "10 Yr" is a name.
        lettered = np.vectorize(has_letters, [bool])
        is_plain = ~lettered(sample_rows(cells.text[first:])).any(axis=0)
        self._kinds[
            lettered(cells.text[: len(self._kinds)]) & is_plain & (self._kinds == Kind.NUMBER)
        ] = Kind.WORD
        self._valued, self._numeric = self._columns >= Kind.NUMBER, self._columns == Kind.NUMBER
        self._fits = (self._kinds == self._columns) & self._valued
        self._dated = (self._fits & ~self._numeric).any(axis=1)
        self._words = self._kinds == Kind.WORD
        self._is_short = cells.lengths < np.median(cells.lengths)

    def first_values(self) -> int:
        """The first row with a value of its column's kind, and a date if the others have one."""
        found = self._fits.any(axis=1)
        if self._valued[0] and self._are_details(found[: (timed := self._fits[:, 0].argmax())]):
            return int(timed)
        if self._dated.any():  # "Rows, 144" is a title, but a mistyped date is not
            found &= np.arange(len(found)) >= self._dated.argmax() - 1
        whole = int(self._fits[:, self._valued].all(axis=1).argmax())
        are_details = (
            found[:whole].sum() <= _MOST_NUMERIC_TITLES
            and self._words[:whole][found[:whole], 0].all()
        )
        if whole and are_details and self._valued[0] and not self._kinds[whole - 1].any():
            return whole
        return int(found.argmax())

    def _are_details(self, has_values: np.ndarray) -> bool:
        """Whether the first rows, of which these hold numbers, only describe the columns."""
        rows = np.flatnonzero(has_values)
        if not len(rows) or not self._words[rows, 0].all():
            return False
        labels = list(self._text[rows, 0])
        is_followed = (self._words[rows[-1] + 1 : len(has_values)] & self._numeric).any()
        is_list = len(set(labels)) == len(labels) > 1 and not re.search(r"\d", "".join(labels))
        return bool(is_followed or is_list or is_detail_name(labels[-1]))

    def start_under(self, header: int | None) -> int:
        """The first row of the body under a given header, past any rows of details."""
        if header is None:
            return self.first_values()
        start = self.header_and_start()[1] if self._valued[0] and self._valued.sum() > 1 else 0
        are_details = start > header and not self._fits[header + 1 : start, 0].any()
        return start if are_details else header + 1

    def header_and_start(self) -> tuple[int | None, int]:
        """The positions of the header, and of the first row of the body."""
        start = self.first_values()
        for at in np.flatnonzero((self._words & self._valued).any(axis=1)).tolist():
            if start <= at < len(self._text) - 1 and self._is_row_of_names(at):
                start = at + 1
        for at in {max(start - 1, 0), start}:
            if self._is_numbered(at):
                return at, at + 1
        if not start and self._is_years_over_times():
            start = 1
        block = self._block_above(start)
        if not block:
            return None, 0
        below_prose = block[-1] + 1
        if not (block := [at for at in block if not self._is_prose(at)]):
            return None, below_prose
        if np.count_nonzero(self._columns) == 1 and self._numeric[0] and len(block) > 1:
            return self._of_single_column(block)
        last = block[-1]  # missing values may come right after it
        labelled = [at for at in block if (self._kinds[at, self._numeric] != Kind.MISSING).any()]
        is_title = self._valued.sum() > 1 and not any(self._text[last, 1:]) and len(block) == 1
        if not labelled or (is_title and self._is_short[last]):
            return (None if self._is_short[last] else last), last + 1
        # A row with a label and no value is a gap, unless it names the time column.
        end = last if is_time_name(self._text[last, 0]) else labelled[-1]
        has_details = sum(self._is_labelled(at) for at in labelled) > 1
        return max(labelled, key=lambda at: self._merit(at, has_details)), end + 1

    def _is_prose(self, at: int) -> bool:
        """Whether the row is one cell of running text, or a comment among others."""
        cell, is_one_column = self._text[at, 0], self._valued.sum() == 1
        if any(self._text[at, 1:]) or is_time_name(cell):
            return False
        if is_comment(cell):
            follows_comment = at > 0 and is_comment(self._text[at - 1, 0])
            return not is_one_column or (follows_comment and len(cell.split()) != 2)
        is_apart = self._is_short[at] or self._valued.sum() > 2 or not any(self._text[at + 1])
        return not is_one_column and (len(cell.split()) > 3 or bool(is_apart))

    def _is_labelled(self, at: int) -> bool:
        label = self._text[at, 0]
        return bool(self._valued[0]) and not (is_title_name(label) or is_time_name(label))

    def _is_numbered(self, at: int) -> bool:
        """Whether the row is a blank and then 0, 1, 2, as pandas heads columns without names."""
        first, *rest = self._text[at]
        is_above_labels = at + 1 < len(self._text) and all(self._text[at + 1 : at + 4, 0])
        return not first and is_above_labels and rest == list(map(str, range(len(rest))))

    def _is_row_of_names(self, at: int) -> bool:
        """Whether the row is a header. Years may be names; values above it count as titles."""
        text, fits, words = self._text, self._fits[at], self._words[at]
        if at == 0:
            hedged = all(map(HEDGED_NUMBER.fullmatch, text[0, words & self._valued]))
            return not (self._dated[0] or (hedged and fits.any()))
        has_time = any(map(is_time_name, text[at]))
        if fits.any() and not has_time:
            below = sample_rows(text[at + 1 :])[:, fits].ravel()
            if not are_years(plain_numbers(text[at, fits])) or are_years(plain_numbers(below)):
                return False
        is_repeat = (text[:at] == text[at]).all(axis=1).any()
        is_repeat |= (
            is_time_name(text[at, 0]) and text[at, 0] in text[:at, 0][: self.first_values()]
        )
        if is_repeat or (words | fits).sum() < max(2, self._valued.sum() / 2):
            return False
        whole_rows = self._fits[:at, self._valued].all(axis=1).sum()
        stands_apart = (
            at < len(text) / 2 and not any(text[at - 1]) and not any(map(is_total, text[at]))
        )
        return bool(whole_rows <= _MOST_NUMERIC_TITLES * (stands_apart or has_time))

    def _is_years_over_times(self) -> bool:
        """Whether the first row is a blank and then years, over a column of row numbers."""
        first, times = self._text[0], plain_numbers(self._text[1:50, 0])
        return not first[0] and is_counter(times) and are_years(plain_numbers(first[1:]))

    def _block_above(self, start: int) -> list[int]:
        """The adjoining rows of text nearest above the values."""
        block: list[int] = []
        for at in reversed(range(start)):
            if self._kinds[at].any() and not RULE.fullmatch(self._text[at, 0]):
                block.insert(0, at)
            elif block and not all(is_detail_name(self._text[row, 0]) for row in block):
                break
        return block

    def _merit(self, at: int, has_details: bool) -> tuple[int, ...]:
        """A sort key that ranks a row as the header above rows of units, groups or details."""
        row = self._text[at]
        names, has_time = list(filter(None, row[self._numeric])), any(map(is_time_name, row))
        is_units = all(map(is_unit, names)) and not has_time
        is_title = has_details and is_title_name(row[0])
        is_detail = row[0].lower() in ("ticker", "unit", "units") or (
            self._valued[0] and is_detail_name(row[0])
        )
        return (
            not (is_units or is_detail),
            len(names),
            is_title and bool(row[0]),
            has_time,
            is_title,
            is_title and " " in "".join(names),  # words, and not a code
            len(set(names)),
            sum(map(bool, row)),
            at,
        )

    def _of_single_column(self, block: list[int]) -> tuple[int, int]:
        """The header and first row of a lone column under two words: a title, name or unit."""
        cells, rows, (upper, lower) = self._text[:, 0], self._rows, block[-2:]
        if is_unit(cells[lower]):
            return upper, lower + 1
        if HEDGED_NUMBER.fullmatch(cells[lower]):
            return upper, lower
        is_generic = cells[lower].lower() in ("value", "values", "x", "y", "data", "series")
        if is_generic or len(block) > 2 or not cells[upper].isidentifier():
            return lower, lower + 1
        raise Question(
            f"Either {quoted(cells[upper])} or {quoted(cells[lower])} could name the column",
            "header",
            {str(rows[at]): f"row {rows[at]} is the header" for at in (upper, lower)},
        )


def heads_of(cells: Cells, header: int, start: int) -> list[str]:
    """The column names in the header row, joined with a second row if they repeat."""
    heads = list(cells.text[header])
    if lacks_row_names(cells, header):
        return ["", *heads[:-1]]
    # Names that repeat are told apart by a second row, such as the tickers under Close.
    named = [head for head in heads if head]
    for other in (header + 1, header - 1, *range(header + 2, start)[:_MOST_DETAILS]):
        if len(set(named)) < len(named) and 0 <= other < start and start > 1:
            second = cells.text[other].copy()
            for at in range(1, len(second)):
                second[at] = second[at] or second[at - 1]
            joined = [
                f"{head} {more}" if heads.count(head) > 1 and head else head
                for head, more in zip(heads, second, strict=True)
            ]
            if len(set(joined)) == len(joined):
                return joined
    return heads


def lacks_row_names(cells: Cells, header: int) -> bool:
    """Whether the header is one cell short, as when R writes no name over its row names."""
    below = slice(header + 1, header + 50)
    is_short = (
        len(cells.text[below]) and np.median(cells.reaches[below]) == cells.lengths[header] + 1
    )
    if not is_short or is_time_name(cells.text[header, 0]):
        return False
    return is_counter(plain_numbers(cells.text[below, 0]))
