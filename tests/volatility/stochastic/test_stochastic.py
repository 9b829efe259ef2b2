import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy import stats
from statsmodels.tsa.statespace.sarimax import SARIMAX

import tsdash
from tests.support import arma, example, noise, refused, with_gaps
from tsdash.volatility.stochastic import mixture
from tsdash.volatility.stochastic.chain import effective_size
from tsdash.volatility.stochastic.sampler import draw_path


def simulated(length, seed=0):
    logs = -1 + 0.3 * arma(length, [0.95], seed=seed)
    return np.exp(logs / 2) * noise(length, seed + 1), np.exp(logs / 2)


@pytest.fixture(scope="module")
def benchmark():
    return tsdash.fit(example("dem_gbp"), "SV")


def test_dem_gbp_matches_stochvol(benchmark):
    """R's stochvol 3.2.7: posterior means and standard deviations."""
    sds = np.array([0.137, 0.015, 0.041])
    assert list(benchmark.params.index) == ["mu", "phi", "sigma"]
    assert (abs(benchmark.params - [-2.036, 0.930, 0.393]) < sds / 3).all()
    assert_allclose(benchmark.stderr, sds, rtol=0.1)
    assert benchmark.effective_sizes["sigma"] > 500
    assert benchmark.flags == []


def test_the_likelihood_and_the_volatility_match_a_particle_filter(benchmark):
    (mu, phi, sigma), rng = benchmark.params, np.random.default_rng(0)
    logs, loglik, variances = mu + sigma / (1 - phi**2) ** 0.5 * noise(5000), 0, []
    for value in benchmark.residuals:
        variances.append(np.exp(logs).mean())
        weights = np.exp(-(logs + value**2 * np.exp(-logs)) / 2) / np.sqrt(2 * np.pi)
        loglik += np.log(weights.mean())
        chosen = np.searchsorted(weights.cumsum(), (np.arange(5000) + 0.5) / 5000 * weights.sum())
        logs = np.sort(mu + phi * (logs[chosen] - mu) + sigma * rng.standard_normal(5000))
    assert benchmark.loglik == approx(loglik, abs=2)
    assert np.median(abs(benchmark.volatility**2 / variances - 1)) < 0.02


def test_forecasts_go_from_the_filter_to_the_long_run(benchmark):
    forecast = benchmark.forecast(200, [99])
    assert forecast["variance"].iloc[-1] == approx(benchmark.long_run_variance, rel=0.05)
    assert -forecast["lower_99"].iloc[0] == approx(
        benchmark.value_at_risk(99.5).iloc[0, 0], rel=0.06
    )
    assert forecast["upper_99"].iloc[-1] > 3 * forecast["volatility"].iloc[-1]


@pytest.mark.parametrize("method", ["mcmc", "quasi-ml"])
def test_parameters_and_the_path_are_recovered_across_gaps_and_zeros(method):
    y, volatility = simulated(3000)
    y = with_gaps(np.where(np.arange(3000) % 50, y, 0), 0.05)
    fit = tsdash.fit(y, "SV", method=method, draws=4000)
    assert (abs(fit.params - [-1, 0.95, 0.3]) < 3 * fit.stderr).all()
    band = fit.smoothed_volatility(90)
    assert np.mean((band["lower"] < volatility) & (volatility < band["upper"])) == approx(
        0.9, abs=0.06
    )


def test_the_seed_decides_the_chain_and_units_move_only_mu():
    y = simulated(300)[0]
    fit, scaled, other = (
        tsdash.fit(factor * y, "SV", draws=300, seed=seed)
        for factor, seed in ((1, 1), (100, 1), (1, 2))
    )
    assert_allclose(scaled.params - fit.params, [np.log(1e4), 0, 0], atol=1e-6)
    assert not other.params.equals(fit.params)
    assert "not converged" in fit.flags[0]


def test_quasi_ml_matches_statsmodels_kalman_filter():
    y = example("dem_gbp").to_numpy()
    mu, phi, sigma = tsdash.fit(y, "SV", method="quasi-ml").params
    logs = np.log((y - y.mean()) ** 2) + 1.2703628 - mu
    peer = SARIMAX(logs, order=(1, 0, 0), measurement_error=True)
    found = peer.fit_constrained(
        {"var.measurement_error": np.pi**2 / 2}, start_params=[0.9, 0.1], disp=0
    )
    assert_allclose([phi, sigma**2], found.params[[0, 2]], rtol=2e-3)


def test_the_path_is_drawn_from_the_dense_conditional_distribution():
    targets, precisions, rng = noise(5), np.array([1, 0, 2, 0.5, 3.0]), np.random.default_rng(0)
    prior = np.linalg.inv(0.25 / 0.36 * 0.8 ** abs(np.subtract.outer(range(5), range(5))))
    covariance, paths = np.linalg.inv(prior + np.diag(precisions)), np.empty((10_000, 5))
    for path in paths:
        draw_path(targets, precisions, np.array([1, 0.8, 0.5]), rng, path)
    assert_allclose(paths.mean(axis=0), 1 + covariance @ (precisions * (targets - 1)), atol=0.02)
    assert_allclose(np.cov(paths.T), covariance, atol=0.015)


def test_the_mixture_is_the_log_chi_squared_distribution_and_components_follow_bayes_rule():
    x, sds = np.linspace(-15, 3, 50), np.sqrt(mixture.VARIANCES)
    parts = mixture.WEIGHTS * stats.norm.pdf(x[:, None], mixture.MEANS, sds)
    assert_allclose(parts.sum(axis=1), stats.chi2.pdf(np.exp(x), 1) * np.exp(x), atol=5e-4)
    logs, (targets, precisions) = np.full(50_000, x[35]), np.empty((2, 50_000))
    mixture.draw_components(
        logs, 0 * logs, mixture.CUMULATIVE, np.random.default_rng(0), targets, precisions
    )
    shares = [np.mean(precisions == 1 / variance) for variance in mixture.VARIANCES]
    assert_allclose(shares, parts[35] / parts[35].sum(), atol=0.007)


def test_the_effective_size_of_an_ar1_chain():
    assert effective_size(arma(100_000, [0.9])) == approx(100_000 * 0.1 / 1.9, rel=0.1)


def test_a_series_of_zeros_is_refused():
    with refused("Nearly every value is zero"):
        tsdash.fit(np.append(np.zeros(100), noise(5)), "SV")
