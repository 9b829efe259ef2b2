"""A grid as a table of buttons, shaded by distance from the best."""

import math
from bisect import bisect_left
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

from dash import html

from tsdash.model import flags as flags
from tsdash.model.family import Position
from tsdash.model.spec import Spec
from tsdash.select.grid import Grid, GridCell
from tsdash.select.recommend import SHADE_LIMITS, winner
from tsdash.stats.criteria import CRITERIA
from tsdash.stats.distributions import ERRORS

from ...ui.widgets import action, with_original

_LETTERS = {
    flags.BOUNDARY_ROOT: "B",
    flags.COMMON_FACTOR: "C",
    flags.ZERO_COEFFICIENT: "Z",
    flags.NO_LONG_RUN_VARIANCE: "V",
    flags.SHAPE_ON_BOUND: "S",
    flags.REPEATED_VALUES: "R",
    flags.UNSTABLE: "U",
    flags.NOT_CONVERGED: "N",
    flags.TOO_LITTLE_DATA: "D",
}


def heat_map(grid: Grid, chosen: Spec | None, meanings: tuple[str, str], name: str) -> list[Any]:
    """A grid of fits as a shaded table, and its key. `meanings` describe the two axes."""
    shown = [name for name in CRITERIA if name != "hq" or name == grid.criterion]
    winners = {criterion: winner(grid.fits, criterion) for criterion in shown}
    lowest = getattr(winners[grid.criterion], grid.criterion)

    def button(position: Position) -> html.Button:
        cell = grid.cells[position]
        won = [criterion.upper() for criterion, fit in winners.items() if fit is cell.fit]
        return _cell(cell, grid, lowest, won, cell.spec == chosen)

    kinds = {flag.kind for cell in grid.cells.values() for flag in cell.flags}
    key = [
        html.Span([html.I(letter, className="flag"), kind])
        for kind, letter in _LETTERS.items()
        if kind in kinds
    ]
    table = _button_table(grid.cells, grid.axes, button, name)
    with_original(table, grid.table)
    axes = html.Span(", ".join(map(": ".join, zip(grid.axes, meanings, strict=True))))
    return [html.Div(table, className="scroller"), html.Div([axes, *key], className="key")]


def partial_heat_map(
    specs: Mapping[Position, Spec],
    done: Mapping[Position, GridCell],
    criterion: str,
    axes: Sequence[str],
) -> html.Div:
    """The heat map of a grid that is still being fitted."""
    scores = {at: getattr(cell.fit, criterion) for at, cell in done.items() if cell.fit}

    def button(position: Position) -> html.Button:
        delta = scores.get(position, math.inf) - min(scores.values(), default=0)
        text, model = f"{delta:,.1f}" if position in scores else "…", str(specs[position])
        shade = bisect_left(SHADE_LIMITS, delta)
        return action(text, {"model": model}, f"cell shade-{shade}", aria_label=f"{model}: {text}")

    return html.Div(_button_table(specs, axes, button, ""), className="scroller")


def _button_table(
    positions: Collection[Position],
    axes: Sequence[str],
    button: Callable[[Position], html.Button],
    name: str,
) -> html.Table:
    ps, qs = (list(dict.fromkeys(position[axis] for position in positions)) for axis in (0, 1))
    head = html.Tr([html.Td(), *(html.Th(_label(axes[1], q), scope="col") for q in qs)])
    rows = [
        html.Tr([html.Th(_label(axes[0], p), scope="row"), *(html.Td(button((p, q))) for q in qs)])
        for p in ps
    ]
    return html.Table([html.Thead(head), html.Tbody(rows)], id=name, className="heat")


def _label(axis: str, value: Any) -> str:
    return ERRORS.get(value, value.upper()) if isinstance(value, str) else f"{axis} = {value}"


def shade_key() -> html.Div:
    """The legend of the heat maps' shades and marks."""
    labels = [f"within {SHADE_LIMITS[0]:g} of the best (a near-tie)"]
    labels += [f"within {limit:g}" for limit in SHADE_LIMITS[1:]] + ["further behind"]
    swatches = [
        html.Span([html.I(className=f"swatch shade-{shade}"), label])
        for shade, label in enumerate(labels)
    ]
    winners = html.Span([html.I("BIC", className="won"), "that criterion's winner"])
    hint = html.Span("Click a cell to choose it; arrow keys move.", className="on-page")
    return html.Div(
        [*swatches, winners, html.Span("★ the grid's pick"), hint],
        className="key",
        style={"gridArea": "key"},
    )


def _cell(cell: GridCell, grid: Grid, lowest: float, won: list[str], chosen: bool) -> html.Button:
    kinds = list(dict.fromkeys(flag.kind for flag in cell.flags))
    text, shade, tip = "–", len(SHADE_LIMITS), f"{cell.spec} cannot be fitted."
    if cell.fit:
        delta = getattr(cell.fit, grid.criterion) - lowest
        text = f"{delta:z.1f}" if abs(delta) < 1000 else f"{delta:,.0f}"
        if flags.TOO_LITTLE_DATA not in kinds:
            shade = bisect_left(SHADE_LIMITS, delta)
        values = ", ".join(f"{name.upper()} {getattr(cell.fit, name):.2f}" for name in CRITERIA)
        tip = f"{cell.spec}: {values}."
    tip += "".join(f"\n{flag.kind.capitalize()}: {flag.reason}." for flag in cell.flags)
    content: list[Any] = [text]
    if kinds:
        content.append(html.I("".join(_LETTERS.get(kind, "!") for kind in kinds), className="flag"))
    if cell.fit is grid.best:
        content.append(html.I("★", className="pick"))
        tip += "\nThe pick of this grid."
    if won:
        content.append(
            html.I("all" if len(won) == len(CRITERIA) else " ".join(won), className="won")
        )
    return action(
        content,
        {"model": str(cell.spec)},
        f"cell shade-{shade}{' has-flags' if kinds else ''}",
        data_tip=tip,
        aria_label=tip,
        aria_pressed=str(chosen).lower(),
    )
