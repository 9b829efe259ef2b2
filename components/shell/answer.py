"""From a link and the changes made since to the new state and its view."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from tsdash.base.errors import OWN_FAULT, InputError
from tsdash.data.dialect import OPTIONS

from ..analysis.analysis import Analysis, Unfinished
from ..analysis.changes import changed, state_from, with_several_series
from ..pages.lab import tours
from ..pages.workbench.events import toggled_events
from ..runtime.scheduler import Slot
from ..runtime.workspace import Workspace
from ..state.assigned import assigned_in
from ..state.lab import LAB_PARAMETERS
from ..state.page import ASSIGNMENTS, HOME
from ..state.state import State
from . import error_view
from .control_values import notice_for

Change = Mapping[str, object]  # settings that succeed or fail together

# A person can always move to another series or step, whatever waits there.
_NAVIGATION = {
    *("data", "replace", "column", "measure", "series", "add-series", *OPTIONS),
    *("step", "page", "view", "drop", "open", "sort", "first", "projector"),
    *("tour", "visit", "send", *LAB_PARAMETERS),
}


@dataclass
class Answer:
    analysis: Analysis
    view: Any = None
    banner: Any = None  # of a tour
    notices: dict[str, str] = field(
        default_factory=dict
    )  # by the name of the notice that shows each
    unfinished: Unfinished | None = None


def answer(query: str, changes: Sequence[Change], workspace: Workspace, slot: Slot) -> Answer:
    state, errors = state_from(query, workspace)
    notices = {"view": f"Part of the link was left out. {errors[0]}"} if errors else {}
    for change in changes:
        try:
            state = _accepted(replace(state, auto=0), change, workspace)
        except InputError as error:
            notices[notice_for(next(iter(change)), error.about)] = str(error)

    result = Answer(Analysis(state, workspace, slot), notices=notices)
    try:
        if state.preparation.finds_events and not state.auto and state.page == HOME:
            notices["hint"] = dict(result.analysis.event_search().decisions)["events"]
            result.analysis = result.analysis.with_events()
        if state.auto or (result.analysis.panel.needs_model and not state.model):
            result.analysis = result.analysis.with_model()
            if not state.auto:
                title = result.analysis.recipe.title
                notices["hint"] = f"No model was chosen: the identification suggests {title}."
        result.banner = tours.banner(result.analysis)
        result.view = result.analysis.panel.view(result.analysis)
    except Unfinished as unfinished:
        result.unfinished, result.view = unfinished, unfinished.so_far and unfinished.so_far()
    except InputError as error:
        result.view = error_view.view(result.analysis, error)
    except Exception:
        logging.getLogger("tsdash").exception("The %s step failed", state.step)
        result.view = error_view.view(result.analysis, InputError(OWN_FAULT))
    return result


def _accepted(state: State, change: Change, workspace: Workspace) -> State:
    """The state after a change. One that would break a working analysis is refused, so that the
    last good picture stays."""
    if "point" in change:
        change = {"events": toggled_events(Analysis(state, workspace), change["point"])}
    proposed = state
    for name, value in change.items():
        proposed = changed(proposed, name, value, workspace)
    if proposed.page != state.page:
        proposed = _on_arrival(proposed, workspace)
    check = workspace.pages[proposed.page].check
    if check and not change.keys() <= _NAVIGATION and _can_be_shown(Analysis(state, workspace)):
        check(Analysis(proposed, workspace), change.keys())
    return proposed


def _on_arrival(state: State, workspace: Workspace) -> State:
    """The state with data that suit the page just opened."""
    if state.page == ASSIGNMENTS:
        return state
    # Those of a class or a lecturer are no series, and the key must not travel on in the link.
    if (assigned := assigned_in(state.data)) and not assigned.student:
        state = changed(state, "data", state_from("", workspace)[0].data, workspace)
    return with_several_series(state, workspace)


def _can_be_shown(analysis: Analysis) -> bool:
    """If it cannot, its repair may take several changes, and none of them is refused."""
    try:
        if analysis.page.check:
            analysis.page.check(analysis, ())
    except InputError:
        return False
    return True
