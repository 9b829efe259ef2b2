import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import tsdash
from tests import twins
from tests.support import example, garch, holds_its_size, noise, refused
from tsdash.select.risk import independence, kupiec


def test_the_statistics_are_scipys_likelihood_ratios():
    hits = np.convolve(noise(500), [1, 1], "valid") > 2
    counts = [hits.sum(), (~hits).sum()]
    expected = stats.power_divergence(counts, [0.05 * 499, 0.95 * 499], lambda_=0)[0]
    assert kupiec(hits, 0.05) == approx(expected)
    pairs = pd.crosstab(hits[:-1], hits[1:])
    assert independence(hits) == approx(stats.chi2_contingency(pairs, False, 0)[0])
    assert (kupiec(np.zeros(100, bool), 0.01), independence(np.zeros(100, bool))) == (
        approx(-200 * np.log(0.99)),
        0,
    )


def test_both_tests_hold_their_size_where_breaches_are_many():
    rows = np.random.default_rng(0).random((1000, 5000)) < 0.05
    assert holds_its_size(
        [stats.chi2.sf([kupiec(hits, 0.05), independence(hits)], 1) for hits in rows]
    )


@pytest.mark.parametrize("model", ["AR(1)-GJR(1,1) t", "EGARCH(1,1)"])
def test_each_days_risk_is_that_of_a_fit_to_the_days_before(model):
    prices = example("sp500").iloc[-1200:]
    found = tsdash.backtest_risk(tsdash.fit(prices, model, transform="log-return"), 99, 60, 20)
    for day in (-60, -20):
        earlier = tsdash.fit(prices.iloc[:day], model, transform="log-return")
        assert found.forecasts.iloc[day].tolist() == approx(
            [np.log(prices.iloc[day - 1] / prices.iloc[day]), *earlier.value_at_risk(99).loc[99]]
        )


@pytest.mark.parametrize(("model", "method"), [("GJR(1,1)", "ml"), ("SV", "quasi-ml")])
def test_a_later_return_never_moves_an_earlier_forecast(model, method):
    y = garch(600, 0.05, 0.1, 0.85)
    changed = np.where(np.arange(600) >= 550, -3 * y, y)
    first, second = (
        tsdash.backtest_risk(tsdash.fit(z, model, method=method), 95, 100, 30).forecasts["var"]
        for z in (y, changed)
    )
    assert first.loc[:550].tolist() == approx(second.loc[:550].tolist())
    assert second.loc[551:].mean() > 1.5 * first.loc[551:].mean()


def test_the_right_distribution_passes_and_the_normal_fails_on_heavy_tails():
    shocks = np.random.default_rng(0).standard_t(4, 8000) / 2**0.5
    y = twins.simulate_garch(shocks, {"omega": 0.05, "alpha1": 0.08, "beta1": 0.87})
    right, wrong = (
        tsdash.backtest_risk(tsdash.fit(y, f"GARCH(1,1) {errors}"), 99.5, 5000, 2500)
        for errors in ("t", "normal")
    )
    assert right.passes
    assert "too many" in wrong.reason


def test_a_model_without_a_variance_equation_is_refused():
    with refused("needs a model of the variance"):
        tsdash.backtest_risk(tsdash.fit(noise(200), "AR(1)"))
