"""The long-run variance and the kurtosis that a stationary variance equation implies."""

import math

import numpy as np

from tsdash.arima.theory import respond
from tsdash.laws import Law
from tsdash.numerics.compiler import Floats
from tsdash.volatility.equations.egarch import MEAN_SIZE
from tsdash.volatility.fitted import Property

_TERMS = 200_000
_EXACT_TERMS = 3_000
_HEAVY_ERRORS = Property(math.nan, "the errors' tails are too heavy for it to be finite")


def _responses(memory: Floats, *weights: Floats, terms: int = _TERMS) -> Floats:
    """Of the level, to one unit of each kind of news."""
    padding = np.zeros(terms)
    return np.array([respond(memory, np.zeros(0), np.append(each, padding)) for each in weights])


def of_garch(
    omega: float, alpha: Floats, gamma: Floats, beta: Floats, law: Law
) -> tuple[Property, Property]:
    """E h = omega / (1 - persistence). h answers to the surprises h (z^2 - 1) and
    h (z^2 1(z < 0) - its mean), so Var h = G E h^2 and the kurtosis is E z^4 / (1 - G)."""
    share = law.negative_share
    memory = alpha + share * gamma + beta
    variance = Property(omega / (1 - memory.sum()))
    if not law.has_kurtosis:
        return variance, _HEAVY_ERRORS
    fourth, below = law.moment(4), law.moment(4, below=0.0)
    surprises = np.array([[fourth - 1, below - share], [below - share, below - share**2]])
    responses = _responses(memory, alpha, gamma)
    feedback = float((surprises * (responses @ responses.T)).sum())
    if feedback >= 1:
        return variance, Property(math.nan, "the variance swings so widely that it is infinite")
    return variance, Property(fourth / (1 - feedback))


def of_egarch(
    omega: float, alpha: Floats, gamma: Floats, beta: Floats, law: Law, terms: int = _TERMS
) -> tuple[Property, Property]:
    """ln h is a sum of independent news, so E h^k is a product of their expectations."""
    if not law.tail_rate:
        return _HEAVY_ERRORS, _HEAVY_ERRORS
    z, weights = law.nodes()
    news = np.array([np.abs(z) - MEAN_SIZE, z])
    early, late = np.split(_responses(beta, alpha, gamma, terms=terms), [_EXACT_TERMS], axis=1)
    means = news @ weights
    spread = (((news * weights) @ news.T - np.outer(means, means)) * (late @ late.T)).sum()

    def log_moment(k: int) -> float:
        exact = np.log(np.exp(k * early.T @ news + np.log(weights)).sum(axis=1)).sum()
        return float(exact + k * means @ late.sum(axis=1) + k**2 * spread / 2)

    with np.errstate(over="ignore", invalid="ignore"):
        first, second = log_moment(1), log_moment(2)
        found = np.exp([omega / (1 - beta.sum()) + first, second - 2 * first]) * [1, law.moment(4)]
    variance, kurtosis = (
        Property(x) if math.isfinite(x) else _HEAVY_ERRORS for x in found.tolist()
    )
    return variance, kurtosis
