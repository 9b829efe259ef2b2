"""Figures of a VAR: cross-correlograms, impulse responses and variance decompositions."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from tsdash.var.cross_correlation import CrossCorrelogram

from .template import (
    BLUE,
    GREY,
    PALETTE,
    Figure,
    Trace,
    as_label,
    axis,
    bars,
    figure,
    scatter,
    tint,
)

_PATTERNS = ("", "/", ".", "x", "\\", "-", "+", "|")
_SHADED = {"mode": "none", "fill": "toself", "hoverinfo": "skip"}


def cross_correlogram_figure(found: CrossCorrelogram) -> Figure:
    """A matrix of cross-correlograms, one for each pair of series."""
    lags, band = found.lags, found.band
    edge = lags[-1] + 0.6

    def cell(i: int, j: int) -> list[Trace]:
        shown = (lags != 0) | (i != j)
        values = found.values[i, j, shown]
        return [
            scatter(
                x=[-edge, edge, edge, -edge],
                y=[band, band, -band, -band],
                fillcolor=tint(0.16),
                **_SHADED,
            ),
            bars(
                x=lags[shown],
                y=values,
                width=0.6,
                marker={"color": np.where(np.abs(values) > band, BLUE, GREY), "line": {"width": 0}},
                hovertemplate="lag %{x}: %{y:.3f}<extra></extra>",
            ),
        ]

    y_limit = min(
        max(1.1 * np.abs(np.where(found.values < 1 - 1e-9, found.values, 0)).max(), 1.6 * band),
        1.05,
    )
    column_titles = [f"with {name}" for name in found.names]
    return _matrix(
        found.names,
        column_titles,
        cell,
        "lag",
        {"range": [-edge, edge]},
        {"range": [-y_limit, y_limit]},
    )


def responses_figure(table: pd.DataFrame, names: Sequence[str]) -> Figure:
    """A matrix of impulse responses: a column for each shock, a row for each responding series."""

    def cell(i: int, j: int) -> list[Trace]:
        path = table.loc[names[j], names[i]]
        steps = path.index.to_numpy()
        line = scatter(
            x=steps,
            y=path["estimate"].to_numpy(),
            mode="lines",
            line={"color": BLUE, "width": 2},
            hovertemplate="step %{x}: %{y:.3~r}<extra></extra>",
        )
        if "lower" not in path:
            return [line]
        outline = np.append(path["upper"], path["lower"].to_numpy()[::-1])
        return [
            scatter(x=np.append(steps, steps[::-1]), y=outline, fillcolor=tint(0.2), **_SHADED),
            line,
        ]

    return _matrix(
        names, [f"shock to {name}" for name in names], cell, "step", {}, {"rangemode": "tozero"}
    )


def decomposition_figure(shares: pd.DataFrame) -> Figure:
    """One series' forecast-error variance decomposition, as stacked bars by horizon."""
    traces = [
        bars(
            x=shares.index.to_numpy(),
            y=100 * shares[name].to_numpy(),
            name=as_label(name, 20),
            marker={
                "color": PALETTE[at % len(PALETTE)],
                "pattern": {
                    "shape": _PATTERNS[at],
                    "solidity": 0.12,
                    "fillmode": "overlay",
                    "fgcolor": "#fff",
                },
            },
            hovertemplate="step %{x}: %{y:.1f} %",
        )
        for at, name in enumerate(shares)
    ]
    return figure(
        traces, axis("steps ahead"), axis("% of the variance"), barmode="stack", showlegend=True
    )


def _matrix(
    rows: Sequence[str],
    column_titles: Sequence[str],
    cell: Callable[[int, int], list[Trace]],
    x_label: str,
    x: dict[str, Any],
    y: dict[str, Any],
) -> Figure:
    """A square matrix of subplots, with one x axis to a column and one y axis to a row."""
    count, longest = len(rows), 90 // len(rows)
    gap = 0.12 / count
    spans = [
        [at * (1 + gap) / count, min((at + 1) * (1 + gap) / count - gap, 1)] for at in range(count)
    ]
    suffixes = ["", *map(str, range(2, count + 1))]
    axes, traces, titles = {}, [], []
    for at, suffix in enumerate(suffixes):
        axes[f"xaxis{suffix}"] = axis(x_label, domain=spans[at], anchor=f"y{count}", **x)
        axes[f"yaxis{suffix}"] = axis(
            rows[at], longest=longest // 2 + 4, domain=spans[-1 - at], anchor="x", **y
        )
        place = {
            "xref": f"x{suffix} domain",
            "yref": "paper",
            "x": 0.5,
            "y": 1,
            "yanchor": "bottom",
        }
        titles.append(
            {"text": as_label(column_titles[at], longest + 6), "showarrow": False, **place}
        )
        for j, column in enumerate(suffixes):
            traces += [
                trace | {"xaxis": f"x{column}", "yaxis": f"y{suffix}"} for trace in cell(at, j)
            ]
    margin = {"l": 56, "r": 8, "t": 26, "b": 36}
    return figure(
        traces, axes.pop("xaxis"), axes.pop("yaxis"), annotations=titles, margin=margin, **axes
    )
