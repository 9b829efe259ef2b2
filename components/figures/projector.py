"""Figures for projector mode."""

from .template import Figure, Trace

_FONT_SIZE, _LINE_SCALE, _MARKER_SCALE = 17, 2.0, 1.5


def enlarged(figure: Figure) -> Figure:
    """A copy of the figure with larger type, thicker lines and larger markers."""
    layout = figure["layout"] | {"font": figure["layout"]["font"] | {"size": _FONT_SIZE}}
    layout["margin"] = layout["margin"] | {"l": 72, "b": 50}
    layout["shapes"] = list(map(_thicker, layout.get("shapes", ())))
    return {"data": list(map(_thicker, figure["data"])), "layout": layout}


def _thicker(part: Trace) -> Trace:
    if part["type"] == "bar":
        return (
            part | {"width": min(_MARKER_SCALE * part["width"], 0.8)} if "width" in part else part
        )
    line, marker = part.get("line", {}), part.get("marker", {})
    part = part | {"line": line | {"width": _LINE_SCALE * line.get("width", 1.5)}}
    if isinstance(marker.get("size"), int | float):
        part["marker"] = marker | {"size": _MARKER_SCALE * marker["size"]}
        if "width" in marker.get("line", {}):
            part["marker"]["line"] = marker["line"] | {
                "width": _LINE_SCALE * marker["line"]["width"]
            }
    return part
