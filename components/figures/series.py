"""A series over time."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from tsdash.data.calendar import frequency

from .template import BLUE, axis, figure

_MOST_POINTS = 8000
_DATE_FORMATS = {"yearly": "%Y", "quarterly": "%Y Q%q", "monthly": "%b %Y"}


def times(index: pd.Index) -> np.ndarray:
    """Positions on the time axis; dates are milliseconds, which travel as binary."""
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    if isinstance(index, pd.DatetimeIndex):
        return index.to_numpy().astype("datetime64[ms]").astype(float)
    return index.to_numpy(dtype=float)


def time_axis(index: pd.Index, **more: Any) -> dict[str, Any]:
    calendar = frequency(index)[0]
    if calendar == "undated":
        return axis(index.name or "observation", zeroline=False, hoverformat="d", **more)
    hover = _DATE_FORMATS.get(calendar, "")
    return axis(index.name or "date", type="date", hoverformat=hover, **more)


def line(series: pd.Series, name: str = "", color: str = BLUE, width: float = 0) -> go.Scatter:
    values = series.to_numpy()
    kept = thinned(values)
    x, y = times(series.index[kept]), values[kept]
    gaps = np.isnan(np.concatenate([[np.nan], y, [np.nan]]))
    alone = gaps[:-2] & gaps[2:] & ~gaps[1:-1]  # a line cannot show a value between two gaps
    markers = {"mode": "lines+markers", "marker": {"size": 4.0 * alone}} if alone.any() else {}
    return go.Scatter(
        x=x,
        y=y,
        name=name,
        line={"color": color, "width": width or (1.4 if len(y) < 1000 else 0.8)},
        hovertemplate="%{x}: %{y:.6~r}<extra></extra>",
        **({"mode": "lines"} | markers),
    )


def series_figure(series: pd.Series, label: object) -> go.Figure:
    return figure([line(series)], time_axis(series.index), axis(label), hovermode="x")


def thinned(values: np.ndarray) -> np.ndarray:
    """The positions of the lowest and the highest value in each stretch, so no spike is lost."""
    if len(values) <= _MOST_POINTS:
        return np.arange(len(values))
    width = -(-2 * len(values) // _MOST_POINTS)
    rows = np.append(values, np.full(-len(values) % width, np.nan)).reshape(-1, width)
    starts = width * np.arange(len(rows))
    lowest = starts + np.where(np.isnan(rows), np.inf, rows).argmin(axis=1)
    highest = starts + np.where(np.isnan(rows), -np.inf, rows).argmax(axis=1)
    return np.unique(np.concatenate([[0, len(values) - 1], lowest, highest]))
