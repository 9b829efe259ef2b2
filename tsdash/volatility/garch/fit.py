"""A fitted GARCH-type model."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg

from tsdash.arima.coefficients import Coefficients
from tsdash.arima.polynomials import inverse_roots
from tsdash.arima.roots import root_flags
from tsdash.base.caching import cached_property
from tsdash.base.words import listed
from tsdash.model.equation import Equation
from tsdash.model.flags import (
    NO_LONG_RUN_VARIANCE,
    NOT_CONVERGED,
    SHAPE_ON_BOUND,
    UNSTABLE,
    ZERO_COEFFICIENT,
    Flag,
)
from tsdash.model.sample import Sample
from tsdash.numerics.compiler import Floats
from tsdash.numerics.covariance import LIKELIHOOD_KINDS
from tsdash.numerics.jobs import Work
from tsdash.numerics.resampling import latin_hypercube, path_count
from tsdash.stats.distributions import Distribution, distribution_named
from tsdash.volatility.fit import ImpliedValue, ReturnForecast, VolatilityFit
from tsdash.volatility.garch import bootstrap
from tsdash.volatility.garch.coordinates import parameters_at, positions
from tsdash.volatility.garch.equation import garch_equation
from tsdash.volatility.garch.inference import GarchInference
from tsdash.volatility.garch.layout import GED, NORMAL, NOTHING, names
from tsdash.volatility.garch.likelihood import Problem, filtered
from tsdash.volatility.garch.recursion import (
    ALPHA,
    NO_OFFSETS,
    advance,
    first_state,
    lag_weights,
    simulate,
)
from tsdash.volatility.garch.spec import GarchSpec
from tsdash.volatility.garch.variances import equation_of, variance_ar
from tsdash.volatility.returns import Returns

_COLLAPSED = 1e-4  # of the usual variance, over a stretch of identical values
_LOWEST_NEXT = 4  # a variance forecast may be this many times below the calmest days'
_NO_DRAWS = np.empty(0)


@lru_cache(256)
def _index_of(labels: tuple[str, ...]) -> pd.Index:
    return pd.Index(labels)  # making it takes a tenth as long as a fit


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class GarchFit(VolatilityFit):
    spec: GarchSpec
    problem: Problem
    point: Floats

    @cached_property
    def _parameters(self) -> Floats:
        return parameters_at(self.problem.layout, self.point)

    @cached_property
    def _inference(self) -> GarchInference:
        return GarchInference(self.problem, self._parameters, self.returns)

    @cached_property
    def _filtered(self) -> tuple[Floats, Floats]:
        return filtered(self.problem, self._parameters)

    @cached_property
    def _weights(self) -> Floats:
        """The coefficients alpha, gamma and beta in three rows, with a column for each lag."""
        layout = self.problem.layout
        weights = lag_weights(layout, self._parameters)
        return np.ascontiguousarray(weights[ALPHA:, : max(layout.shocks, layout.variances)])

    @cached_property
    def _arma(self) -> Coefficients:
        return Coefficients.split(self._parameters[self.problem.layout.means :], self.spec.orders)

    @property
    def params(self) -> pd.Series:
        layout, values = self.problem.layout, self._inference.estimates
        if self.constant.kind == "sample":
            values = np.append(self.returns.centre / self.constant.steps, values)
        index = _index_of((*self.constant.names, *names(layout)[layout.means :]))
        return pd.Series(values, index.view(), name="estimate", copy=True)

    @property
    def standard_error_kinds(self) -> tuple[str, ...]:
        return LIKELIHOOD_KINDS

    @cached_property
    def distribution(self) -> Distribution:
        return distribution_named(self.spec.garch.errors, self.params)

    @property
    def _variance_ar(self) -> Floats:
        return variance_ar(self.spec.garch.kind, self._weights, self.distribution)

    @property
    def _is_explosive(self) -> bool:
        return bool((np.abs(inverse_roots(self._variance_ar)) >= 1).any())

    @property
    def persistence(self) -> float:
        """The sum of alpha, beta and about half of gamma; for EGARCH, of beta."""
        total = float(self._variance_ar.sum())
        return 1.0 if self.problem.layout.is_integrated or abs(total - 1) < 1e-12 else total

    def news_impact(self, shocks: Any) -> pd.Series:
        """The next variance after each shock, if all else stands at the mean squared residual."""
        layout, scale = self.problem.layout, self.returns.scale
        shocks = np.atleast_1d(np.asarray(shocks, float))
        usual = self.sigma2 / scale**2
        state = first_state(layout, self._parameters, usual)
        state[0, 0] = math.log(usual) if layout.is_log else usual
        draws = np.column_stack([shocks / math.sqrt(self.sigma2), 0 * shocks])
        variances = simulate(layout, self._parameters, state, draws, NO_OFFSETS)[1][:, 1] * scale**2
        return pd.Series(variances, pd.Index(shocks, name="shock"), name="variance")

    def news_impact_curve(self, shocks: Floats) -> pd.Series:
        return self.news_impact(shocks)

    def equation(self) -> Equation:
        return garch_equation(self, self.spec.garch, self._polynomials)

    def inverse_roots(self) -> dict[str, np.ndarray]:
        """The inverse roots of the mean's AR and MA parts, and of the variance's AR form."""
        ar, ma = map(inverse_roots, self._polynomials)
        return {"AR": ar, "MA": ma, "variance": inverse_roots(self._variance_ar)}

    @property
    def _polynomials(self) -> tuple[Floats, Floats]:
        return self._arma.multiplied_out(self.spec.differencing.period)

    @property
    def _one_step(self) -> Floats:
        return self._filtered[0]

    @property
    def _state(self) -> Floats:
        return self._filtered[1]

    def _filter_from(self, state: Floats, later: Floats) -> tuple[Floats, Floats]:
        state, share = state.copy(), self.distribution.negative_share
        layout, offsets = self.problem.layout, self._offsets_ahead(len(later))
        return advance(layout, self._parameters, state, later, _NO_DRAWS, share, offsets), state

    def _offsets_ahead(self, steps: int) -> Floats:
        """What the variance's regressors add to omega in the steps after the last value."""
        return NO_OFFSETS

    def _simulated(self, state: Floats, draws: Floats) -> tuple[Floats, Floats]:
        offsets = self._offsets_ahead(draws.shape[1])
        return simulate(self.problem.layout, self._parameters, state, draws, offsets)

    def _variances_ahead(self, state: Floats, steps: int) -> Floats:
        """The variance forecasts from `state`. EGARCH's are simulated beyond one step."""
        if not self.problem.layout.is_log or steps == 1:
            return super()._variances_ahead(state, steps)
        draws = latin_hypercube(
            path_count(steps), steps, np.random.default_rng(0), self.distribution.ppf
        )
        drawn = self._simulated(state, draws)[1]
        return np.clip(np.nan_to_num(drawn), 0, 1e100).mean(axis=0)

    def _paths(self, steps: int, rng: np.random.Generator) -> Floats:
        draws = latin_hypercube(path_count(steps), steps, rng, self.distribution.ppf)
        return self._simulated(self._state, draws)[0]

    def _forecast_returns(self, steps: int, rng: np.random.Generator) -> ReturnForecast:
        layout = self.problem.layout
        means = self._filter_from(self._state, np.full(steps, np.nan))[0][:, 0]
        is_plain = not (layout.has_gammas or layout.is_log) and layout.in_mean == NOTHING
        paths = None if is_plain and layout.errors == NORMAL else self._paths(steps, rng)
        is_skewed = not (is_plain and self.distribution.is_symmetric)
        return ReturnForecast(means, self._variances_ahead(self._state, steps), paths, is_skewed)

    def _updated(self, longer: Sample) -> "GarchFit":
        returns = Returns.of(longer, self.constant, self.returns.scale)
        problem = self.problem._replace(values=returns.values, nobs=returns.nobs)
        return replace(self, sample=longer, returns=returns, problem=problem)

    def _bootstrap(self, horizon: int, future: Any, rng: np.random.Generator) -> Work[Floats]:
        steps = horizon + self.returns.trailing
        paths = yield from bootstrap.future_values(self.problem, self.point, steps, rng)
        return self._levels(paths, horizon)

    def _moments(self) -> tuple[ImpliedValue, ImpliedValue]:
        layout = self.problem.layout
        if self._is_explosive:
            return (ImpliedValue(math.nan, "the variance equation is explosive"),) * 2
        omega = self._parameters[positions(layout)[0]]
        return equation_of(self.spec.garch.kind).moments(omega, self._weights, self.distribution)

    def _covariance(self, kind: str) -> Floats:
        covariance = self._inference.covariance(kind)
        if self.constant.kind != "sample":
            return covariance
        ar, ma = self._polynomials
        long_run = self.sigma2 * ((1 - ma.sum()) / (1 - ar.sum())) ** 2
        return linalg.block_diag(long_run / self.nobs / self.constant.steps**2, covariance)

    def _own_flags(self) -> list[Flag]:
        layout, flags = self.problem.layout, self.returns.flags
        bound = [
            name
            for name, is_on in zip(names(layout), self._inference.on_bound, strict=True)
            if is_on
        ]
        if at_zero := [name for name in bound if name not in ("nu", "skew")]:
            texts = [name.replace("gamma", f"alpha{name[5:]} + gamma") for name in at_zero]
            verb = "sits on its bound" if len(texts) == 1 else "sit on their bound"
            # In GJR it is common, and sound, for shocks of one sign to have no effect.
            one_sided = bool(layout.has_gammas) and at_zero in (["alpha1"], ["gamma1"])
            flags.append(Flag(ZERO_COEFFICIENT, f"{listed(texts)} {verb} of zero", one_sided))
        if "nu" in bound or "skew" in bound:
            is_normal = layout.errors != GED and self.params["nu"] > 1000
            reason = "the tails are no heavier than normal" if is_normal else "no such law fits"
            flags.append(Flag(SHAPE_ON_BOUND, f"{reason}, so choose other errors"))
        if self.persistence >= 1 and not layout.is_integrated:
            reason = f"persistence is {self.persistence:.3f}, so variance forecasts never level off"
            flags.append(Flag(NO_LONG_RUN_VARIANCE, reason, harmless=not layout.is_log))
        if layout.is_log and (reason := self._why_forecast_is_wild()):
            flags.append(Flag(UNSTABLE, f"{reason}, so use GARCH or GJR for this series"))
        if self.converged and self._has_no_maximum:
            reason = "on identical values the likelihood grows without limit, so blank them"
            flags.append(Flag(NOT_CONVERGED, reason))
        if any(self.spec.orders):
            flags += root_flags(self._arma, self.spec.differencing, self.nobs)
        return flags

    def _why_forecast_is_wild(self) -> str:
        """Why the next variance is not credible, if it is not.

        In logs the variance grows exponentially with the last shock, and no later value has tested
        the result.
        """
        (means, variances), level = self._one_step.T, self._state[0, 0]
        if self.persistence < 1 and self._is_explosive:
            return "the variance equation is explosive"
        if not level < math.log(np.nanmax((self.problem.values - means) ** 2)):
            return "the next volatility exceeds every shock in the sample"
        if level < math.log(np.quantile(variances, 0.01) / _LOWEST_NEXT):
            return "the next volatility is far below those in the sample"
        return ""

    @property
    def _has_no_maximum(self) -> bool:
        """Whether ln L is unbounded: the variance or the errors collapse on a repeated value."""
        values, (means, variances) = self.problem.values, self._one_step.T
        repeats = np.append(False, np.abs(np.diff(values)) < 1e-9)
        if (variances[repeats] < _COLLAPSED).any():
            return True
        is_spike = self._inference.on_bound[positions(self.problem.layout)[3] :].any()
        return bool(is_spike and (np.abs(values - means) < 1e-3 * np.sqrt(variances)).mean() > 0.1)
