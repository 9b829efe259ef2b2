"""Model specifications: inert values that say what to fit, and their text."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from tsdash import limits
from tsdash.errors import InputError, one_of, whole_number
from tsdash.numerics.compiler import Floats

# The four lag polynomials: the name of each one's order, and of its coefficients.
PARTS = {"p": "ar", "q": "ma", "P": "sar", "Q": "sma"}
HIGHEST_ORDERS = dict.fromkeys("pq", limits.MAX_ORDER) | dict.fromkeys(
    "PQ", limits.MAX_SEASONAL_ORDER
)
ERRORS = {"normal": "normal", "t": "Student's t", "ged": "GED", "skewt": "skewed t"}
IN_MEAN = {"none": "", "variance": "-M", "sd": "-MSD"}  # what enters the mean, and its text


class Family(NamedTuple):
    """A variance equation, and the constraints on its coefficients."""

    equation: str  # its file in `volatility/equations/`
    has_gammas: bool = False
    is_log: bool = False  # it is an equation for ln h, so no coefficient is bounded
    is_integrated: bool = False  # the alphas and betas sum to 1
    contains: str = ""  # the family that one restriction leads to

    @property
    def least_q(self) -> int:
        return int(self.is_integrated)


FAMILIES = {
    "garch": Family("garch", contains="igarch"),
    "igarch": Family("garch", is_integrated=True),
    "gjr": Family("garch", has_gammas=True, contains="garch"),
    "egarch": Family("egarch", has_gammas=True, is_log=True),
}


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
    """A variance equation with p lagged shocks and q lagged variances, and its errors' law."""

    p: int
    q: int = 0
    family: str = "garch"
    errors: str = "normal"
    in_mean: str = "none"

    def __post_init__(self) -> None:
        for name, choices in (("family", FAMILIES), ("errors", ERRORS), ("in_mean", IN_MEAN)):
            object.__setattr__(self, name, one_of(name, getattr(self, name), tuple(choices)))
        whole_number("The ARCH order", self.p, 1, limits.MAX_GARCH_ORDER)
        least = FAMILIES[self.family].least_q
        whole_number(f"The {self.family.upper()} order", self.q, least, limits.MAX_GARCH_ORDER)

    @property
    def lag_count(self) -> int:
        return self.p + self.q

    def __str__(self) -> str:
        text = f"{self.family.upper()}({self.p},{self.q})"
        if self.family == "garch" and not self.q:
            text = f"ARCH({self.p})"
        return text + IN_MEAN[self.in_mean] + f" {self.errors}" * (self.errors != "normal")


@dataclass(frozen=True)
class StochasticVolatility:
    """ln h_t is an AR(1) with shocks of its own."""

    family = "sv"
    lag_count = 2

    def __str__(self) -> str:
        return "SV"


@dataclass(frozen=True)
class Spec:
    """An ARIMA mean, and a variance that is constant or changes. `str` gives its model text."""

    p: int = 0
    q: int = 0
    P: int = 0
    Q: int = 0
    differencing: Differencing = field(default_factory=Differencing)
    variance: Garch | StochasticVolatility | None = None
    zeros: frozenset[str] = frozenset()  # coefficients fixed at zero, such as "ar2"

    def __post_init__(self) -> None:
        for name, highest in HIGHEST_ORDERS.items():
            whole_number(name, getattr(self, name), 0, highest)
        if (self.P or self.Q) and self.differencing.period < 2:
            raise InputError(
                "Seasonal terms need a period: set it to 2 or more (12 for months).", "period"
            )
        if isinstance(self.variance, StochasticVolatility) and any(self.orders):
            raise InputError("SV takes a constant mean: drop the AR and MA terms.", "model")
        if self.variance and self.zeros:
            raise InputError(
                f"Beside {self.variance} no coefficient can be fixed at zero: use plain orders.",
                "model",
            )

    @property
    def orders(self) -> tuple[int, int, int, int]:
        return int(self.p), int(self.q), int(self.P), int(self.Q)

    @property
    def size(self) -> int:
        """All its orders together."""
        return sum(self.orders) + self.garch.p + self.garch.q if self.variance else sum(self.orders)

    @property
    def counts(self) -> tuple[int, ...]:
        """Of the estimated coefficients in each polynomial."""
        return tuple(len(self.lags(order)) for order in PARTS) if self.zeros else self.orders

    @property
    def names(self) -> list[str]:
        """Of the coefficients that are estimated."""
        return [f"{name}{lag}" for order, name in PARTS.items() for lag in self.lags(order)]

    def lags(self, order: str) -> list[int]:
        """Those with an estimated coefficient, in the polynomial of order "p", "q", "P" or "Q"."""
        every = range(1, getattr(self, order) + 1)
        return [lag for lag in every if f"{PARTS[order]}{lag}" not in self.zeros]

    def with_lags(self, order: str, lags: Iterable[int]) -> "Spec":
        lags, name = set(lags), PARTS[order]
        plain = replace(self, **{order: max(lags, default=0)})  # type: ignore[arg-type]
        zeros = {zero for zero in self.zeros if zero.rstrip("0123456789") != name}
        zeros |= {f"{name}{lag}" for lag in range(1, getattr(plain, order)) if lag not in lags}
        return replace(plain, zeros=frozenset(zeros))

    @property
    def garch(self) -> Garch:
        """Its GARCH-type variance, or else the plainest, as something to vary."""
        return self.variance if isinstance(self.variance, Garch) else Garch(1, 1)

    def with_garch(self, garch: Garch) -> "Spec":
        """Beside it no coefficient can be fixed, so any that were are freed."""
        return replace(self, variance=garch, zeros=frozenset())

    def with_one_more(self, order: str) -> "Spec":
        return self.with_lags(order, [*self.lags(order), getattr(self, order) + 1])

    def without(self, name: str) -> "Spec":
        """With one of `names` fixed at zero."""
        order = next(key for key, prefix in PARTS.items() if name.rstrip("0123456789") == prefix)
        return self.with_lags(order, set(self.lags(order)) - {int(name[len(PARTS[order]) :])})

    @property
    def is_seasonal(self) -> bool:
        return bool(self.P or self.Q or self.differencing.D)

    def __str__(self) -> str:
        if not self.variance:
            return self._mean_text()
        if self.differencing.count or any(self.orders):
            return f"{self._mean_text()}-{self.variance}"
        return str(self.variance)

    def _mean_text(self) -> str:
        p, q, P, Q = map(self._order_text, PARTS)
        differencing = self.differencing
        arima = f"ARIMA({p},{differencing.d},{q})"
        if self.is_seasonal:
            return f"{arima}({P},{differencing.D},{Q})[{differencing.period}]"
        if differencing.d:
            return arima
        if bool(self.p) == bool(self.q):
            return f"ARMA({p},{q})"
        return f"AR({p})" if self.p else f"MA({q})"

    def _order_text(self, order: str) -> str:
        lags = self.lags(order)
        return (
            str(len(lags)) if len(lags) == getattr(self, order) else f"[{','.join(map(str, lags))}]"
        )
