"""The exact Gaussian likelihood of phi(B) (1 - B)^d (w - x'b) = theta(B) e, by Durbin-Levinson."""

import math
from typing import NamedTuple

import numpy as np
import scipy  # loads its slow fft on first use
from scipy import special

from tsdash.arima.autocovariance import autocovariances
from tsdash.numerics.allocation import zeros
from tsdash.numerics.compiler import Floats, kernel_with_long_loops

_NEGLIGIBLE, _LONGEST_ARMA_MEMORY = 1e-13, 2**16


def arfima_autocovariances(d: float, ar: Floats, ma: Floats, lags: int) -> Floats:
    """gamma(0..lags) for unit shocks: those of the ARMA part, convolved with the fraction's.

    (1 - B)^-d e has gamma(0) = Gamma(1 - 2d) / Gamma(1 - d)^2 and
    gamma(k) = gamma(k - 1) (k - 1 + d) / (k - d). Polynomials are the c of 1 - c_1 B - ...
    """
    reach = 64 if ar.size else ma.size
    short = autocovariances(ar, ma, reach)
    while (
        ar.size
        and np.abs(short[-8:]).max() > _NEGLIGIBLE * short[0]
        and reach < _LONGEST_ARMA_MEMORY
    ):
        short = autocovariances(ar, ma, reach := 4 * reach)
    k = np.arange(1.0, lags + reach + 1)
    long = np.append(1.0, np.cumprod((k - 1 + d) / (k - d)))
    long *= special.gamma(1 - 2 * d) / special.gamma(1 - d) ** 2
    if not reach:
        return long * short[0]
    long, short = (np.append(each[reach:0:-1], each) for each in (long, short))
    size = scipy.fft.next_fast_len(len(long), real=True)
    return scipy.fft.irfft(scipy.fft.rfft(long, size) * scipy.fft.rfft(short, size), size)[
        2 * reach : len(long)
    ]


@kernel_with_long_loops
def levinson(gamma: Floats, series: Floats, last_weights: Floats) -> tuple[Floats, Floats]:
    """The one-step errors of each row of `series`, and their variances.

    A NaN in a row is replaced by its prediction. `last_weights` is filled, a row for each of the
    last steps, with the weights of the latest values.
    """
    length, kept = series.shape[1], len(last_weights)
    errors, variances = series.copy(), np.full(length, gamma[0])
    weights, earlier = zeros(length), zeros(length)  # of the values from the first on
    for t in range(1, length):
        partial = (gamma[t] - np.dot(earlier[: t - 1], gamma[1:t])) / variances[t - 1]
        weights[0] = partial
        for j in range(1, t):
            weights[j] = earlier[j - 1] - partial * earlier[t - 1 - j]
        variances[t] = variances[t - 1] * (1 - partial * partial)
        for row in range(len(series)):
            predicted = np.dot(weights[:t], series[row][:t])
            if np.isnan(series[row, t]):
                series[row, t] = predicted
            errors[row, t] = series[row, t] - predicted
        for lag in range(min(kept, t) * (t >= length - kept)):
            last_weights[t - length + kept, lag] = weights[t - 1 - lag]
        weights, earlier = earlier, weights
    return errors, variances


class Whitened(NamedTuple):
    """A series and its regressors as uncorrelated errors of equal variance."""

    rows: Floats  # the series, and then each regressor
    log_variances: Floats  # of the one-step errors, over sigma^2

    @classmethod
    def of(cls, d: float, ar: Floats, ma: Floats, rows: Floats) -> "Whitened":
        gamma = arfima_autocovariances(d, ar, ma, rows.shape[1])
        errors, variances = levinson(np.ascontiguousarray(gamma), rows, np.empty((0, 0)))
        with np.errstate(invalid="ignore", divide="ignore"):
            return cls(errors / np.sqrt(variances), np.log(variances))

    def slopes(self) -> Floats:
        """The generalised least-squares coefficients."""
        columns = self.rows[1:]
        return np.linalg.solve(columns @ columns.T, columns @ self.rows[0]).astype(float)

    def shocks(self, slopes: Floats) -> Floats:
        return self.rows[0] - slopes @ self.rows[1:]

    def logliks(self, slopes: Floats, first: int = 0) -> Floats:
        """Each value's term of ln L from position `first` on, at the best sigma^2 for those."""
        squares = self.shocks(slopes)[first:] ** 2
        variance = squares.mean()
        return (
            -(math.log(math.tau * variance) + self.log_variances[first:] + squares / variance) / 2
        )
