"""Takes in a file, be it a table or a saved analysis."""

from pathlib import Path

from tsdash.data.table import file_content

from .changes import changed
from .exports import saved
from .state import State
from .workspace import Workspace


def opened_file(name: str, content: bytes, workspace: Workspace, owner: str = "") -> State:
    """The state in which to show it."""
    if saved.is_analysis(name, content):
        return saved.reopened(content, workspace, owner)
    state = changed(
        State("", step="data"), "data", workspace.add_file(name, content, owner), workspace
    )
    source = workspace.source(state.data)
    if not source.fault and source.table.main not in (None, source.table.first_readable):
        return changed(state, "column", source.table.main, workspace)
    return state


def opened_path(path: Path, workspace: Workspace) -> State:
    return opened_file(path.name, file_content(path, saved.MAX_BYTES), workspace)
