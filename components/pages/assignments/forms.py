"""The pieces that the page's forms share."""

from typing import Any

import dash_mantine_components as dmc
from dash import html

from ...ui.widgets import attributes


def text_field(name: str, label: str, value: str = "", **more: Any) -> dmc.TextInput:
    """Its text is sent with Enter or on leaving it, so a quick Enter cannot overtake the typing."""
    return dmc.TextInput(id=f"assignment-{name}", label=label, value=value, debounce=True, **more)


def submit(text: str, name: str) -> html.Button:
    return html.Button(text, id=f"assignment-{name}", className="button primary")


def refusal(name: str) -> html.P:
    """The place for the sentence that refuses a press of the button `name`."""
    return html.P(id=f"assignment-{name}-refusal", className="notice", role="alert")


def in_line(*children: Any) -> html.Div:
    return html.Div(list(children), className="in-line")


def link_to_copy(name: str, path: str) -> html.Div:
    """Only the browser knows the server's address: `assets/assignments.js` puts it in front."""
    link = html.Code(
        id=f"assignment-{name}", className="link-to-copy", **attributes(data_path=path)
    )
    named = attributes(data_copy=f"assignment-{name}", aria_label=f"Copy the {name} link")
    return in_line(link, html.Button("Copy", className="button", **named))


def screen(*children: Any) -> html.Div:
    return html.Div(list(children), className="view panel assignments")
