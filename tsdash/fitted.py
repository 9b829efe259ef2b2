"""The verbs that every fitted model answers."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from scipy import special

from tsdash import limits
from tsdash.diagnose.checks import ResidualChecks
from tsdash.doubts import NOT_CONVERGED, TOO_LITTLE_DATA, Doubt
from tsdash.equation import Equation
from tsdash.errors import InputError, one_of, whole_number
from tsdash.forecast import (
    INTERVALS,
    Prediction,
    as_returns,
    check_undoable,
    forecast_table,
    percentages,
)
from tsdash.identify.correlogram import partial_autocorrelations
from tsdash.inference import chi_squared_tests, wald_table
from tsdash.laws import Law, Normal
from tsdash.lazy import cached_property
from tsdash.method import Method
from tsdash.nesting import extra_terms
from tsdash.numerics.compiler import Floats
from tsdash.numerics.work import Work, finish
from tsdash.sample import Constant, Sample
from tsdash.select import criteria
from tsdash.select.conventions import CONVENTIONS, STANDARD
from tsdash.select.search import Search
from tsdash.spec import Spec


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Fit(ABC):
    """A fitted model, from `tsdash.fit`. Numbers are in the units of the transformed series."""

    sample: Sample
    spec: Spec
    constant: Constant
    estimated_by: Method
    loglik: float
    nobs: int
    nparams: int
    converged: bool
    search: Search | None = None  # how `tsdash.auto` came to it

    _values_per_parameter: ClassVar[int] = 3  # fewer than this, and the fit is doubtful

    @property
    def model(self) -> str:
        """The model text."""
        return str(self.spec)

    @property
    def method(self) -> str:
        return self.estimated_by.name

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
    @abstractmethod
    def standard_error_kinds(self) -> tuple[str, ...]:
        """The first is the default."""

    @property
    def law(self) -> Law:
        """Of the standardised shocks."""
        return Normal()

    @property
    def stderr(self) -> pd.Series:
        """Standard errors of the default kind; NaN where there is none."""
        return self.standard_errors()

    def covariance(self, kind: str | None = None) -> pd.DataFrame:
        """Of `params`: "hessian" (the default), "opg", "sandwich" or "newey-west". A method that
        needs no search has only "asymptotic"."""
        names = self.params.index
        return pd.DataFrame(self._covariance(self._kind(kind)), names, names)

    def standard_errors(self, kind: str | None = None) -> pd.Series:
        errors = np.sqrt(np.diag(self._covariance(self._kind(kind))))
        return pd.Series(errors, self.params.index, name="stderr")

    def _kind(self, kind: str | None) -> str:
        return one_of("stderr", kind or self.standard_error_kinds[0], self.standard_error_kinds)

    def coefficients(self, stderr: str | None = None) -> pd.DataFrame:
        """estimate, stderr, t, and its two-sided pvalue under the normal law."""
        errors = self.standard_errors(stderr)
        t = self.params / errors
        columns = {"estimate": self.params, "stderr": errors, "t": t}
        return pd.DataFrame(columns | {"pvalue": 2 * special.ndtr(-t.abs())})

    def intervals(self, level: float = 95, stderr: str | None = None) -> pd.DataFrame:
        """lower and upper: each estimate, plus and minus a normal quantile of standard errors."""
        half_width = special.ndtri(0.5 + percentages(level)[0] / 200) * self.standard_errors(stderr)
        return pd.DataFrame({"lower": self.params - half_width, "upper": self.params + half_width})

    def profile_intervals(self, level: float = 95) -> pd.DataFrame:
        """lower and upper: the values that a likelihood-ratio test does not reject."""
        return finish(self.profiling(level))

    def profiling(self, level: float) -> Work[pd.DataFrame]:
        fall = special.chdtri(1, 1 - percentages(level)[0] / 100) / 2
        found = yield from self._profile_limits(fall)
        return pd.DataFrame(found, self.params.index, ["lower", "upper"])

    def wald(self, hypothesis: str, level: float = 95, stderr: str | None = None) -> pd.DataFrame:
        """Test linear restrictions such as "ar1 + ar2 = 1; ma1 = 0", each and jointly."""
        covariance = self.covariance(stderr).to_numpy()
        return wald_table(hypothesis, self.params, covariance, percentages(level)[0])

    def test_against(self, smaller: "Fit") -> pd.DataFrame:
        """statistic, df and pvalue of likelihood_ratio and score, with `smaller` as the null."""
        if not isinstance(smaller, Fit):
            raise InputError("The smaller model must be a fit: pass the result of tsdash.fit.")
        df = len(extra_terms(smaller, self))
        ratio, score = max(2 * (self.loglik - smaller.loglik), 0), self._score_statistic(smaller)
        return chi_squared_tests({"likelihood_ratio": ratio, "score": score}, df)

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
    def hq(self) -> float:
        return criteria.hq(self.loglik, self.nparams, self.nobs)

    @property
    def fpe(self) -> float:
        """Akaike's final prediction error; NaN unless the model is an autoregression."""
        if self.spec.q or self.spec.Q or self.spec.variance:
            return np.nan
        return criteria.fpe(self.sigma2, self.nparams, self.nobs)

    @property
    def r2(self) -> float:
        """The share of the differenced series' variance that the model predicts."""
        return float(1 - (self.residuals**2).mean() / self.sample.scale**2)

    def criteria(self, convention: str = STANDARD) -> pd.Series:
        """By the convention "standard", "brockwell-davis" or "per-observation"."""
        chosen = CONVENTIONS[one_of("convention", convention, tuple(CONVENTIONS))]
        return pd.Series(chosen.values(self), name=self.model)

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

    def correlations(self, lags: int = 20) -> pd.DataFrame:
        """The acf and pacf that the model implies for the differenced series."""
        acf = self._autocorrelations(whole_number("lags", lags, 1, limits.MAX_LAGS))
        index = pd.RangeIndex(1, lags + 1, name="lag")
        return pd.DataFrame({"acf": acf, "pacf": partial_autocorrelations(acf)}, index)

    def forecast(
        self,
        horizon: int = 12,
        levels: Iterable[float] = (80, 95),
        *,
        future: Any = None,
        intervals: str = "gaussian",
        seed: int = 0,
        returns: bool = False,
    ) -> pd.DataFrame:
        """mean, median, lower_L and upper_L for each level L in percent, in the original units.

        future: the regressors' next values, unless they came with the regressors.
        intervals: "gaussian" takes the model's law and its estimates as true; "bootstrap"
            takes neither for granted.
        returns: under log returns or percent changes, forecast those and not the prices.
        """
        return finish(self.forecasting(horizon, levels, future, intervals, seed, returns))

    def forecasting(
        self,
        horizon: int,
        levels: Iterable[float],
        future: Any,
        intervals: str,
        seed: int,
        returns: bool = False,
    ) -> Work[pd.DataFrame]:
        horizon, levels = (
            whole_number("horizon", horizon, 1, limits.MAX_HORIZON),
            percentages(levels),
        )
        rng = np.random.default_rng(whole_number("seed", seed, 0, limits.MAX_SEED))
        check_undoable(self.sample)
        prediction, drawn = self._predict(horizon, future, rng), None
        if one_of("intervals", intervals, INTERVALS) == "bootstrap":
            drawn = yield from self._bootstrap(horizon, future, rng)
        sample = as_returns(self.sample) if returns else self.sample
        return forecast_table(sample, prediction, levels, drawn, rng)

    def diagnose(self, lags: int | None = None) -> pd.DataFrame:
        """statistic, df and pvalue of each test on the standardised residuals.

        `lags` defaults to 20, or two seasons if that is more, and to at most half of the series.
        """
        return self.checks(lags).table()

    def checks(self, lags: int | None = None) -> ResidualChecks:
        return ResidualChecks.of(self.residuals, self.volatility, self.law, self.spec, lags)

    @abstractmethod
    def equation(self) -> Equation:
        """The fitted model, written out."""

    def inverse_roots(self) -> dict[str, np.ndarray]:
        """The inverse roots of each lag polynomial, by its name."""
        return {}

    @abstractmethod
    def _autocorrelations(self, lags: int) -> Floats: ...

    def _profile_limits(self, fall: float) -> Work[Floats]:
        raise InputError(
            "Profile intervals need an ARIMA model fitted by maximum likelihood: "
            "use the standard errors here."
        )

    def _score_statistic(self, smaller: "Fit") -> float:
        return np.nan

    @abstractmethod
    def _covariance(self, kind: str) -> Floats: ...

    @abstractmethod
    def _own_doubts(self) -> list[Doubt]: ...

    @abstractmethod
    def _predict(self, horizon: int, future: Any, rng: np.random.Generator) -> Prediction: ...

    @abstractmethod
    def _bootstrap(self, horizon: int, future: Any, rng: np.random.Generator) -> Work[Floats]:
        """Future paths of `Sample.levels`, in rows."""

    def __repr__(self) -> str:
        return f"<{self.model} on {self.nobs} observations: loglik {self.loglik:.3f}>"
