"""The autocovariances and the linear filter of an ARMA process with known coefficients."""

import math

from tsdash.numerics.allocation import zeros
from tsdash.numerics.compiler import Floats, kernel
from tsdash.numerics.simd import Numbers, is_below, simd_max

# Past this ratio of the AR part's variance to the shocks', the filters lose too many digits.
LARGEST_VARIANCE = 1e10


@kernel
def autocovariances(ar: Numbers, ma: Numbers, lags: int) -> Numbers:
    """gamma(0..lags) of ar(B) y = ma(B) e with unit shock variance; NaN if not stationary.

    An array c stands for 1 - c_1 B - ..., so `ma` holds minus the MA coefficients.
    The AR part's autocovariances g come from its partial autocorrelations in O(p^2); then
    gamma(h) = sum_k m(|k|) g(h + k), where m holds the autocovariances of the MA part.
    """
    p, q = ar.size, ma.size
    gamma = zeros(lags + 1, ar.dtype)
    c = ar.copy()
    variance = gamma[0] + 1.0
    for k in range(p - 1, -1, -1):
        partial = c[k]
        inflation = 1.0 / ((1.0 - partial) * (1.0 + partial))
        variance *= inflation
        if not (simd_max(partial * partial) < 1.0 and is_below(variance, LARGEST_VARIANCE)):
            for h in range(lags + 1):
                gamma[h] = math.nan
            return gamma
        for j in range((k + 1) // 2):
            # By sum and difference: the usual form cancels badly when `partial` is near 1.
            even = (c[j] + c[k - 1 - j]) * (0.5 * (1.0 + partial) * inflation)
            odd = (c[j] - c[k - 1 - j]) * (0.5 * (1.0 - partial) * inflation)
            c[j], c[k - 1 - j] = even + odd, even - odd

    g = zeros(max(lags + q, p) + 1, ar.dtype)
    g[0] = variance
    for k in range(g.size - 1):
        if k < p:
            partial = c[k]
            for j in range((k + 1) // 2):
                low, high = c[j], c[k - 1 - j]
                c[j], c[k - 1 - j] = low - partial * high, high - partial * low
        total = g[k + 1]
        for j in range(min(k + 1, p)):
            total += c[j] * g[k - j]
        g[k + 1] = total

    for k in range(q + 1):
        m = 0.5 if k == 0 else 0.0 - ma[k - 1]
        for j in range(q - k):
            m += (0.5 if k == 0 else 1.0) * ma[j] * ma[j + k]
        for h in range(lags + 1):
            gamma[h] += m * (g[h + k] + g[abs(h - k)])
    return gamma


@kernel
def initial_gain(ar: Numbers, gamma: Numbers) -> Numbers:
    """The Kalman filter's first unscaled gain, Cov(state at t + 1, y_t), followed by a zero.

    Element i is gamma(i + 1) - sum_(j<=i) ar_j gamma(i + 1 - j).
    """
    gain = zeros(gamma.size, ar.dtype)
    for i in range(gamma.size - 1):
        total = gamma[i + 1]
        for j in range(min(i, ar.size)):
            total -= ar[j] * gamma[i - j]
        gain[i] = total
    return gain


@kernel
def arma_filter(ar: Floats, ma: Floats, shocks: Floats) -> Floats:
    """Solve ar(B) y = ma(B) shocks from a zero start. One unit shock gives the psi weights."""
    y = shocks.copy()
    for t in range(y.size):
        for i in range(min(ar.size, t)):
            y[t] += ar[i] * y[t - 1 - i]
        for j in range(min(ma.size, t)):
            y[t] -= ma[j] * shocks[t - 1 - j]
    return y


def autocorrelations(ar: Floats, ma: Floats, lags: int) -> Floats:
    """The autocorrelations of ar(B) y = ma(B) e, from lag 1."""
    gamma = autocovariances(ar, ma, lags)
    return gamma[1:] / gamma[0]
