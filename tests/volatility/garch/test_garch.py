"""GARCH, against published benchmarks and arch."""

import numpy as np
import pytest
from arch import arch_model
from hypothesis import given
from hypothesis.strategies import sampled_from
from numpy.testing import assert_allclose
from scipy import stats

import tsdash
from tests.support import example, garch, noise, refused, seeds

# Fiorentini, Calzolari and Panattoni (1996): mean, omega, alpha1, beta1.
ESTIMATES = [-0.00619041, 0.0107613, 0.153134, 0.805974]
STANDARD_ERRORS = {
    "hessian": [0.00846212, 0.00285271, 0.0265228, 0.0335527],
    "opg": [0.00843359, 0.00132298, 0.0139737, 0.0165604],
    "sandwich": [0.00918935, 0.00649319, 0.0535317, 0.0724614],
}


@pytest.fixture(scope="module")
def benchmark():
    return tsdash.fit(example("dem_gbp"), "GARCH(1,1)")


def test_benchmark_estimates(benchmark):
    assert list(benchmark.params.index) == ["mean", "omega", "alpha1", "beta1"]
    assert_allclose(benchmark.params, ESTIMATES, rtol=1e-5)
    assert_allclose(benchmark.loglik, -1106.608, atol=5e-4)
    assert benchmark.flags == []


@pytest.mark.parametrize("kind", STANDARD_ERRORS)
def test_benchmark_standard_errors(benchmark, kind):
    assert_allclose(benchmark.standard_errors(kind), STANDARD_ERRORS[kind], rtol=1e-5)


@pytest.mark.parametrize(
    ("errors", "expected", "loglik"),
    [("ged", [0.1308, 0.8593, 1.149], -1002.67), ("t", [0.1244, 0.8847, 4.118], -989.41)],
)
def test_heavy_tails_match_fgarch(errors, expected, loglik):
    fit = tsdash.fit(example("dem_gbp"), f"GARCH(1,1) {errors}")
    assert (abs(fit.params[["alpha1", "beta1", "nu"]] - expected) < [5e-5, 5e-5, 5e-4]).all()
    assert_allclose(fit.loglik, loglik, atol=5e-3)
    assert (fit.persistence > 1) == (errors == "t") == ("no long-run" in "".join(fit.flags))


@pytest.mark.parametrize(("p", "q"), [(3, 0), (1, 1), (2, 1), (1, 2)])
def test_estimates_and_variance_forecasts_match_arch(p, q):
    returns = 100 * example("bmw").to_numpy()
    fit = tsdash.fit(returns, f"GARCH({p},{q})")
    peer = arch_model(returns, p=p, q=q).fit(disp="off", backcast=fit.sigma2, tol=1e-12)
    assert_allclose(fit.loglik, peer.loglikelihood, atol=1e-3)
    assert_allclose(fit.params, peer.params, atol=1e-3)
    fixed = arch_model(returns, p=p, q=q).fix(fit.params.to_numpy())
    assert_allclose(fit.forecast(20)["variance"], fixed.forecast(horizon=20).variance.iloc[-1])


@pytest.mark.parametrize("factor", [0.01, 1e-8, 1e9])
def test_units_change_only_omega_the_mean_and_the_likelihood(benchmark, factor):
    scaled = tsdash.fit(factor * example("dem_gbp"), "GARCH(1,1)")
    units = [factor, factor**2, 1, 1]
    assert_allclose(scaled.params / units, benchmark.params, rtol=1e-5)
    assert_allclose(scaled.stderr / units, benchmark.stderr, rtol=1e-4)
    assert_allclose(scaled.loglik, benchmark.loglik - 1974 * np.log(factor))
    assert_allclose(
        scaled.forecast(5)["upper_95"] / factor, benchmark.forecast(5)["upper_95"], 1e-5
    )


@given(sampled_from([(0, 0), (0.1, 0.85), (0.5, 0)]), seeds)
def test_no_order_scores_below_one_nested_in_it(truth, seed):
    table = tsdash.grid(garch(300, 0.1, *truth, seed), 3, 2, family="garch").table
    loglik = table.pivot(index="p", columns="q", values="loglik").to_numpy()
    assert min(np.diff(loglik, axis=0).min(), np.diff(loglik, axis=1).min()) > -1e-9


def test_prices_are_forecast_by_summing_the_variances_of_returns():
    prices = example("sp500")
    fit = tsdash.fit(prices, "ARIMA(0,1,0)-GARCH(1,1)", transform="log", constant="estimate")
    of_returns = tsdash.fit(np.diff(np.log(prices)), "GARCH(1,1)")
    assert_allclose(fit.params, of_returns.params, rtol=1e-5)
    forecast = fit.forecast(10)
    spread = np.log(forecast["upper_95"] / forecast["median"]) / stats.norm.ppf(0.975)
    assert_allclose(spread**2, of_returns.forecast(10)["variance"].cumsum(), rtol=1e-5)
    growth = np.exp(fit.params["drift"] * np.arange(1, 11))
    assert_allclose(forecast["median"], prices.iloc[-1] * growth)


def test_a_coefficient_on_its_bound_is_flagged_and_has_no_standard_error():
    fit = tsdash.fit(example("dem_gbp"), "GARCH(2,1)")
    assert fit.params["alpha2"] == 0
    assert fit.stderr.isna().tolist() == [False, False, False, True, False]
    assert fit.flags == ["coefficient at zero: alpha2 sits on its bound of zero"]


def test_persistence_above_one_is_reported_not_hidden():
    fit = tsdash.fit(noise(1000) * np.exp(np.linspace(0, 6, 1000)), "GARCH(1,1)")
    assert fit.params[["alpha1", "beta1"]].sum() > 1
    assert any("no long-run variance" in flag for flag in fit.flags)
    assert "long-run" not in fit.equation().note
    assert np.isnan([fit.half_life, fit.long_run_variance, fit.kurtosis]).all()
    assert fit.properties["half_life"].reason == "shocks to the variance never die out"


def test_too_short_a_series_is_refused():
    with refused("too short for GARCH.1,1., which needs 22 values and has 15"):
        tsdash.fit(noise(15), "GARCH(1,1)")
