"""Box and Jenkins's prewhitened cross-correlations, which show how an input acts on an output."""

import math
from typing import NamedTuple

import numpy as np

from tsdash.numerics.compiler import Floats

_HIGHEST_ORDER = 12


class Prewhitened(NamedTuple):
    """The correlations of the output with the input k steps before, for k from -h to h."""

    lags: np.ndarray
    correlations: Floats
    responses: Floats  # the same in the output's units for one of the input
    order: int  # of the autoregression that whitened the input
    nobs: int

    @property
    def band(self) -> float:
        return 2 / math.sqrt(self.nobs)


def prewhitened(x: Floats, y: Floats, lags: int, period: int = 1) -> Prewhitened:
    """Filter both series by the input's autoregression, of AIC's order, and correlate what is left.

    Otherwise the input's memory would smear each lag over its neighbours. Gaps count as the mean.
    """
    x, y = (np.nan_to_num(each - np.nanmean(each)) for each in (x, y))
    highest = min(max(_HIGHEST_ORDER, min(period + 2, 30)), len(x) // 5)
    windows = np.lib.stride_tricks.sliding_window_view(x, highest + 1)[:, ::-1]
    factor = np.asarray(np.linalg.qr(np.roll(windows, -1, axis=1), mode="r"))
    left = np.cumsum(factor[::-1, -1] ** 2)[::-1]
    order = int(np.argmin(len(windows) * np.log(left + 1e-300) + 2 * np.arange(len(left))))
    weights = np.linalg.lstsq(windows[:, 1 : order + 1], windows[:, 0])[0]
    x, y = (np.convolve(each, np.append(1, -weights), "valid") for each in (x, y))
    x, y, lags = x - x.mean(), y - y.mean(), min(lags, len(x) // 3)
    products = np.array(
        [y[max(k, 0) : len(y) + k] @ x[max(-k, 0) : len(x) - k] for k in range(-lags, lags + 1)]
    )
    sizes = np.linalg.norm(x) + 1e-300, np.linalg.norm(y) + 1e-300
    correlations = products / sizes[0] / sizes[1]
    responses = correlations * sizes[1] / sizes[0]
    return Prewhitened(np.arange(-lags, lags + 1), correlations, responses, order, len(x))
