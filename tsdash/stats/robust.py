"""Measures of spread that a few outliers do not move."""

import numpy as np
import pandas as pd

from tsdash.numerics.compiler import Floats
from tsdash.stats.correlogram import correlogram
from tsdash.stats.portmanteau import ljung_box

_MAD_TO_SD = 1.4826
_LAGS, _WINDOW, _CLEAR = 10, 31, 0.001


def robust_sd(values: Floats) -> float:
    """1.4826 times the median absolute deviation; at least a quarter of the mean one, for ties."""
    deviations = np.abs(values[np.isfinite(values)] - np.nanmedian(values))
    return float(max(_MAD_TO_SD * np.median(deviations), deviations.mean() / 4))


def clustering_pvalue(values: Floats) -> float:
    """Ljung-Box(10) on the ranks of the absolute values: McLeod-Li's test, but for outliers."""
    ranks = pd.Series(np.abs(values - np.nanmedian(values))).rank().to_numpy()
    return float(ljung_box(correlogram(ranks, _LAGS))["pvalue"].iloc[-1])


def local_spreads(values: Floats) -> Floats:
    """The robust spread of the 31 values around each, over the sd of all; never under 1.

    It is 1 throughout unless large values cluster.
    """
    if not clustering_pvalue(values) < _CLEAR:
        return np.ones(len(values))
    sizes = pd.Series(np.abs(values - np.nanmedian(values)))
    nearby = sizes.rolling(_WINDOW, 1, center=True).median().fillna(0).to_numpy()
    return np.maximum(_MAD_TO_SD * nearby / np.nanstd(values), 1)
