"""An estimate that minimises one of the likelihood's criteria."""

from dataclasses import dataclass

import numpy as np

from tsdash.arima.coefficients import Coefficients
from tsdash.arima.design import Design
from tsdash.arima.likelihood import Problem, square_sums
from tsdash.arima.surface import Surface
from tsdash.base.caching import cached_property
from tsdash.numerics.compiler import Floats
from tsdash.numerics.covariance import LIKELIHOOD_KINDS, covariance_of
from tsdash.numerics.curvature import information, jacobian
from tsdash.numerics.minimise import lowest_minimum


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
    def _products(self) -> Floats:
        return square_sums(self.problem, *self.coefficients.multiplied_out(self.problem.period))[0]

    @cached_property
    def shifts(self) -> Floats:
        """The generalised least-squares corrections to the OLS regression coefficients."""
        return np.linalg.solve(self._products[1:, 1:], self._products[0, 1:]).astype(float)

    @property
    def sigma2(self) -> float:
        return float(self._products[0] @ np.append(1.0, -self.shifts) / self.problem.nobs)

    def again(self, design: Design) -> "Optimum":
        problem = self.problem._replace(columns=design.white_noise.columns)
        # The slope on the boundary is zero, so a search that starts right there never leaves.
        start = Coefficients(
            *(part * 0.97 ** np.arange(1, len(part) + 1) for part in self.coefficients)
        )
        return Optimum(
            problem, lowest_minimum(problem, [], [start.point(problem)], problem.nobs).point
        )

    def covariance(self, kind: str) -> Floats:
        surface, vector, matrix, steps = self._curvature
        with np.errstate(invalid="ignore"):
            found = covariance_of(
                kind, matrix, lambda: jacobian(surface.contributions, vector, steps)
            )
        slopes = jacobian(surface.reported, vector, steps)
        return slopes @ found @ slopes.T if len(slopes) else np.zeros((0, 0))

    @cached_property
    def _curvature(self) -> tuple[Surface, Floats, Floats, Floats]:
        surface = Surface(self.problem)
        vector = surface.vector(self.point, self.coefficients, self.shifts, self.sigma2)
        return surface, vector, *information(surface.logliks, vector, self.problem.nobs)
