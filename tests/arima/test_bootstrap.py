import itertools

import numpy as np
from pytest import approx
from scipy import special, stats

import tsdash
from tests.support import noise


def test_the_bootstrap_follows_its_seed_and_the_skew_of_the_shocks():
    fit = tsdash.fit(np.random.default_rng(0).exponential(size=400), "AR(1)")
    first, again, other = (fit.forecast(2, intervals="bootstrap", seed=seed) for seed in (1, 1, 2))
    assert first.equals(again)
    assert not first.equals(other)
    assert first["median"].equals(fit.forecast(2)["median"])
    assert (first["upper_95"] - first["mean"] > 1.7 * (first["mean"] - first["lower_95"])).all()


def test_the_bootstrap_restores_the_coverage_that_estimation_costs_a_short_series():
    """Given the data, the distribution of a random walk's future is known, so coverage is exact.

    It depends only on the mean and the spread of the 14 steps, so quadrature averages it.
    """
    means, mean_weights = special.roots_hermitenorm(5)
    half_squares, spread_weights = special.roots_genlaguerre(3, 13 / 2 - 1)  # of chi^2 with 13 df
    covered = {"gaussian": [], "bootstrap": []}
    for seed, (mean, half) in enumerate(itertools.product(means, half_squares)):
        steps = 1 + mean / 14**0.5 + stats.zscore(noise(14, seed)) * (2 * half / 14) ** 0.5
        y = np.append(0, steps.cumsum())
        fit = tsdash.fit(y, "ARIMA(0,1,0)", constant="estimate")
        for kind, shares in covered.items():
            limits = fit.forecast(8, [95], intervals=kind, seed=seed).iloc[-1, 2:].to_numpy()
            shares.extend(np.diff(special.ndtr((limits - y[-1] - 8) / np.sqrt(8))))
    weights = np.outer(mean_weights, spread_weights).ravel()
    exact = 2 * stats.t.cdf(1.959964 * (13 / (14 + 8)) ** 0.5, 13) - 1  # 0.844
    assert np.average(covered["gaussian"], weights=weights) == approx(exact, abs=0.003)
    assert np.average(covered["bootstrap"], weights=weights) == approx(0.95, abs=0.015)
