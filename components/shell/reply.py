"""An answer as the browser gets it: the contents of the frame's places, and of its controls."""

import zlib
from collections.abc import Mapping
from typing import Any, NamedTuple

import orjson

from ..pages.workbench import shortlist
from ..ui.rendering import rendered
from .answer import Answer
from .control_values import conditions, control_properties, series_menu
from .navigation import page_tabs, panel_tabs, step_tabs

PLACES = ("view", "more", "kept", "side", "tour", "steps", "pages")  # ids in the layout


class Content(NamedTuple):
    checksum: int
    children: Any  # components, as plain data


def contents(answer: Answer, held: Mapping[str, int]) -> dict[str, Content]:
    """What goes in each place, unless `held` has its checksum because the browser shows it."""
    analysis = answer.analysis
    side = analysis.panel.side or analysis.page.side
    parts = {
        "view": answer.view,
        "more": panel_tabs(analysis),
        "kept": shortlist.sidebar_list(analysis),
        "side": side and side(analysis),
        "tour": answer.banner,
        "steps": step_tabs(analysis),
        "pages": page_tabs(analysis),
    }
    found = {}
    for place in PLACES:
        written = rendered(parts[place], place, bool(analysis.state.projector))
        # A menu that was refused has to spring back, so after a notice all is sent.
        if (checksum := zlib.crc32(written)) != held.get(place) or answer.notices:
            found[place] = Content(checksum, orjson.Fragment(written))
    return found


def frame_state(answer: Answer) -> dict[str, Any]:
    """The link, the notices, the controls' properties and the progress of unfinished work."""
    analysis, unfinished = answer.analysis, answer.unfinished
    state = analysis.state
    return {
        "query": state.query(),
        "step": state.step,
        "page": state.page,
        "projector": state.projector,
        "notices": answer.notices,
        "controls": control_properties(analysis),
        "optional": conditions(analysis),
        "series": series_menu(analysis),
        "unfinished": unfinished and {"task": unfinished.task, "share": unfinished.share},
        "partial": bool(unfinished and answer.view),
    }
