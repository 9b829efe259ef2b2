"""Writes a report for the command line, with no server."""

import tempfile
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import urlencode

from tsdash.data.table import file_content
from tsdash.errors import InputError, quoted

from .analysis import Analysis
from .changes import state_from
from .exports import export
from .exports.saved import is_analysis
from .opening import opened_path
from .workspace import Workspace


def write_report(file: Path, settings: Mapping[str, object], output: Path) -> None:
    """`settings` are a link's parameters. They overrule those of a saved analysis."""
    if output.resolve() == file.resolve():
        raise InputError("The report would overwrite its own data: give another --output.")
    with tempfile.TemporaryDirectory() as folder:
        workspace = Workspace(Path(folder))
        workspace.compile_when_needed()
        opened = opened_path(file, workspace)
        is_table = not is_analysis(file.name, file_content(file, 100))
        saved = [*opened.parameters(), ("keep", opened.shortlist)]
        given = {"data": opened.data} if is_table else dict(saved)
        state, errors = state_from(urlencode({**given, **settings}, doseq=True), workspace)
        if errors:
            raise errors[0]
        analysis = Analysis(state, workspace)
        if is_table and state.page != "var":
            column = str(analysis.source.table.series(state.column).name)
            analysis = analysis.but(column=column, auto=int(not state.model))
        content = export("report.html", analysis).content
    try:
        output.write_bytes(content)
    except OSError as error:
        raise InputError(
            f"{quoted(output, 200)} cannot be written ({error.strerror}): give another --output."
        ) from None
