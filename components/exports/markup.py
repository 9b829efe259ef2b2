"""A view's components as static HTML. All text is escaped, and controls are left out."""

import re
from html import escape
from typing import Any

import plotly.io
from dash import dcc

# By class: what only makes sense on the live page.
_LEFT_OUT = {"actions", "button", "saving", "menus", "examples", "reading", "preview", "on-page"}
_STATIC_TAGS = {"button": "span", "details": "div", "summary": "p"}
_TO_HTML = (
    (r"(\d)e([+-])0*(\d+)", r"\1×10^\2\3"),
    (r"\^\+?(-?[\d.]+)", r"<sup>\1</sup>"),
    (r"\be\[", "ε["),
    (r"\b(\w)(\d?)\[(t(?:-\d+)?)\]", r"<var>\1</var><sub>\2 \3</sub>"),
    (r"<sub> ", "<sub>"),
    (r"\bB\b", "<var>B</var>"),
    ("sqrt", "√"),
    ("-", "−"),
)


def text_of(node: Any) -> str:
    if isinstance(node, list | tuple):
        return "".join(map(text_of, node))
    if hasattr(node, "to_plotly_json"):
        return text_of(getattr(node, "children", None))
    return "" if node is None else str(node)


def as_html(node: Any) -> str:
    if isinstance(node, list | tuple):
        return "".join(map(as_html, node))
    if not hasattr(node, "to_plotly_json"):
        return escape(text_of(node))
    description = node.to_plotly_json()
    properties, tag = description["props"], description["type"].lower()
    classes = properties.get("className", "")
    if _LEFT_OUT.intersection(classes.split()) or tag == "a":
        return ""
    if isinstance(node, dcc.Graph):
        figure = plotly.io.to_json(properties["figure"], validate=False)
        return f'<div data-figure="{escape(figure)}"></div>'
    if isinstance(node, dcc.Markdown):
        lines = vars(node).get("original", ())
        return "".join(f'<p class="formula">{_equation(line)}</p>' for line in lines)
    if properties.get("aria-pressed") == "true":
        classes += " chosen"
    tag = "h3" if tag == "h2" else _STATIC_TAGS.get(tag, tag)
    opening = f'{tag} class="{escape(classes)}"' if classes else tag
    return f"<{opening}>{as_html(properties.get('children'))}</{tag}>"


def _equation(line: str) -> str:
    text = escape(line)
    for pattern, replacement in _TO_HTML:
        text = re.sub(pattern, replacement, text)
    return text
