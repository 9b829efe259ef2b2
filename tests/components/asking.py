"""Asks the server as the browser does, and reads the views that come back."""

import math
from dataclasses import replace

from components.exchange import answer


def ask(workspace, query, *changes):
    result = answer(query, changes, workspace)
    notices = result.notices
    while result.unfinished:
        result = answer(result.analysis.state.query(), [], workspace)
    result.notices, result.analysis = notices, replace(result.analysis, deadline=math.inf)
    return result


def text_of(component):
    if isinstance(component, list | tuple):
        return " ".join(map(text_of, component))
    if hasattr(component, "to_plotly_json"):
        return text_of(getattr(component, "children", None))
    return "" if component is None else str(component)
