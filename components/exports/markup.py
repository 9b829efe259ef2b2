"""A view's components as static HTML. All text is escaped, and controls are left out."""

from html import escape
from typing import Any

from dash import dcc

from ..figures.template import as_json
from ..ui.typeset import formula
from ..ui.widgets import figure_of

# By class: what only makes sense on the live page.
_LEFT_OUT = {
    "actions",
    "button",
    "saving",
    "menus",
    "examples",
    "reading",
    "preview",
    "on-page",
    "sliders",
    "chip",
}
_STATIC_TAGS = {"button": "span", "details": "div", "summary": "p"}


def text_of(node: Any) -> str:
    """The text of a component tree, without its tags."""
    if isinstance(node, list | tuple):
        return "".join(map(text_of, node))
    if hasattr(node, "to_plotly_json"):
        return text_of(getattr(node, "children", None))
    return "" if node is None else str(node)


def as_html(node: Any) -> str:
    """A component tree as static HTML."""
    if isinstance(node, list | tuple):
        return "".join(map(as_html, node))
    if not hasattr(node, "to_plotly_json"):
        return escape(text_of(node))
    description = node.to_plotly_json()
    properties, tag = description["props"], description["type"].lower()
    classes = properties.get("className", "")
    if _LEFT_OUT.intersection(classes.split()) or tag == "a":
        return ""
    if figure := figure_of(node):
        return f'<div class="plot"><div data-figure="{escape(as_json(figure))}"></div></div>'
    if isinstance(node, dcc.Markdown):
        lines = vars(node).get("original", ())
        return as_html(list(map(formula, lines)))
    if properties.get("aria-pressed") == "true":
        classes += " chosen"
    tag = "h3" if tag == "h2" else _STATIC_TAGS.get(tag, tag)
    opening = f'{tag} class="{escape(classes)}"' if classes else tag
    return f"<{opening}>{as_html(properties.get('children'))}</{tag}>"
