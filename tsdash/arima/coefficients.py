"""The four polynomials of a seasonal ARMA model."""

from typing import NamedTuple

import numpy as np

from tsdash.arima.likelihood import Orders
from tsdash.arima.polynomials import from_angles, multiply
from tsdash.numerics.compiler import Floats


class Coefficients(NamedTuple):
    """Each in the form of `polynomials`, so `ma` and `sma` hold minus the reported values."""

    ar: Floats
    ma: Floats
    sar: Floats
    sma: Floats

    @classmethod
    def split(cls, values: Floats, orders: Orders) -> "Coefficients":
        return cls(*np.split(values, np.cumsum(orders))[:4])

    @classmethod
    def at(cls, angles: Floats, orders: Orders) -> "Coefficients":
        return cls(*map(from_angles, cls.split(angles, orders)))

    def multiplied_out(self, period: int) -> tuple[Floats, Floats]:
        return multiply(self.ar, self.sar, period), multiply(self.ma, self.sma, period)

    def names(self) -> list[str]:
        return [f"{name}{j + 1}" for name, part in self._asdict().items() for j in range(len(part))]

    def reported(self) -> Floats:
        """With R's sign: theta(B) = 1 + theta_1 B + ..."""
        return np.concatenate([self.ar, -self.ma, self.sar, -self.sma])
