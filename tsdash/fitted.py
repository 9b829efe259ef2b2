"""The verbs that every fitted model answers."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Real
from typing import ClassVar

import numpy as np
import pandas as pd
from scipy import special

from tsdash import limits
from tsdash.data.calendar import future_index
from tsdash.diagnose.checks import ResidualChecks
from tsdash.doubts import NOT_CONVERGED, TOO_LITTLE_DATA, Doubt
from tsdash.equation import Equation
from tsdash.errors import InputError, one_of, quoted, whole_number
from tsdash.numerics.compiler import Floats
from tsdash.sample import Constant, Sample
from tsdash.select import criteria
from tsdash.spec import Spec

STANDARD_ERRORS = {"hessian": "Hessian", "opg": "outer product", "sandwich": "sandwich"}


@dataclass(frozen=True)
class Prediction:
    """Normal forecasts of `Sample.levels`, and any further columns for the forecast table."""

    centre: Floats
    spread: Floats
    columns: dict[str, Floats] = field(default_factory=dict)


@dataclass(frozen=True, eq=False, repr=False)
class Fit(ABC):
    """A fitted model, from `tsdash.fit`. Numbers are in the units of the transformed series."""

    sample: Sample
    spec: Spec
    constant: Constant
    loglik: float
    nobs: int
    nparams: int
    converged: bool

    standard_error_kinds: ClassVar[tuple[str, ...]] = ("hessian",)
    _values_per_parameter: ClassVar[int] = 3  # fewer than this, and the fit is doubtful

    @property
    def model(self) -> str:
        """The model text."""
        return str(self.spec)

    @property
    @abstractmethod
    def params(self) -> pd.Series:
        """The estimates, by name."""

    @property
    @abstractmethod
    def sigma2(self) -> float:
        """The variance of the shocks."""

    @property
    @abstractmethod
    def residuals(self) -> pd.Series:
        """One-step prediction errors; NaN at gaps. The first d + sD do not exist."""

    @property
    @abstractmethod
    def volatility(self) -> pd.Series:
        """The standard deviation of each shock, given the past."""

    @property
    def stderr(self) -> pd.Series:
        """Standard errors from the Hessian; NaN where it gives none."""
        return self.standard_errors()

    def standard_errors(self, kind: str = "hessian") -> pd.Series:
        """`kind` is "hessian"; GARCH also has "opg" (outer product) and "sandwich"."""
        variances = self._variances(one_of("stderr", kind, self.standard_error_kinds))
        return pd.Series(np.sqrt(variances), self.params.index, name="stderr")

    def coefficients(self, stderr: str = "hessian") -> pd.DataFrame:
        """estimate, stderr, t, and its two-sided pvalue under the normal law."""
        errors = self.standard_errors(stderr)
        t = self.params / errors
        columns = {"estimate": self.params, "stderr": errors, "t": t}
        return pd.DataFrame(columns | {"pvalue": 2 * special.ndtr(-t.abs())})

    @property
    def aic(self) -> float:
        return criteria.aic(self.loglik, self.nparams)

    @property
    def aicc(self) -> float:
        return criteria.aicc(self.loglik, self.nparams, self.nobs)

    @property
    def bic(self) -> float:
        return criteria.bic(self.loglik, self.nparams, self.nobs)

    @property
    def flags(self) -> list[str]:
        """Reasons for doubt, each as "kind: reason"; empty for a sound fit."""
        return [str(doubt) for doubt in self.doubts]

    @cached_property
    def doubts(self) -> tuple[Doubt, ...]:
        found = []
        if self.nobs < self._values_per_parameter * self.nparams:
            reason = f"{self.nobs} values are too few to trust {self.nparams} parameters"
            found.append(Doubt(TOO_LITTLE_DATA, reason))
        if not self.converged:
            found.append(Doubt(NOT_CONVERGED, "the search stopped short of a maximum"))
        return (*found, *self._own_doubts())

    def forecast(self, horizon: int = 12, levels: Iterable[float] = (80, 95)) -> pd.DataFrame:
        """mean, median, lower_L and upper_L for each level L in percent, in the original units.

        The limits are normal quantiles carried back through the transform. They take the
        estimates as known.
        """
        horizon = whole_number("horizon", horizon, 1, limits.MAX_HORIZON)
        transform, reference = self.sample.transform, self.sample.reference
        prediction = self._predict(horizon)
        centre, spread = prediction.centre, prediction.spread
        columns = {
            "mean": transform.mean(centre, spread, reference),
            "median": transform.invert(centre, reference),
        }
        for level in _percentages(levels):
            half_width = special.ndtri(0.5 + level / 200) * spread
            columns[f"lower_{level:g}"] = transform.invert(centre - half_width, reference)
            columns[f"upper_{level:g}"] = transform.invert(centre + half_width, reference)
        index = future_index(self.sample.series.index, horizon)
        return pd.DataFrame(columns | prediction.columns, index)

    def diagnose(self, lags: int | None = None) -> pd.DataFrame:
        """statistic, df and pvalue of ljung_box, mcleod_li and jarque_bera on the residuals.

        `lags` defaults to 20, or two seasons if that is more, and to at most half of the series.
        """
        return self.checks(lags).table()

    def checks(self, lags: int | None = None) -> ResidualChecks:
        standardized = (self.residuals / self.volatility).to_numpy()
        return ResidualChecks.of(standardized, self.spec, lags)

    @abstractmethod
    def equation(self) -> Equation:
        """The fitted model, written out."""

    def inverse_roots(self) -> dict[str, np.ndarray]:
        """The inverse roots of each lag polynomial, by its name."""
        return {}

    @abstractmethod
    def _variances(self, kind: str) -> Floats:
        """The sampling variance of each of `params`."""

    @abstractmethod
    def _own_doubts(self) -> list[Doubt]: ...

    @abstractmethod
    def _predict(self, horizon: int) -> Prediction: ...

    def __repr__(self) -> str:
        return f"<{self.model} on {self.nobs} observations: loglik {self.loglik:.3f}>"


def _percentages(levels: Iterable[float] | float) -> list[float]:
    given = list(levels) if isinstance(levels, Iterable) else [levels]
    for level in given:
        if not isinstance(level, Real) or not 1 <= float(level) < 100:
            raise InputError(
                f"A level cannot be {quoted(level)}: give it in percent, like 80 or 95.", "levels"
            )
    return [float(level) for level in given]
