"""The small pieces that views are made of. Text passed to them is never read as markup."""

import json
from collections.abc import Iterable, Sequence
from typing import Any

import plotly.graph_objects as go
from dash import dcc, html

from .glossary import GLOSSARY

_GRAPH_CONFIG: Any = {
    "displaylogo": False,
    "showSendToCloud": False,
    "modeBarButtons": [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
    "showTips": False,
}


def attributes(**named: str) -> dict[str, Any]:
    """data_tip="..." as the keyword data-tip."""
    return {name.replace("_", "-"): value for name, value in named.items()}


def term(text: str, key: str | None = None) -> html.Span:
    """Text with its glossary entry on hover or focus."""
    tip = attributes(data_tip=GLOSSARY[key or text])
    return html.Span(text, className="term", tabIndex=0, **tip)


def action(
    children: Any, change: dict[str, object], kind: str = "button", **named: str
) -> html.Button:
    """A button that applies `change` to the state."""
    extra = attributes(data_change=json.dumps(change), **named)
    return html.Button(children, className=kind, **extra)


def headline(sentence: str, *actions: Any, tone: str = "") -> html.Div:
    """The sentence that opens a view, and the next steps."""
    return html.Div(
        [html.P(sentence, role="status"), html.Div(list(actions), className="actions")],
        className=f"headline {tone}",
    )


def card(title: Any, *children: Any, name: str, aside: Any = None) -> html.Section:
    """`name` places it in its view's CSS grid."""
    head = html.Header([html.H2(title), html.Span(aside, className="aside")])
    return html.Section([head, *children], className=f"card {name}", style={"gridArea": name})


def plot(title: Any, figure: go.Figure, name: str, aside: Any = None) -> html.Section:
    graph = dcc.Graph(id=f"plot-{name}", figure=figure, config=_GRAPH_CONFIG, responsive=True)
    return card(title, html.Div(graph, className="plot"), name=name, aside=aside)


def table(head: Sequence[Any], rows: Iterable[Sequence[Any]], table_id: str) -> html.Div:
    """The first cell of a row names it."""
    body = [
        html.Tr([html.Th(first, scope="row"), *(html.Td(cell) for cell in rest)])
        for first, *rest in rows
    ]
    header = html.Thead(html.Tr([html.Th(cell, scope="col") for cell in head]))
    return html.Div(html.Table([header, html.Tbody(body)], id=table_id), className="table")


def panel(*children: Any) -> html.Div:
    """A view under "More": its children stand in a column."""
    return html.Div(list(children), className="view panel")


def beside(*cards: Any) -> html.Div:
    return html.Div(list(cards), className="beside")


def muted(text: str) -> html.P:
    return html.P(text, className="muted")


def prose(text: Any) -> html.Span:
    """Words in a table of numbers."""
    return html.Span(text, className="words")


def marked(text: str, is_marked: object = True) -> Any:
    """A number that stands out in its table."""
    return html.Strong(text, className="marked") if is_marked else text
