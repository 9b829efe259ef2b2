"""What the estimators that need no search have in common, their covariance included."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from tsdash.arima.autocovariance import autocovariances
from tsdash.arima.coefficients import Coefficients
from tsdash.arima.design import Design
from tsdash.arima.likelihood import lower_cross_products
from tsdash.arima.polynomials import inverse_roots
from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError
from tsdash.numerics.compiler import Floats
from tsdash.numerics.covariance import ASYMPTOTIC
from tsdash.numerics.finite_differences import jacobian
from tsdash.stats.correlogram import lagged_products

_BARTLETT_TERMS = 10_000


class Sizes(NamedTuple):
    """The orders of an ARMA model, and the tuning lag m of its estimator."""

    p: int
    q: int
    m: int  # the lags that the method draws on


class Solution(NamedTuple):
    """The output of a closed-form estimator."""

    coefficients: Floats  # the AR ones, then the MA ones with R's sign
    sigma2: float | None = None  # None for the value that maximises the likelihood


class Preliminary(NamedTuple):
    """A closed-form (preliminary) ARMA estimator, such as Yule-Walker or Burg."""

    from_autocovariances: Callable[[Floats, Sizes], Solution]  # of lags 0 to m + p + q
    from_values: Callable[[Floats, Sizes], Solution] | None = None  # if it needs more than those
    default_m: Callable[[int, int], int] | None = None  # of p and q

    def sizes(self, p: int, q: int, m: int | None, nobs: int) -> Sizes:
        """The orders with m checked, or set to the estimator's default."""
        if not self.default_m:
            return Sizes(p, q, 0)
        least, most = max(p + q, 1), nobs - 2 * (p + q) - 2
        m = m or max(min(self.default_m(p, q), nobs // 4), least)
        if least > most:
            raise InputError("The series is too short for this method: use another.", "method")
        if not least <= m <= most:
            raise InputError(f"m cannot be {m} for this model: use {least} to {most}.", "m")
        return Sizes(p, q, m)


def sample_autocovariances(values: Floats, lags: int) -> Floats:
    """gamma(0..lags) with divisor n, about zero: the constant is already removed."""
    return lagged_products(values, lags) / len(values)


@dataclass(frozen=True, eq=False)
class PreliminaryEstimate:
    """An `Estimate` by a closed-form estimator."""

    method: Preliminary
    sizes: Sizes
    design: Design

    kinds = (ASYMPTOTIC,)
    shifts = np.zeros(0)

    @cached_property
    def _solution(self) -> Solution:
        values = self.design.white_noise.columns[:, 0]
        if self.method.from_values:
            return self.method.from_values(values, self.sizes)
        gamma = sample_autocovariances(values, sum(self.sizes))
        return self.method.from_autocovariances(gamma, self.sizes)

    @cached_property
    def coefficients(self) -> Coefficients:
        ar, ma = np.split(self._solution.coefficients, [self.sizes.p])
        return Coefficients(ar.copy(), -ma, np.zeros(0), np.zeros(0))

    @cached_property
    def sigma2(self) -> float:
        problem = self.design.white_noise
        if self._solution.sigma2 is not None:
            return self._solution.sigma2
        return float(lower_cross_products(problem, *self.coefficients[:2])[0][0, 0] / problem.nobs)

    def refit(self, design: Design) -> "PreliminaryEstimate":
        return replace(self, design=design)

    def covariance(self, kind: str) -> Floats:
        """The asymptotic covariance J W J' / n, by the delta method under the fitted model.

        J is the estimator's Jacobian in the sample autocorrelations, and by Bartlett's formula W =
        sum_(k>=1) b_k b_k' with b_ki = r_(k+i) + r_(k-i) - 2 r_i r_k. For Yule-Walker this is
        sigma^2 Gamma_p^-1 / n. The theory needs an invertible model; any other gets NaN.
        """
        ar, ma, *_ = self.coefficients
        count, lags = len(ar) + len(ma), sum(self.sizes)
        if not count or (np.abs(inverse_roots(ma)) > 0.999).any():
            return np.full((count, count), np.nan)
        rho = autocovariances(ar, ma, _BARTLETT_TERMS + lags)
        rho /= rho[0]
        derivatives = jacobian(
            lambda r: self.method.from_autocovariances(np.append(1.0, r), self.sizes).coefficients,
            rho[1 : lags + 1],
            np.full(lags, 1e-7),
        )
        k, i = np.ogrid[1 : _BARTLETT_TERMS + 1, 1 : lags + 1]
        terms = (rho[k + i] + rho[np.abs(k - i)] - 2 * rho[i] * rho[k]) @ derivatives.T
        return terms.T @ terms / self.design.white_noise.nobs
