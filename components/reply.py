"""An answer as the browser gets it: what goes in each slot of the page, and in each control."""

import zlib
from collections.abc import Mapping
from typing import Any

import orjson
from dash.development.base_component import Component

from .controls import control_properties, optional_fields, series_menu
from .exchange import Answer
from .figures.projector import enlarged
from .figures.template import as_json
from .pages import more, shortlist
from .panels import panel_for
from .widgets import figure_of


def reply_to(answer: Answer, held: Mapping[str, int]) -> bytes:
    """`held` has a checksum for each slot that the browser shows; it is not sent the same again."""
    analysis, unfinished = answer.analysis, answer.unfinished
    state, panel = analysis.state, panel_for(analysis.state)

    def plain(part: Any) -> object:
        if not isinstance(part, Component):
            return part.item()
        described = part.to_plotly_json()
        if figure := figure_of(part):
            described["props"]["data-figure"] = as_json(
                enlarged(figure) if state.projector else figure
            )
        return described

    parts = {
        "view": answer.view,
        "more": more.tabs(state),
        "kept": shortlist.sidebar_list(analysis),
        "side": panel.side and panel.side(analysis),
        "tour": answer.banner,
    }
    slots = {}
    for name, part in parts.items():
        written = orjson.dumps(part, default=plain)
        # A menu that was refused has to spring back, so after a notice all is sent.
        if (checksum := zlib.crc32(written)) != held.get(name) or answer.notices:
            slots[name] = {"checksum": checksum, "children": orjson.Fragment(written)}
    reply = {
        "slots": slots,
        "query": state.query(),
        "step": state.step,
        "page": state.page,
        "projector": state.projector,
        "notices": answer.notices,
        "controls": control_properties(analysis),
        "optional": [*panel.fields, *optional_fields(analysis)],
        "series": series_menu(analysis),
        "unfinished": unfinished and {"task": unfinished.task, "share": unfinished.share},
        "partial": bool(unfinished and answer.view),
    }
    return orjson.dumps(reply, default=plain)
