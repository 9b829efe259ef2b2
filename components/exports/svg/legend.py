"""A figure's legend, in rows above it."""

import numpy as np

from ...figures.template import Trace
from .scale import Scale
from .text import fitted, text, width_of
from .traces import bar_marks, scatter_marks

_ROW, _SWATCH = 16, 24


def legend(traces: list[Trace], left: float, right: float) -> tuple[str, float]:
    """An entry for each named trace, between two pixel columns; and the height that they take."""
    parts, x, y = [], left, 0
    for trace in traces:
        if trace.get("name") and trace.get("showlegend", True):
            name = fitted(trace["name"], right - left - _SWATCH)
            width = _SWATCH + 4 + width_of(name)
            if x > left and x + width > right:
                x, y = left, y + _ROW
            parts += [_swatch(trace, x, y), text(name, x + _SWATCH + 4, y + 12, "start")]
            x += width + 12
    return "".join(parts), y + _ROW if parts else 0


def _swatch(trace: Trace, x: float, y: float) -> str:
    """The trace's own style on a few points."""
    across, up = Scale({}, 0, 1, 0, _SWATCH), Scale({}, 0, 1, 13, 3)
    if trace["type"] == "bar":
        bar = {"x": [0.5], "y": np.ones(1), "base": np.zeros(1), "width": 0.8}
        marks = bar_marks(trace | bar, across, up)
    elif "fill" in trace:
        marks = scatter_marks(trace | {"x": [0, 1, 1, 0], "y": [0, 0, 1, 1]}, across, up)
    else:
        marker = trace.get("marker", {})
        size = np.min(marker.get("size", 6)) * np.array([0, 1, 0])
        points = {"x": [0, 0.5, 1], "y": [0.5] * 3, "marker": marker | {"size": size}}
        marks = scatter_marks(trace | points, across, up)
    return f'<g transform="translate({x:.0f} {y:.0f})">{marks}</g>'
