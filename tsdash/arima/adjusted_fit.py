"""What ETS, Theta and the simple methods share: they smooth a series that is not differenced."""

import math
import re
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd
from scipy import linalg

from tsdash.arima.adjustment import Adjustment
from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError
from tsdash.model.equation import Equation, sum_of, symbol
from tsdash.model.fit import Fit
from tsdash.model.flags import TooLittleDataError
from tsdash.model.method import Method
from tsdash.model.prediction import Prediction
from tsdash.model.sample import Constant, Sample
from tsdash.model.spec import Spec
from tsdash.model.text import squeezed
from tsdash.numerics.compiler import Floats
from tsdash.stats.differencing import Differencing


@dataclass(frozen=True)
class UndifferencedSpec(Spec):
    """A method that follows the level itself, and is ranked against others by backtest alone."""

    has_likelihood: ClassVar[bool] = False
    takes_differences: ClassVar[bool] = False
    hides_period: ClassVar[bool] = True

    def __post_init__(self) -> None:
        if self.differencing.count:
            raise InputError(
                f"{self} follows the level itself and takes no differences: choose an ARIMA model "
                "to set d or D.",
                "D" if self.differencing.D else "d",
            )


def without_period(text: str, period: int) -> tuple[str, Differencing]:
    """A model's text in capitals without its optional [period], and the period that applies."""
    found = re.fullmatch(r"(.*?)(?:\[([0-9]{1,3})\])?", squeezed(text))
    assert found
    return found[1], Differencing(period=int(found[2] or period))


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class AdjustedFit(Fit):
    """A method fitted to `Adjustment.values`. Its forecasts get the regression terms back.

    A subclass supplies `_errors`, `_ahead` and `_recursion`, all from `own`.
    """

    adjustment: Adjustment
    own: dict[str, float]  # the method's parameters
    variance: float

    @property
    def params(self) -> pd.Series:
        own, terms = self.own, self.adjustment.coefficients
        return pd.Series([*own.values(), *terms], [*own, *terms.index], float, "estimate")

    @property
    def sigma2(self) -> float:
        return self.variance

    @property
    def residuals(self) -> pd.Series:
        return self._on_calendar(self._errors, "residual")

    @property
    def volatility(self) -> pd.Series:
        sizes = math.sqrt(self.variance) * self._relative_sizes
        return self._on_calendar(sizes, "volatility").ffill().bfill()

    def equation(self) -> Equation:
        (name, definition), terms = symbol(self.sample), self.adjustment.coefficients
        if terms.empty:
            lines, note = self._recursion(name)
            return Equation((*lines, *definition), "", note)
        lines, note = self._recursion("u")
        parts = [(1.0, "u[t]"), (-self.adjustment.baseline, "")]
        parts += [(value, f"“{term}”") for term, value in terms.items()]
        note += " The regression terms are estimated first, with ARIMA errors."
        return Equation((f"{name}[t] = {sum_of(parts)}", *lines, *definition), "", note)

    def _on_calendar(self, values: Floats | float, name: str) -> pd.Series:
        padded = np.full(len(self.sample.index), np.nan)
        padded[self.adjustment.span] = values
        return pd.Series(padded, self.sample.index, name=name)

    def _predict(self, horizon: int, future: Any, rng: np.random.Generator) -> Prediction:
        trailing = len(self.sample.levels) - self.adjustment.span.stop
        ahead = self._ahead(trailing + horizon, rng)
        shift = self.adjustment.effects(horizon, future)[-horizon:] - self.sample.origin
        return Prediction(
            centre=ahead.centre[trailing:] + shift,
            spread=ahead.spread[trailing:],
            psi=ahead.psi[:horizon],
            shock_sd=ahead.shock_sd[trailing:],
            simulated=None if ahead.simulated is None else ahead.simulated[:, trailing:] + shift,
            is_skewed=ahead.is_skewed,
        )

    def _updated(self, longer: Sample) -> Self:
        return replace(self, sample=longer, adjustment=self.adjustment.on(longer))

    def _covariance(self, kind: str) -> Floats:
        return linalg.block_diag(self._own_covariance(), self.adjustment.covariance)

    def _own_covariance(self) -> Floats:
        return np.full((len(self.own), len(self.own)), np.nan)

    @property
    def _relative_sizes(self) -> Floats | float:
        """Each error's standard deviation over sigma."""
        return 1.0

    @property
    @abstractmethod
    def _errors(self) -> Floats:
        """The one-step errors of `Adjustment.values`; NaN where there is none."""

    @abstractmethod
    def _ahead(self, steps: int, rng: np.random.Generator) -> Prediction:
        """The forecasts of `Adjustment.values`, from the last of them."""

    @abstractmethod
    def _recursion(self, name: str) -> tuple[list[str], str]:
        """The method's equations for a series of this name, and a note on them."""


class AdjustedEstimator(ABC):
    """The base of an estimator whose fits are `AdjustedFit`s."""

    def __init__(self, sample: Sample, constant: Constant) -> None:
        self._sample, self._constant = sample, constant
        self._nobs = int(np.isfinite(sample.levels).sum())

    @cached_property
    def _adjustment(self) -> Adjustment:
        return Adjustment.of(self._sample)

    def _require(self, spec: Spec, values: int) -> None:
        """Raise `InputError` unless there are this many values, and one for each term."""
        needed = values + len(self._sample.regressors.names)
        if self._nobs < needed:
            raise TooLittleDataError(spec, needed, self._nobs)

    def _fields(self, spec: Spec, method: Method, estimated: int) -> dict[str, Any]:
        """The fields of a fit that has this many parameters, beside the terms and the variance."""
        return {
            "sample": self._sample,
            "spec": spec,
            "constant": self._constant,
            "estimated_by": method,
            "loglik": math.nan,
            "nobs": self._nobs,
            "nparams": estimated + len(self._sample.regressors.names) + 1,
            "converged": True,
            "adjustment": self._adjustment,
        }

    @abstractmethod
    def check(self, spec: Any, method: Method) -> None: ...
