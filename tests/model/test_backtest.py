import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tsdash
from tests.support import arma, example, noise, refused, with_gaps

AIRLINE = "ARIMA(0,1,1)(0,1,1)[12]"


def test_scores_match_a_plain_loop():
    y = example("air_passengers")
    result = tsdash.backtest(tsdash.fit(y, AIRLINE, transform="log"), horizon=6, origins=8)
    errors, scaled, inside, seasonal = [], [], [], []
    for n in range(131, 139):
        forecast, actual = tsdash.fit(y[:n], AIRLINE, transform="log").forecast(6), y[n : n + 6]
        errors.append(actual - forecast["median"])
        scaled.append(errors[-1].abs() / y[:n].diff(12).abs().mean())
        inside.append(actual.between(forecast["lower_80"], forecast["upper_80"]))
        seasonal.append(y.diff(12)[n : n + 6].abs())
    by_step = result.by_horizon.loc[f"{AIRLINE}, log"]
    assert_allclose(by_step["rmse"], np.sqrt(np.mean(np.square(errors), axis=0)))
    assert_allclose(by_step["mase"], np.mean(scaled, axis=0))
    assert_allclose(by_step["coverage_80"], np.mean(inside, axis=0))
    assert list(result.table.index) == [f"{AIRLINE}, log", "seasonal naive", "naive"]
    assert_allclose(result.table["mae"][:2], [np.abs(errors).mean(), np.mean(seasonal)])


@pytest.mark.parametrize("gaps", [0, 0.15])
def test_the_naive_forecasts_are_those_of_random_walks(gaps):
    y = with_gaps(noise(80).cumsum(), gaps, seed=2)
    fits = [tsdash.fit(y, model, period=4) for model in ("ARIMA(0,1,0)", "ARIMA(0,0,0)(0,1,0)")]
    rows = tsdash.backtest(fits, 6, 12).forecasts.set_index("model")[["median", "lower_95"]]
    for fit, name in zip(fits, ("naive", "seasonal naive"), strict=True):
        assert_allclose(rows.loc[name], rows.loc[fit.model], atol=1e-8)


@pytest.mark.parametrize(
    "make",
    [
        lambda y, x: tsdash.fit(y, AIRLINE, transform="box-cox"),
        lambda y, x: tsdash.fit(y, "AR(1)", transform="log-return", constant="sample"),
        lambda y, x: tsdash.fit(y, "AR(1)", trend=2, dummies=True, regressors=x),
        lambda y, x: tsdash.auto(y),
    ],
)
def test_nothing_after_an_origin_informs_its_forecast(make):
    y, x = example("air_passengers"), noise(144)
    later = np.arange(144) >= 120
    changed = y.where(~later, y * np.exp(noise(144, 1))), np.where(later, 50.0, x)
    first, second = (tsdash.backtest(make(*data), 22, 3).forecasts for data in ((y, x), changed))
    at_origin = first["origin"] == y.index[119]
    assert at_origin.any()
    pd.testing.assert_frame_equal(*(f[at_origin].drop(columns="actual") for f in (first, second)))
    assert not first["median"].equals(second["median"])


def test_known_regressors_are_used_only_when_asked_for():
    x = noise(100, 1)
    fit = tsdash.fit(5 * x + 0.1 * noise(100), "ARMA(0,0)", regressors={"x": x})
    errors = [tsdash.backtest(fit, 2, 10, known_regressors=known).table for known in (False, True)]
    assert errors[0]["mae"].min() > 1 > errors[1]["mae"].min()


def test_a_real_lead_is_called_more_than_chance():
    result = tsdash.backtest(tsdash.fit(arma(300, [-0.7]), "AR(1)"), 1, 60)
    assert "“AR(1)” has the lowest error" in result.reason
    assert "more than chance" in result.reason


def test_a_model_that_fails_at_an_origin_is_left_out_with_the_reason():
    y = noise(30)
    result = tsdash.backtest([tsdash.fit(y, "AR(1)"), tsdash.fit(y, "AR(8)")], 2, 20)
    assert set(result.table.index) == {"AR(1)", "naive"}
    assert "too short for AR(8)" in result.failures["AR(8)"]


def test_bad_input_gets_a_sentence():
    fit = tsdash.fit(noise(30), "AR(1)")
    with refused("leaves too few to fit"):
        tsdash.backtest(fit, 28)
    with refused("different series"):
        tsdash.backtest([fit, tsdash.fit(noise(30, 1), "AR(1)")])
    with refused("needs fits"):
        tsdash.backtest("AR(1)")
