"""Bootstrap forecast paths of an ARIMA model, which allow for estimation error."""

import math

import numpy as np

from tsdash.arima.autocovariance import arma_filter
from tsdash.arima.design import Design
from tsdash.arima.methods.result import Estimate
from tsdash.arima.prediction import predict
from tsdash.base.errors import InputError
from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import Work
from tsdash.numerics.resampling import PATHS_PER_REFIT, REFITS, smoothed_resample

_RUN_IN = 200


def future_levels(
    design: Design,
    estimate: Estimate,
    shocks: Floats,
    paths: tuple[Floats, Floats],
    rng: np.random.Generator,
) -> Work[Floats]:
    """Future paths of `Sample.levels`, in rows, by a bootstrap of studentised predictive roots.

    The fitted model plays the truth. A series is drawn from it and the model is fitted again; that
    fit forecasts the real series as m* with standard error s*, while the truth goes on to y*. Then
    (y* - m*) / s* stands for (y - m) / s, so a path is m + s (y* - m*) / s*.
    """
    differencing, length = design.sample.differencing, len(design.standardised)
    ar, ma = estimate.coefficients.multiplied_out(differencing.period)
    regression, sd = design.regression(estimate.shifts), math.sqrt(estimate.sigma2)
    truth, roots = predict(design, estimate, regression, paths), []
    run_in = _RUN_IN + 5 * len(ar) + len(ma)
    for done in range(REFITS):
        differences = arma_filter(ar, ma, sd * smoothed_resample(shocks, (run_in + length,), rng))[
            run_in:
        ]
        drawn = design.redrawn(arma_filter(differencing.polynomial(), np.zeros(0), differences))
        try:
            refitted = estimate.refit(drawn)
            forecast = predict(
                design, refitted, regression + drawn.regression(refitted.shifts), paths
            )
        except np.linalg.LinAlgError:
            continue
        futures = truth.paths(smoothed_resample(shocks, (PATHS_PER_REFIT, len(truth.centre)), rng))
        if (forecast.spread > 0).all():
            roots.append((futures - forecast.centre) / forecast.spread)
        yield (done + 1) / REFITS
    if len(roots) < REFITS / 2:
        raise InputError(
            "Most series drawn from this model cannot be fitted again: use Gaussian intervals.",
            "intervals",
        )
    return truth.centre + truth.spread * np.vstack(roots)
