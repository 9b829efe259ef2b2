"""Opens a file, which is a table or a saved analysis."""

from pathlib import Path

from tsdash.data.table import file_content

from ..runtime.workspace import Workspace
from ..state.state import State
from . import saved
from .changes import changed


def opened_file(name: str, content: bytes, workspace: Workspace, owner: str = "") -> State:
    """Store a table or a saved analysis, and return the state in which it first shows."""
    if saved.is_analysis(name, content):
        return saved.reopened(content, workspace, owner)
    state = changed(
        State(data="", step="data"), "data", workspace.add_file(name, content, owner), workspace
    )
    source = workspace.source(state.data)
    if source.fault or (column := source.table.opening) == source.table.first_readable:
        return state
    return changed(state, "column", column, workspace)


def opened_path(path: Path, workspace: Workspace) -> State:
    """`opened_file` for a file on disk."""
    return opened_file(path.name, file_content(path, saved.MAX_BYTES), workspace)
