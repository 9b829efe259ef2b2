"""Which series the Volatility page takes."""

import numpy as np
import pandas as pd

from tsdash.base.errors import InputError
from tsdash.stats.correlogram import correlogram
from tsdash.stats.heuristics import looks_like_prices
from tsdash.volatility.realized import Realized

from ...analysis.analysis import Analysis

_MOST_AUTOCORRELATION = 0.3  # of returns


def measured(analysis: Analysis, columns: tuple[str, ...] = ()) -> Realized:
    """The realized measures. Without dates, only the values can show that a series has any."""
    found = analysis.realized(columns)
    if analysis.is_undated and not _is_of_a_market(analysis.source.table.series(analysis.column)):
        raise InputError(
            "This series has no dates, and looks like neither prices nor returns: if it is of "
            "daily prices or returns, give its file a column of dates.",
            "realized",
        )
    return found


def month_note(analysis: Analysis) -> str:
    return " With no dates, 21 steps are taken as a month." * analysis.is_undated


def _is_of_a_market(series: pd.Series) -> bool:
    values = series.to_numpy()
    if np.nanmin(values) >= 0:
        return looks_like_prices(values)
    return bool(np.abs(correlogram(values, 5).acf).max() < _MOST_AUTOCORRELATION)
