import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.stats.diagnostic import acorr_ljungbox

import tsdash
from tests.support import arma, example, noise, seeds, with_gaps
from tsdash.diagnose.normality import jarque_bera
from tsdash.diagnose.portmanteau import ljung_box
from tsdash.diagnose.verdict import verdict
from tsdash.identify.correlogram import correlogram


def test_lake_residuals_match_r():
    """R's stats and tseries, on Brockwell and Davis's ARMA(1,1)."""
    table = tsdash.fit(example("lake"), "ARMA(1,1)", constant="sample").diagnose(lags=20)
    assert list(table.columns) == ["statistic", "df", "pvalue"]
    assert_allclose(table.loc["ljung_box", ["statistic", "df"]], [10.14, 18], atol=5e-3)
    assert_allclose(table.loc["mcleod_li", ["statistic", "df"]], [16.46, 20], atol=5e-3)
    assert_allclose(table.loc["jarque_bera"], [0.2849, 2, 0.867], atol=5e-4)


def test_bmw_returns_match_r():
    test = ljung_box(correlogram(example("bmw").to_numpy(), 5)).iloc[-1]
    assert_allclose(test["statistic"], 44.987, atol=5e-4)
    assert_allclose(test["pvalue"], 1.46e-8, atol=5e-11)


@given(seeds)
def test_statistics_match_statsmodels_and_scipy(seed):
    values = arma(80, [0.2], seed=seed) ** 3
    ours, peer = ljung_box(correlogram(values, 15), 2), acorr_ljungbox(values, 15, model_df=2)
    assert_allclose(ours[["statistic", "pvalue"]], peer)
    assert_allclose(jarque_bera(values)[::2], stats.jarque_bera(values))


def test_fitted_coefficients_cost_degrees_of_freedom_and_the_mean_does_not():
    fit = tsdash.fit(example("lake"), "ARMA(1,1)")
    assert fit.diagnose(lags=12).loc["ljung_box", "df"] == 10
    assert np.isnan(fit.diagnose(lags=2).loc["ljung_box", "pvalue"])
    assert "cannot be tested" in verdict(fit, fit.checks(2)).sentence


def test_ljung_box_holds_its_size_with_gaps():
    gappy = (with_gaps(noise(200, seed), 0.25, seed) for seed in range(1000))
    pvalues = np.array([ljung_box(correlogram(y, 10))["pvalue"].iloc[-1] for y in gappy])
    assert 0.03 < np.mean(pvalues < 0.05) < 0.075


@pytest.mark.parametrize(
    ("name", "model", "words"),
    [
        ("lake", "ARMA(1,1)", "pass as white noise"),
        ("air_passengers", "ARIMA(1,1,0)", "still correlated, most at lag 12"),
        ("bmw", "AR(1)", "come in clusters"),
        ("dem_gbp", "GARCH(1,1)", "heavy-tailed"),
    ],
)
def test_the_verdict_names_what_is_wrong(name, model, words):
    fit = tsdash.fit(example(name), model)
    assert words in verdict(fit, fit.checks()).sentence
