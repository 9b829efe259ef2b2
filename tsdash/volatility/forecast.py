"""Forecasts of the levels when their differences are a mean plus uncorrelated shocks."""

import numpy as np

from tsdash.errors import InputError
from tsdash.numerics.compiler import Floats
from tsdash.sample import Sample


def integrate(
    sample: Sample, mean: float, variances: Floats, horizon: int
) -> tuple[Floats, Floats, Floats]:
    """The next levels' centre and spread, and psi; `variances` are the shocks', to the horizon.

    The variance of y_(n+k) is sum_j psi_j^2 h_(n+k-j), where psi(B) inverts the differencing.
    """
    weights = sample.differencing.polynomial()[::-1]
    order = len(weights)
    known = int(np.flatnonzero(~np.isnan(sample.levels))[-1]) + 1
    steps = len(sample.levels) - known + horizon
    levels = np.append(sample.levels[known - order : known], np.zeros(steps))
    if np.isnan(levels).any():
        raise InputError(
            f"A gap among the last {order} values leaves no level to forecast from: "
            "fill it, or use an ARIMA model.",
            "model",
        )
    psi = np.zeros(order + steps)
    for k in range(steps):
        levels[order + k] = mean + weights @ levels[k : order + k]
        psi[order + k] = (k == 0) + weights @ psi[k : order + k]
    spread = np.sqrt(np.convolve(psi[order:] ** 2, variances[-steps:])[:steps])
    return levels[-horizon:], spread[-horizon:], psi[order:][:horizon]
