"""Lines, areas, markers and bars, in the pixels of their own plot."""

from typing import Any

import numpy as np

from ...figures.template import BLUE, Trace
from .paths import bars_path, line_path, marks_path
from .scale import Scale
from .text import text

_DASHES = {"dash": "6 4", "dot": "2 3", "dashdot": "7 3 2 3", "longdash": "12 5"}
# Each marker's corners, for a radius of 1.
_CORNERS = {
    "square": [(-1, -1), (1, -1), (1, 1), (-1, 1)],
    "diamond": [(0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0)],
    "triangle-up": [(0, -1.2), (1.2, 0.7), (-1.2, 0.7)],
    "triangle-down": [(0, 1.2), (1.2, -0.7), (-1.2, -0.7)],
}
_HATCHES = {
    "/": "M0 8L8 0",
    "\\": "M0 0L8 8",
    "x": "M0 8L8 0M0 0L8 8",
    "-": "M0 4H8",
    "|": "M4 0V8",
    "+": "M0 4H8M4 0V8",
    ".": "M3 4h2",
}
_NARROWEST_STACK = 4  # pixels


def hatch_definitions() -> str:
    """The patterns that bars refer to. A document needs them once."""
    patterns = "".join(
        f'<pattern id="hatch-{ord(shape)}" width="8" height="8" patternUnits="userSpaceOnUse">'
        f'<path d="{path}" stroke="#fff" stroke-width="{2 if shape == "." else 0.8}"/></pattern>'
        for shape, path in _HATCHES.items()
    )
    return f'<svg class="patterns" aria-hidden="true">{patterns}</svg>'


def stroked(path: str, line: dict[str, Any], fill: str = "none") -> str:
    """A path element in the style of a Plotly `line`."""
    dashes = _DASHES.get(line.get("dash", ""))
    style = f'stroke="{line.get("color", BLUE)}" stroke-width="{line.get("width", 2):.3g}"'
    style += f' stroke-dasharray="{dashes}"' if dashes else ""
    return f'<path d="{path}" fill="{fill}" {style}/>' if path else ""


def scatter_marks(trace: Trace, across: Scale, up: Scale) -> str:
    """A scatter trace's area, line, markers and texts."""
    x, y, mode = across.pixels(trace["x"]), up.pixels(trace["y"]), trace["mode"]
    line, parts = trace.get("line", {}), []
    if "lines" in mode or "fill" in trace:
        outline = line if "lines" in mode else {"color": "none"}
        fill = trace.get("fillcolor", "none")
        parts.append(stroked(line_path(x, y, across.length), outline, fill))
    inside = (np.abs(x - across.middle) < across.length / 2 + 6) & np.isfinite(y)
    if "markers" in mode and len(x):
        marker = {"color": line.get("color", BLUE)} | trace.get("marker", {})
        sizes = np.broadcast_to(marker.get("size", 6), len(x))
        symbols = np.broadcast_to(marker.get("symbol", "circle"), len(x))
        shown = inside & (sizes > 0)
        if "lines" in mode and np.ptp(sizes) == 0:  # crowded marks would only thicken the line
            shown &= np.diff(x // (2 * sizes.max()), prepend=np.nan) != 0
        for symbol in np.unique(symbols[shown]):
            which = shown & (symbols == symbol)
            parts.append(_markers(x[which], y[which], symbol, sizes.max(), marker))
    if "text" in mode:
        shift, anchor = (9, "start") if "textposition" in trace else (0, "middle")
        color = f' fill="{trace["textfont"]["color"]}"'
        parts += [
            text(trace["text"][at], x[at] + shift, y[at] + 4, anchor, color)
            for at in np.flatnonzero(inside)
        ]
    return "".join(parts)


def _markers(x: np.ndarray, y: np.ndarray, symbol: str, size: float, marker: dict[str, Any]) -> str:
    r, shape, color = size / 2, symbol.removesuffix("-open"), marker["color"]
    if symbol == "circle":  # a round cap on a stroke of no length: a quarter of the bytes of arcs
        dots = stroked(marks_path(x, y, "h0"), {"color": color, "width": size})
        return f'<g stroke-linecap="round" opacity="{marker.get("opacity", 1)}">{dots}</g>'
    if shape == "circle":
        outline = f"m{-r:g} 0a{r:g} {r:g} 0 1 0 {size:g} 0a{r:g} {r:g} 0 1 0 {-size:g} 0"
    elif shape in ("x", "x-thin"):
        outline = f"m{-r:g} {-r:g}l{size:g} {size:g}m0 {-size:g}l{-size:g} {size:g}"
    else:
        steps = np.diff(r * np.array(_CORNERS[shape]), axis=0, prepend=0)
        outline = f"m{' '.join(f'{step:.3g}' for step in steps.ravel())}z"
    is_filled = symbol in _CORNERS
    width = marker.get("line", {}).get("width", 0 if is_filled else 1.5)
    fill = color if is_filled else "none"
    return stroked(marks_path(x, y, outline), {"color": color, "width": width}, fill)


def bar_width(trace: Trace, gap: float) -> float:
    """In the units of the x axis; `gap` is the share of the spacing that is left empty."""
    spacings = np.diff(np.asarray(trace["x"], float))
    return trace.get("width") or (1 - gap) * (spacings.min() if len(spacings) else 1)


def bar_marks(trace: Trace, across: Scale, up: Scale) -> str:
    """A bar trace whose `width` and `base` are filled in."""
    x, marker = across.pixels(trace["x"]), trace.get("marker", {})
    bottoms, tops = up.pixels(trace["base"]), up.pixels(trace["base"] + trace["y"])
    width = max(trace["width"] * across.length / (across.high - across.low), 0.8)
    colors = np.broadcast_to(marker.get("color", BLUE), len(x))
    shown = np.ones(len(x), bool)
    if "pattern" in marker and width < _NARROWEST_STACK:  # stacks cannot merge, so some stand in
        every = int(np.ceil(_NARROWEST_STACK * len(x) / across.length))
        shown, width = np.arange(len(x)) % every == 0, every * across.length / len(x) + 0.5
    parts = []
    for color in sorted(set(colors), reverse=True):  # grey first, so that blue is not hidden
        which = shown & (colors == color)
        path = bars_path(x[which], bottoms[which], tops[which])
        parts.append(stroked(path, {"color": color, "width": width}))
        if shape := marker.get("pattern", {}).get("shape"):
            parts.append(stroked(path, {"color": f"url(#hatch-{ord(shape)})", "width": width}))
    return "".join(parts)
