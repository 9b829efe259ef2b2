"""THETA against statsforecast 2.1's DynamicOptimizedTheta, and against its definition."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import tsdash
from tests.support import example, noise
from tsdash.theta.recursion import one_step

# alpha, theta and the starting level; the forecasts 1 and 12 steps ahead.
STATSFORECAST = {
    "air_passengers": (
        (0.7247594168741598, 90.89199991973408, -363.30166262176766),
        (442.927194870733, 463.47722240215444),
    ),
    "nile": ((0.26749083643654775, 1.0, 1248.597638834178), (798.2301887296811,) * 2),
}


@pytest.mark.parametrize("name", STATSFORECAST)
def test_it_forecasts_as_statsforecast_does_and_fits_no_worse(name):
    fit, (parameters, forecasts) = tsdash.fit(example(name), "Theta"), STATSFORECAST[name]
    theirs = replace(fit, own=dict(zip(fit.own, parameters, strict=True)))
    assert_allclose(theirs.forecast(12)["mean"].iloc[[0, -1]], forecasts, rtol=1e-8)
    assert_allclose(fit.forecast(12)["mean"].iloc[[0, -1]], forecasts, rtol=0.01)
    ours, others = (((x.residuals / x.volatility) ** 2).mean() for x in (fit, theirs))
    assert ours == approx(1)
    assert others > 1


def test_the_recursion_keeps_the_least_squares_line_of_the_past():
    y, alpha, level, weight = noise(30).cumsum(), 0.3, 0.5, 0.6
    found = one_step(y, alpha, level, weight)
    for t, value in enumerate(y):
        if t >= 2:
            slope, intercept = np.polyfit(np.arange(1, t + 1), y[:t], 1)
            line = (1 - alpha) ** t * intercept + (1 - (1 - alpha) ** (t + 1)) / alpha * slope
            assert found[t] == approx(level + weight * line)
        level += alpha * (value - level)
