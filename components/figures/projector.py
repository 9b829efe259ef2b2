"""Figures made fit for the back row."""

from typing import Any

_TYPE_SIZE, _LINES, _MARKERS = 17, 2.0, 1.5


def enlarge(figure: dict[str, Any]) -> dict[str, Any]:
    """A figure from `template.for_page`, in place."""
    figure["layout"] |= {"font": {"size": _TYPE_SIZE}, "margin": {"l": 72, "b": 50}}
    for part in (*figure["data"], *figure["layout"].get("shapes", ())):
        if part["type"] != "bar":
            line, marker = part.setdefault("line", {}), part.get("marker", {})
            line["width"] = _LINES * line.get("width", 1.5)
            if isinstance(marker.get("size"), int | float):
                marker["size"] *= _MARKERS
        elif "width" in part:
            part["width"] = min(_MARKERS * part["width"], 0.8)
    return figure
