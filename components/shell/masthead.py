"""The bar across the top: the pages, and what applies to all of them."""

import dash_mantine_components as dmc
from dash import html

from tsdash.settings.table import SETTINGS

from ..ui.widgets import action, attributes, opener


def masthead() -> html.Header:
    theme = dmc.ColorSchemeToggle(
        lightIcon="☀",
        darkIcon="☾",
        variant="subtle",
        color="gray",
        **attributes(aria_label="Switch between light and dark"),
    )
    projector = action(
        "Projector mode", {"projector": 1}, "chip projector", data_tip=SETTINGS["projector"].help
    )
    sharing = [opener(name.title(), name, "chip") for name in ("share", "export")]
    parts = [
        html.Button("Skip to the view", id="skip", className="button primary"),
        html.H1(html.A("tsdash", href=".")),
        html.Nav(id="pages", **attributes(aria_label="Pages")),
        html.Div([projector, *sharing, theme], className="tools"),
    ]
    return html.Header(parts, className="masthead")
