"""The small pieces that views are made of. Text passed to them is never read as markup."""

import json
import zlib
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeVar

import pandas as pd
from dash import html
from dash.development.base_component import Component

from ..figures.template import Figure
from .glossary import GLOSSARY

Part = TypeVar("Part", bound=Component)
TABLE_FILES = {"csv": "CSV", "xlsx": "Excel"}


def attributes(**named: str) -> dict[str, Any]:
    """data_tip="..." as the keyword data-tip."""
    return {name.replace("_", "-"): value for name, value in named.items()}


def term(text: str, key: str | None = None) -> html.Span:
    """Text with its glossary entry on hover or focus."""
    return explained(text, GLOSSARY[key or text])


def explained(text: str, tip: str) -> html.Span:
    """Text with `tip` on hover or focus."""
    return html.Span(text, className="term", tabIndex=0, **attributes(data_tip=tip))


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
    """The browser's own menu, for a view: it changes `setting` through `assets/callbacks.js`."""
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
    """`name` places it in its view's CSS grid."""
    head = html.Header([html.H2(title), html.Span(aside, className="aside")])
    parts = [head, *children, *_save_buttons(children)]
    return html.Section(parts, className=f"card {name}", style={"gridArea": name})


def _save_buttons(children: Sequence[Any]) -> list[html.Div]:
    """Buttons that save a card's figure or its first table; `assets/saving.js` works the first."""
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
    """A button that saves one of `exports`, for the analysis in the address."""
    return html.Button(text, className=kind, **attributes(data_export=file, **named))


def opener(text: str, dialog: str, kind: str) -> html.Button:
    """A button that opens one of the dialogs; with no name, it closes the open one."""
    return html.Button(text, className=kind, **attributes(data_dialog=dialog))


def descendants(node: Any) -> Iterator[Component]:
    if isinstance(node, list | tuple):
        for child in node:
            yield from descendants(child)
    elif isinstance(node, Component):
        yield node
        yield from descendants(getattr(node, "children", None))


def with_original(component: Part, original: object) -> Part:
    """Keeps what a component was made from, for the exports. It is not sent to the browser."""
    vars(component)["original"] = original
    return component


def plot(title: Any, figure: Figure, name: str, aside: Any = None) -> html.Section:
    place = with_original(html.Div(id=f"plot-{name}", className="plot"), figure)
    drawn = card(title, place, name=name, aside=aside)
    vars(drawn)["className"] += " drawn"
    return drawn


def figure_of(part: Component) -> Figure | None:
    """The figure that a plot's place carries; None for any other component."""
    return vars(part).get("original") if getattr(part, "className", "") == "plot" else None


def table(
    head: Sequence[Any],
    rows: Iterable[Sequence[Any]],
    table_id: str,
    exact: pd.DataFrame | None = None,
) -> html.Div:
    """The first cell of a row names it. `exact` has its numbers unrounded, for saving."""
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
    """A view under "More": its children stand in a column."""
    return html.Div(list(children), className="view panel")


def beside(*cards: Any) -> html.Div:
    has_figures = any(map(figure_of, descendants(cards)))
    return html.Div(list(cards), className="beside" + " pictures" * has_figures)


def stack(*cards: Any) -> html.Div:
    return html.Div(list(cards), className="stack")


def tiles(*cards: Any) -> html.Div:
    """Figures that fill as many rows as they need."""
    return html.Div(list(cards), className="tiles pictures")


def muted(text: str) -> html.P:
    return html.P(text, className="muted")


def prose(text: Any) -> html.Span:
    """Words in a table of numbers."""
    return html.Span(text, className="words")


def marked(text: str, is_marked: object = True) -> Any:
    """A number that stands out in its table."""
    return html.Strong(text, className="marked") if is_marked else text
