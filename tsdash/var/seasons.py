"""Which series have a season that nothing in the model allows for."""

import pandas as pd

from tsdash.stats.correlogram import correlogram
from tsdash.var.system import System

_LEAST_CORRELATION = 0.25


def seasonal_series(system: System, frame: pd.DataFrame) -> list[str]:
    """The series with an unmodelled season: their ACF in `frame` peaks at the seasonal lag."""
    period, found = system.options.period, []
    if period < 2 or system.options.terms.has_season:
        return []
    for name, column_transform in zip(system.names, system.options.column_transforms, strict=True):
        if column_transform.D or frame[name].count() < 3 * period:
            continue
        own = correlogram(frame[name].to_numpy(), period + 1)
        before, peak, after = own.acf[-3:]
        if peak > max(_LEAST_CORRELATION, 1.5 * own.band, (before + after) / 2 + own.band):
            found.append(name)
    return found
