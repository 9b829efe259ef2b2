"""Every export of an analysis, by its file name."""

import re
from collections.abc import Callable
from typing import NamedTuple

from tsdash.base.errors import InputError, quoted
from tsdash.data import spreadsheets

from ..analysis import saved
from ..analysis.analysis import Analysis
from . import latex, python_script, r_script, report, tables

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


class File(NamedTuple):
    name: str  # safe in a header and on any disk
    content: bytes
    media_type: str


def export(file: str, analysis: Analysis) -> File:
    """The export called `file`: a standard one, the page's own, or <table id>.csv or .xlsx."""
    name, _, ending = file.rpartition(".")
    files = {**_FILES, **analysis.page.files}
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
    if analysis.page.takes_all_series:
        return analysis.state.page
    column = "" if analysis.source.fault else analysis.column
    return re.sub(r"[^A-Za-z0-9]+", "-", column).strip("-")[:40] or "series"
