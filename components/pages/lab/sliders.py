"""The callbacks behind the explorer's sliders.

A drag redraws only the moving parts. `assets/lab.js` asks for one frame at a time, always with the
newest values: with a request for every move, Dash would drop each result for the next.
"""

from typing import Any

import orjson
from dash import ALL, ClientsideFunction, Dash, Input, Output, dcc

from tsdash.base.errors import InputError

from ...analysis.changes import state_from
from ...figures.projector import enlarged
from ...figures.template import as_json
from ...runtime.workspace import Workspace
from ...ui.rendering import rendered
from .explorer import Frame, frame

STORES = (dcc.Store(id="lab-request"), dcc.Store(id="lab-frame"))


def frame_at(query: str, workspace: Workspace) -> tuple[str, Frame]:
    """The link in its usual form, and the explorer's moving parts for it."""
    state, errors = state_from(query, workspace)
    if errors:
        raise errors[0]
    figures, texts = frame(state.lab)
    if state.projector:
        figures = {name: enlarged(each) for name, each in figures.items()}
    return state.query(), Frame(figures, texts)


def register(app: Dash, workspace: Workspace) -> None:
    @app.callback(
        Output("lab-frame", "data"), Input("lab-request", "data"), prevent_initial_call=True
    )
    def move(asked: dict[str, Any]) -> dict[str, Any]:
        try:
            query, (figures, texts) = frame_at(asked["query"], workspace)
        except InputError as error:
            return asked | {"refusal": str(error)}
        return asked | {
            "query": query,
            "figures": orjson.Fragment(as_json(figures)),
            "texts": orjson.Fragment(rendered(texts, "lab")),
        }

    # In the browser, which alone knows whether another view has come since the move.
    app.clientside_callback(
        ClientsideFunction("lab", "draw"),
        Output({"graph": ALL}, "figure"),
        Output({"lab_text": ALL}, "children"),
        Input("lab-frame", "data"),
        prevent_initial_call=True,
    )
