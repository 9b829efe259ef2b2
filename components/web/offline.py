"""Writes a report for the command line, with no server."""

import tempfile
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from tsdash.base.errors import InputError, quoted, warn
from tsdash.base.paths import is_same_file
from tsdash.data.table import file_content
from tsdash.model.preparation import UNIVARIATE_OPTIONS
from tsdash.settings.table import DECISIONS

from ..analysis.analysis import Analysis
from ..analysis.changes import state_from
from ..analysis.opening import opened_path
from ..analysis.saved import is_analysis
from ..exports.files import export
from ..pages.registry import PAGES
from ..runtime.workspace import Workspace
from ..state.var import MOST_SERIES, Var

_ALLOWED_FOR_VAR: dict[str, tuple[object, ...]] = {
    "constant": ("estimate",),
    "method": ("ml", "least-squares"),
    "intervals": ("gaussian",),
    "regressor": (),
    "window": (0,),
    **dict.fromkeys(UNIVARIATE_OPTIONS, ()),
}


def write_report(file: Path, settings: Mapping[str, object], output: Path) -> None:
    """Write the HTML report on a table or a saved analysis to `output`.

    `settings` are link parameters, and override those of a saved analysis.
    """
    if is_same_file(output, file):
        raise InputError("The report would overwrite its own data: give another --output.")
    with tempfile.TemporaryDirectory() as folder:
        workspace = Workspace(Path(folder), PAGES)
        workspace.compilation.skip()
        opened = opened_path(file, workspace)
        is_table = not is_analysis(file.name, file_content(file, 100))
        saved = [*opened.parameters(), ("keep", opened.shortlist)]
        given = {"data": opened.data} if is_table else dict(saved)
        state, errors = state_from(urlencode({**given, **settings}, doseq=True), workspace)
        if errors:
            raise errors[0]
        analysis = Analysis(state, workspace)
        if state.page == "var":
            analysis = analysis.with_settings(var=_var_with(settings, analysis, is_table))
        elif settings.keys() & {"d", "D"}:
            raise InputError(
                "Only a VAR takes -d and -D: put them in the model, like ARIMA(1,1,0)."
            )
        elif is_table:  # as in `tsdash auto`, a transform, seasons and events have to be asked for
            column = str(analysis.source.table.series(state.column).name)
            analysis = analysis.with_settings(
                column=column, auto=int(not state.model), off=DECISIONS
            )
        content = export("report.html", analysis).content
        table = analysis.source.table
        shown = table.series_names if state.page == "var" else [analysis.column]
        for sentence in table.warnings(shown, "add --{}"):
            warn(sentence)
    try:
        output.write_bytes(content)
    except OSError as error:
        raise InputError(
            f"{quoted(output, 200)} cannot be written ({error.strerror}): give another --output."
        ) from None


def _var_with(settings: Mapping[str, object], analysis: Analysis, is_table: bool) -> Var:
    """The VAR's settings, as in `tsdash fit`: the named columns or all, transformed alike."""
    for name, allowed in _ALLOWED_FOR_VAR.items():
        if name in settings and settings[name] not in allowed:
            raise InputError(f"A VAR's report cannot take that --{name}: leave it out.")
    state, columns = analysis.state, analysis.source.table.series_names
    names = columns if is_table and not state.var.series else list(state.var.chosen(columns))
    if len(names) > MOST_SERIES:
        raise InputError(f"A report shows {MOST_SERIES} series at most: name each by --column.")
    given = {"transform": state.transform, "d": state.differencing.d, "D": state.differencing.D}
    changes: dict[str, Any] = {name: given[name] for name in given.keys() & settings.keys()}
    var = replace(state.var, series=tuple(names))
    treat = tuple(replace(each, **changes) for each in var.chosen(columns).values())
    return replace(var, treat=treat)
