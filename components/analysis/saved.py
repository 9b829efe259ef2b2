"""An analysis as one JSON file; docs/data.md describes it. Later releases must go on opening it."""

import base64
import binascii
import json
import re
from contextlib import suppress
from typing import Any
from urllib.parse import urlencode

from tsdash.base import limits
from tsdash.base.errors import InputError
from tsdash.data import spreadsheets
from tsdash.data.dialect import AUTOMATIC, OPTIONS

from ..runtime.workspace import Workspace, stored_name
from ..state.assigned import assigned_in
from ..state.dialect import dialect_after
from ..state.simulated import example_named
from ..state.state import MAX_SHORTLIST, State
from .analysis import Analysis
from .changes import state_from

FORMAT, VERSION = "tsdash-analysis", 1
MAX_BYTES = limits.MAX_FILE_BYTES * 4 // 3 + 10**6  # the largest file, in base64
_LONGEST_TEXT = 5_000_000  # escapes can make text several times longer


def document(analysis: Analysis) -> str:
    """The JSON text of an analysis: its settings, shortlist and data."""
    state = analysis.state
    settings = {
        name: list(value) if isinstance(value, tuple) else str(value)
        for name, value in state.parameters()
        if name not in ("data", "before", "keep")
    }
    saved: dict[str, Any] = {"format": FORMAT, "version": VERSION, "settings": settings}
    saved |= {"shortlist": state.shortlist, "data": _stored(state.data, analysis.workspace)}
    text = json.dumps(saved, indent=2)
    with suppress(InputError):  # the replaced data may have expired
        earlier = {"before": _stored(state.before, analysis.workspace)} if state.before else {}
        whole = json.dumps(saved | earlier, indent=2) if earlier else text
        text = whole if len(whole) < MAX_BYTES else text
    return text + "\n"


def _stored(data: str, workspace: Workspace) -> dict[str, str]:
    if example := example_named(data):
        content = {} if example.simulate else _encoded(example.content())
        return {"name": f"{example.name}.csv", "example": example.name, **content}
    if assigned_in(data):  # as plain values, which open on any server
        source = workspace.source(data)
        values = spreadsheets.csv(source.table.series().to_frame().rename_axis("time"))
        return {"name": f"{source.title}.csv", "text": values}
    name, uploaded = workspace.uploads.load(data)
    return {"name": name, **_encoded(uploaded)}


def _encoded(content: bytes) -> dict[str, str]:
    with suppress(UnicodeDecodeError):
        if len(content) <= _LONGEST_TEXT:
            return {"text": content.decode()}
    return {"base64": base64.b64encode(content).decode()}


def is_analysis(name: str, content: bytes) -> bool:
    """Whether a file looks like a saved analysis, even a damaged one, and not like a table."""
    return name.lower().endswith(".json") or bool(re.match(rb'\W{0,20}\{\s*"', content))


def reopened(content: bytes, workspace: Workspace, owner: str = "") -> State:
    """The state in a saved analysis. Its data become an upload, unless any of it is invalid."""
    files, settings, shortlist = _parts(content)
    dialect = dialect_after(AUTOMATIC, {n: settings[n] for n in OPTIONS if n in settings})
    sources = {name: _existing(data, workspace, owner) for name, data in files.items()}
    added: list[str] = []
    try:
        for name in [name for name, source in sources.items() if not source]:
            data = files[name]
            added.append(workspace.add_file(data.get("name", ""), _decoded(data), owner, dialect))
            sources[name] = added[-1]
        query = urlencode(settings | sources | {"keep": shortlist}, doseq=True, errors="replace")
        state, errors = state_from(query, workspace)
        if errors:
            raise _damaged(str(errors[0]).rstrip(".").partition(": ")[0])
    except InputError:
        for upload_id in added:
            workspace.delete(upload_id, owner)
        raise
    return state


def _existing(data: dict[str, str], workspace: Workspace, owner: str) -> str | None:
    """The name of the example that these data are, or the id of the owner's upload of them."""
    example = example_named(data.get("example", ""))
    if example and (example.simulate or example.content() == _decoded(data)):
        return example.name
    return workspace.uploads.find(stored_name(data.get("name", "")), _decoded(data), owner)


def _parts(content: bytes) -> tuple[dict[str, Any], dict[str, Any], list[str]]:
    """The validated files by their setting, the settings and shortlist of a saved analysis."""
    try:
        saved = json.loads(content)
    except (ValueError, RecursionError):
        raise _damaged("it is cut short, or not JSON") from None
    if not isinstance(saved, dict) or saved.get("format") != FORMAT:
        raise InputError("This JSON file is not a saved analysis: bring its table as CSV or Excel.")
    version, data, settings, shortlist = map(
        saved.get, ("version", "data", "settings", "shortlist")
    )
    if type(version) is not int or version < 1:
        raise _damaged("it has no version")
    if version > VERSION:
        raise InputError(
            f"A newer tsdash saved this analysis, in version {version} of the format: "
            "upgrade to open it."
        )
    files = {"data": data} | ({"before": saved["before"]} if "before" in saved else {})
    if not all(
        isinstance(each, dict) and _are_texts(list(each.values())) for each in files.values()
    ):
        raise _damaged("its data are missing")
    if not isinstance(settings, dict) or not all(
        isinstance(value, str | int | float) or _are_texts(value) for value in settings.values()
    ):
        raise _damaged("its settings cannot be read")
    if (
        not isinstance(shortlist, list)
        or not _are_texts(shortlist)
        or len(shortlist) > MAX_SHORTLIST
    ):
        raise _damaged("its shortlist cannot be read")
    return files, settings, shortlist


def _are_texts(values: object) -> bool:
    return isinstance(values, list) and all(isinstance(value, str) for value in values)


def _decoded(data: dict[str, str]) -> bytes:
    try:
        return (
            data["text"].encode()
            if "text" in data
            else base64.b64decode(data["base64"], validate=True)
        )
    except (KeyError, ValueError, binascii.Error):
        raise _damaged("its data cannot be read") from None


def _damaged(cause: str) -> InputError:
    return InputError(
        f"The saved analysis is damaged ({cause}): open another copy, or save it again."
    )
