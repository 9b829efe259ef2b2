"""Information criteria; k counts every estimated parameter, the variance included."""

import math

CRITERIA = ("aic", "aicc", "bic", "hq")
NEAR_TIE = 2.0


def aic(loglik: float, k: int) -> float:
    """Akaike's criterion, -2 ln L + 2k."""
    return -2 * loglik + 2 * k


def aicc(loglik: float, k: int, n: int) -> float:
    """The corrected Akaike criterion, AIC + 2k(k + 1) / (n - k - 1)."""
    return aic(loglik, k) + 2 * k * (k + 1) / (n - k - 1)


def bic(loglik: float, k: int, n: int) -> float:
    """Schwarz's Bayesian criterion, -2 ln L + k ln n."""
    return -2 * loglik + k * math.log(n)


def hq(loglik: float, k: int, n: int) -> float:
    """Hannan and Quinn's -2 ln L + 2k ln ln n."""
    return -2 * loglik + 2 * k * math.log(math.log(n))


def fpe(sigma2: float, k: int, n: int) -> float:
    """The final prediction error sigma^2 (n + m) / (n - m), for the m = k - 1 coefficients."""
    return sigma2 * (n + k - 1) / (n - k + 1)
