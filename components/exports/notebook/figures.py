"""The page's figures of each kind of result, as Plotly's own objects."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from tsdash.base import limits
from tsdash.base.errors import InputError, one_of, quoted, whole_number
from tsdash.base.words import listed
from tsdash.combination.result import Forecast
from tsdash.dcc.fit import DccFit
from tsdash.identification.verdict import Identification
from tsdash.model.fit import Fit
from tsdash.model.sample import Sample
from tsdash.select.grid import Grid
from tsdash.select.recommend import DECISIVE, winner
from tsdash.stats.correlogram import Correlogram, correlogram, default_lags
from tsdash.var.fit import VarFit

from ...figures.correlogram import correlogram_figure, shared_y_limit
from ...figures.fan import FAN_LEVELS, fan_figure, usual_horizon
from ...figures.matrix import responses_figure
from ...figures.process import curves_figure
from ...figures.residuals import qq_figure, roots_figure
from ...figures.series import in_detail, series_figure, with_marks
from ...figures.template import Figure, axis
from ...figures.volatility import paths_figure

_LABELS = {"acf": "autocorrelation", "pacf": "partial correlation"}


def plot(result: object, kind: str | None, options: dict[str, Any]) -> go.Figure:
    """The result's figure of this kind; by default its first."""
    kinds = next(kinds for owner, kinds in _KINDS.items() if isinstance(result, owner))
    chosen = one_of("kind", next(iter(kinds)) if kind is None else kind, tuple(kinds))
    drawn = in_detail(kinds[chosen](result, **options))
    layout = drawn["layout"]
    if layout["xaxis"].get("type") == "date":
        _restore_dates(drawn)
    # On the page a style sheet suits the text to the theme; here the figure brings its own ground.
    height = max(360, 120 * sum(name.startswith("yaxis") for name in layout))
    margin = layout["margin"] | {"t": 34, "r": 20, "b": 46}
    ground = {"template": "none", "paper_bgcolor": "#fff", "height": height, "margin": margin}
    return go.Figure(drawn["data"], layout | ground)


def _restore_dates(drawn: Figure) -> None:
    """Turn the milliseconds that the page sends back into dates, as a program expects them."""

    def dates(milliseconds: Any) -> np.ndarray:
        return np.asarray(milliseconds).astype("int64").astype("datetime64[ms]")

    layout = drawn["layout"]
    for trace in drawn["data"]:
        trace["x"] = dates(trace["x"])
    if "range" in layout["xaxis"]:
        layout["xaxis"]["range"] = list(map(str, dates(layout["xaxis"]["range"])))
    for shape in layout.get("shapes", ()):
        shape.update({end: str(dates(shape[end])) for end in ("x0", "x1")})


def _fan(history: pd.Series, table: pd.DataFrame) -> Figure:
    levels: list[Any] = [name.removeprefix("lower_") for name in table.filter(regex="^lower_")]
    if not levels:
        raise InputError("A fan needs an interval: give at least one level.", "levels")
    numbers: list[Any] = [int(text) if text.isdigit() else float(text) for text in levels]
    return fan_figure(history.rename("value") if history.name is None else history, table, numbers)


def _with_events(drawn: Figure, series: pd.Series, sample: Sample) -> Figure:
    events = sample.regressors.events.items()
    return with_marks(drawn, series, {sample.series.index[at]: x.kind for x, at in events})


def _fit_fan(
    fit: Fit, horizon: int | None = None, levels: Iterable[float] = FAN_LEVELS, **options: Any
) -> Figure:
    sample = fit.sample
    usual = usual_horizon(sample.differencing.period)
    table = fit.forecast(usual if horizon is None else horizon, levels, **options)
    history = sample.series.rename("return") if options.get("returns") else sample.history
    return _with_events(_fan(history, table), history, sample)


def _residuals(fit: Fit) -> Figure:
    path, title = fit.residuals, "residual"
    if fit.spec.forecasts_variance:
        path, title = path / fit.volatility, "standardised residual"
    return _with_events(series_figure(path, title), path, fit.sample)


