"""Reads one sheet of a workbook into cells, passing over a cover or a list of contents."""

import json
import re
import sys
from pathlib import Path
from typing import Any

import numpy as np
import orjson

from tsdash.base import limits
from tsdash.base.bounded_process import OverBound, run_bounded
from tsdash.base.errors import InputError, quoted
from tsdash.base.words import listed
from tsdash.data.dialect import Dialect
from tsdash.data.files.cells import Cells, Kind, column_kinds, too_many_cells
from tsdash.data.files.tables import largest_in
from tsdash.data.files.workbook_parts import Numbering
from tsdash.data.findings import Findings

DAMAGED = "The workbook or archive is damaged: open it, save it again, and bring the new file."
_CONTENTS = re.compile(
    r"(?i)(?:table of )?contents?|index|read ?me|notes?|cover|summary|info\w*|about|meta\w*|"
    r"inhalt\w*|sommaire|[ií]ndice|toc"
)
_LONGEST_CONTENTS, _LONGEST_BLANK_RUN = 2000, 1000  # rows


def sheet_of(
    content: bytes, numberings: dict[str, Numbering], dialect: Dialect, findings: Findings
) -> Cells:
    """The sheet that is asked for, or else the first with data in it."""
    answer = _ask(content, str(dialect.sheet or "")[:300], findings)
    name = answer["sheet"]
    cells = _cells(answer, numberings.get(name))
    is_open = not dialect.sheet and len(findings.sheets) > 1 and len(cells.text) < _LONGEST_CONTENTS
    if is_open and (other := _dated_sheet(content, name, cells, dialect, findings)):
        name, cells = other, _cells(_ask(content, other, findings), numberings.get(other))
    findings.decide("sheet", name, f"sheet {quoted(name)}")
    return cells


def _dated_sheet(
    content: bytes, name: str, cells: Cells, dialect: Dialect, findings: Findings
) -> str:
    """The sheet to take in place of this one, if this one only lists or describes the data."""
    is_named_so = bool(_CONTENTS.fullmatch(name.strip()))
    if not is_named_so and Kind.WORD not in column_kinds(cells.text):
        return ""
    own = largest_in(cells, dialect)
    if own.times >= max(own.rows / 2, limits.MIN_OBSERVATIONS) and not is_named_so:
        return ""
    for head in _ask(content, None, findings)["heads"]:
        if head["sheet"] != name and head["cells"]:
            times = largest_in(_cells(head, None), dialect).times
            if times > max(own.times, limits.MIN_OBSERVATIONS - 1):
                for column in own.names:
                    findings.elsewhere[column] = {"sheet": name}
                return str(head["sheet"])
    return ""


def _ask(content: bytes, sheet: str | None, findings: Findings) -> dict[str, Any]:
    """Run the workbook program for a sheet: "" is the first with data, None the top of each."""
    program = Path(__file__).with_name("workbook_process.py")
    command = [sys.executable, "-P", str(program), json.dumps([sheet, limits.MAX_CELLS])]
    try:
        done = run_bounded(
            command, content, limits.MAX_WORKBOOK_SECONDS, limits.MAX_WORKBOOK_MEMORY
        )
    except OverBound:
        raise too_many_cells() from None
    if done.returncode:
        is_too_large = re.search(rb"(?i)memory|cell limit", done.stderr)
        raise too_many_cells() if is_too_large else InputError(DAMAGED)
    answer: dict[str, Any] = orjson.loads(done.stdout)
    findings.sheets, fault = answer.get("sheets", []), answer.get("fault")
    if fault == "password":
        raise InputError("The workbook has a password: save a copy without one.")
    if fault:
        raise no_such_sheet(sheet, findings) if fault == "sheet" else too_many_cells()
    return answer


def _cells(answer: dict[str, Any], numbering: Numbering | None) -> Cells:
    """The cells of the rows and columns that hold any, with the blank rows between put back."""
    rows, columns = np.array(answer["rows"], int), np.array(answer["columns"], int)
    if numbering:
        rows, columns = numbering.rows[rows - 1], numbering.columns[columns - 1]
    blanks = np.diff(rows, append=rows[-1:] + 1) - 1
    blanks[blanks > max(_LONGEST_BLANK_RUN, len(rows))] = 1  # what follows is a stray cell
    starts = np.arange(len(rows)) + np.cumsum(blanks) - blanks
    numbers = np.repeat(rows - starts, blanks + 1) + np.arange(len(rows) + blanks.sum())
    lengths = np.zeros(len(numbers), int)
    lengths[starts] = len(columns)
    return Cells.of(answer["cells"], lengths, "", numbers, columns)


def no_such_sheet(sheet: object, findings: Findings) -> InputError:
    choices = listed(map(quoted, findings.sheets[:12] or ["1"]), "or")
    return InputError(f"There is no sheet {quoted(sheet)}: choose {choices}.", "sheet")
