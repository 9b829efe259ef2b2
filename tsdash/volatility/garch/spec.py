"""The orders and options of a GARCH-type model, and their text."""

from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

from tsdash.arima.spec import mean_of
from tsdash.base import limits
from tsdash.base.errors import InputError, one_of, whole_number
from tsdash.model.spec import Spec
from tsdash.stats.distributions import ERRORS
from tsdash.volatility.spec import VolatilitySpec

IN_MEAN = {"none": "", "variance": "-M", "sd": "-MSD"}  # what enters the mean, and its text


class Kind(NamedTuple):
    """A variance equation, and the constraints on its coefficients."""

    equation: str  # its file in `variances/`
    has_gammas: bool = False
    is_log: bool = False  # it is an equation for ln h, so no coefficient is bounded
    is_integrated: bool = False  # the alphas and betas sum to 1
    contains: str = ""  # the kind that one restriction leads to

    @property
    def least_q(self) -> int:
        """The fewest lagged variances that the equation can have."""
        return int(self.is_integrated)


KINDS = {
    "garch": Kind("garch", contains="igarch"),
    "igarch": Kind("garch", is_integrated=True),
    "gjr": Kind("garch", has_gammas=True, contains="garch"),
    "egarch": Kind("egarch", has_gammas=True, is_log=True),
}


@dataclass(frozen=True)
class Garch:
    """A variance equation with p lagged shocks and q lagged variances, and its errors."""

    p: int
    q: int = 0
    kind: str = "garch"
    errors: str = "normal"
    in_mean: str = "none"

    def __post_init__(self) -> None:
        for name, choices in (("kind", KINDS), ("errors", ERRORS), ("in_mean", IN_MEAN)):
            object.__setattr__(self, name, one_of(name, getattr(self, name), tuple(choices)))
        whole_number("The ARCH order", self.p, 1, limits.MAX_GARCH_ORDER)
        least = KINDS[self.kind].least_q
        whole_number(f"The {self.kind.upper()} order", self.q, least, limits.MAX_GARCH_ORDER)

    def __str__(self) -> str:
        text = f"{self.kind.upper()}({self.p},{self.q})"
        if self.kind == "garch" and not self.q:
            text = f"ARCH({self.p})"
        return text + IN_MEAN[self.in_mean] + f" {self.errors}" * (self.errors != "normal")


@dataclass(frozen=True)
class GarchSpec(VolatilitySpec):
    """An ARIMA mean with a GARCH-type variance."""

    garch: Garch = field(default=Garch(1, 1), kw_only=True)

    takes_regressors: ClassVar[bool] = True
    has_news_impact: ClassVar[bool] = True

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.zeros:
            raise InputError(
                f"Beside {self.garch} no coefficient can be fixed at zero: use plain orders.",
                "model",
            )

    @property
    def variance_terms(self) -> int:
        return self.garch.p + self.garch.q

    @property
    def options(self) -> dict[str, object]:
        own = {name: getattr(self.garch, part) for name, part in OPTIONS.items()}
        return super().options | own

    def __str__(self) -> str:
        return self.text_with(self.garch)


# The fields of `Garch`, by the names of the controls that change them.
OPTIONS = {
    "variance": "kind",
    "shocks": "p",
    "variances": "q",
    "errors": "errors",
    "in_mean": "in_mean",
}


def garch_of(spec: Spec | None) -> Garch:
    """The variance equation of a GARCH-type model; GARCH(1,1) for any other model."""
    return spec.garch if isinstance(spec, GarchSpec) else Garch(1, 1)


def with_garch(spec: Spec, garch: Garch) -> GarchSpec:
    """The mean of `spec` with this variance. Coefficients that were fixed at zero are freed."""
    return GarchSpec(*mean_of(spec).orders, differencing=spec.differencing, garch=garch)
