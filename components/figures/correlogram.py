"""Correlograms with their significance bands."""

from html import escape

import numpy as np

from tsdash.stats.prewhitening import Prewhitened

from .template import BLUE, GREY, LABELS_FIT, ORANGE, Figure, axis, bars, figure, scatter, tint


def correlogram_figure(
    values: np.ndarray,
    band: np.ndarray | float,
    label: str,
    period: int,
    y_limit: float,
    theory: np.ndarray | None = None,
    first: int = 1,
) -> Figure:
    """A bar chart of correlations from lag `first`, with those outside ±`band` highlighted.

    The y axis spans ±`y_limit`. `theory` is a model's correlations, drawn as diamonds.
    """
    lags = np.arange(first, first + len(values))
    outside = np.abs(values) > band
    hover = "lag %{x}: %{y:.3f}<extra></extra>"
    traces = [
        bars(
            x=lags[which],
            y=values[which],
            marker={"color": color, "line": {"width": 0}},
            width=0.45,
            hovertemplate=hover,
            name=name,
        )
        for name, which, color in (("inside", ~outside, GREY), ("outside", outside, BLUE))
    ]
    dot = {"color": BLUE, "size": 7 if len(lags) <= 60 else 4}
    traces.append(
        scatter(x=lags[outside], y=values[outside], mode="markers", marker=dot, hoverinfo="skip")
    )
    if theory is not None:
        mark = {"color": ORANGE, "symbol": "diamond-open", "size": 8, "line": {"width": 1.5}}
        line = {"color": ORANGE, "width": 1}
        mode = "markers" if len(lags) <= 40 else "lines+markers"  # a line blurs a cut-off
        hover = "model: %{y:.3f}<extra></extra>"
        traces.append(
            scatter(x=lags, y=theory, marker=mark, line=line, mode=mode, hovertemplate=hover)
        )
    return figure(
        traces,
        # Measuring labels is slow, and only those with two decimals can outgrow the margin.
        lag_axis(len(lags), period) | {"automargin": False},
        axis(label, range=[-y_limit, y_limit], automargin=y_limit < 0.3),
        shapes=_band_shapes(np.broadcast_to(band, len(lags)), first),
        barmode="overlay",
        hovermode="x",
    )


def _band_shapes(half_widths: np.ndarray, first: int) -> list[dict[str, object]]:
    """The band as a Plotly shape that steps at each lag, and runs past both ends of the axis."""
    edges = np.arange(len(half_widths) + 1) + first - 0.5
    edges[[0, -1]] += (-2, 2)
    starts = np.flatnonzero(np.diff(half_widths, prepend=0))
    x = np.repeat(np.append(edges[starts], edges[-1]), 2)[1:-1]
    y = np.repeat(half_widths[starts], 2)
    points = zip(np.append(x, x[::-1]), np.append(y, -y[::-1]), strict=True)
    path = "M" + "L".join(f"{left:g},{up:.6g}" for left, up in points) + "Z"
    line = {"color": GREY, "width": 1, "dash": "dash"}
    return [{"type": "path", "path": path, "fillcolor": tint(0.09), "line": line, "layer": "below"}]


def shared_y_limit(band: float, *functions: np.ndarray) -> float:
    """A y limit that holds the band and all `functions`, for correlograms on one scale."""
    tallest = np.nan_to_num(np.abs(np.concatenate(functions))).max()
    return float(max(1.15 * tallest, 1.6 * band))


def lag_axis(lags: int, period: int) -> dict[str, object]:
    """The x axis of a correlogram, with ticks on the seasonal lags if it spans a few seasons.

    `assets/sizing.js` thins the ticks where the plot is narrow.
    """
    ticks = {"dtick": 1} if lags <= 24 else {}
    if period > 1 and 1 <= lags / period <= 10:
        steps = (step for step in range(1, period + 1) if not period % step)
        ticks = {"dtick": next(step for step in steps if lags / step <= 6 or step == period)}
    return axis("lag", range=[0.2, lags + 0.8], zeroline=False, tickangle=0, **ticks, **LABELS_FIT)


def cross_figure(found: Prewhitened, name: str) -> Figure:
    """A bar chart of prewhitened cross-correlations, at negative lags too."""
    values, limit = found.correlations, int(found.lags[-1])
    drawn = correlogram_figure(
        values, found.band, "correlation", 1, shared_y_limit(found.band, values), first=-limit
    )
    title = f"steps by which {escape(name)} leads"
    drawn["layout"]["xaxis"] = axis(title, range=[-limit - 0.8, limit + 0.8], dtick=2)
    return drawn
