"""The fixed frame of the page, with the places that replies fill."""

from collections.abc import Iterable
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from tsdash.settings.declaration import Place

from ..state.page import Page
from ..ui.rendering import number_buttons
from ..ui.widgets import action, attributes
from .controls import declared_at, notice
from .dialogs import dialogs
from .masthead import masthead
from .sidebar import sidebar, unfolder

_THEME: Any = {"fontFamily": "var(--font)", "defaultRadius": 6, "primaryShade": 8}


def layout(pages: Iterable[Page]) -> dmc.MantineProvider:
    steps = html.Nav(id="steps", **attributes(aria_label="Steps", data_optional="steps"))
    panels = html.Nav(id="more", **attributes(aria_label="Panels"))
    main = html.Main(
        [
            html.Div([steps, _settings(Place.TOOLBAR), _projector_buttons()], className="bar"),
            html.Div([panels, _settings(Place.PANEL_BAR)], className="bar"),
            html.Div(id="tour"),
            notice("view"),
            html.P(id="notice-hint", className="notice hint", role="status"),
            _progress(),
            html.Div(id="view"),
        ]
    )
    parts = [
        html.Div([masthead(), sidebar(), main], className="frame"),
        *dialogs(),
        dcc.Location(id="url", refresh=False),
        *(dcc.Store(id=name) for name in ("request", "reply", "zoom-request", "zoom-detail")),
        *(part for page in pages for part in page.components),
    ]
    number_buttons(parts, "frame")
    return dmc.MantineProvider(parts, defaultColorScheme="auto", theme=_THEME)


def _settings(place: Place) -> html.Div:
    return html.Div(declared_at(place), className="settings")


def _projector_buttons() -> html.Div:
    leave = action("Leave projector mode", {"projector": 0}, "chip")
    return html.Div([unfolder("chip"), leave], id="unfold")


def _progress() -> html.Div:
    children = [
        html.P(id="task", role="status"),
        html.Progress(id="share", max="1"),
        html.Button("Cancel", id="cancel", className="button"),
        html.P("Stopped. What was already fitted is kept.", className="when-stopped"),
        html.Button("Resume", id="resume", className="button primary when-stopped"),
    ]
    return html.Div(children, className="card progress")
