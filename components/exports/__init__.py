"""Everything that can be taken away from an analysis, by the name of its file."""

import re
from collections.abc import Callable
from typing import NamedTuple

from tsdash import spreadsheets
from tsdash.errors import InputError, quoted

from ..analysis import Analysis
from . import latex, python_script, r_script, report, saved, tables, var

_TYPES = {
    "html": "text/html",
    "json": "application/json",
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_FILES: dict[str, Callable[[Analysis], str | bytes]] = {
    "report.html": report.document,
    "analysis.json": saved.document,
    "analysis.py": python_script.script,
    "analysis.R": r_script.script,
    "model.tex": latex.document,
    "tables.xlsx": lambda analysis: spreadsheets.workbook(tables.main_tables(analysis)),
}
_OF_VAR = {"analysis.py": var.python_script, "analysis.R": var.r_script, "model.tex": var.latex}


class File(NamedTuple):
    name: str  # safe in a header and on any disk
    content: bytes
    media_type: str


def export(file: str, analysis: Analysis) -> File:
    """`file` is one of `_FILES`, or a table's id with .csv or .xlsx."""
    name, _, ending = file.rpartition(".")
    files = {**_FILES, **_OF_VAR} if analysis.state.page == "var" else _FILES
    if file in files:
        content = files[file](analysis)
    elif ending in ("csv", "xlsx") and re.fullmatch("[a-z0-9-]{1,31}", name):
        table = tables.named(name, analysis)
        content = (
            spreadsheets.csv(table) if ending == "csv" else spreadsheets.workbook({name: table})
        )
    else:
        raise InputError(f"There is no export called {quoted(file)}: choose one under Export.")
    encoded = content.encode(errors="replace") if isinstance(content, str) else content
    return File(f"{_stem(analysis)}-{file}", encoded, _TYPES.get(ending, "text/plain"))


def _stem(analysis: Analysis) -> str:
    if analysis.state.page in ("var", "batch"):
        return analysis.state.page
    column = "" if analysis.source.fault else analysis.column
    return re.sub(r"[^A-Za-z0-9]+", "-", column).strip("-")[:40] or "series"
