"""A fitted ARIMA model."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg

from tsdash.arima import bootstrap, profile, score_test
from tsdash.arima.autocovariance import autocorrelations, autocovariances
from tsdash.arima.design import Design
from tsdash.arima.equation import arima_equation
from tsdash.arima.methods.optimum import Optimum
from tsdash.arima.methods.result import Estimate, Held
from tsdash.arima.prediction import one_step_predictions, predict
from tsdash.arima.roots import root_flags
from tsdash.arima.spec import ArimaSpec
from tsdash.base.caching import cached_property
from tsdash.model.equation import Equation
from tsdash.model.fit import Fit
from tsdash.model.flags import Flag
from tsdash.model.prediction import Prediction
from tsdash.model.sample import Sample
from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import Work


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ArimaFit(Fit):
    spec: ArimaSpec
    design: Design
    estimate: Estimate

    @cached_property
    def polynomials(self) -> tuple[Floats, Floats]:
        """The full AR and MA polynomials, each as the c of 1 - c_1 B - ..."""
        return self.estimate.coefficients.multiplied_out(self.spec.differencing.period)

    @cached_property
    def _regression(self) -> Floats:
        return self.design.regression(self.estimate.shifts)

    @property
    def params(self) -> pd.Series:
        if self.earlier:
            return self.earlier.params
        offset, matrix = self.design.to_user_units
        free = np.isnan(self.design.problem(self.spec).fixed)
        values = np.append(
            self.estimate.coefficients.reported()[free], offset + matrix @ self._regression
        )
        names = self.spec.names + self.constant.names + self.sample.regressors.names
        if decays := self.sample.regressors.decays:
            values += [decays.get(name, 0.0) for name in names]
        return pd.Series(values, names, dtype=float, name="estimate")

    @property
    def sigma2(self) -> float:
        return self.estimate.sigma2 * self.design.scale**2

    @property
    def residuals(self) -> pd.Series:
        """The one-step prediction errors, each rescaled to variance sigma2, as in R."""
        return pd.Series(self._shocks * self.design.scale, self.sample.index, name="residual")

    @property
    def standard_error_kinds(self) -> tuple[str, ...]:
        return self.estimate.kinds

    def equation(self) -> Equation:
        terms = self.params.iloc[sum(self.spec.counts) :]
        mean = terms.iloc[0] * self.constant.steps if self.constant.names else 0.0
        slopes = terms[self.sample.regressors.names]
        return arima_equation(self.estimate.coefficients, mean, slopes, self.sigma2, self.sample)

    def inverse_roots(self) -> dict[str, np.ndarray]:
        return self.estimate.coefficients.inverse_roots(self.spec.differencing.period)

    def conditional_loglik(self, first: int) -> float:
        """The log-likelihood of the values from position `first` on, given the earlier ones.

        With one-step errors v of variance sigma^2 f it is -(n ln(2 pi e s^2) + sum ln f) / 2, where
        s^2 is the mean of v^2 / f.
        """
        predicted, variances = one_step_predictions(self.polynomials, self._errors, self.design)
        squares = ((self._errors - predicted) ** 2 / variances)[first:]
        exists = np.isfinite(squares)
        variance = max(squares[exists].mean(), 1e-30) * self.design.scale**2
        logs = np.log(variances[first:][exists] * variance * math.tau * math.e)
        return float(-logs.sum() / 2)

    def log_information(self, terms: list[str]) -> float:
        """ln det of these regression terms' GLS information X' G^-1 X, given the other terms."""
        assert isinstance(self.estimate, Optimum)
        names = self.constant.names + self.sample.regressors.names
        rows = self.design.projection.basis[[names.index(term) for term in terms]]
        covariance = rows @ np.linalg.solve(self.estimate.products[1:, 1:], rows.T)
        return -float(np.linalg.slogdet(covariance)[1])

    def _autocorrelations(self, lags: int) -> Floats:
        return autocorrelations(*self.polynomials, lags)

    @cached_property
    def _errors(self) -> Floats:
        """The standardised, undifferenced series less its fitted regression terms."""
        return self.design.standardised - self.design.projection.columns @ self._regression

    @cached_property
    def _shocks(self) -> Floats:
        predicted, variances = one_step_predictions(self.polynomials, self._errors, self.design)
        return ((self._errors - predicted) / np.sqrt(variances))[self.spec.differencing.lost :]

    def _predict(self, horizon: int, future: Any, rng: np.random.Generator) -> Prediction:
        paths = self.design.paths(horizon, future)
        return predict(self.design, self.estimate, self._regression, paths)

    def _updated(self, longer: Sample) -> "ArimaFit":
        design = Design.of(longer, self.constant, joint=True)
        offset, matrix = design.to_user_units
        decays = [longer.regressors.decays.get(name, 0.0) for name in self.params.index]
        terms = (self.params - decays).to_numpy()[sum(self.spec.counts) :]
        shifts = np.linalg.solve(matrix, terms - offset) - design.ols_coefficients
        estimate = Held(self.estimate, shifts, self.sigma2 / design.scale**2)
        return replace(self, sample=longer, design=design, estimate=estimate)

    def _bootstrap(self, horizon: int, future: Any, rng: np.random.Generator) -> Work[Floats]:
        paths = self.design.paths(horizon, future)
        return bootstrap.future_levels(self.design, self.estimate, self._shocks, paths, rng)

    def _covariance(self, kind: str) -> Floats:
        covariance = self.estimate.covariance(kind)
        if not self.design.joint:
            covariance = linalg.block_diag(covariance, self._ols_covariance())
        to_units = linalg.block_diag(np.eye(sum(self.spec.counts)), self.design.to_user_units[1])
        unknown = np.isnan(np.diag(covariance))
        covariance = to_units @ np.nan_to_num(covariance) @ to_units.T
        return np.where(unknown | unknown[:, None], np.nan, covariance)

    def _ols_covariance(self) -> Floats:
        """The OLS coefficients' covariance A' Gamma A, for weights A and the fitted ARMA errors."""
        weights = self.design.projection.weights
        gamma = autocovariances(*self.polynomials, len(weights) - 1) * self.estimate.sigma2
        return (
            weights.T @ linalg.matmul_toeplitz(gamma, weights) if weights.size else np.zeros((0, 0))
        )

    def _profile_limits(self, fall: float) -> Work[Floats]:
        if self.method != "ml" or self.sample.regressors.decays:
            return super()._profile_limits(fall)
        assert isinstance(self.estimate, Optimum)
        errors = self.stderr.to_numpy()
        return profile.limits(self.design, self.estimate, self.params.to_numpy(), errors, fall)

    def _contains(self, smaller: Fit) -> bool:
        return score_test.share_their_terms(smaller, self)

    def _score_statistic(self, smaller: Fit) -> float:
        if self.sample.regressors.decays:
            return np.nan
        return score_test.score_statistic(self.design, self.spec, self.params.index, smaller)

    def _own_flags(self) -> list[Flag]:
        return root_flags(self.estimate.coefficients, self.spec.differencing, self.nobs)


def as_arima_fit(fit: Fit) -> ArimaFit:
    """The fit of a plain ARIMA model, with its type."""
    assert isinstance(fit, ArimaFit)
    return fit
