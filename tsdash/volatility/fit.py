"""A fitted ARCH or GARCH model."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg

from tsdash.doubts import NO_LONG_RUN_VARIANCE, ZERO_COEFFICIENT, Doubt
from tsdash.equation import Equation, differences, lag_terms, sum_of, symbol
from tsdash.fitted import Fit
from tsdash.forecast import Prediction
from tsdash.numerics.compiler import Floats
from tsdash.numerics.covariance import LIKELIHOOD_KINDS
from tsdash.numerics.work import Work
from tsdash.volatility.bootstrap import future_values
from tsdash.volatility.forecast import integrate
from tsdash.volatility.likelihood import Problem, mean_and_variances, parameters_at
from tsdash.volatility.standard_errors import Curvature
from tsdash.words import listed, number

_ZERO = 1e-7  # a standardised coefficient below this sits on its bound


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class GarchFit(Fit):
    _problem: Problem
    _point: Floats
    _scale: float

    _values_per_parameter = 25

    @property
    def standard_error_kinds(self) -> tuple[str, ...]:
        return LIKELIHOOD_KINDS

    @cached_property
    def _parameters(self) -> Floats:
        return parameters_at(self._point, self._problem.means)

    @cached_property
    def _names(self) -> list[str]:
        """Of omega, alpha and beta."""
        p = self._problem.p
        q = len(self._point) - self._problem.means - 1 - p
        alphas, betas = (f"alpha{i + 1}" for i in range(p)), (f"beta{j + 1}" for j in range(q))
        return ["omega", *alphas, *betas]

    @property
    def _mean(self) -> float:
        """Of `Sample.differences`."""
        return self.constant.fixed + self._parameters[0] * self._problem.means * self._scale

    @cached_property
    def _at_zero(self) -> np.ndarray:
        return (self._parameters < _ZERO) & (np.arange(len(self._point)) >= self._problem.means)

    @property
    def params(self) -> pd.Series:
        omega, *lags = self._parameters[self._problem.means :]
        values = [omega * self._scale**2, *(0.0 if value < _ZERO else value for value in lags)]
        if self.constant.kind == "none":
            return pd.Series(values, self._names, name="estimate")
        mean = (self._mean + self.sample.origin) / self.constant.steps
        return pd.Series([mean, *values], [self.constant.name, *self._names], name="estimate")

    @property
    def persistence(self) -> float:
        """sum alpha + sum beta."""
        return float(self._parameters[self._problem.means + 1 :].sum())

    @property
    def sigma2(self) -> float:
        """The mean squared residual."""
        return float((self.residuals**2).mean())

    @property
    def residuals(self) -> pd.Series:
        shocks = self.sample.differences - self._mean
        return pd.Series(shocks, self.sample.index, name="residual")

    @property
    def volatility(self) -> pd.Series:
        path = np.sqrt(self._variance_path(0))
        return pd.Series(path, self.sample.index, name="volatility")

    def equation(self) -> Equation:
        y, definition = symbol(self.sample)
        omega, *lags = self.params[self._names]
        p = self._problem.p
        left = f"{differences(self.spec.differencing)} {y}[t]".lstrip()
        mean = sum_of([(self._mean + self.sample.origin, ""), (1.0, "e[t]")])
        shocks = [(value, f"{name}^2") for value, name in lag_terms(lags[:p], "e")]
        variance = sum_of([(omega, ""), *shocks, *lag_terms(lags[p:], "h")])
        note = f"Persistence (the sum of alpha and beta) is {self.persistence:.4f}"
        if self.persistence < 1:
            long_run = math.sqrt(omega / (1 - self.persistence))
            note += f", and the long-run standard deviation is {number(long_run)}"
        lines = (f"{left} = {mean}", f"h[t] = {variance}", "e[t] ~ N(0, h[t])", *definition)
        return Equation(lines, "", f"{note}.")

    def inverse_roots(self) -> dict[str, np.ndarray]:
        """Of the squared shocks, which follow an ARMA with AR = alpha + beta and MA = -beta."""
        lags = self._parameters[self._problem.means + 1 :]
        alpha, beta = lags[: self._problem.p], lags[self._problem.p :]
        both = np.polynomial.polynomial.polyadd(np.append(1.0, -alpha), np.append(0.0, -beta))
        return {"α+β": np.roots(both), "β": np.roots(np.append(1.0, -beta))}

    def _variance_path(self, horizon: int) -> Floats:
        values = np.append(self._problem.values, np.full(horizon, np.nan))
        _, variances = mean_and_variances(self._problem._replace(values=values), self._parameters)
        return variances * self._scale**2

    def _predict(self, horizon: int, future: Any) -> Prediction:
        self.sample.regressors.matrix(horizon, future)  # refuses any future values
        variances = self._variance_path(horizon)
        centre, spread, psi = integrate(self.sample, self._mean, variances, horizon)
        ahead = np.sqrt(variances[-horizon:])
        return Prediction(centre, spread, psi, ahead, {"variance": ahead**2, "volatility": ahead})

    def _bootstrap(self, horizon: int, future: Any, rng: np.random.Generator) -> Work[Floats]:
        values = yield from future_values(self._problem, self._point, horizon, rng)
        prediction = self._predict(horizon, future)
        errors = self.constant.fixed + values * self._scale - self._mean
        return prediction.paths(errors / prediction.shock_sd)

    @cached_property
    def _curvature(self) -> Curvature:
        return Curvature(self._problem, self._parameters, ~self._at_zero)

    def _covariance(self, kind: str) -> Floats:
        covariance, units = self._curvature.covariance(kind), np.ones(len(self.params))
        if self.constant.kind == "sample":  # the shocks are uncorrelated
            covariance = linalg.block_diag(self.sigma2 / self.nobs / self._scale**2, covariance)
        units[: len(self.constant.names)] = self._scale / self.constant.steps
        units[len(self.constant.names)] = self._scale**2
        return covariance * units * units[:, None]

    def _own_doubts(self) -> list[Doubt]:
        doubts = []
        at_zero = np.array(self._names)[self._at_zero[self._problem.means :]]
        if at_zero.size:
            verb = "sits on its bound" if at_zero.size == 1 else "sit on their bound"
            doubts.append(Doubt(ZERO_COEFFICIENT, f"{listed(at_zero)} {verb} of zero"))
        if self.persistence >= 1:
            reason = f"persistence is {self.persistence:.3f}, so variance forecasts never level off"
            doubts.append(Doubt(NO_LONG_RUN_VARIANCE, reason, harmless=True))
        return doubts
