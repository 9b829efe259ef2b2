"""Model specifications: inert values that say what to fit, and their text."""

from dataclasses import dataclass, field

import numpy as np

from tsdash import limits
from tsdash.errors import InputError, whole_number
from tsdash.numerics.compiler import Floats


@dataclass(frozen=True)
class Differencing:
    """(1 - B)^d (1 - B^period)^D. The period also serves seasonal terms; 1 means no season."""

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
        return self.d + self.D

    @property
    def lost(self) -> int:
        """How many observations it uses up."""
        return self.d + self.period * self.D

    @property
    def lags(self) -> list[int]:
        return [1] * self.d + [self.period] * self.D

    def apply(self, values: Floats) -> Floats:
        for lag in self.lags:
            values = values[lag:] - values[:-lag]
        return values

    def polynomial(self) -> Floats:
        """c, where the product is 1 - c_1 B - c_2 B^2 - ..."""
        product: Floats = np.ones(1)
        for lag in self.lags:
            product = np.append(product, np.zeros(lag)) - np.append(np.zeros(lag), product)
        return 0.0 - product[1:]


@dataclass(frozen=True)
class Garch:
    """p lagged squared shocks and q lagged variances."""

    p: int
    q: int = 0

    def __post_init__(self) -> None:
        whole_number("The ARCH order", self.p, 1, limits.MAX_GARCH_ORDER)
        whole_number("The GARCH order", self.q, 0, limits.MAX_GARCH_ORDER)

    def __str__(self) -> str:
        return f"GARCH({self.p},{self.q})" if self.q else f"ARCH({self.p})"


@dataclass(frozen=True)
class Spec:
    """An ARIMA mean, and a variance that is constant or GARCH. `str` gives its model text."""

    p: int = 0
    q: int = 0
    P: int = 0
    Q: int = 0
    differencing: Differencing = field(default_factory=Differencing)
    variance: Garch | None = None

    def __post_init__(self) -> None:
        for name in "pqPQ":
            highest = limits.MAX_ORDER if name.islower() else limits.MAX_SEASONAL_ORDER
            whole_number(name, getattr(self, name), 0, highest)
        if (self.P or self.Q) and self.differencing.period < 2:
            raise InputError(
                "Seasonal terms need a period: set it to 2 or more (12 for months).", "period"
            )
        if self.variance and any(self.orders):
            raise InputError(
                "A GARCH model takes a constant mean, without AR or MA terms: "
                f"fit {self.variance} on its own.",
                "model",
            )

    @property
    def orders(self) -> tuple[int, int, int, int]:
        return int(self.p), int(self.q), int(self.P), int(self.Q)

    @property
    def is_seasonal(self) -> bool:
        return bool(self.P or self.Q or self.differencing.D)

    def __str__(self) -> str:
        if not self.variance:
            return self._mean_text()
        if self.differencing.count:
            return f"{self._mean_text()}-{self.variance}"
        return str(self.variance)

    def _mean_text(self) -> str:
        p, q, differencing = self.p, self.q, self.differencing
        arima = f"ARIMA({p},{differencing.d},{q})"
        if self.is_seasonal:
            return f"{arima}({self.P},{differencing.D},{self.Q})[{differencing.period}]"
        if differencing.d:
            return arima
        if bool(p) == bool(q):
            return f"ARMA({p},{q})"
        return f"AR({p})" if p else f"MA({q})"
