"""Tests of correlation, randomness, normality and asymmetry, on plain arrays."""

import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from numpy.testing import assert_allclose
from pytest import approx
from scipy import stats
from statsmodels.stats.diagnostic import acorr_ljungbox, het_arch
from statsmodels.tsa import stattools
from statsmodels.tsa.stattools import pacf

import tsdash
from tests.support import arma, example, garch, holds_its_size, noise, seeds, with_gaps
from tsdash.model.checks import COUNTS
from tsdash.stats.asymmetry import sign_and_size_bias, time_reversibility
from tsdash.stats.autoregressions import arch_lm, yule_walker_order
from tsdash.stats.bds import bds
from tsdash.stats.correlogram import correlogram
from tsdash.stats.normality import jarque_bera, kurtosis_test, skewness_test
from tsdash.stats.portmanteau import box_pierce, ljung_box, monti


@given(seeds)
def test_statistics_match_statsmodels_and_scipy(seed):
    values = arma(80, [0.2], seed=seed) ** 3
    ours, peer = ljung_box(correlogram(values, 15), 2), acorr_ljungbox(values, 15, model_df=2)
    assert_allclose(ours[["statistic", "pvalue"]], peer)
    assert_allclose(jarque_bera(values)[::2], stats.jarque_bera(values))
    older = acorr_ljungbox(values, 15, boxpierce=True, model_df=2)[["bp_stat", "bp_pvalue"]]
    assert_allclose(box_pierce(correlogram(values, 15), 2)[["statistic", "pvalue"]], older)
    terms = 80 * 82 * pacf(values, 15, "ywm")[1:] ** 2 / (80 - np.arange(1, 16))
    assert_allclose(monti(correlogram(values, 15))["statistic"], terms.cumsum())
    assert_allclose(arch_lm(values, 5)[::2], het_arch(values, 5)[:2])
    assert_allclose(skewness_test(values), [stats.skew(values), stats.skewtest(values)[1]])
    assert_allclose(
        kurtosis_test(values), [stats.kurtosis(values) + 3, stats.kurtosistest(values)[1]]
    )


def test_the_rank_count_of_a_long_series_matches_kendalls_tau():
    values = noise(1000)
    tau = stats.kendalltau(np.arange(1000), values).statistic
    assert COUNTS["rank"](values).value == round((tau + 1) * 1000 * 999 / 4)


def test_the_yule_walker_order_is_that_of_the_fit_with_the_lowest_aicc():
    orders = []
    for seed, ar in enumerate([[], [0.4, 0, -0.3], [1, -0.6], [0.5, 0, -0.6], [0, 0, 0, 0.8]] * 2):
        y = arma(40, ar, seed=seed)
        fits = [
            tsdash.fit(y, f"AR({p})", method="yule-walker", constant="sample") for p in range(11)
        ]
        orders.append(np.argmin([fit.aicc for fit in fits]))
        assert yule_walker_order(y, correlogram(y, 20)) == orders[-1]
    assert len(set(orders)) >= 4


def test_bmw_returns_match_r():
    test = ljung_box(correlogram(example("bmw").to_numpy(), 5)).iloc[-1]
    assert_allclose(test["statistic"], 44.987, atol=5e-4)
    assert_allclose(test["pvalue"], 1.46e-8, atol=5e-11)


def test_ljung_box_holds_its_size_with_gaps():
    gappy = (with_gaps(noise(200, seed), 0.25, seed) for seed in range(1000))
    pvalues = np.array([ljung_box(correlogram(y, 10))["pvalue"].iloc[-1] for y in gappy])
    assert 0.03 < np.mean(pvalues < 0.05) < 0.075


@pytest.mark.parametrize("seed", range(3))
def test_bds_and_the_bias_regression_match_statsmodels(seed):
    e = garch(300, 0.1, 0.2, 0.7, seed)
    assert bds(e)[::2] == approx(tuple(map(float, stattools.bds(e))))
    z, last = noise(300, seed + 9), e[:-1]
    peer = sm.OLS(
        z[1:] ** 2, np.column_stack([last**0, last < 0, last * (last < 0), last * (last >= 0)])
    ).fit()
    assert_allclose(
        [row[0] for row in sign_and_size_bias(z, e)], [*peer.tvalues[1:], 299 * peer.rsquared]
    )


def test_each_test_holds_its_size_on_independent_shocks():
    rng = np.random.default_rng(0)
    pvalues = [
        [
            row[2]
            for row in (
                bds(z),
                time_reversibility(z),
                time_reversibility(np.exp(z)),
                *sign_and_size_bias(z, z),
            )
        ]
        for z in rng.standard_normal((500, 600))
    ]
    assert holds_its_size(pvalues)
