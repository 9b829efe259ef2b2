"""ARCH, GARCH, IGARCH and GJR. The level is h; the news is e^2, and e^2 again if e < 0."""

import math

import numpy as np

from tsdash.numerics.compiler import Floats, inlined
from tsdash.numerics.simd import Number, if_below
from tsdash.stats.distributions import Distribution
from tsdash.volatility.fit import ImpliedValue
from tsdash.volatility.garch.moments import HEAVY_ERRORS, TERMS, responses

SIZE, SIGN = "e[t-{0}]^2", "I[t-{0}] e[t-{0}]^2"
SIGN_NOTE = "I is 1 after a negative shock, and else 0. "


@inlined
def news(shock: Number, level: Number) -> tuple[Number, Number]:
    square = shock * shock
    return square, if_below(shock, 0.0, square, 0.0)


@inlined
def expected_news(level: Number, negative_share: float) -> tuple[Number, Number]:
    return level, negative_share * level


def moments(
    omega: float, weights: Floats, distribution: Distribution, terms: int = TERMS
) -> tuple[ImpliedValue, ImpliedValue]:
    """The long-run variance and the kurtosis of the shocks.

    E h = omega / (1 - persistence). h answers to the surprises h (z^2 - 1) and
    h (z^2 1(z < 0) - its mean), so Var h = G E h^2 and the kurtosis is E z^4 / (1 - G).
    """
    (alpha, gamma, beta), share = weights, distribution.negative_share
    variance_ar = alpha + share * gamma + beta
    variance = ImpliedValue(omega / (1 - variance_ar.sum()))
    if not distribution.has_kurtosis:
        return variance, HEAVY_ERRORS
    fourth, below = distribution.moment(4), distribution.moment(4, below=0.0)
    surprises = np.array([[fourth - 1, below - share], [below - share, below - share**2]])
    effects = responses(variance_ar, alpha, gamma, terms=terms)
    feedback = float((surprises * (effects @ effects.T)).sum())
    if feedback >= 1:
        return variance, ImpliedValue(math.nan, "the variance swings so widely that it is infinite")
    return variance, ImpliedValue(fourth / (1 - feedback))
