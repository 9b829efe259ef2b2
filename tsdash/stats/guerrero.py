"""Guerrero's choice of the Box-Cox lambda that stabilises the variance."""

import numpy as np

from tsdash.numerics.compiler import Floats

_POWERS = np.arange(-100, 201) / 100


def suggested_power(values: Floats, period: int) -> float:
    """Guerrero's method: the lambda, from -1 to 2, that makes s / m^(1 - lambda) most constant.

    m and s are the mean and standard deviation of each season, counted back from the end; without
    a season, of each four values. The values must not be negative.
    """
    size = max(min(period, len(values) // 4), 4)
    groups = values[len(values) % size :].reshape(-1, size)
    groups = groups[(np.isfinite(groups).sum(axis=1) > 1) & (np.nansum(groups, axis=1) > 0)]
    means, spreads = np.nanmean(groups, axis=1), np.nanstd(groups, axis=1, ddof=1)
    if len(groups) < 2 or not spreads.any() or np.ptp(means) == 0:
        return 1.0
    powers = _POWERS[_POWERS > 0] if (values == 0).any() else _POWERS
    ratios = spreads / spreads.max() * (means / means.max()) ** (powers[:, None] - 1)
    return float(powers[np.argmin(ratios.std(axis=1) / ratios.mean(axis=1))])
