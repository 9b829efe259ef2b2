"""A fitted ARIMA model."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from tsdash.arima.coefficients import Coefficients
from tsdash.arima.design import Design, constant_column
from tsdash.arima.equation import arima_equation
from tsdash.arima.kalman import kalman_filter
from tsdash.arima.likelihood import filtered_sums
from tsdash.arima.polynomials import inverse_roots
from tsdash.arima.roots import root_doubts
from tsdash.arima.standard_errors import hessian_variances, variance_of_sample_mean
from tsdash.doubts import Doubt
from tsdash.equation import Equation
from tsdash.fitted import Fit, Prediction
from tsdash.numerics.compiler import Floats


@dataclass(frozen=True, eq=False, repr=False)
class ArimaFit(Fit):
    _design: Design
    _angles: Floats

    @cached_property
    def _coefficients(self) -> Coefficients:
        return Coefficients.at(self._angles, self.spec.orders)

    @cached_property
    def _polynomials(self) -> tuple[Floats, Floats]:
        return self._coefficients.multiplied_out(self.spec.differencing.period)

    @cached_property
    def _concentrated(self) -> tuple[float, float]:
        """The least-squares shift of the constant, and the shock variance; both standardised."""
        products, _ = filtered_sums(self._design.problem(self.spec.orders), *self._polynomials)
        if not self.constant.is_estimated:
            return 0.0, products[0, 0] / self.nobs
        shift = products[1, 0] / products[1, 1]
        return shift, (products[0, 0] - shift * products[1, 0]) / self.nobs

    @property
    def _mean(self) -> float:
        """Of `Sample.differences`."""
        return self.constant.fixed + self._concentrated[0] * self.sample.scale

    @property
    def params(self) -> pd.Series:
        values = dict(zip(self._coefficients.names(), self._coefficients.reported(), strict=True))
        if self.constant.kind != "none":
            values[self.constant.name] = (self._mean + self.sample.origin) / self.constant.steps
        return pd.Series(values, dtype=float, name="estimate")

    @property
    def sigma2(self) -> float:
        return float(self._concentrated[1] * self.sample.scale**2)

    @property
    def residuals(self) -> pd.Series:
        """Each prediction error over the root of its relative variance, as in R."""
        index = self.sample.prepared.index
        return pd.Series(self._residuals, index, name="residual", copy=True)

    @property
    def volatility(self) -> pd.Series:
        return pd.Series(math.sqrt(self.sigma2), self.sample.prepared.index, name="volatility")

    def equation(self) -> Equation:
        mean = self._mean + self.sample.origin
        return arima_equation(self._coefficients, mean, self.sigma2, self.sample)

    def inverse_roots(self) -> dict[str, np.ndarray]:
        ar, ma, sar, sma = self._coefficients
        period = self.spec.differencing.period
        return {
            "AR": np.append(inverse_roots(ar), inverse_roots(sar, period)),
            "MA": np.append(inverse_roots(ma), inverse_roots(sma, period)),
        }

    @cached_property
    def _residuals(self) -> Floats:
        predicted, variance = self._filtered(0)
        errors = (self.sample.levels - predicted) / np.sqrt(variance)
        return errors[self.spec.differencing.lost :]

    def _predict(self, horizon: int) -> Prediction:
        predicted, variance = self._filtered(horizon)
        return Prediction(predicted[-horizon:], np.sqrt(variance[-horizon:] * self.sigma2))

    def _filtered(self, horizon: int) -> tuple[Floats, Floats]:
        """One-step predictions of the levels and their relative variances, run on past the end."""
        levels = np.append(self._design.levels, np.full(horizon, np.nan))
        path = constant_column(len(levels), self.sample, self.constant)
        record = np.full((len(levels), 2), np.nan)
        centred = (levels - self._concentrated[0] * path).reshape(-1, 1)
        kalman_filter(*self._polynomials, centred, self._design.start, record)
        return record[:, 0] * self.sample.scale + self._mean * path, record[:, 1]

    def _variances(self, kind: str) -> Floats:
        return self._hessian_variances

    @cached_property
    def _hessian_variances(self) -> Floats:
        problem = self._design.problem(self.spec.orders)
        shift, shock_variance = self._concentrated
        variances = hessian_variances(problem, self._angles, shift)
        if self.constant.kind == "sample":
            observed = ~np.isnan(self.sample.differences)
            relative = variance_of_sample_mean(*self._polynomials, observed)
            variances = np.append(variances, relative * shock_variance)
        if self.constant.kind != "none":
            variances[-1] *= (self.sample.scale / self.constant.steps) ** 2
        return variances

    def _own_doubts(self) -> list[Doubt]:
        return root_doubts(self._coefficients, self.spec.differencing, self.nobs)
