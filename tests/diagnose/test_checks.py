import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.stats.diagnostic import acorr_ljungbox, het_arch
from statsmodels.tsa.stattools import pacf

import tsdash
from tests.support import arma, example, garch, holds_its_size, noise, seeds, with_gaps
from tsdash.diagnose.repairs import repair
from tsdash.diagnose.verdict import verdict
from tsdash.model.checks import COUNTS, TESTS, failures
from tsdash.stats.autoregressions import arch_lm, yule_walker_order
from tsdash.stats.correlogram import correlogram
from tsdash.stats.normality import jarque_bera, kurtosis_test, skewness_test
from tsdash.stats.portmanteau import box_pierce, ljung_box, monti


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
    older = acorr_ljungbox(values, 15, boxpierce=True, model_df=2)[["bp_stat", "bp_pvalue"]]
    assert_allclose(box_pierce(correlogram(values, 15), 2)[["statistic", "pvalue"]], older)
    terms = 80 * 82 * pacf(values, 15, "ywm")[1:] ** 2 / (80 - np.arange(1, 16))
    assert_allclose(monti(correlogram(values, 15))["statistic"], terms.cumsum())
    assert_allclose(arch_lm(values, 5)[::2], het_arch(values, 5)[:2])
    assert_allclose(skewness_test(values), [stats.skew(values), stats.skewtest(values)[1]])
    assert_allclose(
        kurtosis_test(values), [stats.kurtosis(values) + 3, stats.kurtosistest(values)[1]]
    )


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


def test_the_rank_count_of_a_long_series_matches_kendalls_tau():
    values = noise(1000)
    tau = stats.kendalltau(np.arange(1000), values).statistic
    assert COUNTS["rank"](values).value == round((tau + 1) * 1000 * 999 / 4)


@pytest.mark.parametrize("seed", range(4))
def test_the_yule_walker_order_is_that_of_the_fit_with_the_lowest_aicc(seed):
    y = arma(40, [0.4, 0, -0.3], seed=seed)
    fits = [tsdash.fit(y, f"AR({p})", method="yule-walker", constant="sample") for p in range(11)]
    assert yule_walker_order(y, correlogram(y, 20)) == np.argmin([fit.aicc for fit in fits])


def test_every_test_holds_its_size_on_the_residuals_of_the_true_model():
    tables = [tsdash.fit(arma(400, [0.6], seed=seed), "AR(1)").diagnose(10) for seed in range(500)]
    assert holds_its_size([table["pvalue"].drop("yule_walker_order") for table in tables])


def test_outliers_are_named_by_date():
    y = example("lake")
    y.loc["1930"] += 6
    fit = tsdash.fit(y, "AR(2)")
    assert "1930 (+" in verdict(fit, fit.checks()).sentence


@pytest.mark.parametrize(
    ("y", "model", "options", "test", "text"),
    [
        (
            example("air_passengers"),
            "ARIMA(0,1,1)(0,1,0)",
            {"transform": 0},
            "ljung_box",
            "Add a seasonal MA term",
        ),
        (example("air_passengers"), "ARIMA(0,1,1)", {}, "monti", "Difference at lag 12"),
        (example("air_passengers"), "ARIMA(0,1,1)", {}, "mcleod_li", "Take logs"),
        (example("lynx"), "AR(2)", {}, "skewness", "Take logs"),
        (arma(400, [0.7]), "ARMA(0,0)", {}, "box_pierce", "Add an AR term"),
        (arma(400, ma=[0.9]), "ARMA(0,0)", {}, "turning_points", "Add an MA term"),
        (arma(400, ma=[0] * 6 + [0.4]), "ARMA(0,0)", {}, "ljung_box", "term at lag 7"),
        (garch(1000, 0.1, 0.2, 0.7), "ARMA(0,0)", {}, "arch_lm", "GARCH(1,1)"),
        (noise(200) + np.arange(200) / 80, "ARMA(0,0)", {}, "rank", "Take a difference"),
        (noise(200) ** 3, "ARMA(0,0)", {}, "kurtosis", "Bootstrap"),
    ],
)
def test_a_failed_check_proposes_the_repair_that_its_cause_needs(y, model, options, test, text):
    fit = tsdash.fit(y, model, **options)
    assert test in failures(fit.diagnose())
    assert text in repair(fit, fit.checks(), TESTS[test].fault).text


def test_no_variance_model_is_proposed_that_would_have_too_little_data():
    y = garch(120, 0.1, 0.4, 0.5)
    assert any("too little data" in flag for flag in tsdash.fit(y, "AR(2)-GARCH(1,1)").flags)
    fit = tsdash.fit(y, "AR(2)")
    assert "Bootstrap" in repair(fit, fit.checks(), TESTS["arch_lm"].fault).text
