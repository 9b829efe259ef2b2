"""The table of tests on a fit's residuals."""

import numpy as np
from numpy.testing import assert_allclose

import tsdash
from tests import twins
from tests.support import arma, example, holds_its_size
from tsdash.diagnose.verdict import verdict
from tsdash.model.checks import COUNTS


def test_lake_residuals_match_r():
    """R's stats and tseries, on Brockwell and Davis's ARMA(1,1)."""
    table = tsdash.fit(example("lake"), "ARMA(1,1)", constant="sample").diagnose(lags=20)
    assert list(table.columns) == ["statistic", "df", "pvalue"]
    assert_allclose(table.loc["ljung_box", ["statistic", "df"]], [10.14, 18], atol=5e-3)
    assert_allclose(table.loc["mcleod_li", ["statistic", "df"]], [16.46, 20], atol=5e-3)
    assert_allclose(table.loc["jarque_bera"], [0.2849, 2, 0.867], atol=5e-4)


def test_fitted_coefficients_cost_degrees_of_freedom_and_the_mean_does_not():
    fit = tsdash.fit(example("lake"), "ARMA(1,1)")
    assert fit.diagnose(lags=12).loc["ljung_box", "df"] == 10
    assert np.isnan(fit.diagnose(lags=2).loc["ljung_box", "pvalue"])
    assert "cannot be tested" in verdict(fit, fit.checks(2))


def test_lake_randomness_tests_match_itsmr():
    fit = tsdash.fit(example("lake"), "ARMA(1,1)", constant="sample")
    table = fit.diagnose()
    for name, (count, mean, sd, pvalue) in {
        "turning_points": (69, 64, 4.135, 0.2266),
        "difference_signs": (50, 48.5, 2.872, 0.6015),
        "rank": (2083, 2376.5, 162.9, 0.0716),
    }.items():
        assert_allclose(COUNTS[name](fit.checks().observed), [count, mean, sd], rtol=2e-4)
        assert_allclose(table.loc[name, ["statistic", "pvalue"]], [count, pvalue], atol=5e-5)
    assert table.loc["yule_walker_order", "statistic"] == 0


def test_every_test_holds_its_size_on_the_residuals_of_the_true_model():
    tables = [tsdash.fit(arma(400, [0.6], seed=seed), "AR(1)").diagnose(10) for seed in range(500)]
    assert holds_its_size([table["pvalue"].drop("yule_walker_order") for table in tables])


def test_the_shape_is_judged_against_the_fitted_distribution():
    shocks = np.random.default_rng(0).standard_t(5, 3000) * 0.6**0.5
    y = twins.simulate_garch(shocks, {"omega": 0.05, "alpha1": 0.1, "beta1": 0.85})
    normal, heavy = (tsdash.fit(y, f"GARCH(1,1) {errors}").diagnose() for errors in ("normal", "t"))
    assert normal.loc["jarque_bera", "pvalue"] < 0.001 < 0.05 < heavy.loc["jarque_bera", "pvalue"]
