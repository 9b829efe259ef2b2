"""Subset models, standard errors, intervals and tests of coefficients."""

import numpy as np
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from pytest import approx
from scipy import optimize, stats
from statsmodels.tsa.arima.model import ARIMA

import tsdash
from tests import twins
from tests.support import arma, example, holds_its_size, refused
from tsdash.fitting import parse_model


def test_a_subset_model_matches_statsmodels_and_lies_between_its_neighbours():
    y = np.log(example("lynx").to_numpy())
    fit = tsdash.fit(y, "ARMA([1,2,4],[2])")
    peer = ARIMA(y, order=([1, 2, 4], 0, [2])).fit()
    assert list(fit.params.index) == ["ar1", "ar2", "ar4", "ma2", "mean"]
    assert fit.loglik == approx(twins.dense_loglik_of(fit, y)[0])
    assert peer.llf - 1e-6 <= fit.loglik <= tsdash.fit(y, "ARMA(4,2)").loglik
    assert (fit.aic, fit.diagnose(20).loc["ljung_box", "df"]) == (approx(12 - 2 * fit.loglik), 16)
    assert fit.loglik >= tsdash.fit(y, "AR(2)").loglik


def test_subset_text_reads_back():
    assert str(parse_model("ar([12, 1])")) == "AR([1,12])"
    assert str(parse_model("AR([1,2])")) == "AR(2)"
    assert str(parse_model("ARMA(3,1)").without("ar2").without("ma1")) == "AR([1,3])"
    with refused("Lags start at 1"):
        parse_model("AR([0,2])")


def test_robust_errors_match_the_regression_that_they_reduce_to():
    """statsmodels' OLS with HC0 and HAC covariances."""
    y = arma(300, [0.5]) * np.linspace(0.3, 2, 300)
    fit = tsdash.fit(y, "AR(1)", method="css", constant="none")
    regression = sm.OLS(y[1:], y[:-1])
    white, newey = (
        regression.fit(cov_type="HC0"),
        regression.fit(cov_type="HAC", cov_kwds={"maxlags": 5}),
    )
    assert_allclose(fit.standard_errors("sandwich"), white.bse, rtol=1e-4)
    assert_allclose(fit.standard_errors("newey-west"), newey.bse, rtol=1e-4)


def test_outer_product_and_sandwich_errors_match_statsmodels():
    y = example("lake").to_numpy()
    fit, model = tsdash.fit(y, "ARMA(1,1)"), ARIMA(y, order=(1, 0, 1))
    for kind, theirs in (("opg", "opg"), ("sandwich", "robust_approx")):
        peer = model.smooth([*fit.params.iloc[[2, 0, 1]], fit.sigma2], cov_type=theirs)
        assert_allclose(fit.standard_errors(kind), peer.bse[[1, 2, 0]], rtol=2e-3)


def test_profile_limits_are_where_the_dense_likelihood_has_fallen_by_the_critical_value():
    y = example("lake").to_numpy()
    fit = tsdash.fit(y, "ARMA(1,1)")

    def profile(position, value):
        def negative(others):
            ar, ma, mean = np.insert(others, position, value)
            return -twins.dense_loglik(y - mean, [1, -min(ar, 0.999)], [1, ma])[0]

        return -optimize.minimize(
            negative, np.delete(fit.params, position), method="Nelder-Mead"
        ).fun

    for position, limits in enumerate(fit.profile_intervals(90).to_numpy()):
        falls = [2 * (fit.loglik - profile(position, limit)) for limit in limits]
        assert_allclose(falls, stats.chi2.ppf(0.9, 1), atol=2e-3)


def test_a_profile_interval_stops_at_the_unit_circle():
    limits = tsdash.fit(example("overshorts"), "MA(1)").profile_intervals().loc["ma1"]
    assert_allclose(limits["lower"], -1, atol=0.011)
    assert -0.8 < limits["upper"] < -0.5


def test_wald_tests_match_statsmodels():
    y = example("lake").to_numpy()
    table = tsdash.fit(y, "AR(2)").wald("ar1 + ar2 = 1; 2*ar2 = -0.4")
    peer = ARIMA(y, order=(2, 0, 0)).fit(cov_type="approx")
    restrictions = ([[0, 1, 1, 0], [0, 0, 2, 0]], [1, -0.4])
    assert_allclose(
        table[["lower", "upper"]].iloc[:2], peer.t_test(restrictions).conf_int(), atol=1e-3
    )
    joint = peer.wald_test(restrictions, scalar=True)
    assert_allclose(table.loc["joint", ["statistic", "df"]], [joint.statistic, 2], rtol=2e-3)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ar3 = 0", "not a sum of coefficients"),
        ("ar1; 2 ar1", "repeats the rest"),
        ("", "not a sum"),
    ],
)
def test_a_bad_hypothesis_gets_a_sentence(text, words):
    with refused(words):
        tsdash.fit(example("lake"), "AR(2)").wald(text)


def test_likelihood_ratio_score_and_wald_tests_hold_their_size():
    pvalues = []
    for seed in range(400):
        y = arma(200, [0.6], seed=seed)
        larger = tsdash.fit(y, "AR(2)")
        nested = larger.test_against(tsdash.fit(y, "AR(1)"))["pvalue"]
        pvalues.append([*nested, larger.wald("ar1 + ar2 = 0.6")["pvalue"].iloc[0]])
    assert holds_its_size(pvalues)


def test_the_score_test_sees_a_missing_term_and_a_missing_trend():
    lake = example("lake")
    tests = tsdash.fit(lake, "AR(2)", trend=1).test_against(tsdash.fit(lake, "AR(1)"))
    assert tests["df"].tolist() == [2, 2]
    assert tests.loc["score", "statistic"] == approx(tests.iloc[0, 0], rel=0.2)
    assert (tests["pvalue"] < 0.01).all()


def test_only_nested_models_of_the_same_numbers_are_tested():
    lake = example("lake")
    larger = tsdash.fit(lake, "AR(2)")
    with refused("is not AR.2. with some coefficients at zero"):
        larger.test_against(tsdash.fit(lake, "MA(1)"))
    with refused("describe different numbers"):
        larger.test_against(tsdash.fit(lake, "AR(1)", transform="log"))
