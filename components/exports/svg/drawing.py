"""A whole figure: its plots, with their axes, shapes and legend."""

import re
from dataclasses import replace
from html import escape
from itertools import product
from typing import Any

import numpy as np

from ...figures.series import in_detail
from ...figures.template import Figure, Trace
from .legend import legend
from .paths import line_path
from .scale import Scale
from .text import SIZE, fitted, text, width_of
from .ticks import Ticks, ticks
from .traces import bar_marks, bar_width, scatter_marks, stroked

_TITLE = 17  # the room for an axis's title, in pixels


def as_svg(figure: Figure, width: int, height: int) -> str:
    """The figure as an SVG element. All its text is escaped."""
    layout, traces = figure["layout"], _with_bars_placed(in_detail(figure))
    xs, ys = _scales("x", layout, traces), _scales("y", layout, traces)
    margin = layout["margin"]
    key, top = legend(traces * layout["showlegend"], margin["l"], width)
    top, bottom = top + max(margin["t"], 6), height - margin["b"]
    ys = {name: _placed(scale, bottom, top) for name, scale in ys.items()}
    y_ticks = {name: ticks(scale, is_upright=True) for name, scale in ys.items()}
    widest = max((width_of(label) for each in y_ticks.values() for _, label in each), default=0)
    left, right = max(margin["l"], widest + 5 + _TITLE), width - margin["r"]
    edge = 0.0
    if "scaleanchor" in layout["yaxis"]:  # a square, in the middle
        edge = max(right - left - (bottom - top), 0) / 2
    xs = {name: _placed(scale, left + edge, right - edge) for name, scale in xs.items()}
    x_ticks = {name: ticks(scale, is_upright=False) for name, scale in xs.items()}

    parts = [key]
    for (x, across), (y, up) in product(xs.items(), ys.items()):
        own = [t for t in traces if (t.get("xaxis", "x"), t.get("yaxis", "y")) == (x, y)]
        parts.append(_plot(own, layout.get("shapes", ()), across, up, x_ticks[x], y_ticks[y]))
    parts += [_x_labels(xs[name], x_ticks[name], bottom, width) for name in xs]
    parts += [_y_labels(ys[name], y_ticks[name], left + edge, edge) for name in ys]
    for note in layout.get("annotations", ()):  # the titles of a matrix's columns
        column = xs[note["xref"].split()[0]]
        parts.append(text(fitted(note["text"], column.length + 8), column.middle, top - 6))
    label = escape(f"{_title(ys['y']) or 'Values'} against {_title(xs['x']) or 'time'}")
    return (
        f'<svg viewBox="0 0 {width} {height}" role="img" aria-label="{label}" font-size="{SIZE}" '
        f'fill="{layout["font"]["color"]}" stroke-linejoin="round">{"".join(parts)}</svg>'
    )


def _with_bars_placed(figure: Figure) -> list[Trace]:
    """The traces, with the `width` and `base` of any bars filled in."""
    layout, traces, stacked = figure["layout"], [], 0
    for trace in figure["data"]:
        if trace["type"] == "bar":
            base = stacked + np.zeros(len(trace["y"]))
            trace = trace | {"base": base, "width": bar_width(trace, layout.get("bargap", 0.2))}
            stacked = base + trace["y"] if layout.get("barmode") == "stack" else 0
        traces.append(trace)
    return traces


def _scales(letter: str, layout: dict[str, Any], traces: list[Trace]) -> dict[str, Scale]:
    """The x or the y axes by the names that traces call them: "x", "x2" and so on."""
    scales = {}
    for key in (key for key in layout if key.startswith(f"{letter}axis")):
        name, axis = key.replace("axis", ""), layout[key]
        own = [trace for trace in traces if trace.get(f"{letter}axis", letter) == name]
        values = [part for trace in own for part in _extent(trace, letter)]
        for shape in layout.get("shapes", ()):
            if shape["type"] == "line" and shape.get(f"{letter}ref") != "paper":
                values.append([shape[f"{letter}0"]])
        if letter == "y" and any(trace["type"] == "bar" for trace in own):
            axis = axis | {"rangemode": "tozero"}
        has_dots = any(trace.get("mode", "").endswith(("markers", "text")) for trace in own)
        scales[name] = Scale.of(axis, values, 0.06 if letter == "y" else 0.03 * has_dots)
    return scales


