"""Forecasts through every transform, and bootstrap intervals."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy import special

import tsdash
from tests.support import arma, example, garch, noise, refused
from tsdash.stats.guerrero import suggested_power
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


@pytest.mark.parametrize("power", [0, 0.5, 1])
def test_the_suggested_lambda_is_the_one_that_made_the_series(power):
    level = np.linspace(*special.boxcox([10, 500], power), 1200)
    y = special.inv_boxcox(level + np.ptp(level) / 200 * noise(1200), power)
    assert suggested_power(y, 12) == approx(power, abs=0.08)
    assert suggested_power(1e6 * y, 12) == suggested_power(y, 12)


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


def test_the_bootstrap_follows_its_seed_and_the_skew_of_the_shocks():
    fit = tsdash.fit(np.random.default_rng(0).exponential(size=400), "AR(1)")
    first, again, other = (fit.forecast(2, intervals="bootstrap", seed=seed) for seed in (1, 1, 2))
    assert first.equals(again)
    assert not first.equals(other)
    assert first["median"].equals(fit.forecast(2)["median"])
    assert (first["upper_95"] - first["mean"] > 1.7 * (first["mean"] - first["lower_95"])).all()


def test_the_bootstrap_restores_the_coverage_that_estimation_costs_a_short_series():
    """Given the data, the distribution of a random walk's future is known, so coverage is exact."""
    covered = {"gaussian": [], "bootstrap": []}
    for seed in range(60):
        y = (1 + noise(15, seed)).cumsum()
        fit = tsdash.fit(y, "ARIMA(0,1,0)", constant="estimate")
        for kind, shares in covered.items():
            limits = fit.forecast(8, [95], intervals=kind).iloc[-1, 2:].to_numpy()
            shares.append(np.diff(special.ndtr((limits - y[-1] - 8) / np.sqrt(8))))
    assert np.mean(covered["gaussian"]) < 0.89
    assert np.mean(covered["bootstrap"]) == approx(0.95, abs=0.025)


@pytest.mark.parametrize(
    ("y", "model"), [(arma(2000, [0.6]), "AR(1)"), (garch(2000, 0.1, 0.1, 0.8), "GARCH(1,1)")]
)
def test_in_a_long_normal_series_both_kinds_of_interval_agree(y, model):
    fit = tsdash.fit(y, model)
    assert_allclose(fit.forecast(3, intervals="bootstrap"), fit.forecast(3), atol=0.2)
