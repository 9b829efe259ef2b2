"""Residual diagnostics: the Q-Q plot, histogram, Ljung-Box p-values and inverse roots."""

from typing import Any

import numpy as np
import pandas as pd

from tsdash.stats import normality
from tsdash.stats.distributions import Distribution
from tsdash.stats.hypotheses import SIGNIFICANCE

from .correlogram import lag_axis
from .template import (
    BLUE,
    GREY,
    ORANGE,
    PALETTE,
    Figure,
    Trace,
    axis,
    bars,
    figure,
    horizontal_line,
    scatter,
    tint,
)

_TAIL_POINTS = 300


def qq_figure(standardized: np.ndarray, distribution: Distribution) -> Figure:
    """A Q-Q plot against `distribution`. A large sample is thinned, except in its tails."""
    count = len(standardized)
    position = np.arange(count)
    in_tail = np.minimum(position, count - 1 - position) < _TAIL_POINTS
    drawn = in_tail | (position % max(count // _TAIL_POINTS, 1) == 0)
    expected = distribution.ppf((position[drawn] + 0.5) / count)
    ends = expected[[0, -1]]
    traces = [
        _reference_line(ends, ends),
        scatter(
            x=expected,
            y=np.sort(standardized)[drawn],
            mode="markers",
            marker={"size": 4, "color": BLUE},
            hovertemplate="expected %{x:.2f}, found %{y:.2f}<extra></extra>",
        ),
    ]
    return figure(traces, axis("expected", zeroline=False), axis("residual", zeroline=False))


def histogram_figure(
    standardized: np.ndarray, distribution: Distribution, label: str = "residual"
) -> Figure:
    """A histogram of standardised values, under the density of `distribution`."""
    edges, density = normality.histogram(standardized)
    points = np.linspace(-4, 4, 81)
    columns = bars(
        x=(edges[1:] + edges[:-1]) / 2,
        y=density,
        marker={"color": tint(0.55), "line": {"width": 0}},
        hovertemplate="around %{x:.2f}: %{y:.3f}<extra></extra>",
    )
    curve = _reference_line(points, distribution.pdf(points))
    return figure([columns, curve], axis(label, zeroline=False), axis("density"), bargap=0.05)


def pvalue_figure(pvalues: pd.Series, period: int) -> Figure:
    """A portmanteau test's p-values by lag, with the significance level."""
    failed = pvalues < SIGNIFICANCE
    traces = [
        scatter(
            x=part.index.to_numpy(),
            y=part.to_numpy(),
            mode="markers",
            marker={"color": color, "symbol": symbol, "size": 6},
            hovertemplate="up to lag %{x}: p = %{y:.3f}<extra></extra>",
        )
        for part, color, symbol in (
            (pvalues[~failed], BLUE, "circle"),
            (pvalues[failed], ORANGE, "x"),
        )
    ]
    y = axis("p-value", range=[-0.07, 1.07], tickvals=[SIGNIFICANCE, 0.5, 1], zeroline=False)
    return figure(traces, lag_axis(len(pvalues), period), y, shapes=[horizontal_line(SIGNIFICANCE)])


def roots_figure(roots: dict[str, np.ndarray]) -> Figure:
    """Named sets of inverse roots in the complex plane, with the unit circle."""
    circle = np.exp(2j * np.pi * np.linspace(0, 1, 121))
    traces = [_reference_line(circle.real, circle.imag, GREY)]
    styles = ((BLUE, "circle"), (ORANGE, "diamond-open"), (PALETTE[2], "square"))
    traces += [
        scatter(
            x=points.real.astype(float),
            y=points.imag.astype(float),
            customdata=np.abs(points),
            name=name,
            mode="markers",
            marker={
                "color": color,
                "symbol": symbol,
                "size": 7,
                "line": {"width": 1.2, "color": color},
            },
            hovertemplate=f"{name}: modulus %{{customdata:.3f}}<extra></extra>",
        )
        for (name, points), (color, symbol) in zip(roots.items(), styles, strict=False)
        if len(points)
    ]
    limit = 1.12 * np.abs(np.concatenate([[1.0], *roots.values()])).max()
    square: dict[str, Any] = {"range": [-limit, limit], "dtick": 1, "constrain": "domain"}
    return figure(traces, axis("real", **square), axis("imaginary", scaleanchor="x", **square))


def roots_key(roots: dict[str, np.ndarray]) -> str:
    """The legend of `roots_figure` as text: Plotly's would take half of so small a figure."""
    marks = zip("●◇■", roots.items(), strict=False)
    return "  ".join(f"{mark} {name}" for mark, (name, points) in marks if len(points))


def _reference_line(x: np.ndarray, y: np.ndarray, color: str = ORANGE) -> Trace:
    line = {"color": color, "width": 1.3}
    return scatter(x=x, y=y, mode="lines", line=line, hoverinfo="skip", showlegend=False)
