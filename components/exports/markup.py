"""A view's components as static HTML. All text is escaped, and controls are left out."""

from html import escape
from typing import Any

from dash import dcc

from ..ui.typeset import formula
from ..ui.widgets import figure_of
from .svg.drawing import as_svg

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
# In pixels, to suit report.css: a figure is drawn at the size at which it prints.
_WIDTH, _HALF_WIDTH, _HEIGHT, _ROW_HEIGHT = 690, 337, 200, 100
_IN_PAIRS = {"acf", "pacf", "panels"}
_HEIGHTS = {"panels": 160, "fan": 300, "cross": 440, "responses": 440}


def text_of(node: Any) -> str:
    """The text of a component tree, without its tags."""
    if isinstance(node, list | tuple):
        return "".join(map(text_of, node))
    if hasattr(node, "to_plotly_json"):
        return text_of(getattr(node, "children", None))
    return "" if node is None else str(node)


def as_html(node: Any, within: tuple[str, ...] = ()) -> str:
    """A component tree as static HTML. `within` are the classes of the elements around it."""
    if isinstance(node, list | tuple):
        return "".join(as_html(part, within) for part in node)
    if not hasattr(node, "to_plotly_json"):
        return escape(text_of(node))
    description = node.to_plotly_json()
    properties, tag = description["props"], description["type"].lower()
    classes = properties.get("className", "")
    if _LEFT_OUT.intersection(classes.split()) or tag == "a":
        return ""
    if figure := figure_of(node):
        width = _HALF_WIDTH if _IN_PAIRS.intersection(within) else _WIDTH
        height = next((_HEIGHTS[name] for name in within if name in _HEIGHTS), _HEIGHT)
        height = max(height, _ROW_HEIGHT * sum(key.startswith("yaxis") for key in figure["layout"]))
        return f'<div data-figure class="plot">{as_svg(figure, width, height)}</div>'
    if isinstance(node, dcc.Markdown):
        lines = vars(node).get("original", ())
        return as_html(list(map(formula, lines)))
    if properties.get("aria-pressed") == "true":
        classes += " chosen"
    tag = "h3" if tag == "h2" else _STATIC_TAGS.get(tag, tag)
    opening = f'{tag} class="{escape(classes)}"' if classes else tag
    inner = as_html(properties.get("children"), (*classes.split(), *within))
    return f"<{opening}>{inner}</{tag}>"
