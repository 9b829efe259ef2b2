"""The forecasts that any model has to beat: the last value, or the last of the same season."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy import special

from tsdash.numerics.compiler import Floats


def can_forecast(values: Floats, lag: int) -> bool:
    """Whether every season has been seen, and one of them twice."""
    seen = np.flatnonzero(~np.isnan(values))
    return len(set(seen % lag)) == lag < len(seen)


def latest_values(values: Floats, lag: int, horizon: int) -> tuple[Floats, Floats]:
    """For each step ahead, the last value of the same season, and how many seasons back it is."""
    seen = np.flatnonzero(~np.isnan(values))
    latest = np.zeros(lag, int)
    np.maximum.at(latest, seen % lag, seen)
    times = len(values) + np.arange(horizon)
    sources = latest[times % lag]
    return values[sources], (times - sources) / lag


def scaled_changes(values: Floats, lag: int) -> Floats:
    """Each value's change since the last of its season, over the root of the seasons between."""
    seen = np.flatnonzero(~np.isnan(values))
    by_season = seen[np.argsort(seen % lag, kind="stable")]
    steps, moves = np.diff(by_season), np.diff(values[by_season])
    same, changes = steps % lag == 0, np.full(len(values), np.nan)
    changes[by_season[1:][same]] = moves[same] / np.sqrt(steps[same] / lag)
    return changes


def forecast(values: Floats, lag: int, horizon: int, levels: Iterable[int]) -> pd.DataFrame:
    """The naive forecast: the last value of the same season, or the last value if `lag` is 1.

    The intervals are those of a random walk in each season: k seasons on, the variance is k times
    the mean squared change from one season to the next.
    """
    latest, seasons = latest_values(values, lag, horizon)
    spread = np.sqrt(np.nanmean(scaled_changes(values, lag) ** 2) * seasons)
    columns = {"median": latest}
    for level in levels:
        half_width = special.ndtri(0.5 + level / 200) * spread
        columns[f"lower_{level}"] = latest - half_width
        columns[f"upper_{level}"] = latest + half_width
    return pd.DataFrame(columns)
