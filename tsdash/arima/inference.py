"""The unconcentrated ARMA log-likelihood, for standard errors and the score test."""

import math

import numpy as np

from tsdash.arima.coefficients import Coefficients
from tsdash.arima.likelihood import EXACT, Problem, cross_products, prediction_errors
from tsdash.arima.polynomials import from_angles
from tsdash.numerics.compiler import Floats
from tsdash.numerics.finite_differences import jacobian


class FullLikelihood:
    """The log-likelihood in a vector of the free coefficients, the shifts and ln sigma^2.

    MA coefficients stand as they are, since the likelihood is smooth across the unit circle. A
    full AR polynomial stands as its angles, so that no step leaves the stationary region.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem, self._free = problem, np.isnan(problem.fixed)
        self._count = int(self._free.sum())
        free = Coefficients.split(self._free, problem.orders)
        self._by_angle = (bool(free.ar.all()), False, bool(free.sar.all()), False)
        self._sums: dict[bytes, tuple[Floats, float]] = {}

    def vector(
        self, point: Floats, coefficients: Coefficients, shifts: Floats, sigma2: float
    ) -> Floats:
        """Pack the estimates into one parameter vector."""
        is_angle = np.repeat(self._by_angle, self._problem.orders)[self._free]
        head = np.where(is_angle, point, np.concatenate(coefficients)[self._free])
        return np.concatenate([head, shifts, [math.log(sigma2)]])

    def reported(self, vector: Floats) -> Floats:
        """The free coefficients, with R's signs, and the shifts that a parameter vector holds."""
        return np.append(
            self._coefficients(vector).reported()[self._free], vector[self._count : -1]
        )

    def logliks(self, vectors: Floats) -> Floats:
        """ln L = -(n ln sigma^2 + S / sigma^2 + ln det G) / 2 + constant, at each row."""
        values = np.empty(len(vectors))
        for row, vector in enumerate(vectors):
            key = vector[: self._count].tobytes()
            if key not in self._sums:
                self._sums[key] = cross_products(self._problem, *self._polynomials(vector))
            products, log_determinant = self._sums[key]
            weights = np.append(1.0, -vector[self._count : -1])
            squares = weights @ products @ weights * math.exp(-vector[-1])
            values[row] = -(self._problem.nobs * vector[-1] + squares + log_determinant) / 2
        return values

    def contributions(self, vector: Floats) -> Floats:
        """Each observation's term of `logliks`."""
        errors, log_variances = self._errors(vector)
        logs = log_variances if self._problem.criterion == EXACT else vector[-1]
        return -(logs + errors**2 * np.exp(-log_variances)) / 2

    def score_statistic(self, vector: Floats) -> float:
        """The score statistic s' I^- s, with Harvey's (1989) form of the information I.

        For errors v of variance f, I = sum_t (dv dv' / f + dlnf dlnf' / 2), so the statistic is the
        explained sum of squares in one regression.
        """
        errors, log_variances = self._errors(vector)
        sd = np.exp(log_variances / 2)
        target = np.append(errors / sd, ((errors / sd) ** 2 - 1) / math.sqrt(2))
        weights = np.append(-1 / sd, np.full(len(sd), math.sqrt(0.5)))
        steps = np.full(len(vector), 1e-6)
        derivatives = jacobian(lambda x: self._errors(x).ravel(), vector, steps) * weights[:, None]
        if not np.isfinite(derivatives).all():
            return math.nan
        return float(target @ derivatives @ np.linalg.lstsq(derivatives, target, rcond=1e-7)[0])

    def _errors(self, vector: Floats) -> Floats:
        shifts = vector[self._count : -1]
        errors, variances = prediction_errors(self._problem, *self._polynomials(vector), shifts)
        return np.array([errors, np.log(variances) + vector[-1]])

    def _coefficients(self, vector: Floats) -> Coefficients:
        values = self._problem.fixed.copy()
        values[self._free] = vector[: self._count]
        parts = zip(Coefficients.split(values, self._problem.orders), self._by_angle, strict=True)
        return Coefficients(*(from_angles(part) if by_angle else part for part, by_angle in parts))

    def _polynomials(self, vector: Floats) -> tuple[Floats, Floats]:
        return self._coefficients(vector).multiplied_out(self._problem.period)
