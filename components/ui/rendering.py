"""Components as they are sent to the browser."""

from itertools import count
from typing import Any

import orjson
from dash import html
from dash.development.base_component import Component

from ..figures.projector import enlarged
from ..figures.template import as_json
from .widgets import descendants, figure_of

# What a press of a button does: it changes the state, saves a file, or opens a dialog.
BUTTON_ACTIONS = ("data-change", "data-export", "data-dialog")
_NOT_PROPERTIES = {*vars(html.Div()), "original"} - {"children"}


def number_buttons(tree: Any, owner: str) -> None:
    """Give each button that has an action the id {"button": "<owner>-<n>"}, for the callbacks.

    An id says only where the button stands, so that it keeps the focus when its action changes.
    """
    buttons = (part for part in descendants(tree) if _has_action(part))
    for number, button in enumerate(buttons):
        vars(button)["id"] = {"button": f"{owner}-{number}"}


def rendered(tree: Any, owner: str, is_projected: bool = False) -> bytes:
    """The JSON of `tree`, with its buttons numbered and its figures' arrays in base64."""
    numbers = count()

    def plain(part: Any) -> object:
        if not isinstance(part, Component):
            return part.item()
        described = description(part)
        if _has_action(part):
            described["props"]["id"] = {"button": f"{owner}-{next(numbers)}"}
        elif figure := figure_of(part):
            drawn = enlarged(figure) if is_projected else figure
            described["props"]["figure"] = orjson.Fragment(as_json(drawn))
        return described

    return orjson.dumps(tree, default=plain)


def description(part: Component) -> dict[str, Any]:
    """What `part.to_plotly_json` gives, without its search through every possible property."""
    props = {name: value for name, value in vars(part).items() if name not in _NOT_PROPERTIES}
    return {"props": props, "type": part._type, "namespace": part._namespace}


def _has_action(part: Component) -> bool:
    return isinstance(part, html.Button) and not vars(part).keys().isdisjoint(BUTTON_ACTIONS)
