"""`Fit`, the base class of every fitted univariate model."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, ClassVar, NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from tsdash.base import limits
from tsdash.base.caching import cached_property
from tsdash.base.display import Displayed
from tsdash.base.errors import InputError, one_of, whole_number
from tsdash.base.words import listed
from tsdash.data.alignment import align_regressors
from tsdash.data.series import continued
from tsdash.model.calibration import Sources, calibrated_limits, recent_share, sources_of
from tsdash.model.checks import ResidualChecks
from tsdash.model.conventions import CONVENTIONS, STANDARD
from tsdash.model.equation import Equation
from tsdash.model.events import AO, events_table
from tsdash.model.flags import NOT_CONVERGED, ODD_LAST_VALUE, TOO_LITTLE_DATA, Flag
from tsdash.model.method import Method
from tsdash.model.prediction import (
    CALIBRATED,
    IF_OUTLIER,
    IF_SHIFT,
    INTERVALS,
    Moments,
    Prediction,
    as_returns,
    check_undoable,
    forecast_table,
    percentages,
)
from tsdash.model.sample import Constant, Sample, prepare
from tsdash.model.search import Search
from tsdash.model.spec import Spec
from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import Work, finish
from tsdash.stats import criteria
from tsdash.stats.correlogram import partial_autocorrelations
from tsdash.stats.distributions import Distribution, Normal
from tsdash.stats.hypotheses import chi_squared_tests, wald_table


class Posterior(NamedTuple):
    """The output of MCMC."""

    draws: pd.DataFrame  # a column for each parameter
    effective_sizes: pd.Series  # how many independent draws each column is worth


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Fit(Displayed, ABC):
    """A fitted model, from `tsdash.fit`. Numbers are in the units of the transformed series.

    A family's subclass must supply `params`, `residuals`, `equation` and `_predict`.
    """

    sample: Sample
    spec: Spec
    constant: Constant
    estimated_by: Method
    loglik: float  # NaN if there is none; it ranks families only if `spec.has_likelihood`
    nobs: int
    nparams: int
    converged: bool
    search: Search | None = None  # how `tsdash.auto` came to it
    asked: Spec | None = None  # the model as it was written, if that left a choice to the data
    earlier: "Fit | None" = None  # the fit that made the estimates, if this is its update

    _values_per_parameter: ClassVar[int] = 3  # with fewer, the fit is flagged

    @property
    def model(self) -> str:
        """The model text."""
        return str(self.spec)

    @property
    def method(self) -> str:
        """The name of the estimation method."""
        return self.estimated_by.name

    @property
    @abstractmethod
    def params(self) -> pd.Series:
        """The estimates, by name."""

    @property
    def sigma2(self) -> float:
        """The variance of the shocks; unless the family estimates it, the mean squared residual."""
        return float((self.residuals**2).mean())

    @property
    @abstractmethod
    def residuals(self) -> pd.Series:
        """One-step prediction errors; NaN at gaps. The first d + sD do not exist."""

    @property
    def volatility(self) -> pd.Series:
        """The standard deviation of each shock, given the past."""
        return pd.Series(math.sqrt(self.sigma2), self.sample.index, name="volatility")

    @property
    def standard_error_kinds(self) -> tuple[str, ...]:
        """The kinds of standard error that this fit offers; the first is the default."""
        return ("asymptotic",)

    @property
    def posterior(self) -> Posterior | None:
        """The posterior draws of a fit by MCMC; None for any other."""
        return None

    @property
    def distribution(self) -> Distribution:
        """The distribution of the standardised shocks."""
        return Normal()

    @property
    def stderr(self) -> pd.Series:
        """Standard errors of the default kind; NaN where there is none."""
        return self.standard_errors()

    def covariance(self, kind: str | None = None) -> pd.DataFrame:
        """The covariance matrix of `params`.

        kind: "hessian" (the default), "opg", "sandwich" or "newey-west". A closed-form estimator
        has only "asymptotic", and MCMC only "posterior".
        """
        names = self.params.index
        return pd.DataFrame((self.earlier or self)._covariance(self._kind(kind)), names, names)

    def standard_errors(self, kind: str | None = None) -> pd.Series:
        """The standard errors of `params`; `kind` is as for `covariance`."""
        errors = np.sqrt(np.diag((self.earlier or self)._covariance(self._kind(kind))))
        return pd.Series(errors, self.params.index, name="stderr")

    def _kind(self, kind: str | None) -> str:
        return one_of("stderr", kind or self.standard_error_kinds[0], self.standard_error_kinds)

    def coefficients(self, stderr: str | None = None) -> pd.DataFrame:
        """A table of each estimate, its stderr, t, and the two-sided normal pvalue."""
        errors = self.standard_errors(stderr)
        t = self.params / errors
        columns = {"estimate": self.params, "stderr": errors, "t": t}
        return pd.DataFrame(columns | {"pvalue": 2 * special.ndtr(-t.abs())})

    @property
    def events(self) -> pd.DataFrame:
        """A table of the model's events by time: kind, time, size, stderr and t."""
        at = self.sample.regressors.events
        return events_table(self.sample.series.index, at, self.coefficients() if at else None)

    @property
    def notes(self) -> list[str]:
        """A sentence on each choice that was left to the data, and on any terms dropped."""
        notes = [decision.sentence for decision in self.sample.preparation.decisions]
        if dropped := self.sample.regressors.dropped:
            notes.append(f"The differences or other terms make these redundant: {listed(dropped)}.")
        return notes

    def intervals(self, level: float = 95, stderr: str | None = None) -> pd.DataFrame:
        """Wald confidence intervals, lower and upper: estimate ± z stderr, `level` in percent."""
        half_width = special.ndtri(0.5 + percentages(level)[0] / 200) * self.standard_errors(stderr)
        return pd.DataFrame({"lower": self.params - half_width, "upper": self.params + half_width})

    def profile_intervals(self, level: float = 95) -> pd.DataFrame:
        """Profile-likelihood intervals: values that a likelihood-ratio test does not reject."""
        return finish(self.profiling(level))

    def profiling(self, level: float) -> Work[pd.DataFrame]:
        """`profile_intervals` as interruptible work."""
        fall = special.chdtri(1, 1 - percentages(level)[0] / 100) / 2
        found = yield from (self.earlier or self)._profile_limits(fall)
        return pd.DataFrame(found, self.params.index, ["lower", "upper"])

    def wald(self, hypothesis: str, level: float = 95, stderr: str | None = None) -> pd.DataFrame:
        """Test linear restrictions such as "ar1 + ar2 = 1; ma1 = 0", each and jointly."""
        covariance = self.covariance(stderr).to_numpy()
        return wald_table(hypothesis, self.params, covariance, percentages(level)[0])

    def test_against(self, smaller: "Fit") -> pd.DataFrame:
        """The likelihood-ratio and score tests of the nested fit `smaller` against this one."""
        if not isinstance(smaller, Fit):
            raise InputError("The smaller model must be a fit: pass the result of tsdash.fit.")
        df = len(self.extra_terms(smaller))
        ratio, score = max(2 * (self.loglik - smaller.loglik), 0), self._score_statistic(smaller)
        return chi_squared_tests({"likelihood_ratio": ratio, "score": score}, df)

    def check_no_decays(self) -> None:
        """Raise `InputError` if a decay was estimated, which the nested tests hold fixed."""
        if self.sample.regressors.decays:
            raise InputError(
                "These tests take no decaying response: compare the models by a criterion."
            )

    def extra_terms(self, smaller: "Fit") -> list[str]:
        """The parameters that `smaller` holds at zero. Raises unless it is nested in this fit."""
        for fit in (smaller, self):
            if not fit.spec.has_nested_tests or fit.method != "ml" or fit.earlier:
                raise InputError(
                    "These tests need two ARIMA models fitted by maximum likelihood: "
                    f"fit one in place of {fit.model}."
                )
        self.check_no_decays()
        if not smaller.sample.has_same_values_as(self.sample):
            raise InputError(
                "The two models describe different numbers: give them the same series, transform "
                "and differencing."
            )
        extra = [name for name in self.params.index if name not in smaller.params.index]
        is_subset = len(self.params) - len(smaller.params) == len(extra) > 0
        if not (is_subset and self._contains(smaller)):
            raise InputError(
                f"{smaller.model} is not {self.model} with some coefficients at zero: "
                "compare them by a criterion."
            )
        return extra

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
        if not self.spec.is_autoregression:
            return np.nan
        return criteria.fpe(self.sigma2, self.nparams, self.nobs)

    @property
    def r2(self) -> float:
        """The share of the differenced series' variance that the model predicts."""
        return float(1 - (self.residuals**2).mean() / self.sample.scale**2)

    def criteria(self, convention: str = STANDARD) -> pd.Series:
        """The information criteria by "standard", "brockwell-davis" or "per-observation"."""
        chosen = CONVENTIONS[one_of("convention", convention, tuple(CONVENTIONS))]
        return pd.Series(chosen.values(self), name=self.model)

    @property
    def flags(self) -> list[str]:
        """Reasons to distrust the fit, each as "kind: reason"; empty for a sound fit."""
        flags = list(self.raised_flags)
        if last := self.sample.last_event:  # it holds for any model, so it counts against none
            reason = (
                f"only later values can tell whether {last.time} is an outlier or the start of a "
                "level shift, so the forecast gives both"
            )
            flags.append(Flag(ODD_LAST_VALUE, reason))
        return [str(flag) for flag in flags]

    @cached_property
    def raised_flags(self) -> tuple[Flag, ...]:
        """The flags that are the model's own, as `Flag` objects."""
        found = []
        if self.nobs < self._values_per_parameter * self.nparams:
            reason = f"{self.nobs} values are too few to trust {self.nparams} parameters"
            found.append(Flag(TOO_LITTLE_DATA, reason))
        if not self.converged:
            found.append(Flag(NOT_CONVERGED, "the search stopped short of a maximum"))
        return (*found, *self._own_flags())

    def correlations(self, lags: int = 20) -> pd.DataFrame:
        """The acf and pacf that the model implies for the differenced series."""
        acf = self._autocorrelations(whole_number("lags", lags, 1, limits.MAX_LAGS))
        index = pd.RangeIndex(1, lags + 1, name="lag")
        return pd.DataFrame({"acf": acf, "pacf": partial_autocorrelations(acf)}, index)

    def cross_correlations(self, lags: int = 20) -> pd.DataFrame:
        """The prewhitened correlations with each regressor, so many steps before, by lag."""
        columns, lags = (
            self.sample.preparation.terms.columns,
            whole_number("lags", lags, 1, limits.MAX_LAGS),
        )
        if not columns:
            raise InputError("The model has no regressors: give one to correlate.", "regressors")
        found = {name: self.sample.prewhitened(name, lags) for name in columns}
        table = pd.DataFrame({name: pd.Series(x.correlations, x.lags) for name, x in found.items()})
        return table.rename_axis("lag")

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
        """Forecast in the original units: mean, median, lower_L and upper_L for each level L.

        levels: in percent.
        future: the regressors' next values, unless they came with the regressors.
        intervals: "gaussian" takes the model's distribution and its estimates as true;
            "bootstrap" takes neither for granted; "calibrated" also allows for a wrong model and
            for breaks, as far as real series have shown them.
        returns: under log returns or percent changes, forecast those and not the prices.

        An outlier on the last value adds median_if_shift; a level shift there, median_if_outlier.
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
        """`forecast` as interruptible work."""
        horizon, levels = (
            whole_number("horizon", horizon, 1, limits.MAX_HORIZON),
            percentages(levels),
        )
        rng = np.random.default_rng(whole_number("seed", seed, 0, limits.MAX_SEED))
        check_undoable(self.sample)
        prediction, drawn = self._predict(horizon, future, rng), None
        intervals = one_of("intervals", intervals, INTERVALS)
        if intervals == "bootstrap":
            if self.earlier:
                raise InputError(
                    "The bootstrap needs estimates from the whole series: fit the model again.",
                    "intervals",
                )
            drawn = yield from self._bootstrap(horizon, future, rng)
        sample = as_returns(self.sample) if returns else self.sample
        table = forecast_table(sample, prediction, levels, drawn, rng)
        if intervals == CALIBRATED:
            moments = Moments.of(sample, prediction, rng)
            sources = self.error_sources(moments, sample)
            table = table.assign(**calibrated_limits(table, sources, moments, levels))
        if last := self.sample.last_event:  # the two fit alike, and differ only in what follows
            other, sign = (IF_SHIFT, 1) if last.kind == AO else (IF_OUTLIER, -1)
            moved = replace(prediction, centre=prediction.centre + sign * self.params[str(last)])
            table[other] = forecast_table(sample, moved, [], None, rng)["median"]
        return table

    def moments(self, horizon: int, future: Any = None, seed: int = 0) -> Moments:
        """The forecast's median and standard deviation, without a table."""
        rng = np.random.default_rng(seed)
        return Moments.of(self.sample, self._predict(horizon, future, rng), rng)

    def error_sources(self, moments: Moments, sample: Sample | None = None) -> Sources:
        """What the errors of this model's forecast come from, for its calibrated intervals."""
        sample = sample or self.sample
        with np.errstate(over="ignore", invalid="ignore"):
            variance = moments.sd**2
            return sources_of(sample, self.params, moments.median, variance, self.recent_variance)

    @cached_property
    def recent_variance(self) -> float:
        """The recent mean square of the standardised residuals, over that of all of them."""
        standardised = self.residuals.to_numpy() / (self.volatility.to_numpy() + 1e-300)
        return recent_share(standardised, self.sample.differencing.period)

    def update(self, y: Any, regressors: Any = None) -> "Fit":
        """The same coefficients on a longer series, so that the forecast starts from its end.

        `y` is the whole series or, if it has dates, just its later values. `regressors` are needed
        where the first ones do not reach that far. Standard errors, `loglik` and the criteria stay
        those of the estimation.
        """
        sample = self.sample
        history = continued(sample.history, y)
        table = sample.regressors.table
        if regressors is not None:
            if table is None:
                raise InputError("The model has no regressors: leave them out.", "regressors")
            table = align_regressors(regressors, history).combine_first(table)
        longer = prepare(history, sample.preparation, sample.differencing, table, like=sample)
        return replace(self._updated(longer), earlier=self.earlier or self)

    def diagnose(self, lags: int | None = None) -> pd.DataFrame:
        """A table of statistic, df and pvalue for each test on the standardised residuals.

        `lags` defaults to 20, or two seasons if that is more, and to at most half of the series.
        """
        return self.checks(lags).table()

    def checks(self, lags: int | None = None) -> ResidualChecks:
        """The residuals with their correlograms and tests; `lags` is as for `diagnose`."""
        return ResidualChecks.of(
            self.residuals, self.volatility, self.distribution, self.spec, lags
        )

    @abstractmethod
    def equation(self) -> Equation:
        """The fitted model, written out."""

    def inverse_roots(self) -> dict[str, np.ndarray]:
        """The inverse roots of each lag polynomial, by its name."""
        return {}

    def _autocorrelations(self, lags: int) -> Floats:
        raise InputError(f"{self.model} implies no autocorrelations: choose an ARIMA model.")

    def _contains(self, smaller: "Fit") -> bool:
        """Whether the parameters that the two fits name alike also mean the same."""
        return False

    def _profile_limits(self, fall: float) -> Work[Floats]:
        """The lower and upper value of each parameter at which ln L has dropped by `fall`."""
        raise InputError(
            "Profile intervals need an ARIMA model fitted by maximum likelihood: "
            "use the standard errors here."
        )

    def _score_statistic(self, smaller: "Fit") -> float:
        return np.nan

    def _covariance(self, kind: str) -> Floats:
        return np.full((len(self.params), len(self.params)), np.nan)

    def _own_flags(self) -> list[Flag]:
        """The flags that are specific to the model's family."""
        return []

    @abstractmethod
    def _predict(self, horizon: int, future: Any, rng: np.random.Generator) -> Prediction:
        """The forecasts of `Sample.levels`, which `forecast` takes back to the original units."""

    def _updated(self, longer: Sample) -> "Fit":
        """The fit with the same estimates, on a sample that continues its own."""
        return replace(self, sample=longer)

    def _bootstrap(self, horizon: int, future: Any, rng: np.random.Generator) -> Work[Floats]:
        """Bootstrapped future paths of `Sample.levels`, one in each row."""
        raise InputError(f"{self.model} has no bootstrap: use its own intervals.", "intervals")

    def __repr__(self) -> str:
        score = "" if math.isnan(self.loglik) else f": loglik {self.loglik:.3f}"
        return f"<{self.model} on {self.nobs} observations{score}>"
