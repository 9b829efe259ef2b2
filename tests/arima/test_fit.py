"""Fits, against the dense likelihood, statsmodels and what theory demands."""

import re
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis.strategies import sampled_from
from numpy.testing import assert_allclose
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.arima_process import arma_acf, arma_pacf

import tsdash
from tests import twins
from tests.support import arma, example, noise, refused, seeds, with_gaps

MODELS = [
    ("ARMA(2,1)", None),
    ("MA(2)", "none"),
    ("AR(1)", "sample"),
    ("ARIMA(1,1,1)", "estimate"),
    ("ARIMA(0,2,1)", None),
    ("ARIMA(1,0,0)(0,1,1)[4]", "estimate"),
    ("ARIMA(0,1,1)(1,1,0)[4]", None),
]


@given(sampled_from(MODELS), sampled_from([0, 0.1]), seeds)
def test_reported_estimates_give_the_reported_likelihood_and_forecasts(model, gaps, seed):
    values = with_gaps(5 + 3 * arma(70, [0.6], [0.3], seed).cumsum(), gaps, seed)
    fit = tsdash.fit(values, model[0], constant=model[1])
    assert_allclose((fit.loglik, fit.sigma2), twins.dense_loglik_of(fit, values), rtol=1e-6)
    assert_allclose(np.nanmean(fit.residuals**2), fit.sigma2, rtol=1e-6)
    assert fit.residuals.count() == fit.nobs

    path, lags = twins.constant_path(fit, 76), fit.spec.differencing.lags
    mean, variance = twins.dense_forecast(values - path[:70], *twins.lag_polynomials(fit), lags, 6)
    forecast = fit.forecast(6, levels=[68.26894921370859])
    assert_allclose(forecast["mean"], mean + path[70:], atol=1e-4)
    assert_allclose(forecast.iloc[:, -1] - forecast["mean"], np.sqrt(variance * fit.sigma2), 1e-5)


@pytest.mark.parametrize("gaps", [0, 0.1])
def test_seasonal_fit_agrees_with_statsmodels(gaps):
    values = with_gaps(3 + arma(240, [0.6, 0, 0, 0.4, -0.24], [0.4], seed=3), gaps)
    fit = tsdash.fit(values, "ARIMA(1,0,1)(1,0,0)[4]")
    with warnings.catch_warnings(action="ignore"):
        peer = ARIMA(values, order=(1, 0, 1), seasonal_order=(1, 0, 0, 4)).fit(cov_type="approx")
    assert peer.llf - 1e-8 <= fit.loglik < peer.llf + 1e-3
    assert_allclose(fit.params, peer.params[[1, 2, 3, 0]], atol=2e-3)
    assert_allclose(fit.stderr, peer.bse[[1, 2, 3, 0]], rtol=0.01)
    assert_allclose((fit.aic, fit.bic), (peer.aic, -2 * peer.llf + 5 * np.log(fit.nobs)), atol=2e-3)


def test_the_sample_mean_has_the_standard_error_of_a_correlated_average():
    fit = tsdash.fit(example("lake"), "ARMA(1,1)", constant="sample")
    covariance = fit.sigma2 * twins.arma_covariance(*twins.lag_polynomials(fit), 98)
    assert_allclose(fit.stderr["mean"], np.sqrt(covariance.mean()))


@pytest.mark.parametrize("seed", range(10))
def test_one_more_point_barely_moves_a_nearly_cyclical_ar2(seed):
    values = arma(100, [1.8, -0.9], seed=seed)
    whole, shorter = tsdash.fit(values, "AR(2)"), tsdash.fit(values[:-1], "AR(2)")
    assert_allclose(whole.params.iloc[:2], [1.8, -0.9], atol=0.15)
    assert_allclose(whole.params.iloc[:2], shorter.params.iloc[:2], atol=0.03)
    assert np.isfinite([whole.forecast(50), shorter.forecast(50)]).all()


@pytest.mark.parametrize("seed", range(10))
def test_differenced_noise_is_flagged_and_its_coefficient_shown(seed):
    fit = tsdash.fit(noise(200, seed), "ARIMA(0,1,1)")
    assert -1 <= fit.params["ma1"] < -0.9
    assert "over-differencing" in fit.flags[0]
    assert np.isfinite(fit.stderr["ma1"])


