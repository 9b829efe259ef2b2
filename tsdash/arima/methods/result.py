"""What every estimator of an ARIMA model gives."""

from typing import Protocol

from tsdash.arima.coefficients import Coefficients
from tsdash.arima.design import Design
from tsdash.numerics.compiler import Floats


class Estimate(Protocol):
    """All in the design's standardised units."""

    @property
    def coefficients(self) -> Coefficients: ...

    @property
    def shifts(self) -> Floats:
        """Of the regression terms from the first pass; empty unless the design is joint."""

    @property
    def sigma2(self) -> float: ...

    @property
    def kinds(self) -> tuple[str, ...]:
        """Of covariance; the first is the default."""

    def covariance(self, kind: str) -> Floats:
        """Of the free coefficients as they are reported, and then the shifts."""

    def again(self, design: Design) -> "Estimate":
        """The same estimator on a series like this one."""
