"""The colours, layout and building blocks that all figures share.

The colours are from Okabe and Ito's palette for colour-blind readers, and work on both a light and
a dark page. Backgrounds are transparent, and the stylesheet recolours text for the dark theme.
"""

import base64
from html import escape
from typing import Any

import numpy as np
import orjson

# Plain data in Plotly's schema. Its own classes would spend most of a request on checking them, so
# the tests do that.
Figure = dict[str, Any]
Trace = dict[str, Any]

BLUE = "#1f83c6"
ORANGE = "#dd6a0b"
GREY = "#8b95a1"
PALETTE = (BLUE, ORANGE, "#009e73", "#cc79a7", "#b8a200", "#56b4e9")


def tint(opacity: float) -> str:
    """`BLUE` at this opacity."""
    return f"rgba(31, 131, 198, {opacity})"


_AXIS = {
    "gridcolor": "rgba(139, 149, 161, 0.18)",
    "zerolinecolor": "rgba(139, 149, 161, 0.6)",
    "automargin": True,
    "exponentformat": "power",
    "minexponent": 6,
}
# Written into each layout: as a Plotly template it would be looked up for every property drawn.
_LAYOUT = {
    "font": {"family": "system-ui, sans-serif", "size": 11, "color": "#4b5563"},
    "paper_bgcolor": "rgba(0, 0, 0, 0)",
    "plot_bgcolor": "rgba(0, 0, 0, 0)",
    "colorway": [BLUE, ORANGE],
    # Wide enough for most labels: a plot whose margin has to grow is drawn twice.
    "margin": {"l": 56, "r": 10, "t": 6, "b": 37},
    "showlegend": False,
    "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
    "hoverlabel": {"bgcolor": "#1f2937", "bordercolor": "#1f2937", "font": {"color": "#fff"}},
    "modebar": {"bgcolor": "rgba(0, 0, 0, 0)", "color": GREY, "activecolor": BLUE},
}
# For an axis whose tick labels cannot run off the plot: checking each takes a sixth of a redraw.
LABELS_FIT: dict[str, Any] = {"ticklabeloverflow": "allow"}
_THRESHOLD = {"type": "line", "line": {"color": GREY, "width": 1, "dash": "dash"}}


def as_label(name: object, longest: int = 40) -> str:
    """A name as a Plotly label: shortened, and escaped since Plotly reads tags in it."""
    text = str(name)
    return escape(text if len(text) <= longest else f"{text[: longest - 1]}…", quote=False)


def axis(title: object, longest: int = 40, **more: Any) -> dict[str, Any]:
    return {**_AXIS, "title": {"text": as_label(title, longest), "standoff": 5}, **more}


def scatter(**properties: Any) -> Trace:
    return {"type": "scatter", **properties}


def bars(**properties: Any) -> Trace:
    return {"type": "bar", **properties}


def figure(traces: list[Trace], x: dict[str, Any], y: dict[str, Any], **layout: Any) -> Figure:
    return {"data": traces, "layout": {**_LAYOUT, "xaxis": x, "yaxis": LABELS_FIT | y, **layout}}


def as_json(drawn: object) -> str:
    """The JSON of figures, or of parts of them, with numeric arrays in base64."""
    return orjson.dumps(drawn, default=_plain).decode()


def _plain(value: Any) -> object:
    if not isinstance(value, np.ndarray):
        return value.item() if isinstance(value, np.generic) else None  # None: a FullSeries
    if value.dtype.kind not in "fiu" or not value.size:
        return value.tolist()
    packed = base64.b64encode(value.astype("<f8").tobytes()).decode()
    shape = {"shape": ",".join(map(str, value.shape))} if value.ndim > 1 else {}
    return {"dtype": "f8", "bdata": packed, **shape}


def horizontal_line(height: float) -> dict[str, Any]:
    """A dashed horizontal line across the whole plot."""
    return {**_THRESHOLD, "xref": "paper", "x0": 0, "x1": 1, "y0": height, "y1": height}


def vertical_line(position: float, **more: Any) -> dict[str, Any]:
    """A dashed vertical line across the whole plot."""
    return {**_THRESHOLD, "yref": "paper", "y0": 0, "y1": 1, "x0": position, "x1": position, **more}
