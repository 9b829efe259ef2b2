"""Asks the server as the browser does, and reads the views that come back."""

from dataclasses import replace

from components.exchange import answer
from components.settings import STEPS
from components.turns import Turn


def query_for(section, view):
    """It opens one of `PANELS`."""
    page, _, step = (f"workbench-{section}" if section in STEPS else section).partition("-")
    return f"?page={page}&step={step or 'identify'}&view={view}"


def ask_once(workspace, query, changes=()):
    with workspace.turns.taking() as turn:
        return answer(query, changes, workspace, turn)


def ask(workspace, query, *changes):
    result = ask_once(workspace, query, changes)
    notices = result.notices
    while result.unfinished:
        result = ask_once(workspace, result.analysis.state.query())
    result.notices, result.analysis = notices, replace(result.analysis, turn=Turn())
    return result


def text_of(component):
    if isinstance(component, list | tuple):
        return " ".join(map(text_of, component))
    if hasattr(component, "to_plotly_json"):
        return text_of(getattr(component, "children", None))
    return "" if component is None else str(component)
