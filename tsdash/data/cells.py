"""Bytes to a rectangle of text cells: the encoding and the separator."""

import codecs
import csv
import io
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from tsdash import limits
from tsdash.errors import InputError

_SEPARATORS = ("\t", ";", ",", "|")
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class Cells(NamedTuple):
    text: pd.DataFrame  # stripped strings, indexed by their row number in the file
    separator: str


def too_large() -> InputError:
    return InputError(
        f"The file is larger than {limits.MAX_FILE_BYTES // 10**6} MB: "
        "keep only the columns and rows that you need."
    )


def split_cells(content: bytes) -> Cells:
    if len(content) > limits.MAX_FILE_BYTES:
        raise too_large()
    text = _decode(content).rstrip()
    if not text:
        raise InputError("The file is empty: choose one with a column of numbers.")
    try:
        separator = _separator(text)
        rows = list(_rows(text, separator))
    except csv.Error:
        raise InputError("The file is not a table: check it for an unclosed quote.") from None

    first = next((row for row in rows if row), [""])
    for number, row in enumerate(rows, start=1):
        if len(row) > len(first) and any(cell.strip() for cell in row[len(first) :]):
            raise InputError(
                f"Row {number} has {len(row)} cells but the first row has {len(first)}: "
                "start the file with its header, and keep separators out of the values."
            )
    width = len(first)
    even = [row if len(row) == width else (row + [""] * width)[:width] for row in rows]
    frame = pd.DataFrame(even, index=range(1, len(rows) + 1), dtype=str)
    frame = frame.apply(lambda column: column.str.strip())
    filled = frame != ""
    if not filled.any(axis=None):
        raise InputError("The file has only empty cells: choose one with a column of numbers.")
    rows_used = frame.index[filled.any(axis="columns")]
    return Cells(frame.loc[rows_used[0] : rows_used[-1], filled.any()], separator)


def _decode(content: bytes) -> str:
    if content.startswith(_WORKBOOK_SIGNATURES):
        raise InputError("This is a workbook or an archive, not text: save the sheet as CSV.")
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = content.decode("utf-16", errors="replace")
    else:
        try:
            text = content.decode("utf-8-sig")
        except UnicodeDecodeError:
            # Digits are the same in every legacy code page; only a name could come out wrong.
            text = content.decode("cp1252", errors="replace")
    if "\x00" in text:
        raise InputError("This is not a text file: save the data as CSV in UTF-8.")
    return text


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)


def _separator(text: str) -> str:
    """The first separator that splits the header and most other rows; if none, a single column."""
    head = text[:20_000]
    for separator in _SEPARATORS:
        widths = [len(row) for row in _rows(head, separator) if row]
        usual = Counter(widths).most_common(1)[0][0] if widths else 1
        # One column with decimal commas has no comma in its header.
        if usual > 1 and (separator != "," or widths[0] > 1):
            return separator
    return "\t"
