"""Tests of normality, and the histogram of residuals."""

import math

import numpy as np
from scipy import special

from tsdash.numerics.compiler import Floats


def skewness_and_kurtosis(values: Floats) -> tuple[float, float]:
    """Skewness m_3 / m_2^(3/2) and kurtosis m_4 / m_2^2, with divisor n (normal: 0 and 3)."""
    standard = (values - values.mean()) / values.std()
    return float(np.mean(standard**3)), float(np.mean(standard**4))


def jarque_bera(values: Floats) -> tuple[float, int, float]:
    """The statistic n (S^2 + (K - 3)^2 / 4) / 6, its 2 degrees of freedom, and its p-value."""
    skewness, kurtosis = skewness_and_kurtosis(values)
    statistic = len(values) * (skewness**2 + (kurtosis - 3) ** 2 / 4) / 6
    return statistic, 2, math.exp(-statistic / 2)


def skewness_test(values: Floats) -> tuple[float, float]:
    """The skewness, and its p-value by D'Agostino's (1970) transformation to normality."""
    n, skewness = len(values), skewness_and_kurtosis(values)[0]
    if n < 8:
        return skewness, math.nan
    standard = skewness * math.sqrt((n + 1) * (n + 3) / (6 * (n - 2)))
    tails = 3 * (n**2 + 27 * n - 70) * (n + 1) * (n + 3) / ((n - 2) * (n + 5) * (n + 7) * (n + 9))
    w2 = math.sqrt(2 * (tails - 1)) - 1
    z = math.asinh(standard * math.sqrt((w2 - 1) / 2)) / math.sqrt(math.log(w2) / 2)
    return skewness, float(2 * special.ndtr(-abs(z)))


def kurtosis_test(values: Floats) -> tuple[float, float]:
    """The kurtosis, and its p-value by Anscombe and Glynn's (1983) transformation to normality."""
    n, kurtosis = len(values), skewness_and_kurtosis(values)[1]
    if n < 20:
        return kurtosis, math.nan
    variance = 24 * n * (n - 2) * (n - 3) / ((n + 1) ** 2 * (n + 3) * (n + 5))
    standard = (kurtosis - 3 * (n - 1) / (n + 1)) / math.sqrt(variance)
    skew = 6 * (n**2 - 5 * n + 2) / ((n + 7) * (n + 9))
    skew *= math.sqrt(6 * (n + 3) * (n + 5) / (n * (n - 2) * (n - 3)))
    df = 6 + 8 / skew * (2 / skew + math.sqrt(1 + 4 / skew**2))
    ratio = (1 - 2 / df) / max(1 + standard * math.sqrt(2 / (df - 4)), 1e-12)
    z = (1 - 2 / (9 * df) - ratio ** (1 / 3)) / math.sqrt(2 / (9 * df))
    return kurtosis, float(2 * special.ndtr(-abs(z)))


def histogram(values: Floats) -> tuple[Floats, Floats]:
    """Bin edges and the density in each; about 2 n^(1/3) bins, more for wide tails."""
    bins = 2 * len(values) ** (1 / 3) * max(1.0, float(np.ptp(values) / values.std()) / 7)
    density, edges = np.histogram(values, min(math.ceil(bins), 80), density=True)
    return edges, density
