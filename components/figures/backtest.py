"""A backtest's scores by the number of steps ahead."""

from html import escape
from itertools import cycle

import pandas as pd

from .template import GREY, PALETTE, Figure, axis, figure, horizontal_line, scatter

_MARKS = {"circle": "●", "square": "■", "diamond": "◆", "triangle-up": "▲", "triangle-down": "▼"}
_BENCHMARKS = {"naive": ("circle-open", "○"), "seasonal naive": ("square-open", "□")}


def styles(names: list[str]) -> dict[str, tuple[str, str, str]]:
    """Each model's colour, Plotly symbol and character: the table serves as the legend."""
    models = [name for name in names if name not in _BENCHMARKS]
    assigned = zip(models, cycle(PALETTE), cycle(_MARKS.items()))
    own = {name: (color, *mark) for name, color, mark in assigned}
    return own | {name: (GREY, *mark) for name, mark in _BENCHMARKS.items() if name in names}


def horizon_figure(
    scores: pd.Series, label: str, model_styles: dict[str, tuple[str, str, str]], target: float = 0
) -> Figure:
    """Each model's score by forecast horizon. `scores` is indexed by model and step."""
    traces = [
        scatter(
            x=scores[name].index.to_numpy(),
            y=scores[name].to_numpy(),
            text=[escape(name)] * len(scores[name]),
            mode="lines+markers",
            line={"color": color, "width": 1.5, "dash": "dot" if name in _BENCHMARKS else "solid"},
            marker={"symbol": symbol, "size": 6},
            hovertemplate="%{text}, step %{x}: %{y:.4~r}<extra></extra>",
        )
        for name, (color, symbol, _) in model_styles.items()
    ]
    steps = axis("steps ahead", dtick=-(-int(scores.index.get_level_values("step").max()) // 6))
    if target:
        return figure(traces, steps, axis(label), shapes=[horizontal_line(target)])
    return figure(traces, steps, axis(label, rangemode="tozero"))
