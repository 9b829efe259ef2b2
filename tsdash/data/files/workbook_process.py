"""A program of its own: a workbook on standard input, one of its sheets as JSON on standard output.

The workbook library lays a sheet out as a full rectangle, and aborts the process if that does not
fit in memory. A tiny file can ask for gigabytes, so it is kept out of the server's process.
"""

import contextlib
import datetime
import io
import itertools
import json
import re
import sys
from typing import Any

import python_calamine as calamine

_MEMORY = 3 * 2**30
_NUMERIC = re.compile(r"\W*[0-9][0-9\W]*")
_COULD_BE_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")


def _text(value: Any) -> str:
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        return text + "0" if _COULD_BE_THOUSANDS.fullmatch(text) else text
    if isinstance(value, datetime.datetime):  # a serial number is a hair off the second
        value = (value + datetime.timedelta(microseconds=500)).isoformat(" ", "milliseconds")
        return re.sub(r"(?: 00:00:00)?\.000$", "", value)
    return str(value).replace("\0", "")


def _numbers_in(sheet: calamine.CalamineSheet) -> int:
    rows = itertools.islice(sheet.iter_rows(), 300) if sheet.height else []
    return sum(bool(_NUMERIC.fullmatch(_text(value))) for row in rows for value in row[:300])


def _first_with_data(book: calamine.CalamineWorkbook, names: list[str]) -> calamine.CalamineSheet:
    """The first sheet with a fair share of numbers, which passes over a cover or notes."""
    sheets = [book.get_sheet_by_name(name) for name in names]
    counts = [_numbers_in(sheet) for sheet in sheets]
    enough = min(max(counts) / 2, 24)
    return next(sheet for sheet, count in zip(sheets, counts, strict=True) if count >= enough)


def _read(wanted: str, most_cells: int) -> dict[str, Any]:
    book = calamine.load_workbook(io.BytesIO(sys.stdin.buffer.read()))
    entries = [s for s in book.sheets_metadata if s.typ == calamine.SheetTypeEnum.WorkSheet]
    names = [entry.name for entry in entries]
    wanted = ({str(n): name for n, name in enumerate(names, 1)} | {n: n for n in names}).get(
        wanted, wanted
    )
    if wanted and wanted not in names:
        return {"sheets": names, "fault": "sheet"}
    visible = [s.name for s in entries if s.visible == calamine.SheetVisibleEnum.Visible]
    sheet = book.get_sheet_by_name(wanted) if wanted else _first_with_data(book, visible or names)
    if sheet.height * sheet.width > most_cells:
        return {"sheets": names, "fault": "size"}
    return {
        "sheets": names,
        "sheet": sheet.name,
        "first_row": sheet.start[0] + 1 if sheet.start else 1,
        "width": sheet.width,
        "cells": [_text(value) for row in sheet.to_python() for value in row],
    }


if __name__ == "__main__":
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has the limit
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    try:
        answer = _read(*json.loads(sys.argv[1]))
    except calamine.PasswordError:
        answer = {"fault": "password"}
    sys.stdout.write(json.dumps(answer))
