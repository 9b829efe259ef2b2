"""Against R 4.2 `arima` (exact ML): estimates within 2e-4, standard errors within 1 %.

"BD" is Brockwell and Davis, Introduction to Time Series and Forecasting, chapter 5.
"""

import numpy as np
import pytest
from pytest import approx

import tsdash
from tests.support import example

Z_95 = 1.959963984540054


def standard_errors_of(forecast):
    return ((forecast["upper_95"] - forecast["lower_95"]) / (2 * Z_95)).tolist()


def test_lake_arma():
    fit = tsdash.fit(example("lake"), "ARMA(1,1)")
    assert fit.params.to_dict() == approx({"ar1": 0.7449, "ma1": 0.3206, "mean": 9.0555}, abs=2e-4)
    assert fit.stderr.tolist() == approx([0.0777, 0.1135, 0.3501], rel=0.01)
    assert fit.sigma2 == approx(0.47494, abs=5e-6)
    assert fit.loglik == approx(-103.245, abs=5e-4)
    assert fit.aic == approx(214.49, abs=5e-3)
    assert (fit.model, fit.nobs, fit.flags) == ("ARMA(1,1)", 98, [])
    forecast = fit.forecast(3)
    assert forecast["mean"].tolist() == approx([9.7334, 9.5604, 9.4316], abs=2e-4)
    assert standard_errors_of(forecast) == approx([0.6892, 1.0070, 1.1460], abs=1e-4)
    assert list(map(str, forecast.index)) == ["1973", "1974", "1975"]


@pytest.mark.parametrize(
    ("model", "coefficients", "aicc"),
    [("ARMA(1,1)", [0.7446, 0.3213], 212.77), ("AR(2)", [1.0441, -0.2503], 213.54)],
)
def test_lake_with_the_sample_mean_as_in_bd(model, coefficients, aicc):
    fit = tsdash.fit(example("lake"), model, constant="sample")
    assert fit.params.tolist() == approx([*coefficients, 9.0041], abs=2e-4)
    assert fit.aicc == approx(aicc, abs=5e-3)


def test_overshorts():
    fit = tsdash.fit(example("overshorts"), "MA(1)", constant="sample")
    assert fit.params.to_dict() == approx({"ma1": -0.8176, "mean": -4.0351}, abs=2e-4)
    assert fit.sigma2 == approx(2040.85, abs=0.01)
    forecast = fit.forecast(2)
    assert standard_errors_of(forecast) == approx([45.18, 58.35], abs=5e-3)
    assert forecast["mean"].iloc[0] - fit.params["mean"] == approx(1.02, abs=5e-3)


def test_bmw():
    fit = tsdash.fit(example("bmw"), "AR(1)")
    assert fit.params["ar1"] == approx(0.0811, abs=2e-4)
    assert fit.stderr["ar1"] == approx(0.0127, rel=0.01)
    assert fit.params["mean"] == approx(0.00034, abs=5e-6)
    assert fit.sigma2 == approx(0.00021626, abs=5e-9)
    assert fit.aic == approx(-34418.68, abs=5e-3)
    assert fit.diagnose(lags=5).loc["ljung_box"].tolist() == approx([6.867, 4, 0.143], abs=1e-3)


def test_inflation_differenced_ma():
    changes = example("inflation").diff().dropna()
    fit = tsdash.fit(changes, "MA(3)")
    assert fit.params.iloc[:3].tolist() == approx([-0.6330, -0.1027, -0.1082], abs=2e-4)
    assert fit.stderr.iloc[:3].tolist() == approx([0.0460, 0.0514, 0.0470], rel=0.01)
    assert fit.aic == approx(2450.52, abs=5e-3)
    table = tsdash.grid(changes, max_p=0, max_q=5).table.set_index("q")
    assert (table["aic"].idxmin(), table["bic"].idxmin()) == (3, 2)
    with_drift = tsdash.fit(example("inflation"), "ARIMA(0,1,3)", constant="estimate")
    assert with_drift.params.tolist() == approx(fit.params.tolist(), abs=1e-6)


def test_inflation_differenced_ar():
    changes = example("inflation").diff().dropna()
    test = tsdash.fit(changes, "AR(1)").diagnose(lags=12).loc["ljung_box"]
    assert (test["statistic"], test["df"]) == approx((46.175, 11), abs=1e-3)
    table = tsdash.grid(changes, max_p=10, max_q=0).table
    assert table["bic"].idxmin() == 6
    assert np.argmax(np.diff(table["aic"]) > 0) == 8


def test_inflation_ar7():
    fit = tsdash.fit(example("inflation"), "AR(7)")
    expected = [0.3655, 0.1291, -0.0198, 0.0986, 0.0648, 0.0798, 0.1195]
    assert fit.params.iloc[:7].tolist() == approx(expected, abs=2e-4)
    assert fit.loglik == approx(-1221.77, abs=5e-3)


def test_airline_model():
    fit = tsdash.fit(example("air_passengers"), "ARIMA(0,1,1)(0,1,1)[12]", transform="log")
    assert fit.params.to_dict() == approx({"ma1": -0.4018, "sma1": -0.5569}, abs=2e-4)
    assert fit.stderr.tolist() == approx([0.0896, 0.0731], rel=0.01)
    assert fit.sigma2 == approx(0.0013481, abs=5e-8)
    assert fit.loglik == approx(244.696, abs=1e-3)
    # R gives 23.915 on the differences, and 23.92 on the levels, whose start it approximates.
    test = fit.diagnose(lags=24).loc["ljung_box"]
    assert (test["statistic"], test["df"]) == approx((23.915, 22), abs=1e-3)
    forecast = fit.forecast(12)[["median", "lower_95", "upper_95"]]
    assert forecast.iloc[0].tolist() == approx([450.42, 419.15, 484.03], abs=5e-3)
    assert forecast.iloc[11].tolist() == approx([477.24, 406.73, 559.98], abs=5e-3)


def test_approval_with_gaps():
    fit = tsdash.fit(example("approval"), "AR(1)")
    assert fit.params["ar1"] == approx(0.8242, abs=2e-4)
    assert fit.params["mean"] == approx(56.150, abs=1e-3)
    assert fit.stderr["ar1"] == approx(0.0555, rel=0.01)
    assert (fit.sigma2, fit.loglik, fit.nobs) == approx((85.469, -416.892, 114), abs=1e-3)
