"""The four polynomials of a seasonal ARMA model."""

from typing import NamedTuple

import numpy as np

from tsdash.arima.likelihood import MA_REACH, Orders, Problem, polynomial_at
from tsdash.arima.polynomials import inverse_roots, multiply, to_angles
from tsdash.numerics.compiler import Floats


class Coefficients(NamedTuple):
    """The AR, MA, seasonal AR and seasonal MA coefficients.

    Each array c stands for 1 - c_1 B - ..., so `ma` and `sma` hold minus the reported values.
    """

    ar: Floats
    ma: Floats
    sar: Floats
    sma: Floats

    @classmethod
    def split(cls, values: Floats, orders: Orders) -> "Coefficients":
        """Cut a flat vector of coefficients into the four polynomials."""
        p, q, P, Q = orders
        return cls(
            values[:p], values[p : p + q], values[p + q : p + q + P], values[p + q + P :][:Q]
        )

    @classmethod
    def at(cls, point: Floats, problem: Problem) -> "Coefficients":
        """The coefficients at a point in the optimiser's coordinates."""
        parts, first = [], 0
        reaches = (1.0, 2 * MA_REACH) * 2  # what a search found is not judged a second time
        for fixed, reach in zip(cls.split(problem.fixed, problem.orders), reaches, strict=True):
            part, first = (
                polynomial_at(point, first, fixed, reach) if fixed.size else (fixed, first)
            )
            parts.append(part)
        return cls(*parts)

    def point(self, problem: Problem) -> Floats:
        """The optimiser's coordinates of these coefficients, padded with zeros to the problem's."""
        pieces = []
        for part, fixed in zip(self, self.split(problem.fixed, problem.orders), strict=True):
            padded, free = np.append(part, np.zeros(len(fixed) - len(part))), np.isnan(fixed)
            pieces.append(to_angles(padded) if free.all() else padded[free])
        return np.concatenate(pieces)

    def multiplied_out(self, period: int) -> tuple[Floats, Floats]:
        """The full AR and MA polynomials: each regular one times its seasonal one."""
        return multiply(self.ar, self.sar, period), multiply(self.ma, self.sma, period)

    def inverse_roots(self, period: int) -> dict[str, np.ndarray]:
        return {
            "AR": np.append(inverse_roots(self.ar), inverse_roots(self.sar, period)),
            "MA": np.append(inverse_roots(self.ma), inverse_roots(self.sma, period)),
        }

    def reported(self) -> Floats:
        """All coefficients in one vector, with R's sign: theta(B) = 1 + theta_1 B + ..."""
        return np.concatenate([self.ar, -self.ma, self.sar, -self.sma])


def signs(orders: Orders) -> Floats:
    """The factor, 1 or -1, that turns each coefficient into its reported value, and back."""
    return np.repeat([1.0, -1.0, 1.0, -1.0], orders)
