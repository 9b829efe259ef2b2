"""Asks the server as the browser does, and reads the views that come back."""

from dataclasses import replace

from components.pages.registry import PAGES
from components.runtime.scheduler import Slot
from components.runtime.workspace import Workspace
from components.shell.answer import answer
from components.state.page import HOME, STEPS


def _section(page, step):
    """A page that is named like a step keeps a hyphen."""
    return step if page == HOME else f"{page}-{step}" if step or page in STEPS else page


# A step or a page, such as "identify", "lab" or "var-identify"; and a panel's name.
PANELS = [
    (_section(page.name, panel.step), panel.name)
    for page in PAGES.values()
    for panel in page.panels
]


def workspace_in(folder, options=None):
    workspace = Workspace(folder, PAGES, options)
    workspace.compilation.skip()
    return workspace


def query_for(section, view):
    """It opens one of `PANELS`."""
    page, _, step = (f"{HOME}-{section}" if section in STEPS else section).partition("-")
    return f"?page={page}&step={step or 'identify'}&view={view}"


def ask_once(workspace, query, changes=()):
    with workspace.scheduler.slot() as slot:
        return answer(query, changes, workspace, slot)


def ask(workspace, query, *changes):
    result = ask_once(workspace, query, changes)
    notices = result.notices
    while result.unfinished:
        result = ask_once(workspace, result.analysis.state.query())
    result.notices, result.analysis = notices, replace(result.analysis, slot=Slot())
    return result


def text_of(component):
    if isinstance(component, list | tuple):
        return " ".join(map(text_of, component))
    if hasattr(component, "to_plotly_json"):
        return text_of(getattr(component, "children", None))
    return "" if component is None else str(component)
