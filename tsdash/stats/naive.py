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


def forecast(values: Floats, lag: int, horizon: int, levels: Iterable[int]) -> pd.DataFrame:
    """The naive forecast: the last value of the same season, or the last value if `lag` is 1.

    The intervals are those of a random walk in each season: k seasons on, the variance is k times
    the mean squared change from one season to the next.
    """
    seen = np.flatnonzero(~np.isnan(values))
    latest = np.zeros(lag, int)
    np.maximum.at(latest, seen % lag, seen)
    times = len(values) + np.arange(horizon)
    sources = latest[times % lag]
    by_season = seen[np.argsort(seen % lag, kind="stable")]
    steps, changes = np.diff(by_season), np.diff(values[by_season])
    same = steps % lag == 0
    spread = np.sqrt(np.mean(changes[same] ** 2 / steps[same]) * (times - sources))
    columns = {"median": values[sources]}
    for level in levels:
        half_width = special.ndtri(0.5 + level / 200) * spread
        columns[f"lower_{level}"] = values[sources] - half_width
        columns[f"upper_{level}"] = values[sources] + half_width
    return pd.DataFrame(columns)
