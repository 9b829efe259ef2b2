"""Connects the browser's requests to `exchange`."""

from typing import Any

from dash import ALL, ClientsideFunction, Dash, Input, Output

from .controls import control_properties, optional_fields, series_menu
from .exchange import answer
from .pages import more, shortlist
from .panels import panel_for
from .workspace import Workspace


def register_callbacks(app: Dash, workspace: Workspace) -> None:
    @app.callback(
        Output("view", "children"),
        Output("more", "children"),
        Output("kept", "children"),
        Output("side", "children"),
        Output("tour", "children"),
        Output("reply", "data"),
        Input("request", "data"),
        prevent_initial_call=True,
    )
    def respond(request: dict[str, Any]) -> tuple[Any, ...]:
        result = answer(request["query"], request["changes"], workspace)
        analysis, unfinished = result.analysis, result.unfinished
        reply = {
            "serial": request["serial"],
            "query": analysis.state.query(),
            "step": analysis.state.step,
            "page": analysis.state.page,
            "projector": analysis.state.projector,
            "notices": result.notices,
            "controls": control_properties(analysis),
            "optional": [*panel_for(analysis.state).fields, *optional_fields(analysis)],
            "series": series_menu(analysis),
            "unfinished": unfinished and {"task": unfinished.task, "share": unfinished.share},
        }
        side = panel_for(analysis.state).side
        parts = more.tabs(analysis.state), shortlist.sidebar_list(analysis), side and side(analysis)
        return result.view, *parts, result.banner, reply

    app.clientside_callback(
        ClientsideFunction("tsdash", "controlChanged"), Input({"setting": ALL}, "value")
    )
    app.clientside_callback(
        ClientsideFunction("tsdash", "replied"), Input("reply", "data"), prevent_initial_call=True
    )
