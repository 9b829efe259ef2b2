"""An estimate that minimises one of the likelihood's criteria."""

from dataclasses import dataclass

import numpy as np

from tsdash.arima.coefficients import Coefficients
from tsdash.arima.design import Design
from tsdash.arima.inference import FullLikelihood
from tsdash.arima.likelihood import Problem, cross_products
from tsdash.base.caching import cached_property
from tsdash.numerics.compiler import Floats
from tsdash.numerics.covariance import LIKELIHOOD_KINDS, covariance_of
from tsdash.numerics.finite_differences import jacobian, observed_information
from tsdash.numerics.minimise import multistart_minimum


@dataclass(frozen=True, eq=False)
class Optimum:
    """An `Estimate` found by numerical search: maximum likelihood or least squares."""

    problem: Problem
    point: Floats

    kinds = LIKELIHOOD_KINDS

    @cached_property
    def coefficients(self) -> Coefficients:
        return Coefficients.at(self.point, self.problem)

    @cached_property
    def products(self) -> Floats:
        """Z' G^-1 Z at the estimates, for the problem's columns Z."""
        return cross_products(self.problem, *self.coefficients.multiplied_out(self.problem.period))[
            0
        ]

    @cached_property
    def shifts(self) -> Floats:
        """The generalised least-squares corrections to the OLS regression coefficients."""
        return np.linalg.solve(self.products[1:, 1:], self.products[0, 1:]).astype(float)

    @property
    def sigma2(self) -> float:
        return float(self.products[0] @ np.append(1.0, -self.shifts) / self.problem.nobs)

    def refit(self, design: Design) -> "Optimum":
        problem = self.problem._replace(columns=design.white_noise.columns)
        # The gradient on the boundary is zero, so a search that starts right there never leaves.
        start = Coefficients(
            *(part * 0.97 ** np.arange(1, len(part) + 1) for part in self.coefficients)
        )
        return Optimum(
            problem, multistart_minimum(problem, [], [start.point(problem)], problem.nobs).point
        )

    def covariance(self, kind: str) -> Floats:
        likelihood, vector, matrix, steps = self._information
        with np.errstate(invalid="ignore"):
            found = covariance_of(
                kind, matrix, lambda: jacobian(likelihood.contributions, vector, steps)
            )
        derivatives = jacobian(likelihood.reported, vector, steps)
        return derivatives @ found @ derivatives.T if len(derivatives) else np.zeros((0, 0))

    @cached_property
    def _information(self) -> tuple[FullLikelihood, Floats, Floats, Floats]:
        likelihood = FullLikelihood(self.problem)
        vector = likelihood.vector(self.point, self.coefficients, self.shifts, self.sigma2)
        return (
            likelihood,
            vector,
            *observed_information(likelihood.logliks, vector, self.problem.nobs),
        )
