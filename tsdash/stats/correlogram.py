"""Sample autocorrelations and partial autocorrelations."""

import math
from dataclasses import dataclass

import numpy as np

from tsdash.base.caching import cached_property
from tsdash.numerics.compiler import Floats


@dataclass(frozen=True, eq=False)
class Correlogram:
    """The sample ACF and PACF of a series."""

    acf: Floats  # from lag 1
    pairs: Floats  # how many pairs of observed values stand behind each lag
    nobs: int  # observed values

    @property
    def lags(self) -> np.ndarray:
        return np.arange(1, len(self.acf) + 1)

    @property
    def band(self) -> float:
        """The half-width 2 / sqrt(T), within which white noise stays at about 95 % of lags."""
        return 2 / math.sqrt(self.nobs)

    @cached_property
    def pacf(self) -> Floats:
        return partial_autocorrelations(self.acf)


def partial_autocorrelations(acf: Floats) -> Floats:
    """The PACF by Durbin-Levinson: phi_kk = (r_k - sum_j phi_(k-1,j) r_(k-j)) / v_(k-1).

    Gaps can make the ACF one that no process has; from that lag on the PACF is NaN.
    """
    partials = np.full(len(acf), np.nan)
    coefficients, variance = np.zeros(0), 1.0
    for k, r in enumerate(acf):
        partial = (r - coefficients @ acf[:k][::-1]) / variance
        if not abs(partial) < 1:
            break
        partials[k] = partial
        coefficients = np.append(coefficients - partial * coefficients[::-1], partial)
        variance *= 1 - partial**2
    return partials


def correlogram(values: Floats, lags: int) -> Correlogram:
    """The sample autocorrelations of a series that may have gaps.

    r_k = c_k / c_0, with c_k = sum_t (x_t - mean)(x_(t+k) - mean) / T, up to lag T - 1 at most.

    Gaps keep their place: the sum runs over the observed pairs and is divided by their number
    plus k, as in R. A lag without any pair has no autocorrelation (NaN).
    """
    observed = ~np.isnan(values)
    nobs = int(observed.sum())
    lags = int(min(lags, nobs - 1))
    centred = np.where(observed, values - np.nanmean(values), 0.0)
    centred /= np.abs(centred).max() or 1.0
    pairs = np.rint(lagged_products(observed.astype(float), lags))
    with np.errstate(invalid="ignore", divide="ignore"):
        covariances = lagged_products(centred, lags) / (pairs + np.arange(lags + 1))
        acf = np.clip(covariances[1:] / covariances[0], -1, 1)
    return Correlogram(np.where(pairs[1:] > 0, acf, np.nan), pairs[1:], nobs)


def lagged_products(values: Floats, lags: int) -> Floats:
    """The sums of lagged products, sum_t x_t x_(t+k) for k = 0..lags, by FFT."""
    size = 1 << (len(values) + lags).bit_length()
    return np.fft.irfft(np.abs(np.fft.rfft(values, size)) ** 2, size)[: lags + 1]


def default_lags(nobs: int, period: int) -> int:
    """How many lags to plot: enough for three seasons, but at most half of the series."""
    return min(max(20, int(10 * math.log10(nobs)), min(3 * period, 2 * period + 50)), nobs // 2)


def correlogram_of_squares(values: Floats, lags: int) -> Correlogram:
    """The correlogram of the squared deviations from the mean."""
    return correlogram(((values - np.nanmean(values)) / np.nanstd(values)) ** 2, lags)