def _correlogram(found: Correlogram, which: str, period: int) -> Figure:
    y_limit = shared_y_limit(found.band, found.acf, found.pacf)
    return correlogram_figure(getattr(found, which), found.band, _LABELS[which], period, y_limit)


def _of_residuals(which: str, fit: Fit, lags: int | None = None) -> Figure:
    return _correlogram(fit.checks(lags).residual_correlogram, which, fit.spec.differencing.period)


def _qq(fit: Fit) -> Figure:
    checks = fit.checks()
    return qq_figure(checks.observed, checks.distribution)


def _roots(fit: Fit) -> Figure:
    drawn = roots_figure(fit.inverse_roots())
    drawn["layout"]["showlegend"] = True
    return drawn


def _volatility(fit: Fit) -> Figure:
    return paths_figure({"given the past": fit.volatility}, "standard deviation")


def _responses(fit: VarFit, **options: Any) -> Figure:
    return responses_figure(fit.responses(**options), fit.system.names)


def _var_fan(
    fit: VarFit, series: str | None = None, horizon: int = 12, levels: Iterable[float] = FAN_LEVELS
) -> Figure:
    names = fit.system.names
    name = names[0] if series is None else str(series)
    if name not in names:
        choices = listed(map(quoted, names), "or")
        raise InputError(f"The model has no series {quoted(name)}: choose {choices}.", "series")
    return _fan(fit.system.history[name], fit.forecast(horizon, levels)[name])


def _correlations(fit: DccFit) -> Figure:
    paths = {" and ".join(pair): path for pair, path in fit.correlations.items()}
    drawn = paths_figure(paths, "correlation")
    drawn["layout"]["showlegend"] = True
    return drawn


def _volatilities(fit: DccFit) -> Figure:
    return paths_figure(dict(fit.volatility.items()), "standard deviation")


def _criterion(grid: Grid) -> Figure:
    """A curve for each of the grid's columns. All but its best model may run off the top."""
    name, (down, across) = grid.criterion, grid.axes
    scores = pd.Series({at: getattr(cell.fit, name, np.nan) for at, cell in grid.cells.items()})
    behind = scores - getattr(winner(grid.fits, name), name)
    curves = {f"{across} = {q}": x.droplevel(1) for q, x in behind.groupby(level=1, sort=False)}
    bests = pd.Series([curve.min() for curve in curves.values()])
    top = max(min(behind.max(), 3 * behind.median()), bests.max(), DECISIVE)
    y = axis(f"{name.upper()} above the lowest", range=[-0.05 * top, 1.05 * top])
    return curves_figure(curves, axis(down, dtick=1, zeroline=False), y)


def _combined_fan(forecast: Forecast) -> Figure:
    drawn, leader = _fan(forecast.history, forecast.table), forecast.leader
    return _with_events(drawn, forecast.history, leader.sample) if leader else drawn


def _of_differences(which: str, found: Identification, lags: int | None = None) -> Figure:
    sample, period = found.best.fit.sample, found.differencing.period
    usual = default_lags(sample.prepared.count(), period)
    lags = whole_number("lags", usual if lags is None else lags, 1, limits.MAX_LAGS)
    return _correlogram(correlogram(sample.adjusted, lags), which, period)


def _differences(found: Identification) -> Figure:
    sample = found.best.fit.sample
    is_changed = sample.titles or sample.differencing.count
    title = "transformed" if is_changed else sample.series.name or "value"
    return _with_events(series_figure(sample.prepared, title), sample.prepared, sample)


_KINDS: dict[type, dict[str, Callable[..., Figure]]] = {
    Fit: {
        "forecast": _fit_fan,
        "residuals": _residuals,
        **{which: partial(_of_residuals, which) for which in _LABELS},
        "qq": _qq,
        "roots": _roots,
        "volatility": _volatility,
    },
    VarFit: {"responses": _responses, "forecast": _var_fan},
    DccFit: {"correlations": _correlations, "volatility": _volatilities},
    Grid: {"criterion": _criterion},
    Forecast: {"forecast": _combined_fan},
    Identification: {
        **{which: partial(_of_differences, which) for which in _LABELS},
        "series": _differences,
    },
}
