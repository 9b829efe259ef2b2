"""Fan charts and volatility forecasts."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from tsdash.model.prediction import IF_OUTLIER, IF_SHIFT

from .series import dashed, line, time_axis, times
from .template import ORANGE, PALETTE, Figure, axis, bars, figure, scatter, tint

FAN_LEVELS = (50, 80, 95)
OTHER_READINGS = {IF_SHIFT: "if a shift", IF_OUTLIER: "if an outlier"}
_SMALL_MARGINS = {"l": 40, "r": 6, "t": 4, "b": 20}
_DAY_MS = 86_400_000
_SHORT_DATES = [
    {"dtickrange": [60_000, _DAY_MS - 1], "value": "%a %H:%M"},
    {"dtickrange": [_DAY_MS, 27 * _DAY_MS], "value": "%b %-d"},
]
_HISTORY_COLOR = "#7d8896"


def usual_horizon(period: int) -> int:
    """The steps that a fan shows: two seasons (one if the period is over 24), and at least 12."""
    return max(12, period * (2 if period <= 24 else 1))


def fan_figure(
    history: pd.Series,
    forecast: pd.DataFrame,
    levels: Sequence[int],
    actual: pd.Series | None = None,
    actual_name: str = "held out",
) -> Figure:
    """A fan chart: the history, the median forecast, its intervals and any `actual` values.

    It opens on the recent past; zooming out shows the whole history.
    """
    recent = _recent(history, len(forecast))
    if actual is not None:
        recent = recent.iloc[-max(3 * len(forecast), 20) :]
    limits = forecast.filter(regex="^(lower|upper|median_if)").to_numpy()
    shown = np.concatenate([recent, limits.ravel(), [] if actual is None else actual])
    low, high = shown[np.isfinite(shown)].min(), shown[np.isfinite(shown)].max()
    margin = 0.05 * (high - low or abs(high) or 1)

    # The fan grows from the last value; an unbounded limit runs off the top.
    x = np.append(times(history.index[-1:]), times(forecast.index))
    last = history.iloc[-1]

    def path(column: str) -> np.ndarray:
        values = forecast[column].to_numpy()
        values = np.where(np.isinf(values), high + 10 * margin, values)
        return np.append(values[0] if np.isnan(last) else last, values)

    traces = [line(history, "observed", _HISTORY_COLOR, width=1.4)]
    traces += [
        scatter(
            x=np.append(x, x[::-1]),
            y=np.append(path(f"upper_{level}"), path(f"lower_{level}")[::-1]),
            mode="none",
            fill="toself",
            fillcolor=tint(0.16 + 0.11 * depth),
            name=f"{level} %",
            hoverinfo="skip",
        )
        for depth, level in enumerate(sorted(levels, reverse=True))
    ]
    widest = forecast[[f"lower_{max(levels)}", f"upper_{max(levels)}"]].to_numpy()
    skewed = not forecast["mean"].equals(forecast["median"])
    traces.append(
        scatter(
            x=x[1:],
            y=forecast["median"].to_numpy(),
            customdata=widest,
            mode="lines+markers" if len(forecast) <= 36 else "lines",
            name="median" if skewed else "forecast",
            line={"color": ORANGE, "width": 2},
            marker={"size": 4},
            hovertemplate=f"%{{x}}: %{{y:.6~r}}<br>{max(levels)} %: "
            "%{customdata[0]:.6~r} to %{customdata[1]:.6~r}<extra></extra>",
        )
    )
    if skewed and not forecast["median"].any():  # sparse demand
        traces.append(dashed(line(forecast["mean"], "mean", ORANGE, width=2), "dot"))
    traces += [
        dashed(line(forecast[column], title, PALETTE[3], width=2), "dash")
        for column, title in OTHER_READINGS.items()
        if column in forecast
    ]
    if actual is not None:
        held = line(actual, actual_name, PALETTE[2], width=1.4)
        traces.append(
            held | {"mode": "lines+markers", "marker": {"symbol": "x-thin-open", "size": 7}}
        )
    return figure(
        traces,
        _recent_time_axis(recent, forecast.index),
        axis(history.name, range=[low - margin, high + margin], zeroline=False),
        showlegend=True,
    )


def chance_figure(chances: pd.Series) -> Figure:
    """The chance of passing a threshold, at each step ahead."""
    trace = bars(
        x=times(chances.index),
        y=100 * chances.to_numpy(),
        hovertemplate="%{x}: %{y:.0f} %<extra></extra>",
    )
    x = _untitled(chances.index)
    return figure([trace], x, axis("%", range=[0, 100]), margin=_SMALL_MARGINS)


def component_figure(component: pd.Series, behind: pd.Series | None = None) -> Figure:
    """One part of a series in a small plot, with the series itself `behind` it if given."""
    traces = [] if behind is None else [line(behind, "observed", _HISTORY_COLOR, width=0.7)]
    traces.append(line(component, width=2 if len(component) < 400 or traces else 1))
    x = _untitled(component.index)
    return figure(traces, x, axis("", type="linear"), margin=_SMALL_MARGINS)


def volatility_figure(fitted: pd.Series, ahead: pd.Series) -> Figure:
    """The fitted conditional standard deviation, followed by its forecast."""
    future = line(ahead, "forecast", ORANGE, width=2.5)
    highest = max(_recent(fitted, len(ahead)).max(), ahead.max())
    future.update(mode="lines+markers", marker={"size": 3})
    return figure(
        [line(fitted, "fitted", width=1.4), future],
        _recent_time_axis(fitted, ahead.index),
        axis("standard deviation", range=[0, 1.1 * highest]),
        showlegend=True,
    )


def _untitled(index: pd.Index) -> dict[str, object]:
    """A small plot's time axis, whose labels keep to one line."""
    drawn: dict[str, object] = time_axis(index, nticks=4, tickangle=0) | {"title": {}}
    return drawn | ({"tickformatstops": _SHORT_DATES} if drawn["type"] == "date" else {})


def _recent(history: pd.Series, horizon: int) -> pd.Series:
    return history.iloc[-max(4 * horizon, 150) :]


def _recent_time_axis(history: pd.Series, future: pd.Index) -> dict[str, object]:
    start, end = times(_recent(history, len(future)).index)[0], times(future)[-1]
    return time_axis(history.index, range=[start, end + 0.01 * (end - start)])
