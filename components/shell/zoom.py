"""More detail for a long line, which is drawn thinned, when a visitor zooms in."""

from typing import Any

import orjson
from dash import ALL, ClientsideFunction, Dash, Input, Output, State

from ..figures.template import as_json
from ..runtime.requests import request_slot
from ..runtime.workspace import Workspace
from ..ui.widgets import descendants, figure_of
from .answer import answer


def detail(workspace: Workspace, query: str, plot: str, start: float, end: float) -> list[Any]:
    """The number and the points of each thinned trace of a plot, in detail from start to end."""
    with request_slot(workspace, waits_for_end=True) as slot:
        view = answer(query, [], workspace, slot).view
    cards = [part for part in descendants(view) if getattr(part, "id", "") == f"plot-{plot}"]
    figures = filter(None, map(figure_of, descendants(cards)))
    traces = [trace for drawn in figures for trace in drawn["data"]]
    return [
        [at, t["meta"]["whole"].points(start, end)] for at, t in enumerate(traces) if "meta" in t
    ]


def register(app: Dash, workspace: Workspace) -> None:
    app.clientside_callback(
        ClientsideFunction("plots", "askForDetail"),
        Output("zoom-request", "data"),
        Input({"thinned": ALL}, "relayoutData"),
        prevent_initial_call=True,
    )

    @app.callback(
        Output("zoom-detail", "data"), Input("zoom-request", "data"), prevent_initial_call=True
    )
    def zoom(asked: dict[str, Any]) -> dict[str, Any]:
        traces = detail(workspace, asked["query"], asked["plot"], *map(float, asked["range"]))
        return asked | {"traces": orjson.Fragment(as_json(traces))}

    # In the browser, which alone knows whether the link has moved on since the zoom.
    app.clientside_callback(
        ClientsideFunction("plots", "showDetail"),
        Input("zoom-detail", "data"),
        State({"thinned": ALL}, "figure"),
        prevent_initial_call=True,
    )
