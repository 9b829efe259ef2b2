"""The presses that store or check something. A link cannot hold those, so they bypass `show`."""

from collections.abc import Callable
from typing import Any
from urllib.parse import parse_qs

from dash import Dash, Input, Output, set_props
from dash import State as CallbackState
from dash.exceptions import PreventUpdate

from tsdash.base.errors import InputError
from tsdash.lab.assignments.store import LENGTHS
from tsdash.lab.assignments.students import student_name
from tsdash.settings.values import integer

from ...runtime.workspace import Workspace
from ...state.assigned import Assigned, assigned_in
from ...state.page import ASSIGNMENTS
from .lecturer import unlocked
from .student import receipt


def register(app: Dash, workspace: Workspace) -> None:
    store = workspace.assignments

    def create(_: str, models: list[str], length: str, title: str) -> None:
        number = integer("The length", str(length).strip(), *LENGTHS)
        assignment, key = store.create(models or [], number, title)
        _open(Assigned(assignment.id, key=key).query)

    def enter(data: str, student: str) -> None:
        _open(Assigned(_assigned(data).id, student_name(student)).query)

    def hand_in(data: str, model: str) -> None:
        assigned = _assigned(data)
        answer = store.open(assigned.id).hand_in(assigned.student, model)
        set_props("assignment-receipt", {"children": receipt(answer)})

    def delete(data: str) -> None:
        assignment = unlocked(workspace, data)
        store.delete(assignment.id)
        workspace.cache.forget(lambda key: assignment.id in repr(key))
        _open(f"?page={ASSIGNMENTS}")

    _on_press(app, "create", create, "models", "length", "title")
    _on_press(app, "enter", enter, "student")
    _on_press(app, "hand-in", hand_in, "model")
    _on_press(app, "delete", delete)


def _on_press(app: Dash, button: str, act: Callable[..., None], *fields: str) -> None:
    """Call `act` with the link's data and the fields. Enter in a lone field is a press too."""
    enters = [Input(f"assignment-{fields[0]}", "n_submit")] if len(fields) == 1 else []

    @app.callback(
        output=Output(f"assignment-{button}-refusal", "children"),
        inputs={"presses": [Input(f"assignment-{button}", "n_clicks"), *enters]},
        state={
            "query": CallbackState("url", "search"),
            "values": [CallbackState(f"assignment-{name}", "value") for name in fields],
        },
        prevent_initial_call=True,
    )
    def pressed(presses: list[int | None], query: str, values: list[Any]) -> str:
        if not any(presses):  # the form has only just appeared
            raise PreventUpdate
        try:
            act(parse_qs(query.removeprefix("?")).get("data", [""])[0], *values)
        except InputError as error:
            return str(error)
        return ""


def _assigned(data: str) -> Assigned:
    return assigned_in(data) or Assigned("")  # which the store refuses


def _open(query: str) -> None:
    set_props("url", {"search": query})
