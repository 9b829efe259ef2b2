"""The table among a file's cells: under its titles and header, and above its totals and notes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError
from tsdash.data.dialect import Dialect
from tsdash.data.files.cells import (
    Cells,
    Kind,
    are_among,
    column_kinds,
    edge_rows,
    has_content,
    is_total,
    kind_of,
    kinds_of,
)
from tsdash.data.files.column_names import unique_names
from tsdash.data.files.header import (
    HEDGED_NUMBER,
    RULE,
    HeaderFinder,
    heads_of,
    lacks_row_names,
    position_of,
    record_header,
)
from tsdash.data.files.number_column import plain_numbers
from tsdash.data.findings import Findings


@dataclass(frozen=True, eq=False)
class Body:
    """The rows of values in a file, with the name and the kind of each column."""

    text: np.ndarray
    rows: np.ndarray  # the number of each row in the file
    columns: np.ndarray  # and of each column
    heads: list[str]  # the header's cells; all empty if there is none
    names: list[str]
    kinds: np.ndarray  # of each column
    has_header: bool

    @classmethod
    def of(cls, cells: Cells, kept: np.ndarray, heads: Sequence[str] | None) -> "Body":
        """The body of the rows at the positions `kept`."""
        is_unbroken = kept[-1] - kept[0] + 1 == len(kept)
        text = cells.text[kept[0] : kept[-1] + 1] if is_unbroken else cells.text[kept]
        given = [""] * text.shape[1] if heads is None else list(heads)
        names, kinds = unique_names(given), column_kinds(text)
        return cls(text, cells.rows[kept], cells.columns, given, names, kinds, heads is not None)

    @cached_property
    def is_named(self) -> list[bool]:
        return list(map(bool, self.heads))

    @cached_property
    def filled_rows(self) -> np.ndarray:
        return has_content(self.text)

    def taking(self, rows: np.ndarray | slice) -> "Body":
        """The body with only these rows."""
        if isinstance(rows, np.ndarray) and rows.dtype == bool and rows.all():
            return self
        return replace(self, text=self.text[rows], rows=self.rows[rows])

    def without(self, columns: Sequence[int]) -> "Body":
        """The body without these columns."""
        kept = sorted(set(range(len(self.names))) - set(columns))
        heads, names = ([each[at] for at in kept] for each in (self.heads, self.names))
        text, numbers = self.text[:, kept], self.columns[kept]
        return Body(text, self.rows, numbers, heads, names, self.kinds[kept], self.has_header)

    def sums_up(self, at: int, columns: Sequence[int]) -> bool:
        """Whether the last row is, in each of these columns, the sum of those above it."""
        if at != len(self.text) - 1 or at < 3 or not len(columns):
            return False
        values = (plain_numbers(self.text[:, column]) for column in columns)
        return all(np.isclose(np.nansum(v[:-1]), v[-1], rtol=1e-6, atol=0) for v in values)

    def end_at(self, last: int, findings: Findings) -> None:
        """Records that the values end with this row."""
        findings.decided["last_row"] = str(self.rows[last])
        if self.text[last + 1 :].astype(bool).any():
            findings.notes[:] = [n for n in findings.notes if not n.startswith("totals or notes")]
            findings.tell(f"totals or notes after row {self.rows[last]:,} left out")


def find_body(cells: Cells, dialect: Dialect, findings: Findings) -> Body:
    """Find the header and the rows under it. Any footer is left for later stages to remove."""
    text, rows = cells.text, cells.rows
    if dialect.header is None:
        header, start = HeaderFinder(cells).header_and_start()
    else:
        header = position_of(dialect.header, rows) if dialect.header else None
        start = HeaderFinder(cells).start_under(header)
    heads = None if header is None else heads_of(cells, header, start)
    record_header(cells, header, start, findings)
    is_kept = np.arange(len(text)) >= start
    for at in np.flatnonzero(are_among(cells.initials, "#%-=:") & is_kept).tolist():
        is_kept[at] = not (
            RULE.fullmatch(text[at, 0]) or re.match(r"[#%]+ +[^\W\d]|#$", text[at, 0])
        )
    if not len(kept := np.flatnonzero(is_kept)):
        raise no_numbers()
    body = Body.of(cells, kept, heads)
    findings.names = dict(zip(cells.columns.tolist(), body.names, strict=True))
    _check_widths(cells, header, kept, body)
    return body


def no_numbers() -> InputError:
    return InputError(
        "The file has no column of numbers: put one value on each row, under a single header."
    )


def _check_widths(cells: Cells, header: int | None, kept: np.ndarray, body: Body) -> None:
    """Raise `InputError` for a row whose cells a stray or missing separator has shifted."""
    if cells.separator not in ("comma", "spaces"):
        return
    reaches = cells.reaches[kept]
    width = int(np.median(cells.lengths[kept][reaches > 0]))
    if header is not None:
        width = int(cells.lengths[header]) + lacks_row_names(cells, header)
    odd = reaches > width
    if cells.separator == "spaces":
        width = int(np.median(reaches[reaches > 0]))
        odd = (reaches != width) & (reaches > 1)
        odd[-1] &= reaches[-1] > width
    for at in np.flatnonzero(odd)[:1000]:
        kinds = kinds_of(body.text[at])
        is_note = kinds[0] < Kind.NUMBER <= body.kinds[0] or (kinds >= Kind.NUMBER).sum() < 2
        if not is_note and kinds[body.text[at] != ""][-1] == Kind.NUMBER:
            raise InputError(
                f"Row {body.rows[at]} has {reaches[at]} cells where the table has {width}: "
                "put quotes round a value with a separator in it, and NA for a missing one.",
                "separator",
            )


def without_footer(body: Body, findings: Findings) -> Body:
    """The body without its trailing totals and notes, for a table that has no time column."""
    numeric = np.flatnonzero(body.kinds == Kind.NUMBER)
    end = len(body.text)
    for at in range(end - 1, max(end - 1 - edge_rows(body.text), 0), -1):
        row, kinds = body.text[at], kinds_of(body.text[at, numeric])
        labels = [(place, cell) for place, cell in enumerate(row) if kind_of(cell) == Kind.WORD]
        if any(is_total(c) and (body.text[:at, place] != c).all() for place, c in labels):
            end = at
        elif Kind.NUMBER in kinds:
            break
        elif labels and _is_note(labels[0][1], body.filled_rows[at - 1], Kind.WORD in kinds):
            end = at
    kept = body.taking(slice(np.flatnonzero(body.filled_rows[: end or 1]).max(initial=0) + 1))
    if _ends_with_sum(kept, numeric):
        kept = kept.taking(slice(np.flatnonzero(kept.filled_rows)[-2] + 1))
    body.end_at(len(kept.text) - 1, findings)
    if len(kept.text) > 8 and not kept.filled_rows[1::2].any():  # double spacing
        return kept.taking(kept.filled_rows)
    return kept


def _is_note(text: str, follows_a_row: bool, is_among_numbers: bool) -> bool:
    is_sentence = bool(re.search("[ :]", text)) and not HEDGED_NUMBER.fullmatch(text)
    return not follows_a_row or (is_sentence and (is_among_numbers or ":" in text))


def _ends_with_sum(body: Body, numeric: np.ndarray) -> bool:
    """Whether the last row is an unlabelled total. It must stand out, as a sum can be chance."""
    if len(body.text) < 6 or not len(numeric):
        return False
    sizes = np.abs(np.nan_to_num(plain_numbers(body.text[-50:, numeric[0]])))
    stands_out = sizes[-1] > 3 * sizes[:-1].max() or not body.filled_rows[-2]
    return bool(stands_out) and body.sums_up(len(body.text) - 1, numeric.tolist())
