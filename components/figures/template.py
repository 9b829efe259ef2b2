"""The one look of every figure.

The colours are from Okabe and Ito's palette for colour-blind readers, and work on both a light and
a dark page. Backgrounds are transparent, and the stylesheet recolours text for the dark theme.
"""

from html import escape
from typing import Any

import plotly.graph_objects as go

BLUE = "#1f83c6"
ORANGE = "#dd6a0b"
GREY = "#8b95a1"
PALETTE = (BLUE, ORANGE, "#009e73", "#cc79a7", "#b8a200", "#56b4e9")


def tint(opacity: float) -> str:
    return f"rgba(31, 131, 198, {opacity})"


_AXIS = {
    "gridcolor": "rgba(139, 149, 161, 0.18)",
    "zerolinecolor": "rgba(139, 149, 161, 0.6)",
    "automargin": True,
    "title": {"standoff": 5},
    "exponentformat": "power",
    "minexponent": 6,
}
_TEMPLATE = {
    "layout": {
        "font": {"family": "system-ui, sans-serif", "size": 11, "color": "#4b5563"},
        "paper_bgcolor": "rgba(0, 0, 0, 0)",
        "plot_bgcolor": "rgba(0, 0, 0, 0)",
        "colorway": [BLUE, ORANGE],
        "margin": {"l": 46, "r": 8, "t": 6, "b": 34},
        "xaxis": _AXIS,
        "yaxis": _AXIS,
        "showlegend": False,
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
        "hoverlabel": {"bgcolor": "#1f2937", "bordercolor": "#1f2937", "font": {"color": "#fff"}},
        "modebar": {"bgcolor": "rgba(0, 0, 0, 0)", "color": GREY, "activecolor": BLUE},
    }
}


def axis(title: object, **more: Any) -> dict[str, Any]:
    """Plotly reads tags in a title, so it is escaped: it may be a user's column name."""
    text = str(title)
    text = text if len(text) <= 40 else f"{text[:39]}…"
    return {"title": {"text": escape(text, quote=False)}, **more}


def figure(traces: list[Any], x: dict[str, Any], y: dict[str, Any], **layout: Any) -> go.Figure:
    """Without the template, which `for_page` adds: checking it would take most of the time."""
    return go.Figure(traces, {"template": {}, "xaxis": x, "yaxis": y, **layout})


def for_page(drawn: go.Figure) -> dict[str, Any]:
    """Plain data, with its arrays in binary."""
    plain = drawn.to_plotly_json()
    plain["layout"]["template"] = _TEMPLATE
    return plain


def level_line(height: float) -> dict[str, Any]:
    """A dashed threshold across the whole plot."""
    line = {"color": GREY, "width": 1, "dash": "dash"}
    return {
        "type": "line",
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "y0": height,
        "y1": height,
        "line": line,
    }
