"""The random walks y_t = y_(t-1) + e_t, y_(t-s) + e_t and y_(t-1) + drift + e_t."""

import math
from dataclasses import dataclass

import numpy as np

from tsdash.arima.adjusted_fit import (
    AdjustedEstimator,
    AdjustedFit,
    UndifferencedSpec,
    without_period,
)
from tsdash.base.errors import InputError
from tsdash.model.equation import sum_of
from tsdash.model.family import Estimator, SeriesFamily
from tsdash.model.method import UNFITTED, Method
from tsdash.model.prediction import Prediction
from tsdash.model.sample import Constant, Sample
from tsdash.model.spec import Spec
from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import Progress
from tsdash.stats import naive

NAIVE, SNAIVE, DRIFT = "NAIVE", "SNAIVE", "DRIFT"


@dataclass(frozen=True)
class NaiveSpec(UndifferencedSpec):
    name: str = NAIVE

    def __str__(self) -> str:
        return self.name

    @property
    def lag(self) -> int:
        """How far back the forecast looks. Without a season, SNAIVE is NAIVE."""
        return self.differencing.period if self.name == SNAIVE else 1


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class NaiveFit(AdjustedFit):
    spec: NaiveSpec

    @property
    def _drift(self) -> float:
        return self.own.get("drift", 0.0)

    @property
    def _errors(self) -> Floats:
        return _shocks(self.adjustment.values, self.spec.lag, self._drift)

    def _ahead(self, steps: int, rng: np.random.Generator) -> Prediction:
        """k seasons after the value that it repeats, the variance is k sigma^2.

        An estimated drift adds k^2 times its own variance.
        """
        values, lag, sd = self.adjustment.values, self.spec.lag, math.sqrt(self.variance)
        latest, seasons = naive.latest_values(values, lag, steps)
        variances = seasons * self.variance + seasons**2 * self._own_covariance().sum()
        psi = 1.0 * (np.arange(steps) % lag == 0)
        return Prediction(
            latest + self._drift * seasons, np.sqrt(variances), psi, np.full(steps, sd)
        )

    def _own_covariance(self) -> Floats:
        return np.eye(len(self.own)) * self.variance / (self.nobs - 1)

    def _recursion(self, name: str) -> tuple[list[str], str]:
        terms = [(1.0, f"{name}[t-{self.spec.lag}]"), (self._drift, ""), (1.0, "e[t]")]
        return [f"{name}[t] = {sum_of(terms)}"], "e is white noise."


def _shocks(values: Floats, lag: int, drift: float) -> Floats:
    return naive.scaled_changes(values - drift * np.arange(len(values)), lag)


class NaiveEstimator(AdjustedEstimator):
    def check(self, spec: NaiveSpec, method: Method) -> None:
        if not naive.can_forecast(self._sample.levels, spec.lag):
            raise InputError(
                f"{spec} needs a value for each of the {spec.lag} seasons, and two for one: "
                "use NAIVE, or bring more data.",
                "model",
            )

    def fit(self, spec: NaiveSpec, method: Method, progress: Progress) -> NaiveFit:
        values = self._adjustment.values
        own = {"drift": (values[-1] - values[0]) / (len(values) - 1)} if spec.name == DRIFT else {}
        shocks = _shocks(values, spec.lag, own.get("drift", 0.0))
        variance = float(np.nansum(shocks**2) / (np.isfinite(shocks).sum() - len(own)))
        return NaiveFit(**self._fields(spec, method, len(own)), own=own, variance=variance)


class NaiveFamily(SeriesFamily[NaiveSpec]):
    spec_type = NaiveSpec
    methods = (UNFITTED,)

    def parse(self, text: str, period: int) -> Spec | None:
        name, differencing = without_period(text, period)
        is_own = name in (NAIVE, SNAIVE, DRIFT)
        return NaiveSpec(name, differencing=differencing) if is_own else None

    def estimator(self, sample: Sample, constant: Constant) -> Estimator:
        return NaiveEstimator(sample, constant)
