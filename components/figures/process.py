"""Figures of a known process and of Monte Carlo experiments."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
import pandas as pd

from .correlogram import lag_axis
from .series import series_figure
from .template import (
    BLUE,
    GREY,
    ORANGE,
    PALETTE,
    Figure,
    axis,
    bars,
    figure,
    horizontal_line,
    scatter,
    tint,
)

_SYMBOLS = ("circle", "square", "diamond", "triangle-up")
_DASHES = ("solid", "dash", "dot", "dashdot")


def spectrum_figure(
    frequencies: np.ndarray, sample: np.ndarray, theory: np.ndarray | None
) -> Figure:
    """The periodogram and any true spectrum on a log scale, down to a millionth of the peak."""
    curves = [(sample, GREY, 1.0)] + ([] if theory is None else [(theory, ORANGE, 2.2)])
    floor = np.nanmax(curves[-1][0]) / 1e6
    with np.errstate(divide="ignore", invalid="ignore"):
        decades = max(1.0, np.log10(sample.max() / max(sample.min(), floor)))
    traces = [
        scatter(
            x=frequencies,
            y=np.maximum(power, floor),
            mode="lines",
            line={"color": color, "width": width},
            hovertemplate="%{x:.3f}: %{y:.3~r}<extra></extra>",
        )
        for power, color, width in curves
    ]
    return figure(
        traces,
        axis("cycles per step", range=[0, 0.5]),
        axis("power", type="log", dtick=np.ceil(decades / 3)),
    )


def volatility_figure(volatility: np.ndarray, long_run: float) -> Figure:
    """The conditional standard deviation from t = 1, with a dashed line at any long-run level."""
    times = pd.RangeIndex(1, len(volatility) + 1, name="t")
    drawn = series_figure(pd.Series(volatility, times), "std. dev.")
    drawn["layout"]["yaxis"] |= {"rangemode": "tozero"}
    drawn["layout"]["shapes"] = [horizontal_line(long_run)] if np.isfinite(long_run) else []
    return drawn


def weights_figure(weights: pd.Series, period: int, total: float | None = None) -> Figure:
    """A bar chart of psi or pi weights, from lag 0.

    Given `total`, their infinite sum (NaN if it diverges), it also shows their cumulative sum.
    """
    steps, values = weights.index.to_numpy(), weights.to_numpy()
    hover = "step %{x}: %{y:.3~r}<extra></extra>"
    traces = [
        bars(
            x=steps,
            y=values,
            width=0.5,
            marker={"color": BLUE, "line": {"width": 0}},
            hovertemplate=hover,
        )
    ]
    if total is not None:
        line = {"color": ORANGE, "width": 2}
        traces.append(
            scatter(
                x=steps, y=values.cumsum(), mode="lines", line=line, hovertemplate=f"sum to {hover}"
            )
        )
    x = lag_axis(len(steps) - 1, period) | axis("step", range=[-0.8, len(steps) - 0.2])
    return figure(
        traces,
        x,
        axis("weight", rangemode="tozero"),
        shapes=[horizontal_line(total)] if total is not None and np.isfinite(total) else [],
    )


def triangle_figure(ar1: float, ar2: float) -> Figure:
    """An AR(2) in its stationarity triangle; below the parabola the roots are complex."""
    x = np.linspace(-2, 2, 41)
    outline = {"mode": "lines", "fill": "toself", "hoverinfo": "skip"}
    traces = [
        scatter(
            x=[-2, 0, 2, -2],
            y=[-1, 1, -1, -1],
            fillcolor=tint(0.08),
            line={"color": GREY, "width": 1.3},
            **outline,
        ),
        scatter(
            x=x, y=-(x**2) / 4, fillcolor=tint(0.22), line={"color": BLUE, "width": 1}, **outline
        ),
        scatter(
            x=[0, 0],
            y=[0.35, -0.8],
            text=["real", "complex"],
            mode="text",
            textfont={"color": GREY},
            hoverinfo="skip",
        ),
        scatter(
            x=[ar1], y=[ar2], mode="markers", marker={"color": ORANGE, "size": 10}, hoverinfo="skip"
        ),
    ]
    fixed = {"fixedrange": True, "dtick": 1}
    return figure(
        traces, axis("ar1", range=[-2.1, 2.1], **fixed), axis("ar2", range=[-1.2, 1.2], **fixed)
    )


def curves_figure(
    curves: Mapping[str, pd.Series], x: dict[str, object], y: dict[str, object], target: float = 0
) -> Figure:
    """Named curves, with a dashed line at any `target`."""
    traces = [
        scatter(
            x=curve.index.to_numpy(),
            y=curve.to_numpy(),
            name=name,
            mode="lines+markers" if len(curve) < 30 else "lines",
            line={"color": color, "width": 2, "dash": dash},
            marker={"symbol": symbol, "size": 7},
            hovertemplate="%{x:.3~r}: %{y:.3~r}",
        )
        for (name, curve), color, dash, symbol in zip(
            curves.items(), cycle(PALETTE), cycle(_DASHES), cycle(_SYMBOLS)
        )
    ]
    return figure(traces, x, y, showlegend=True, shapes=[horizontal_line(target)] if target else [])


def shares_figure(shares: pd.Series, label: str, target: float = 0) -> Figure:
    """A bar chart of percentages of the simulated series, with a dashed line at any `target`."""
    columns = bars(
        x=shares.index.to_numpy(),
        y=shares.to_numpy(),
        marker={"color": BLUE},
        hovertemplate="%{x}: %{y:.1f} %<extra></extra>",
    )
    x = axis(label, dtick=1 if len(shares) < 12 else 5)
    return figure(
        [columns], x, axis("% of series"), shapes=[horizontal_line(target)] if target else []
    )
