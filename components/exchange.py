"""One round between the browser and the server; `assets/state.js` is the other end.

The browser sends its URL's query and the changes made since. The server answers with the new
query, the step's view, the controls' values, and a notice for anything it refused.
"""

import logging
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from tsdash.data.dialect import OPTIONS
from tsdash.errors import OWN_FAULT, InputError

from .analysis import Analysis, Unfinished
from .changes import VARIANCE_SETTINGS, changed, state_from, with_several_series
from .controls import notice_slot
from .lab import tours
from .lab_state import LAB_PARAMETERS
from .pages import trouble
from .panels import panel_for
from .state import State
from .turns import Turn
from .var.analysis import VarAnalysis
from .workspace import Workspace

Change = Mapping[str, object]  # settings that succeed or fail together

# A person can always move to another series or step, whatever waits there.
_NAVIGATION = {
    *("data", "column", "measure", "series", "add-series", *OPTIONS),
    *("step", "page", "view", "drop", "open", "sort", "first", "projector"),
    *("tour", "visit", "send", *LAB_PARAMETERS),
}
_MODEL_SETTINGS = {"model", "p", "q", "P", "Q", "method", *VARIANCE_SETTINGS}


@dataclass
class Answer:
    analysis: Analysis
    view: Any = None
    banner: Any = None  # of a tour
    notices: dict[str, str] = field(default_factory=dict)  # by the slot that shows them
    unfinished: Unfinished | None = None


def answer(query: str, changes: Sequence[Change], workspace: Workspace, turn: Turn) -> Answer:
    state, errors = state_from(query, workspace)
    notices = {"view": f"Part of the link was left out. {errors[0]}"} if errors else {}
    for change in changes:
        try:
            state = _accepted(replace(state, auto=0), change, workspace)
        except InputError as error:
            notices[notice_slot(next(iter(change)), error.about)] = str(error)
    if panel_for(state).needs_model and not (state.model or state.auto):
        with suppress(InputError):
            state = Analysis(state, workspace).with_model().state
            title = Analysis(state, workspace).recipe.title
            notices["hint"] = f"No model was chosen: the correlograms suggest {title}."

    result = Answer(Analysis(state, workspace, turn), notices=notices)
    try:
        if state.auto:
            result.analysis = result.analysis.with_model()
        result.banner = tours.banner(result.analysis)
        result.view = panel_for(state).view(result.analysis)
    except Unfinished as unfinished:
        result.unfinished, result.view = unfinished, unfinished.so_far and unfinished.so_far()
    except InputError as error:
        result.view = trouble.view(result.analysis, error)
    except Exception:
        logging.getLogger("tsdash").exception("The %s step failed", state.step)
        result.view = trouble.view(result.analysis, InputError(OWN_FAULT))
    return result


def _accepted(state: State, change: Change, workspace: Workspace) -> State:
    """Refuses a change that would break a working analysis, so the last good picture stays."""
    proposed = state
    for name, value in change.items():
        proposed = changed(proposed, name, value, workspace)
    if proposed.page != state.page:
        proposed = with_several_series(proposed, workspace)
    if change.keys() <= _NAVIGATION or proposed.page == "batch":
        return proposed
    try:
        _prepare(Analysis(state, workspace))
    except InputError:
        return proposed  # it is broken already, and the repair may take several changes
    _prepare(Analysis(proposed, workspace))
    if proposed.page == "workbench" and proposed.model and change.keys() & _MODEL_SETTINGS:
        try:
            Analysis(proposed, workspace).fitter.check(proposed.model, proposed.estimator())
        except InputError as error:
            if error.about != "long period":  # that refusal has a button, so it takes the view
                raise
    return proposed


def _prepare(analysis: Analysis) -> object:
    return VarAnalysis(analysis).system if analysis.state.page == "var" else analysis.fitter
