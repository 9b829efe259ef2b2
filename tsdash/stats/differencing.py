"""Regular and seasonal differences."""

from dataclasses import dataclass

import numpy as np

from tsdash.base import limits
from tsdash.base.errors import InputError, whole_number
from tsdash.numerics.compiler import Floats


@dataclass(frozen=True)
class Differencing:
    """The operator (1 - B)^d (1 - B^period)^D. A period of 1 means that there is no season."""

    d: int = 0
    D: int = 0
    period: int = 1

    def __post_init__(self) -> None:
        whole_number("d", self.d, 0, limits.MAX_DIFFERENCES)
        whole_number("D", self.D, 0, limits.MAX_DIFFERENCES)
        whole_number("period", self.period, 1, limits.MAX_PERIOD)
        if self.D and self.period < 2:
            raise InputError(
                "A seasonal difference needs a period: set it to 2 or more (12 for months).",
                "period",
            )

    @property
    def count(self) -> int:
        """The total number of differences, d + D."""
        return self.d + self.D

    @property
    def lost(self) -> int:
        """How many observations the differences use up: d + period D."""
        return self.d + self.period * self.D

    @property
    def lags(self) -> list[int]:
        return [1] * self.d + [self.period] * self.D

    def apply(self, values: Floats) -> Floats:
        for lag in self.lags:
            values = values[lag:] - values[:-lag]
        return values

    def polynomial(self) -> Floats:
        """The coefficients c of the operator, multiplied out as 1 - c_1 B - c_2 B^2 - ..."""
        product: Floats = np.ones(1)
        for lag in self.lags:
            product = np.append(product, np.zeros(lag)) - np.append(np.zeros(lag), product)
        return 0.0 - product[1:]