def test_a_redundant_model_is_flagged():
    assert any("near-common" in f for f in tsdash.fit(example("lake"), "ARMA(4,4)").flags)
    assert "one more difference" in tsdash.fit(example("sp500"), "AR(1)").flags[0]


@pytest.mark.parametrize(("factor", "offset"), [(1e-8, 0), (1e9, 0), (1, 1e9)])
@pytest.mark.parametrize("name", ["lake", "nile", "approval"])
def test_no_result_depends_on_the_units(name, factor, offset):
    series = example(name)
    plain, scaled = (tsdash.grid(y, 3, 3).best for y in (series, factor * series + offset))
    assert scaled.model == plain.model
    assert_allclose(scaled.coefficients().iloc[:-1], plain.coefficients().iloc[:-1], atol=1e-4)
    assert_allclose(scaled.diagnose(), plain.diagnose(), atol=1e-4)
    assert_allclose(scaled.loglik + plain.nobs * np.log(factor), plain.loglik, atol=1e-4)
    assert_allclose((scaled.forecast(3) - offset) / factor, plain.forecast(3), rtol=1e-5)


def test_mean_and_intercept_are_told_apart_and_the_equation_forecasts():
    values = 10 + arma(5000, [0.8])
    fit = tsdash.fit(values, "AR(1)")
    equation = fit.equation()
    mean, intercept = re.search(r"mean is (\S+); the intercept is (\S+)\.", equation.note).groups()
    assert_allclose([float(mean), float(intercept)], [10, 2], atol=0.25)
    recursion = equation.written_out.removeprefix("y[t] = ").replace(" + e[t]", "")
    constant, slope = map(float, recursion.removesuffix(" y[t-1]").split(" + "))
    assert_allclose(constant + slope * values[-1], fit.forecast(1)["mean"], atol=2e-3)


def test_simulated_signs_come_back_and_the_convention_is_printed():
    fit = tsdash.fit(arma(4000, [0.5, -0.3], [0.6]), "ARMA(2,1)")
    assert_allclose(fit.params.iloc[:3], [0.5, -0.3, 0.6], atol=0.05)
    assert re.search(r"= \(1 \+ 0\.\d+ B\) e\[t\]", fit.equation().lines[0])
    assert "R's sign" in fit.equation().note


def test_a_walk_far_from_zero_has_no_huge_first_residual():
    fit = tsdash.fit(1e6 + noise(200).cumsum(), "ARIMA(0,1,1)")
    assert len(fit.residuals) == fit.nobs == 199
    assert fit.residuals.abs().max() < 4
    assert (fit.diagnose()["pvalue"].dropna() > 0.01).all()


@pytest.mark.parametrize(("d", "weights"), [(1, np.ones(8)), (2, np.arange(1, 9))])
def test_forecast_errors_of_pure_differences(d, weights):
    fit = tsdash.fit(noise(80).cumsum(), f"ARIMA(0,{d},0)")
    forecast = fit.forecast(8)
    errors = (forecast["upper_95"] - forecast["mean"]) / 1.959963984540054
    assert_allclose(errors, np.sqrt(fit.sigma2 * np.cumsum(weights**2)))


def test_a_drift_is_the_change_for_each_step():
    line = 0.5 * np.arange(200) + noise(200)
    for model in ("ARIMA(0,1,1)", "ARIMA(0,0,0)(0,1,1)[12]"):
        assert_allclose(tsdash.fit(line, model, constant="estimate").params["drift"], 0.5, 0.01)
        assert "drift" not in tsdash.fit(line, model).params


def test_a_season_that_is_never_observed_is_refused():
    values = noise(80)
    values[::4] = np.nan
    with refused("season is missing"):
        tsdash.fit(values, "ARIMA(0,0,0)(0,1,0)[4]")


def test_a_fitted_models_correlogram_matches_statsmodels():
    fit = tsdash.fit(example("air_passengers"), "ARIMA(1,1,1)(0,1,1)", transform="log")
    expected = [function(*twins.lag_polynomials(fit), 31)[1:] for function in (arma_acf, arma_pacf)]
    assert_allclose(fit.correlations(30).T, expected, atol=1e-9)
