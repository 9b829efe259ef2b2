"""A series over time."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from tsdash.data.calendar import frequency

from .template import BLUE, ORANGE, Figure, Trace, axis, figure, scatter, vertical_line

_MOST_POINTS = 2200  # about two to a pixel
_MOST_LABELS = 6
_SYMBOLS = {"AO": "circle-open", "LS": "square-open", "TC": "triangle-up-open"}
_DATE_FORMATS = {"yearly": "%Y", "quarterly": "%Y Q%q", "monthly": "%b %Y"}


def times(index: pd.Index) -> np.ndarray:
    """Positions on the time axis; dates are milliseconds, which travel as binary."""
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    if isinstance(index, pd.DatetimeIndex):
        return index.tz_localize(None).to_numpy().astype("datetime64[ms]").astype(float)
    return index.to_numpy(dtype=float)


def time_axis(index: pd.Index, **more: Any) -> dict[str, Any]:
    calendar = frequency(index)[0]
    if calendar == "undated":
        return axis(
            index.name or "observation", type="linear", zeroline=False, hoverformat="d", **more
        )
    hover = _DATE_FORMATS.get(calendar, "")
    return axis(index.name or "date", type="date", hoverformat=hover, **more)


class FullSeries:
    """The full series behind a thinned line, kept on the server to add detail on zooming."""

    def __init__(self, series: pd.Series) -> None:
        self._series = series

    def points(self, start: float = -math.inf, end: float = math.inf) -> Trace:
        """The points to draw: the whole series thinned, and more from `start` to `end`."""
        values, index = self._series.to_numpy(), self._series.index
        kept = thinned(values)
        if math.isfinite(start) and math.isfinite(end):
            first, last = np.searchsorted(times(index), [start, end]).tolist()
            first = max(first - 1, 0)
            kept = np.union1d(kept, first + thinned(values[first : last + 1]))
        y = values[kept]
        gaps = np.isnan(np.concatenate([[np.nan], y, [np.nan]]))
        alone = gaps[:-2] & gaps[2:] & ~gaps[1:-1]  # a line cannot show a value between two gaps
        markers = {"mode": "lines+markers", "marker": {"size": 4.0 * alone}} if alone.any() else {}
        return {"x": times(index[kept]), "y": y, "mode": "lines", **markers}


def line(series: pd.Series, name: str = "", color: str = BLUE, width: float = 0) -> Trace:
    """A line trace of a series over time, thinned if the series is long."""
    whole = FullSeries(series)
    return scatter(
        **whole.points(),
        name=name,
        line={"color": color, "width": width or (1.4 if len(series) < 1000 else 0.8)},
        hovertemplate="%{x}: %{y:.6~r}<extra></extra>",
        **({"meta": {"whole": whole}} if len(series) > _MOST_POINTS else {}),
    )


def in_detail(drawn: Figure) -> Figure:
    """The figure for use away from the server: its thinned lines get the detail of its range."""
    shown = drawn["layout"]["xaxis"].get("range", ())
    traces = [dict(trace) for trace in drawn["data"]]
    for trace in traces:
        if meta := trace.pop("meta", None):
            trace.update(meta["whole"].points(*shown))
    return drawn | {"data": traces}


def dashed(trace: Trace, dash: str) -> Trace:
    return trace | {"line": trace["line"] | {"dash": dash}}


def series_figure(series: pd.Series, label: object) -> Figure:
    """A time plot. Its y axis is typed, or Plotly would try to read each value as a date."""
    return figure(
        [line(series)], time_axis(series.index), axis(label, type="linear"), hovermode="x"
    )


def thinned(values: np.ndarray) -> np.ndarray:
    """The positions to plot: those of the minimum and maximum in each bin, so no spike is lost."""
    if len(values) <= _MOST_POINTS:
        return np.arange(len(values))
    width = -(-2 * len(values) // _MOST_POINTS)
    rows = np.append(values, np.full(-len(values) % width, np.nan)).reshape(-1, width)
    starts = width * np.arange(len(rows))
    lowest = starts + np.where(np.isnan(rows), np.inf, rows).argmin(axis=1)
    highest = starts + np.where(np.isnan(rows), -np.inf, rows).argmax(axis=1)
    return np.unique(np.concatenate([[0, len(values) - 1], lowest, highest]))


def with_events(drawn: Figure, series: pd.Series, events: Mapping[Any, str]) -> Figure:
    """`with_marks`, where the browser reports a click on the series, which adds or removes one."""
    marked = with_marks(drawn, series, events, ": click to remove it")
    return marked | {"layout": marked["layout"] | {"meta": "events"}}


def with_marks(
    drawn: Figure, series: pd.Series, events: Mapping[Any, str], hint: str = ""
) -> Figure:
    """A time plot with its events marked; `events` has the kind of each by its time."""
    shown = series[series.index.isin(list(events))].dropna() if events else series.iloc[:0]
    kinds = [events[time] for time in shown.index]
    marks = scatter(
        x=times(shown.index),
        y=shown.to_numpy(),
        text=kinds,
        mode="markers+text" if len(kinds) <= _MOST_LABELS else "markers",
        textposition="middle right",
        textfont={"color": ORANGE},
        marker={
            "symbol": [_SYMBOLS[kind] for kind in kinds],
            "size": 11,
            "color": ORANGE,
            "line": {"width": 2},
        },
        name="events",
        showlegend=False,
        hovertemplate=f"%{{text}} at %{{x}}{hint}<extra></extra>",
    )
    shifts = [vertical_line(x) for x, kind in zip(marks["x"], kinds, strict=True) if kind == "LS"]
    layout = drawn["layout"] | {"hovermode": "closest"}
    layout |= {"shapes": shifts} if shifts else {}
    return {"data": [*drawn["data"], *[marks] * bool(kinds)], "layout": layout}
