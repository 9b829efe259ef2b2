"""Figures of a variance model: volatility, news impact, MCMC draws and Value at Risk."""

from collections.abc import Mapping
from html import escape
from itertools import cycle

import numpy as np
import pandas as pd

from .series import dashed, line, time_axis, times
from .template import (
    BLUE,
    ORANGE,
    PALETTE,
    Figure,
    axis,
    bars,
    figure,
    horizontal_line,
    scatter,
    tint,
    vertical_line,
)

_DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
_FAINT = "rgba(139, 149, 161, 0.55)"
_BAND_POINTS = 2500


def paths_figure(
    paths: Mapping[str, pd.Series],
    label: str,
    behind: pd.Series | None = None,
    band: pd.DataFrame | None = None,
) -> Figure:
    """Named series over time, in front of an optional faint series and 90 % band."""
    traces = [] if behind is None else [line(behind, str(behind.name), _FAINT)]
    if band is not None:
        band = band.dropna().iloc[:: -(-len(band) // _BAND_POINTS)]
        x, y = times(band.index), np.append(band["upper"], band["lower"].iloc[::-1])
        shape = {"mode": "none", "fill": "toself", "fillcolor": tint(0.3), "hoverinfo": "skip"}
        traces.append(scatter(x=np.append(x, x[::-1]), y=y, name="90 % band", **shape))
    for (name, path), color, dash in zip(paths.items(), cycle(PALETTE), cycle(_DASHES)):
        trace = line(path, escape(name), color, width=1.3)
        traces.append(dashed(trace, dash) if len(path) < 1000 else trace)
    index = next(iter(paths.values())).index
    return figure(traces, time_axis(index), axis(label), showlegend=len(traces) > 1)


def news_impact_figure(curves: Mapping[str, pd.Series], x_label: str, y_label: str) -> Figure:
    """Each model's news impact curve: the next variance against the present shock."""
    traces = [
        scatter(
            x=curve.index.to_numpy(),
            y=curve.to_numpy(),
            name=escape(name),
            mode="lines",
            line={"color": color, "dash": dash, "width": 2},
            hovertemplate="%{x:.3~r}: %{y:.3~r}<extra></extra>",
        )
        for (name, curve), color, dash in zip(curves.items(), cycle(PALETTE), cycle(_DASHES))
    ]
    return figure(traces, axis(x_label), axis(y_label, rangemode="tozero"), showlegend=True)


def signature_figure(averages: pd.Series, chosen: float) -> Figure:
    """The volatility signature plot. `chosen` is the sampling interval in use, in minutes."""
    minutes = averages.index.to_numpy()
    trace = scatter(
        x=minutes,
        y=averages.to_numpy(),
        mode="lines+markers",
        line={"color": BLUE},
        hovertemplate="every %{x:.3~r} min: %{y:.4~r}<extra></extra>",
    )
    ticks = {"tickvals": minutes, "ticktext": [f"{value:.3g}" for value in minutes]}
    x = axis("sampling interval, in minutes", type="log", **ticks)
    return figure([trace], x, axis("average volatility"), shapes=[vertical_line(chosen)])


def trace_figure(draws: pd.Series) -> Figure:
    """The trace plot of one parameter's MCMC draws, with their mean."""
    every = -(-len(draws) // 2000)
    path = line(draws.iloc[::every], width=0.7)
    return figure(
        [path],
        axis("draw", zeroline=False),
        axis(draws.name, zeroline=False),
        shapes=[horizontal_line(draws.mean())],
    )


def posterior_figure(draws: pd.Series) -> Figure:
    """A histogram of one parameter's MCMC draws."""
    density, edges = np.histogram(draws, 40, density=True)
    marker = {"color": tint(0.55), "line": {"width": 0}}
    columns = bars(x=(edges[1:] + edges[:-1]) / 2, y=density, marker=marker, hoverinfo="skip")
    return figure([columns], axis(draws.name, zeroline=False), axis("density"), bargap=0.05)


def risk_figure(forecasts: pd.DataFrame, breaches: pd.DataFrame) -> Figure:
    """Returns with their Value at Risk, expected shortfall and breaches; losses point down."""
    marks = scatter(
        x=times(breaches.index),
        y=-breaches["loss"].to_numpy(),
        name="breach",
        mode="markers",
        marker={"color": ORANGE, "symbol": "x", "size": 8},
        hovertemplate="%{x}: %{y:.4~r}<extra></extra>",
    )
    traces = [
        line(-forecasts["loss"], "return", _FAINT),
        line(-forecasts["var"], "Value at Risk", BLUE, width=1.6),
        dashed(line(-forecasts["es"], "expected shortfall", PALETTE[2], width=1), "dot"),
        marks,
    ]
    return figure(traces, time_axis(forecasts.index), axis("return"), showlegend=True)
