"""The callbacks that carry every page.

    link, controls, buttons --ask--> request --show--> the view, and reply --apply--> link, controls

`ask` and `apply` run in the browser (`assets/callbacks.js`), so a change costs one round trip. Dash
drops the result of `show` once a newer request is made. While work is unfinished, `apply` asks for
its next slice.
"""

from typing import Any

from dash import ALL, ClientsideFunction, Dash, Input, Output, no_update
from dash import State as CallbackState
from dash.exceptions import PreventUpdate

from tsdash.settings.table import SETTINGS

from ..analysis.changes import MODEL_OPTIONS
from ..runtime.requests import request_slot
from ..runtime.workspace import Workspace
from ..ui.rendering import BUTTON_ACTIONS
from .answer import Change, answer
from .control_values import notice_for
from .reply import PLACES, contents, frame_state

# Emptying one of these controls is only a step towards typing a new value.
_NEEDS_A_VALUE = {
    *("data", "column", "lambda", "period", *MODEL_OPTIONS),
    *(name for name, setting in SETTINGS.items() if not setting.is_clearable),
}
# Text that is refused stays in its control, to be corrected.
_TYPED = ("model", "start", "end", "events", "seasons", "country", "special_days", "floor")


def register(app: Dash, workspace: Workspace) -> None:
    app.clientside_callback(
        ClientsideFunction("tsdash", "ask"),
        Input("url", "search"),
        Input({"setting": ALL}, "value"),
        Input({"button": ALL}, "n_clicks"),
        Input("cancel", "n_clicks"),
        Input("resume", "n_clicks"),
        *(CallbackState({"button": ALL}, action) for action in BUTTON_ACTIONS),
    )

    @app.callback(
        Output("reply", "data"),
        *(Output(place, "children") for place in PLACES),
        Input("request", "data"),
        prevent_initial_call=True,
    )
    def show(request: dict[str, Any]) -> list[Any]:
        if request.get("cancelled"):  # it has taken the place of the one in hand
            raise PreventUpdate
        typing = {name for change in request["changes"] if (name := _half_typed(change))}
        changes = [change for change in request["changes"] if not _half_typed(change)]
        with request_slot(workspace, is_continuing=request["continuing"]) as slot:
            found = answer(request["query"], changes, workspace, slot)
            new, reply = contents(found, request["held"]), frame_state(found)
        refused = (n for change in changes for n in change if notice_for(n) in found.notices)
        for name in typing | set(refused).intersection(_TYPED):
            reply["controls"].get(name, {}).pop("value", None)
        reply["held"] = request["held"] | {place: new[place].checksum for place in new}
        reply["number"] = request["number"]
        return [reply, *(new[place].children if place in new else no_update for place in PLACES)]

    app.clientside_callback(
        ClientsideFunction("tsdash", "apply"), Input("reply", "data"), prevent_initial_call=True
    )


def _half_typed(change: Change) -> str:
    """The name of the control, if the change only empties one that needs a value."""
    (name, value), *rest = change.items()
    is_control = not rest and name in _NEEDS_A_VALUE
    return name if is_control and value in ("", None) else ""
