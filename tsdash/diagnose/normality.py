"""How far residuals are from the normal law."""

import math

import numpy as np
from scipy import special

from tsdash.numerics.compiler import Floats


def skewness_and_kurtosis(values: Floats) -> tuple[float, float]:
    """m_3 / m_2^(3/2) and m_4 / m_2^2, from central moments with divisor n (normal: 0, 3)."""
    standard = (values - values.mean()) / values.std()
    return float(np.mean(standard**3)), float(np.mean(standard**4))


def jarque_bera(values: Floats) -> tuple[float, int, float]:
    """The statistic n (S^2 + (K - 3)^2 / 4) / 6, its 2 degrees of freedom, and its p-value."""
    skewness, kurtosis = skewness_and_kurtosis(values)
    statistic = len(values) * (skewness**2 + (kurtosis - 3) ** 2 / 4) / 6
    return statistic, 2, math.exp(-statistic / 2)


def normal_quantiles(count: int) -> Floats:
    """Where `count` sorted standard normal values are expected: Phi^-1((i - 1/2) / count)."""
    return special.ndtri((np.arange(count) + 0.5) / count)


def histogram(values: Floats) -> tuple[Floats, Floats]:
    """Bin edges and the density in each; about 2 n^(1/3) bins, more for wide tails."""
    bins = 2 * len(values) ** (1 / 3) * max(1.0, float(np.ptp(values) / values.std()) / 7)
    density, edges = np.histogram(values, min(math.ceil(bins), 80), density=True)
    return edges, density


def normal_density(points: Floats) -> Floats:
    return np.exp(-(points**2) / 2) / math.sqrt(math.tau)
