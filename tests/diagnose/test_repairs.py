import numpy as np
import pytest

import tsdash
from tests import twins
from tests.support import arma, example, garch, noise
from tsdash.diagnose.repairs import repair
from tsdash.model.checks import ASYMMETRY, TESTS, failures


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
    assert len(seen) > 2
