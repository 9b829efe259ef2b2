"""Forecasts through every transform, and bootstrap intervals."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import tsdash
from tests.support import arma, example, garch, refused
from tsdash.stats.smoothing import centred_average


def test_log_returns_forecast_as_differenced_logs_do():
    gdp = example("us_macro", "gdp")
    returns = tsdash.fit(gdp, "ARMA(1,1)", transform="log-return")
    logs = tsdash.fit(gdp, "ARIMA(1,1,1)", transform="log", constant="estimate")
    assert_allclose(returns.params, logs.params, rtol=1e-4)
    assert_allclose(returns.forecast(8), logs.forecast(8), rtol=1e-5)


def test_percent_changes_compound_back_to_the_level():
    gdp = example("us_macro", "gdp")
    fit, changes = tsdash.fit(gdp, "ARMA(0,0)", transform="percent-change"), gdp.pct_change()
    forecast, last = fit.forecast(6), gdp.iloc[-1]
    assert fit.params["mean"] == approx(100 * changes.mean())
    assert_allclose(forecast["mean"], last * (1 + changes.mean()) ** np.arange(1, 7), rtol=1e-5)
    upper = last * (1 + changes.mean() + 1.959964 * changes.std(ddof=0))
    assert forecast["upper_95"].iloc[0] == approx(upper, rel=1e-4)


def test_a_moving_average_is_centred_and_its_removal_cannot_be_forecast():
    assert_allclose(centred_average(np.array([4.0, 8, 0, 4, 16, 8]), 4)[2:4], [5.5, 7])
    fit = tsdash.fit(example("air_passengers"), "AR(1)", window=12)
    assert fit.nobs == 132
    with refused("cannot be undone"):
        fit.forecast(1)


@pytest.mark.parametrize("intervals", ["gaussian", "bootstrap"])
@pytest.mark.parametrize("transform", ["log", "box-cox", -1, 0.5, "log-return", "percent-change"])
def test_limits_are_ordered_and_never_nan(transform, intervals):
    forecast = tsdash.fit(example("lynx"), "AR(1)", transform=transform).forecast(
        30, intervals=intervals
    )
    rising = forecast[["lower_95", "lower_80", "median", "upper_80", "upper_95"]].to_numpy()
    assert (rising[:, 1:] >= rising[:, :-1]).all()
    assert (rising >= 0).all()
    assert forecast["mean"].notna().all()


def test_a_zero_under_returns_is_named():
    with refused(r"1711 \(observation 12\) is 0"):
        tsdash.fit(example("sunspots"), "AR(1)", transform="log-return")


@pytest.mark.parametrize(
    ("y", "model"), [(arma(2000, [0.6]), "AR(1)"), (garch(2000, 0.1, 0.1, 0.8), "GARCH(1,1)")]
)
def test_in_a_long_normal_series_both_kinds_of_interval_agree(y, model):
    fit = tsdash.fit(y, model)
    drawn, gaussian = fit.forecast(3, intervals="bootstrap"), fit.forecast(3)
    assert_allclose(drawn, gaussian, atol=0.2)
    assert (drawn["upper_95"] != gaussian["upper_95"]).all()
