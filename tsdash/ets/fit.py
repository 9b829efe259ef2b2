"""A fitted ETS model."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tsdash.arima.adjusted_fit import AdjustedFit
from tsdash.base.caching import cached_property
from tsdash.base.words import number
from tsdash.ets.recursion import (
    DAMPING,
    LEVEL,
    MARGIN,
    SEASONS,
    TREND,
    Form,
    future_values,
    one_step,
)
from tsdash.ets.spec import EtsSpec
from tsdash.model.equation import sum_of
from tsdash.model.prediction import Prediction
from tsdash.numerics.compiler import Floats
from tsdash.numerics.finite_differences import inverse_or_nan, observed_information

_IMPULSE = 1e-6
_ON_BOUND = 2e-3
_NAMES = ("alpha", "beta", "gamma", "phi", "initial_level", "initial_trend")


class Units(NamedTuple):
    """How a series is standardised for one model: (y - centre) / scale."""

    centre: float
    scale: float
    spec: EtsSpec

    @classmethod
    def of(cls, values: Floats, spec: EtsSpec) -> "Units":
        mean = float(np.nanmean(values))
        if spec.is_multiplicative:
            return cls(0.0, mean, spec)
        return cls(mean, float(np.nanstd(values)) or 1.0, spec)

    @property
    def factors(self) -> Floats:
        """The user's units in one standardised unit of each parameter."""
        factors = np.ones(SEASONS + max(self.spec.seasons, 1))
        factors[LEVEL] = self.scale
        factors[TREND] = 1 if self.spec.trend.startswith("M") else self.scale
        factors[SEASONS:] = 1 if self.spec.season == "M" else self.scale
        return factors

    def to_user(self, parameters: Floats) -> Floats:
        return parameters * self.factors + self.centre * np.eye(1, len(parameters), LEVEL)[0]


def positions(spec: EtsSpec) -> dict[str, int]:
    """Where each of a model's parameters stands in the kernels' vector."""
    every = [*_NAMES, *spec.state_names[len(spec.state_names) - spec.seasons :]]
    return {name: every.index(name) for name in (*spec.smoothing_names, *spec.state_names)}


