"""Exact finite-sample predictions of a regression with ARIMA errors."""

import math

import numpy as np

from tsdash.arima.autocovariance import arma_filter
from tsdash.arima.design import Design
from tsdash.arima.kalman import kalman_filter
from tsdash.arima.methods.result import Estimate
from tsdash.arima.polynomials import multiply
from tsdash.model.prediction import Prediction
from tsdash.numerics.compiler import Floats


def one_step_predictions(
    polynomials: tuple[Floats, Floats], errors: Floats, design: Design
) -> tuple[Floats, Floats]:
    """The one-step predictions of the regression's errors, and their variances over sigma^2."""
    record = np.full((len(errors), 2), np.nan)
    kalman_filter(*polynomials, errors.reshape(-1, 1), design.start, record)
    return record[:, 0], record[:, 1]


def predict(
    design: Design, estimate: Estimate, regression: Floats, paths: tuple[Floats, Floats]
) -> Prediction:
    """Forecast `Sample.levels`. `paths` come from `Design.paths`, and set the horizon."""
    fixed, columns = paths
    differencing, length = design.sample.differencing, len(design.standardised)
    horizon, explained = len(fixed) - length, columns @ regression
    ar, ma = estimate.coefficients.multiplied_out(differencing.period)
    errors = np.append(design.standardised, np.full(horizon, np.nan)) - explained
    predicted, variances = one_step_predictions((ar, ma), errors, design)
    shock_sd = design.scale * math.sqrt(estimate.sigma2)
    return Prediction(
        centre=(fixed + design.scale * (explained + predicted))[length:],
        spread=shock_sd * np.sqrt(variances[length:]),
        psi=arma_filter(multiply(ar, differencing.polynomial(), 1), ma, np.eye(1, horizon)[0]),
        shock_sd=np.full(horizon, shock_sd),
    )
