"""The orders of a seasonal ARIMA model, and their text."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Self

from tsdash.base import limits
from tsdash.base.errors import InputError, whole_number
from tsdash.model.spec import Spec

# The four lag polynomials: the name of each one's order, and of its coefficients.
PARTS = {"p": "ar", "q": "ma", "P": "sar", "Q": "sma"}
HIGHEST_ORDERS = dict.fromkeys("pq", limits.MAX_ORDER) | dict.fromkeys(
    "PQ", limits.MAX_SEASONAL_ORDER
)


@dataclass(frozen=True)
class ArimaSpec(Spec):
    """ARIMA(p,d,q)(P,D,Q)[period] with a constant variance. Models of the variance extend it."""

    p: int = 0
    q: int = 0
    P: int = 0
    Q: int = 0
    zeros: frozenset[str] = field(default=frozenset(), kw_only=True)  # fixed, such as "ar2"

    has_nested_tests: ClassVar[bool] = True

    def __post_init__(self) -> None:
        for name, highest in HIGHEST_ORDERS.items():
            whole_number(name, getattr(self, name), 0, highest)
        if (self.P or self.Q) and self.differencing.period < 2:
            raise InputError(
                "Seasonal terms need a period: set it to 2 or more (12 for months).", "period"
            )

    @property
    def orders(self) -> tuple[int, int, int, int]:
        return int(self.p), int(self.q), int(self.P), int(self.Q)

    @property
    def size(self) -> int:
        return sum(self.orders) + self.variance_terms

    @property
    def mean_terms(self) -> int:
        return sum(self.counts)

    @property
    def is_autoregression(self) -> bool:
        return not (self.q or self.Q or self.forecasts_variance)

    @property
    def mean(self) -> "ArimaSpec":
        """The model of the mean alone."""
        return ArimaSpec(*self.orders, differencing=self.differencing, zeros=self.zeros)

    @property
    def counts(self) -> tuple[int, ...]:
        """The number of estimated coefficients in each of the four polynomials."""
        return tuple(len(self.lags(order)) for order in PARTS) if self.zeros else self.orders

    @property
    def names(self) -> list[str]:
        """The names of the estimated coefficients, such as ["ar1", "ma1"]."""
        return [f"{name}{lag}" for order, name in PARTS.items() for lag in self.lags(order)]

    def lags(self, order: str) -> list[int]:
        """The lags with an estimated coefficient in the polynomial "p", "q", "P" or "Q"."""
        every = range(1, getattr(self, order) + 1)
        return [lag for lag in every if f"{PARTS[order]}{lag}" not in self.zeros]

    def with_lags(self, order: str, lags: Iterable[int]) -> Self:
        """The model with just these lags estimated in the polynomial "p", "q", "P" or "Q"."""
        lags, name = set(lags), PARTS[order]
        plain = replace(self, **{order: max(lags, default=0)})  # type: ignore[arg-type]
        zeros = {zero for zero in self.zeros if zero.rstrip("0123456789") != name}
        zeros |= {f"{name}{lag}" for lag in range(1, getattr(plain, order)) if lag not in lags}
        return replace(plain, zeros=frozenset(zeros))

    def with_one_more(self, order: str) -> Self:
        """The model with the order "p", "q", "P" or "Q" raised by one."""
        return self.with_lags(order, [*self.lags(order), getattr(self, order) + 1])

    def without(self, name: str) -> Self:
        """The model with the named coefficient fixed at zero."""
        order = next(key for key, prefix in PARTS.items() if name.rstrip("0123456789") == prefix)
        return self.with_lags(order, set(self.lags(order)) - {int(name[len(PARTS[order]) :])})

    @property
    def is_seasonal(self) -> bool:
        return bool(self.P or self.Q or self.differencing.D)

    @property
    def options(self) -> dict[str, object]:
        return {order: getattr(self, order) for order in PARTS}

    def with_option(self, name: str, value: Any) -> Spec:
        """The model with another order p, q, P or Q. Lower lags fixed at zero stay so."""
        kept = [lag for lag in self.lags(name) if lag < value]
        added = range(min(getattr(self, name) + 1, max(value, 1)), value + 1)
        return self.with_lags(name, [*kept, *added])

    def larger_models(self) -> list[Spec]:
        """The models with one more term; an AR and an MA term added together could cancel."""
        has_season = 1 < self.differencing.period <= limits.LONG_PERIOD
        orders = ("pqPQ" if has_season else "pq") if self.has_nested_tests else ""
        return [self.with_one_more(x) for x in orders if getattr(self, x) < HIGHEST_ORDERS[x]]

    def smaller_models(self) -> dict[str, Spec]:
        return {name: self.without(name) for name in self.names if self.has_nested_tests}

    def __str__(self) -> str:
        return self._mean_text()

    def text_with(self, variance: object) -> str:
        """The text of this mean followed by a model of the variance; white noise is left out."""
        if self.differencing.count or any(self.orders):
            return f"{replace(self, zeros=frozenset())._mean_text()}-{variance}"
        return str(variance)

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


def mean_of(spec: Spec) -> ArimaSpec:
    """The ARIMA mean of a model; for a model that has none, white noise at its differencing."""
    return spec.mean if isinstance(spec, ArimaSpec) else ArimaSpec(differencing=spec.differencing)


def as_arima(spec: Spec) -> ArimaSpec:
    """Return `spec` as an `ArimaSpec`; raise `InputError` if it has no ARIMA mean."""
    if not isinstance(spec, ArimaSpec):
        raise InputError(f"{spec} has no ARIMA form: use an ARIMA or GARCH-type model.", "model")
    return spec