def named(spec: EtsSpec, parameters: Floats) -> dict[str, float]:
    return {name: float(parameters[at]) for name, at in positions(spec).items()}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class EtsFit(AdjustedFit):
    """Its `loglik` is given the starting values, and so compares with other ETS models only.

    With multiplicative errors, `sigma2` is the variance of the relative errors.
    """

    spec: EtsSpec
    units: Units
    standardised: Floats  # the parameters, as the kernels take them

    @cached_property
    def _values(self) -> Floats:
        return (self.adjustment.values - self.units.centre) / self.units.scale

    @cached_property
    def _filtered(self) -> tuple[Floats, float, Floats]:
        return one_step(Form.of(self.spec), self.standardised, self._values)

    @property
    def _errors(self) -> Floats:
        return (self._values - self._filtered[0]) * self.units.scale

    @property
    def _relative_sizes(self) -> Floats | float:
        return np.abs(self._filtered[0]) * self.units.scale if self.spec.error == "M" else 1.0

    @property
    def standard_error_kinds(self) -> tuple[str, ...]:
        return ("hessian",)

    def _ahead(self, steps: int, rng: np.random.Generator) -> Prediction:
        """The forecasts mu_h, with variances from the responses c_hj of step h to an error at j.

        With additive errors the variance is sigma^2 sum_j c_hj^2. With multiplicative ones it is
        (1 + sigma^2) t_h - mu_h^2, where t_h = mu_h^2 + sigma^2 sum_(j<h) c_hj^2 t_j. Both are
        exact unless the trend or the season multiplies; then they hold to first order in sigma^2.
        """
        shocks = _IMPULSE * np.eye(steps + 1, steps, -1)
        paths = future_values(Form.of(self.spec), self._filtered[2], shocks) * self.units.scale
        means, moves = paths[0], (paths[1:] - paths[0]).T
        with np.errstate(invalid="ignore"):
            responses = np.nan_to_num(moves / np.diag(moves))
        sizes = np.ones(steps)
        if self.spec.error == "M":
            excess = np.zeros(steps)  # t_h - mu_h^2
            for h in range(1, steps):
                excess[h] = self.variance * responses[h, :h] ** 2 @ (means**2 + excess)[:h]
            sizes = means**2 + excess
        return Prediction(
            centre=means + self.units.centre,
            spread=np.sqrt(self.variance * responses**2 @ sizes),
            psi=responses[:, 0] if self.spec.season != "M" else self._additive_psi(steps),
            shock_sd=np.sqrt(self.variance * sizes),
        )

    def _additive_psi(self, steps: int) -> Floats:
        """The response alpha + beta (phi + ... + phi^j) + gamma [j is a whole season] at lag j."""
        alpha, beta, gamma, phi = self.standardised[:LEVEL]
        lags = np.arange(1, steps)
        later = alpha + beta * np.cumsum(phi**lags) + gamma * (lags % self.spec.seasons == 0)
        return np.append(1.0, later)

    def _own_covariance(self) -> Floats:
        """The inverse of the observed information; NaN for a parameter on its bound."""
        spec, estimates, at = self.spec, self.standardised, positions(self.spec)
        alpha = self.own["alpha"]
        bounds = {"alpha": (0, 1), "beta": (0, alpha), "gamma": (0, 1 - alpha), "phi": DAMPING}
        bound = [
            name
            for name in spec.smoothing_names
            if min(abs(self.own[name] - end) for end in bounds[name]) < _ON_BOUND + MARGIN
        ]
        free = [at[name] for name in list(at)[: len(at) - bool(spec.seasons)] if name not in bound]
        moves = np.eye(len(estimates))[:, free]
        if spec.seasons:  # the last keeps their sum
            moves[-1] = -moves[SEASONS:-1].sum(axis=0)

        def logliks(points: Floats) -> Floats:
            rows = estimates + points @ moves.T
            return np.array(
                [-self.nobs * one_step(Form.of(spec), x, self._values)[1] for x in rows]
            )

        information = observed_information(logliks, np.zeros(len(free)), self.nobs)[0]
        moves = (moves * self.units.factors[:, None])[list(at.values())]
        covariance = moves @ inverse_or_nan(information) @ moves.T
        is_bound = np.array([name in bound for name in at])
        return np.where(is_bound | is_bound[:, None], math.nan, covariance)

    def _recursion(self, name: str) -> tuple[list[str], str]:
        spec, own = self.spec, self.own
        phi = f"{number(own['phi'])}" if "phi" in own else ""
        trend = f"{phi} b[t-1]".strip()
        base = "l[t-1]" if spec.trend == "N" else f"l[t-1] + {trend}"
        if spec.trend.startswith("M"):
            trend = f"b[t-1]^{phi}".removesuffix("^")
            base = f"l[t-1] {trend}"
        season, whole = f"s[t-{spec.seasons}]", base if spec.trend == "N" else f"({base})"
        mean = {"N": base, "A": f"{base} + {season}", "M": f"{whole} {season}"}[spec.season]
        error = f"e[t] / {season}" if spec.season == "M" else "e[t]"
        lines = [
            f"{name}[t] = {mean} + e[t]",
            f"l[t] = {sum_of([(1, base), (own['alpha'], error)])}",
        ]
        if "beta" in own:
            error += " / l[t-1]" * spec.trend.startswith("M")
            lines.append(f"b[t] = {sum_of([(1, trend), (own['beta'], error)])}")
        if "gamma" in own:
            error = f"e[t] / {whole}" if spec.season == "M" else "e[t]"
            lines.append(f"s[t] = {sum_of([(1, season), (own['gamma'], error)])}")
        parts = ["l is the level", *["b the trend"] * ("beta" in own)]
        parts += ["s the season"] * ("gamma" in own)
        size = number(math.sqrt(self.variance)) + " times the forecast" * (spec.error == "M")
        return lines, f"{', '.join(parts)}; the standard deviation of e is {size}."
