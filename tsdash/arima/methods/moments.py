"""The method of moments for an MA model."""

import numpy as np

from tsdash.arima.methods.preliminary import Preliminary, Sizes, Solution
from tsdash.numerics.compiler import Floats

_FREQUENCIES = np.linspace(0, np.pi, 4097)
_LOWEST_SPECTRUM = 1e-7


def _moments(gamma: Floats, sizes: Sizes) -> Solution:
    """The invertible MA(q) with the given gamma(0..q): a factor of sum_k gamma(|k|) z^k.

    Where there is none, as for an MA(1) with |r_1| > 1/2, the autocorrelations shrink just until
    there is one, which has a root on the unit circle.
    """
    q = sizes.q
    r = gamma[1 : q + 1] / gamma[0]
    dip = -(2 * np.cos(np.outer(_FREQUENCIES, np.arange(1, q + 1))) @ r).min()
    r = r * (1 - _LOWEST_SPECTRUM) / max(dip, 1 - _LOWEST_SPECTRUM)
    roots = np.roots(np.concatenate([r[::-1], [1.0], r]))
    inside = roots[np.argsort(np.abs(roots))][:q]
    theta = np.atleast_1d(np.poly(inside)).real[1:]
    return Solution(theta, float(gamma[0] / (1 + theta @ theta)))


MOMENTS = Preliminary(_moments)
