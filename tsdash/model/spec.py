"""The base class of model specifications: what to fit, and what the fit will offer."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any, ClassVar

from tsdash.base.errors import InputError
from tsdash.stats.differencing import Differencing


@dataclass(frozen=True)
class Spec(ABC):
    """An immutable model specification. Each family has a subclass.

    Code outside the family asks for its capabilities, and never for its type.
    """

    differencing: Differencing = field(default_factory=Differencing, kw_only=True)

    # Whether `loglik` is that of the differenced series, so that criteria can rank the model.
    has_likelihood: ClassVar[bool] = True
    takes_regressors: ClassVar[bool] = True  # and a trend, dummies and Fourier terms
    takes_differences: ClassVar[bool] = True
    hides_period: ClassVar[bool] = False  # its fit depends on a period that its text lacks
    forecasts_variance: ClassVar[bool] = False
    has_news_impact: ClassVar[bool] = False  # the next variance is a function of the last shock
    has_nested_tests: ClassVar[bool] = False  # likelihood-ratio and score tests

    @abstractmethod
    def __str__(self) -> str:
        """The model text."""

    @property
    def mean_terms(self) -> int:
        """How many ARMA coefficients it has; Ljung-Box loses a degree of freedom for each."""
        return 0

    @property
    def variance_terms(self) -> int:
        """How many variance lags it has; McLeod-Li loses a degree of freedom for each."""
        return 0

    @property
    def size(self) -> int:
        """The sum of its orders. A grid is fitted from the smallest model up."""
        return self.mean_terms + self.variance_terms

    @property
    def is_autoregression(self) -> bool:
        """Whether it is a pure AR with a constant variance, for which FPE is defined."""
        return False

    @property
    def options(self) -> dict[str, object]:
        """The parts of the model that the page's controls can change, such as {"p": 2}."""
        return {}

    def with_option(self, name: str, value: Any) -> "Spec":
        """The model with one of its orders changed."""
        raise InputError(f"{self} has no order {name}: type another model.", "model")

    def larger_models(self) -> list["Spec"]:
        """The models with one term more, against which it can be tested."""
        return []

    def smaller_models(self) -> dict[str, "Spec"]:
        """The models with one coefficient fixed at zero, by that coefficient's name."""
        return {}
