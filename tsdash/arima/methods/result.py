"""What every estimator of an ARIMA model gives."""

from dataclasses import dataclass
from typing import Protocol

from tsdash.arima.coefficients import Coefficients
from tsdash.arima.design import Design
from tsdash.numerics.compiler import Floats


class Estimate(Protocol):
    """The estimates of an ARIMA model by any method, in the design's standardised units."""

    @property
    def coefficients(self) -> Coefficients: ...

    @property
    def shifts(self) -> Floats:
        """Corrections to the OLS regression coefficients; empty unless the design is joint."""

    @property
    def sigma2(self) -> float: ...

    @property
    def kinds(self) -> tuple[str, ...]:
        """The kinds of covariance on offer; the first is the default."""

    def covariance(self, kind: str) -> Floats:
        """The covariance of the free coefficients, with R's signs, followed by the shifts."""

    def refit(self, design: Design) -> "Estimate":
        """Apply the same estimator to a bootstrap series."""


@dataclass(frozen=True, eq=False)
class Held:
    """An estimate that is carried over to a longer series, in that design's units."""

    original: Estimate
    shifts: Floats
    sigma2: float

    @property
    def coefficients(self) -> Coefficients:
        return self.original.coefficients

    @property
    def kinds(self) -> tuple[str, ...]:
        return self.original.kinds

    def covariance(self, kind: str) -> Floats:
        return self.original.covariance(kind)

    def refit(self, design: Design) -> Estimate:
        return self.original.refit(design)
