"""The row that leads from a step's main view to its other panels."""

from typing import Any

from dash import html

from ..settings import PANEL_TITLES
from ..state import State
from ..widgets import action

_MAIN = {"identify": "Correlograms", "compare": "Grids", "diagnose": "Overview", "forecast": "Fan"}


def tabs(state: State) -> list[Any]:
    if state.step not in _MAIN:
        return []
    main, *others = (
        action(
            title, {"view": name}, "chip", aria_current="page" if name == state.view else "false"
        )
        for name, title in {"": _MAIN[state.step], **PANEL_TITLES[state.step]}.items()
    )
    return [main, html.Span("More:"), *others]
