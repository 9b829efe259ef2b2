"""Calibrated intervals of one model."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import tsdash
from tests.support import example, noise
from tsdash.model.fans import StudentFan


@pytest.mark.parametrize(
    ("name", "model", "options"),
    [
        ("air_passengers", "ARIMA(0,1,1)(0,1,1)", {"transform": "log"}),
        ("nile", "ETS", {"events": "LS 1899"}),
        ("approval", "AR(1)", {}),
        ("sp500", "GARCH(1,1) t", {"transform": "percent-change"}),
    ],
)
def test_they_keep_the_centre_and_hold_the_textbook_intervals(name, model, options):
    fit = tsdash.fit(example(name)[-300:], model, **options)
    own, calibrated = (fit.forecast(intervals=kind) for kind in ("gaussian", "calibrated"))
    assert calibrated[["mean", "median"]].equals(own[["mean", "median"]])
    assert (calibrated.filter(like="lower") <= own.filter(like="lower")).all(axis=None)
    ratios = (calibrated["upper_95"] - own["median"]) / (own["upper_95"] - own["median"])
    assert ratios.between(1, 3).all()
    assert ratios.max() > 1


def test_they_cover_where_a_trend_breaks_and_the_textbook_ones_do_not():
    held = {"gaussian": [], "calibrated": []}
    for seed in range(80):
        slopes = np.repeat([2, 2 + 1.5 * noise(1, 500 + seed)[0]], [24, 6])
        y = 100 + (slopes + noise(30, seed)).cumsum()
        fit = tsdash.fit(y[:24], "DRIFT")
        for kind, found in held.items():
            table = fit.forecast(6, intervals=kind)
            found.append((table["lower_95"] <= y[24:]) & (y[24:] <= table["upper_95"]))
    assert np.mean(held["gaussian"]) < 0.8 < 0.93 < np.mean(held["calibrated"])


def test_the_fan_is_scipys_t_with_the_given_variances_and_correlations():
    covariance, sd = np.array([[1, 1.2], [1.2, 4]]), np.array([1.0, 2.0])
    fan = StudentFan(np.array([5.0, 6.0]), sd, np.zeros(2), 8, lambda: covariance)
    expected = stats.t(8, [5, 6], sd * 0.75**0.5).ppf(0.9)
    assert_allclose(fan.quantiles(np.array([0.9]))[0], expected)
    assert_allclose(np.cov(fan.draw(100_000, np.random.default_rng(0)).T), covariance, rtol=0.03)


def test_they_serve_for_returns_too():
    fit = tsdash.fit(example("sp500")[-300:], "AR(1)", transform="log-return")
    own, wider = (fit.forecast(returns=True, intervals=x) for x in ("gaussian", "calibrated"))
    assert (wider["lower_95"] / own["lower_95"]).between(1, 3).all()
