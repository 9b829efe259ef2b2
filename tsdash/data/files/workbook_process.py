"""A program of its own: a workbook on standard input, one of its sheets as JSON on standard output.

The workbook library lays a sheet out as a full rectangle, and aborts the process if that does not
fit in memory. A tiny file can ask for gigabytes, so it is kept out of the server's process.
"""

import contextlib
import datetime
import io
import json
import re
import sys
from typing import Any

import python_calamine as calamine

_MEMORY = 3 * 2**30  # of address space, so that Linux refuses a huge rectangle at once
_HEAD, _ENOUGH = 300, 24  # the rows to judge a sheet by, and the numbers that make it one of data
_NUMERIC = re.compile(r"\W*[0-9][0-9\W]*$")
_COULD_BE_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")


def _text(value: Any) -> str:
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        return text + "0" if _COULD_BE_THOUSANDS.fullmatch(text) else text
    if isinstance(value, datetime.datetime):  # a serial number is a hair off the second
        value = (value + datetime.timedelta(microseconds=500)).isoformat(" ", "milliseconds")
        return re.sub(r"(?: 00:00:00)?\.000$", "", value)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds()), 3), 60)
        sign = "-" * (value.total_seconds() < 0)
        return f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(
            ".000"
        )
    return str(value).replace("\0", "").strip()


def _cells(sheet: calamine.CalamineSheet, most_rows: int | None = None) -> dict[str, Any]:
    """The rows and columns that hold anything, with their numbers."""
    top, left = sheet.start or (0, 0)
    rows = enumerate(sheet.to_python(nrows=most_rows), top + 1)
    filled = {number: row for number, row in rows if row.count("") < len(row)}
    places = [at for at in range(sheet.width) if any(row[at] != "" for row in filled.values())]
    return {
        "sheet": sheet.name,
        "rows": list(filled),
        "columns": [left + at + 1 for at in places],
        "cells": [_text(row[at]) for row in filled.values() for at in places],
    }


def _first_with_data(book: calamine.CalamineWorkbook, names: list[str]) -> calamine.CalamineSheet:
    """The first sheet with a fair share of numbers, which passes over a cover or notes."""
    counts = []
    for name in names:
        sheet = book.get_sheet_by_name(name)
        rows = sheet.to_python(nrows=_HEAD)
        counts.append(
            sum(bool(_NUMERIC.match(_text(x))) for row in rows for x in row[:_HEAD] if x != "")
        )
        if counts[0] >= _ENOUGH or len(names) == 1:
            return sheet
        if counts[-1] >= 2 * _ENOUGH:
            break
    enough = min(max(counts) / 2, _ENOUGH)
    first = next(name for name, count in zip(names, counts, strict=False) if count >= enough)
    return sheet if first == sheet.name else book.get_sheet_by_name(first)


def _read(wanted: str | None, most_cells: int) -> dict[str, Any]:
    book = calamine.load_workbook(io.BytesIO(sys.stdin.buffer.read()))
    entries = [s for s in book.sheets_metadata if s.typ == calamine.SheetTypeEnum.WorkSheet]
    names = [entry.name for entry in entries]
    visible = [s.name for s in entries if s.visible == calamine.SheetVisibleEnum.Visible] or names
    if wanted is None:
        heads = [_cells(book.get_sheet_by_name(name), _HEAD) for name in visible[:30]]
        return {"sheets": names, "heads": heads}
    numbered = {str(number): name for number, name in enumerate(names, 1)}
    wanted = wanted if wanted in names else numbered.get(wanted, wanted)
    if wanted and wanted not in names:
        return {"sheets": names, "fault": "sheet"}
    sheet = book.get_sheet_by_name(wanted) if wanted else _first_with_data(book, visible)
    if sheet.height * sheet.width > most_cells:
        return {"sheets": names, "fault": "size"}
    return {"sheets": names, **_cells(sheet)}


if __name__ == "__main__":
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has these
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    try:
        answer = _read(*json.loads(sys.argv[1]))
    except calamine.PasswordError:
        answer = {"fault": "password"}
    sys.stdout.write(json.dumps(answer))
