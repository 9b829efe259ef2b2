"""EGARCH. The level is ln h; with z = e / sqrt(h), the news is |z| - sqrt(2 / pi), and z.

The constant is E|z| for normal errors. As in arch it serves for every distribution, which shifts
only omega.
"""

import math

import numpy as np

from tsdash.numerics.compiler import Floats, inlined
from tsdash.numerics.simd import Number
from tsdash.stats.distributions import Distribution
from tsdash.volatility.fit import ImpliedValue
from tsdash.volatility.garch.moments import HEAVY_ERRORS, TERMS, responses

_MEAN_SIZE = math.sqrt(2 / math.pi)
_EXACT_TERMS = 3_000
SIZE, SIGN = f"(|v[t-{{0}}]| - {_MEAN_SIZE:.4f})", "v[t-{0}]"
SIGN_NOTE = ""


@inlined
def news(shock: Number, level: Number) -> tuple[Number, Number]:
    return abs(shock) - _MEAN_SIZE, shock


@inlined
def expected_news(level: Number, negative_share: float) -> tuple[Number, Number]:
    return 0.0, 0.0


def moments(
    omega: float, weights: Floats, distribution: Distribution, terms: int = TERMS
) -> tuple[ImpliedValue, ImpliedValue]:
    """The long-run variance and the kurtosis of the shocks.

    ln h is a sum of independent news, so E h^k is a product of their expectations.
    """
    if not distribution.tail_rate:
        return HEAVY_ERRORS, HEAVY_ERRORS
    (alpha, gamma, beta), (z, masses) = weights, distribution.nodes()
    news_terms = np.array([np.abs(z) - _MEAN_SIZE, z])
    early, late = np.split(responses(beta, alpha, gamma, terms=terms), [_EXACT_TERMS], axis=1)
    means = news_terms @ masses
    spread = (
        ((news_terms * masses) @ news_terms.T - np.outer(means, means)) * (late @ late.T)
    ).sum()

    def log_moment(k: int) -> float:
        exact = np.log(np.exp(k * early.T @ news_terms + np.log(masses)).sum(axis=1)).sum()
        return float(exact + k * means @ late.sum(axis=1) + k**2 * spread / 2)

    with np.errstate(over="ignore", invalid="ignore"):
        first, second = log_moment(1), log_moment(2)
        found = np.exp([omega / (1 - beta.sum()) + first, second - 2 * first]) * [
            1,
            distribution.moment(4),
        ]
    variance, kurtosis = (
        ImpliedValue(x) if math.isfinite(x) else HEAVY_ERRORS for x in found.tolist()
    )
    return variance, kurtosis
