"""THETA as a model family: a classical decomposition, and Theta for the adjusted series."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from tsdash.arima.adjusted_fit import (
    AdjustedEstimator,
    AdjustedFit,
    UndifferencedSpec,
    without_period,
)
from tsdash.base.caching import cached_property
from tsdash.base.words import number
from tsdash.model.equation import sum_of
from tsdash.model.family import Estimator, SeriesFamily
from tsdash.model.method import Method
from tsdash.model.prediction import Prediction
from tsdash.model.sample import Constant, Sample
from tsdash.model.spec import Spec
from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import Progress
from tsdash.stats.smoothing import has_seasonal_peak, interpolate_gaps, seasonal_pattern
from tsdash.theta.least_squares import least_squares
from tsdash.theta.recursion import FIRST_JUDGED, one_step

_SMALLEST_FACTOR = 0.01


@dataclass(frozen=True)
class ThetaSpec(UndifferencedSpec):
    def __str__(self) -> str:
        return "THETA"

    @property
    def mean_terms(self) -> int:
        return 2


@dataclass(frozen=True, eq=False)
class Season:
    """A fixed seasonal pattern, from the first value on: y = factor x + shift."""

    factors: Floats
    shifts: Floats

    @classmethod
    def of(cls, values: Floats, period: int, may_multiply: bool) -> "Season":
        """Factors for a positive series and shifts for any other, if the ACF shows a season."""
        if has_seasonal_peak(values, period):
            if may_multiply and np.nanmin(values) > 0:
                factors = seasonal_pattern(values, period, multiplies=True)
                if factors.min() > _SMALLEST_FACTOR:
                    return cls(factors, np.zeros(1))
            return cls(np.ones(1), seasonal_pattern(values, period, multiplies=False))
        return cls(np.ones(1), np.zeros(1))

    def over(self, length: int) -> tuple[Floats, Floats]:
        t = np.arange(length)
        return self.factors[t % len(self.factors)], self.shifts[t % len(self.shifts)]

    def removed_from(self, values: Floats) -> Floats:
        """The seasonally adjusted values, with any gaps filled by a line."""
        factors, shifts = self.over(len(values))
        return interpolate_gaps((values - shifts) / factors)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ThetaFit(AdjustedFit):
    season: Season

    @cached_property
    def _adjusted(self) -> Floats:
        return self.season.removed_from(self.adjustment.values)

    def _forecasts(self, later: Floats) -> Floats:
        alpha, theta, level = self.own.values()
        return one_step(np.append(self._adjusted, later), alpha, level, 1 - 1 / theta)

    @property
    def _relative_sizes(self) -> Floats:
        return self.season.over(len(self._adjusted))[0]

    @property
    def _errors(self) -> Floats:
        errors = (self._adjusted - self._forecasts(np.zeros(0))) * self._relative_sizes
        errors[:FIRST_JUDGED] = np.nan
        return errors + 0 * self.adjustment.values

    def _ahead(self, steps: int, rng: np.random.Generator) -> Prediction:
        """The forecasts, with variances sigma^2 sum psi_j^2 from the response to the next error."""
        n, sd = len(self._adjusted), math.sqrt(self.variance)
        later = np.full(steps, np.nan)
        means, impulse = self._forecasts(later)[n:], sd or 1.0
        later[0] = means[0] + impulse
        psi = np.append(1.0, (self._forecasts(later)[n:] - means)[1:] / impulse)
        factors, shifts = (part[n:] for part in self.season.over(n + steps))
        spread = factors * sd * np.sqrt(np.cumsum(psi**2))
        return Prediction(factors * means + shifts, spread, psi, np.full(steps, sd))

    def _recursion(self, name: str) -> tuple[list[str], str]:
        alpha, theta, _ = self.own.values()
        rest, lines, note = number(1 - alpha), [], ""
        if len(self.season.factors) + len(self.season.shifts) > 2:
            sign = " " if len(self.season.factors) > 1 else " + "
            lines, name = [f"{name}[t] = x[t]{sign}s[t]"], "x"
            note = "s is a fixed season, from a classical decomposition. "
        line = f"({rest}^(t-1) A[t-1] + (1 - {rest}^t) B[t-1] / {number(alpha)})"
        lines += [
            f"{name}[t] = {sum_of([(1, 'l[t-1]'), (1 - 1 / theta, line), (1, 'e[t]')])}",
            f"l[t] = {sum_of([(alpha, f'{name}[t]'), (1 - alpha, 'l[t-1]')])}",
        ]
        return lines, f"{note}A and B are the intercept and the slope of the line fitted so far."


class ThetaEstimator(AdjustedEstimator):
    def check(self, spec: ThetaSpec, method: Method) -> None:
        self._require(spec, FIRST_JUDGED + 4)

    def fit(self, spec: ThetaSpec, method: Method, progress: Progress) -> ThetaFit:
        values, is_plain = self._adjustment.values, self._sample.transform.power is None
        season = Season.of(values, spec.differencing.period, is_plain)
        adjusted, is_observed = season.removed_from(values), ~np.isnan(values)
        centre, scale = adjusted.mean(), adjusted.std() or 1.0
        standardised = (adjusted - centre) / scale
        alpha, level, weight = least_squares(standardised, is_observed)
        errors = (standardised - one_step(standardised, alpha, level, weight))[is_observed]
        level = scale * level + (1 - weight) * centre
        return ThetaFit(
            **self._fields(spec, method, 1 + len(season.factors) + len(season.shifts)),
            own={"alpha": alpha, "theta": 1 / (1 - weight), "initial_level": float(level)},
            variance=float(np.mean(errors[FIRST_JUDGED:] ** 2) * scale**2),
            season=season,
        )


class ThetaFamily(SeriesFamily[ThetaSpec]):
    spec_type = ThetaSpec
    methods = (Method("one-step", "least one-step squares", "THETA", takes_gaps=True),)

    def parse(self, text: str, period: int) -> Spec | None:
        name, differencing = without_period(text, period)
        return ThetaSpec(differencing=differencing) if name == "THETA" else None

    def estimator(self, sample: Sample, constant: Constant) -> Estimator:
        return ThetaEstimator(sample, constant)

    def warm_up(self, fit: Callable[..., Any]) -> None:
        fit("THETA")
