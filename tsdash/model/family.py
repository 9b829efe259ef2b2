"""What a model family supplies. `tsdash.fitting` has the table of them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar, Generic, NamedTuple, Protocol, TypeVar

import pandas as pd

from tsdash.base.errors import InputError
from tsdash.model.backtest import Rivals
from tsdash.model.checks import ResidualChecks
from tsdash.model.fit import Fit
from tsdash.model.method import ML, Method
from tsdash.model.noise import Noise
from tsdash.model.repair import Repair
from tsdash.model.sample import Constant, Sample
from tsdash.model.spec import Spec
from tsdash.numerics.jobs import Progress
from tsdash.stats.differencing import Differencing

FamilySpec = TypeVar("FamilySpec", bound=Spec)
Position = tuple[Any, Any]  # a cell of a grid: two orders, or two names


class Estimator(Protocol):
    """Fits a family's models to one sample. It may keep what it has solved, for the next model."""

    def check(self, spec: Any, method: Method) -> None:
        """Raise `InputError`, before any work is done, if `fit` is sure to refuse the model."""

    def fit(self, spec: Any, method: Method, progress: Progress) -> Fit:
        """Estimate the model. Long work calls `progress`, which may interrupt it by raising."""


class GridRequest(NamedTuple):
    """The keywords of `tsdash.grid` that say which models to compare."""

    differencing: Differencing
    p: int
    q: int
    P: int
    Q: int
    max_p: int
    max_q: int
    max_P: int
    max_Q: int
    errors: str


class GridModels(NamedTuple):
    """The models of a grid, by their position in it."""

    specs: Mapping[Position, Spec]
    axes: Sequence[str]  # the names of the two things that vary


class Family(ABC, Generic[FamilySpec]):
    """A family of models. Subclass `SeriesFamily` or `SystemFamily`, and not this directly."""

    spec_type: type[FamilySpec]

    @abstractmethod
    def parse(self, text: str, period: int) -> Spec | None:
        """The model that `text` names, or None if the text is not this family's.

        Case and spaces are free, and `period` serves where the text gives none.
        """

    def warm_up(self, fit: Callable[..., Any]) -> None:
        """Run each compiled kernel once. `fit(model, **keywords)` fits a model to random values."""


class SeriesFamily(Family[FamilySpec]):
    """A family of univariate models. Only `parse`, `estimator` and a `Spec` are required."""

    forms: ClassVar[Mapping[str, str]] = {}  # such as {"ARMA": "pq"}, to correct a misspelt name
    methods: tuple[Method, ...] = (ML,)  # the first is the default
    # By the `family` of `tsdash.grid`.
    grids: ClassVar[Mapping[str, Callable[[GridRequest], GridModels]]] = {}

    @abstractmethod
    def estimator(self, sample: Sample, constant: Constant) -> Estimator:
        """An estimator of this family's models on one sample."""

    def methods_for(self, spec: FamilySpec) -> Sequence[Method]:
        """The estimation methods that can fit this model."""
        return self.methods

    def title(self, spec: FamilySpec) -> str:
        """The model's name at the start of an error message."""
        return str(spec)

    def simulate(
        self, spec: FamilySpec, params: Any, n: int, seed: int, sigma2: float, errors: str | None
    ) -> pd.Series:
        """Simulate n values, indexed 1 to n, from the model with known `params`."""
        raise InputError(f"{spec} cannot be simulated: choose another model.", "model")

    def noise_type(self, spec: FamilySpec) -> type[Noise]:
        """The shocks with which `tsdash.Process` drives the model's ARIMA mean."""
        raise InputError(f"{spec} has no ARIMA form: use tsdash.simulate.", "model")

    def repair(self, fit: Any, checks: ResidualChecks, fault: str) -> Repair | None:
        """A change to try when the residuals show a fault named in `model.checks`, or None."""
        return None

    def r_code(self, fit: Any, horizon: int, lags: int) -> list[str]:
        """Lines of R that fit the model to z, whose differences are w, and end in a list.

        `horizon` is 0 where there can be no forecast.
        """
        return [f"# Base R does not fit {fit.model}.", "list(w = w)"]


class SystemFit:
    """A fitted model of several series."""


class SystemFamily(Family[FamilySpec]):
    """A family of multivariate models, which take a DataFrame and have their own page."""

    @abstractmethod
    def fit(
        self, data: Any, spec: FamilySpec, method: str, rivals: Rivals, **options: Any
    ) -> SystemFit:
        """Fit the model to the columns of `data`.

        `options` are the keywords of `tsdash.fit`. A backtest compares the fit with `rivals`.
        """


def run_kernels(fit: Fit) -> None:
    """Call each method of a fit that uses a compiled kernel, so that all are compiled."""
    fit.coefficients()
    fit.forecast(1)
    fit.correlations(1)
    next(fit.forecasting(1, (), None, "bootstrap", 0))
