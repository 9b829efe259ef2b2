"""The small pieces that views are made of. Text passed to them is never read as markup."""

import json
import zlib
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeVar

import pandas as pd
from dash import dcc, html
from dash.development.base_component import Component

from ..figures.template import Figure
from .glossary import GLOSSARY

Part = TypeVar("Part", bound=Component)
TABLE_FILES = {"csv": "CSV", "xlsx": "Excel"}
_GRAPH_CONFIG: Any = {
    "displaylogo": False,
    "showSendToCloud": False,
    "showTips": False,
    "modeBarButtons": [["zoom2d", "pan2d", "resetScale2d"]],
}


def attributes(**named: str) -> dict[str, Any]:
    """HTML attributes as Dash keywords: data_tip="..." becomes {"data-tip": "..."}."""
    return {name.replace("_", "-"): value for name, value in named.items()}


def term(text: str, key: str | None = None) -> html.Span:
    """Text with its glossary entry on hover or focus."""
    return explained(text, GLOSSARY[key or text])


def explained(text: str, tip: str, kind: str = "") -> html.Span:
    """Text with `tip` on hover or focus."""
    return html.Span(text, className=f"term {kind}".strip(), tabIndex=0, **attributes(data_tip=tip))


def action(
    children: Any, change: dict[str, object], kind: str = "button", **named: str
) -> html.Button:
    """A button that applies `change` to the state."""
    extra = attributes(data_change=json.dumps(change), **named)
    return html.Button(children, className=kind, **extra)


def menu(
    setting: str,
    label: str,
    options: dict[str, str],
    chosen: str,
    tip: str | None = None,
    spoken: str = "",
) -> html.Label:
    """A native drop-down that changes `setting` through `assets/callbacks.js`.

    `tip` is a glossary key, and `spoken` a label for screen readers; both default to `label`.
    """
    entries = [
        html.Option(text, value=value, selected=value == chosen) for value, text in options.items()
    ]
    # React sets `selected` only on a new element, so the id changes with what is shown.
    name = f"menu-{zlib.crc32(repr((setting, spoken or label, options, chosen)).encode()):x}"
    select = html.Select(
        entries, id=name, **attributes(data_setting=setting, aria_label=spoken or label)
    )
    return html.Label([html.Div(term(label, tip), className="label"), select], className="menu")


def headline(sentence: Any, *actions: Any, tone: str = "") -> html.Div:
    """The sentence that opens a view, and the next steps."""
    return html.Div(
        [html.P(sentence, role="status"), html.Div(list(actions), className="actions")],
        className=f"headline {tone}",
    )


def card(title: Any, *children: Any, name: str, aside: Any = None) -> html.Section:
    """A titled box. `name` is its area in the view's CSS grid; `aside` goes beside the title."""
    head = html.Header([html.H2(title), html.Span(aside, className="aside")])
    parts = [head, *children, *_save_buttons(children)]
    return html.Section(parts, className=f"card {name}", style={"gridArea": name})


def _save_buttons(children: Sequence[Any]) -> list[html.Div]:
    """Buttons that save a card's first figure (by `assets/saving.js`) or table."""
    for part in descendants(children):
        if figure_of(part):
            buttons = [
                html.Button(
                    f.upper(),
                    **attributes(data_image=f, aria_label=f"Save the figure as {f.upper()}"),
                )
                for f in ("png", "svg")
            ]
        elif isinstance(part, html.Table) and (name := getattr(part, "id", "")):
            buttons = [
                download(text, f"{name}.{end}", "", aria_label=f"Save the table as {text}")
                for end, text in TABLE_FILES.items()
            ]
        else:
            continue
        return [html.Div(buttons, className="saving")]
    return []


def download(text: Any, file: str, kind: str = "button", **named: str) -> html.Button:
    """A button that downloads `file`, a name that `exports.files.export` accepts."""
    return html.Button(text, className=kind, **attributes(data_export=file, **named))


def opener(text: str, dialog: str, kind: str) -> html.Button:
    """A button that opens one of the dialogs; with no name, it closes the open one."""
    return html.Button(text, className=kind, **attributes(data_dialog=dialog))


def descendants(node: Any) -> Iterator[Component]:
    """Yield every component in a tree, depth first, starting with `node` itself."""
    if isinstance(node, list | tuple):
        for child in node:
            yield from descendants(child)
    elif isinstance(node, Component):
        yield node
        yield from descendants(getattr(node, "children", None))


def with_original(component: Part, original: object) -> Part:
    """Attach to a component the table or text that it was made from, and return it.

    Exports read the original, which is not serialised as a property.
    """
    vars(component)["original"] = original
    return component


def plot(title: Any, figure: Figure, name: str, aside: Any = None) -> html.Section:
    """A card that shows a figure. `shell/zoom.py` adds detail to one whose lines are thinned."""
    can_zoom = not figure["layout"]["xaxis"].get("fixedrange")
    is_thinned = can_zoom and any("meta" in trace for trace in figure["data"])
    graph = dcc.Graph(
        id={"thinned" if is_thinned else "graph": name},
        figure=figure,
        config=_GRAPH_CONFIG | {"displayModeBar": can_zoom and "hover"},
        responsive=False,  # `assets/plots.js` gives it its size
        className="plot",
    )
    drawn = card(title, graph, name=name, aside=aside)
    vars(drawn).update(id=f"plot-{name}", className=f"card {name} drawn")
    return drawn


def figure_of(part: Component) -> Figure | None:
    """The figure of a graph; None for any other component."""
    return vars(part).get("figure")


def table(
    head: Sequence[Any],
    rows: Iterable[Sequence[Any]],
    table_id: str,
    exact: pd.DataFrame | None = None,
) -> html.Div:
    """A table whose rows start with their labels. `exact` has the unrounded numbers, for export."""
    body = [
        html.Tr([html.Th(first, scope="row"), *(html.Td(cell) for cell in rest)])
        for first, *rest in rows
    ]
    header = html.Thead(html.Tr([html.Th(cell, scope="col") for cell in head]))
    return html.Div(
        with_original(html.Table([header, html.Tbody(body)], id=table_id), exact),
        className="table",
        tabIndex=0,
    )


def panel(*children: Any) -> html.Div:
    """A view whose children are laid out in a column."""
    return html.Div(list(children), className="view panel")


def beside(*cards: Any) -> html.Div:
    """Cards side by side."""
    has_figures = any(map(figure_of, descendants(cards)))
    return html.Div(list(cards), className="beside" + " pictures" * has_figures)


def stack(*cards: Any) -> html.Div:
    """Cards one above another."""
    return html.Div(list(cards), className="stack")


def tiles(*cards: Any) -> html.Div:
    """A grid of figures, with as many rows as they need."""
    return html.Div(list(cards), className="tiles pictures")


def muted(text: str) -> html.P:
    return html.P(text, className="muted")


def prose(text: Any) -> html.Span:
    """A text cell in a table of numbers."""
    return html.Span(text, className="words")


def marked(text: str, is_marked: object = True) -> Any:
    """A table cell's text, in bold if `is_marked`."""
    return html.Strong(text, className="marked") if is_marked else text
