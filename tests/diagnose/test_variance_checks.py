import numpy as np
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from pytest import approx
from statsmodels.tsa import stattools

import tsdash
from tests import twins
from tests.support import example, garch, holds_its_size, noise
from tsdash.diagnose.repairs import repair
from tsdash.model.checks import ASYMMETRY, TESTS, failures
from tsdash.stats.asymmetry import sign_and_size_bias, time_reversibility
from tsdash.stats.bds import bds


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
        for z in rng.standard_normal((500, 1000))
    ]
    assert holds_its_size(pvalues)


def test_asymmetry_is_seen_where_q_tests_and_bds_miss_it_and_egarch_removes_it():
    truth = {"omega": 0.0, "alpha1": 0.15, "gamma1": -0.15, "beta1": 0.95}
    seen = {"GARCH(1,1)": [], "EGARCH(1,1)": []}
    for seed in range(10):
        y = twins.simulate_garch(noise(4000, seed), truth, "egarch")
        for model, failed in seen.items():
            fit = tsdash.fit(y, model)
            failed += failures(
                fit.checks().table(["mcleod_li", "bds", "time_reversibility", "joint_bias"])
            )
    symmetric = seen["GARCH(1,1)"]
    assert min(symmetric.count("time_reversibility"), symmetric.count("joint_bias")) >= 8
    assert max(symmetric.count("mcleod_li"), symmetric.count("bds")) <= 4
    assert len(seen["EGARCH(1,1)"]) <= 4
    plain = tsdash.fit(y, "GARCH(1,1)")
    assert repair(plain, plain.checks(), ASYMMETRY).text == "Try GJR(1,1)"


def test_the_shape_is_judged_against_the_fitted_distribution():
    shocks = np.random.default_rng(0).standard_t(5, 3000) * 0.6**0.5
    y = twins.simulate_garch(shocks, {"omega": 0.05, "alpha1": 0.1, "beta1": 0.85})
    normal, heavy = (tsdash.fit(y, f"GARCH(1,1) {errors}").diagnose() for errors in ("normal", "t"))
    assert normal.loc["jarque_bera", "pvalue"] < 0.001 < 0.05 < heavy.loc["jarque_bera", "pvalue"]


def test_following_the_repairs_comes_to_an_end():
    returns, model, seen = np.diff(np.log(example("sp500").to_numpy())), "GARCH(1,1)", []
    while model and len(seen) < 12:
        seen.append(model)
        fit = tsdash.fit(returns, model)
        checks = fit.checks()
        failed = failures(checks.table(checks.main_tests).sort_values("pvalue"))
        found = filter(None, (repair(fit, checks, TESTS[name].fault) for name in failed))
        model = next(filter(None, (each.changes.get("model") for each in found)), None)
    assert model is None, seen