def _extent(trace: Trace, letter: str) -> list[Any]:
    if trace["type"] != "bar":
        return [trace[letter]]
    if letter == "y":
        return [trace["base"] + trace["y"]]
    return [trace["x"] + side * 0.6 * trace["width"] for side in (-1, 1)]


def _placed(scale: Scale, start: float, end: float) -> Scale:
    first, last = (start + share * (end - start) for share in scale.axis.get("domain", (0, 1)))
    return replace(scale, start=first, end=last)


def _plot(
    traces: list[Trace], shapes: Any, across: Scale, up: Scale, x_ticks: Ticks, y_ticks: Ticks
) -> str:
    """One plot as an inner SVG element, which clips what runs out of its range."""
    width, height = across.length, up.length
    place = f'x="{across.start:.1f}" y="{up.end:.1f}" width="{width:.1f}" height="{height:.1f}"'
    across, up = replace(across, start=0, end=width), replace(up, start=height, end=0)
    parts = [
        _grid(across, x_ticks, f"M{{:.1f}} 0v{height:.0f}"),
        _grid(up, y_ticks, f"M0 {{:.1f}}h{width:.0f}"),
        *(_shape(shape, across, up) for shape in shapes if shape.get("layer") == "below"),
    ]
    for trace in traces:
        marks = {"scatter": scatter_marks, "bar": bar_marks}[trace["type"]](trace, across, up)
        parts.append(f'<g class="trace">{marks}</g>')
    parts += [_shape(shape, across, up) for shape in shapes if shape.get("layer") != "below"]
    return f"<svg {place}>{''.join(parts)}</svg>"


def _grid(scale: Scale, found: Ticks, form: str) -> str:
    axis = scale.axis
    lines = "".join(map(form.format, scale.pixels([value for value, _ in found])))
    grid = stroked(lines, {"color": axis["gridcolor"], "width": 1})
    is_linear = axis.get("type", "linear") == "linear"
    if is_linear and axis.get("zeroline", True) and scale.low <= 0 <= scale.high:
        zero = form.format(float(scale.pixels(0)))
        grid += stroked(zero, {"color": axis["zerolinecolor"], "width": 1})
    return grid


def _shape(shape: dict[str, Any], across: Scale, up: Scale) -> str:
    if shape["type"] == "path":
        x, y = np.array(re.findall(r"[ML]([^,]+),([^LZ]+)", shape["path"]), float).T
        outline = line_path(across.pixels(x), up.pixels(y), across.length)
        return stroked(outline, shape["line"], shape["fillcolor"])
    x, y = (
        np.array([0, scale.length])
        if shape.get(f"{letter}ref") == "paper"
        else scale.pixels([shape[f"{letter}0"], shape[f"{letter}1"]])
        for letter, scale in (("x", across), ("y", up))
    )
    label = shape.get("label", {}).get("text")
    line = stroked(line_path(x, y, across.length), shape["line"])
    return line + (text(label, x[0] + 4, up.length - 4, "start") if label else "")


def _x_labels(scale: Scale, found: Ticks, bottom: float, width: float) -> str:
    parts, taken = [], 0.0
    for value, label in found:
        x, half = float(scale.pixels(value)), width_of(label) / 2
        if taken <= x - half and x + half <= width:
            parts.append(text(label, x, bottom + 14, more=' class="xtick"'))
            taken = x + half
    return "".join([*parts, text(_title(scale, scale.length + 8), scale.middle, bottom + 31)])


def _y_labels(scale: Scale, found: Ticks, left: float, edge: float) -> str:
    labels = [text(label, left - 4, float(scale.pixels(y)) + 4, "end") for y, label in found]
    title = _title(scale, scale.length + (8 if "domain" in scale.axis else 30))
    return "".join(
        [*labels, text(title, -scale.middle, edge + 12, more=' transform="rotate(-90)"')]
    )


def _title(scale: Scale, room: float = 1000) -> str:
    return fitted(scale.axis["title"].get("text", ""), room)
