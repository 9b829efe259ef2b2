"""The row that leads from a step's main view to its other panels."""

from typing import Any

from dash import html

from ..settings import PANEL_TITLES
from ..state import State
from ..widgets import action

_MAIN = {
    "identify": "Correlograms",
    "compare": "Grids",
    "diagnose": "Overview",
    "forecast": "Fan",
    "volatility": "Side by side",
    "lab": "Process explorer",
    "var-diagnose": "Overview",
    "var-forecast": "Fans",
}


def tabs(state: State) -> list[Any]:
    if state.section not in _MAIN:
        return []
    main, *others = (
        action(
            title, {"view": name}, "chip", aria_current="page" if name == state.view else "false"
        )
        for name, title in {"": _MAIN[state.section], **PANEL_TITLES[state.section]}.items()
        if name == state.view or _applies(name, state)
    )
    return (
        [main, html.Span("More:"), *others]
        if state.page in ("workbench", "var")
        else [main, *others]
    )


def _applies(name: str, state: State) -> bool:
    variance = state.model.variance if state.model else None
    family = variance.family if variance else ""
    needs = {"variance": family, "risk": family, "mcmc": family == "sv", "innovations": not family}
    return bool(needs.get(name, True))
