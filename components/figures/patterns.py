"""Lag plots and the periodogram."""

import numpy as np

from tsdash.stats.periodogram import Periodogram

from .series import thinned
from .template import BLUE, ORANGE, Figure, axis, figure, scatter, vertical_line

_MOST_DOTS = 1500


def lag_figure(values: np.ndarray, lag: int) -> Figure:
    """A scatter plot of each value against the one `lag` steps earlier."""
    every = -(-len(values) // _MOST_DOTS)
    dots = scatter(
        x=values[:-lag:every],
        y=values[lag::every],
        mode="markers",
        marker={"size": 4, "color": BLUE, "opacity": 0.65},
        hovertemplate="%{x:.4~r}, then %{y:.4~r}<extra></extra>",
    )
    return figure([dots], axis(f"value at t − {lag}", zeroline=False), axis("at t", zeroline=False))


def periodogram_figure(found: Periodogram) -> Figure:
    """The raw and smoothed periodogram on a log scale, down to a millionth of the peak."""
    kept = thinned(found.power)
    frequencies, floor = found.frequencies[kept], found.power.max() / 1e6
    traces = [
        scatter(
            x=frequencies,
            y=np.maximum(power[kept], floor),
            customdata=1 / frequencies,
            mode="lines",
            name=name,
            line={"color": color, "width": width},
            hovertemplate="period %{customdata:.4~r}: %{y:.3~r}<extra></extra>",
        )
        for name, power, color, width in (
            ("periodogram", found.power, BLUE, 1),
            ("smoothed", found.smoothed, ORANGE, 2.5),
        )
    ]
    x, y = (
        axis("frequency, in cycles per step", range=[0, 0.505]),
        axis("power", type="log", dtick=1),
    )
    drawn = figure(traces, x, y, showlegend=True)
    if found.cycle:
        label = {"text": f"period {found.cycle:.4g}", "textposition": "start", "textangle": 0}
        label |= {"xanchor": "left", "yanchor": "bottom"}
        drawn["layout"]["shapes"] = [vertical_line(1 / found.cycle, label=label)]
    return drawn
