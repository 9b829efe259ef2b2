"""The estimators other than exact maximum likelihood."""

import numpy as np
import pytest
from hypothesis import given, settings
from numpy.testing import assert_allclose
from pytest import approx
from scipy import optimize, signal
from statsmodels.tsa.ar_model import AutoReg
from statsmodels.tsa.arima.estimators.burg import burg
from statsmodels.tsa.arima.estimators.hannan_rissanen import hannan_rissanen
from statsmodels.tsa.arima.estimators.innovations import innovations
from statsmodels.tsa.arima_process import arma_acf
from statsmodels.tsa.stattools import acf, acovf

import tsdash
from tests import twins
from tests.support import arma, example, refused, seeds, with_gaps
from tsdash.arima.methods.innovations import coefficient_table
from tsdash.arima.methods.table import METHODS


@pytest.mark.parametrize(
    ("name", "model", "method", "m", "coefficients", "sigma2"),
    [
        ("dow_jones_utilities", "ARIMA(1,1,0)", "yule-walker", None, [0.4219], 0.1479),
        ("dow_jones_utilities", "ARIMA(0,1,2)", "innovations", 17, [0.4269, 0.2704], None),
        ("lake", "AR(2)", "yule-walker", None, [1.0538, -0.2668], 0.4920),
        ("lake", "AR(2)", "burg", None, [1.0449, -0.2456], 0.4706),
        ("lake", "ARMA(1,1)", "innovations", 17, [0.7234, 0.3596], None),
        ("lake", "ARMA(1,1)", "hannan-rissanen", 22, [0.6961, 0.3788], None),
    ],
)
def test_brockwell_and_davis_examples(name, model, method, m, coefficients, sigma2):
    """Introduction to Time Series and Forecasting, chapter 5. Their m is our default."""
    for given_m in (m, None):
        fit = tsdash.fit(example(name), model, method=method, m=given_m, constant="sample")
        assert_allclose(fit.params.iloc[:-1], coefficients, atol=5e-5)
    assert sigma2 is None or fit.sigma2 == approx(sigma2, abs=5e-5)
    assert fit.params.iloc[-1] == approx(9.0041 if name == "lake" else 0.1336, abs=5e-5)


def test_conditional_sum_of_squares_matches_r():
    fit = tsdash.fit(example("lake"), "ARMA(1,1)", method="css")
    assert_allclose(fit.params, [0.7671, 0.2744, 9.0081], atol=2e-4)


@settings(max_examples=10)
@given(seeds)
def test_estimators_match_statsmodels(seed):
    y = arma(150, [0.5, -0.2], [0.3], seed)

    def ours(model, method, m=None):
        return tsdash.fit(y, model, method=method, m=m).params.to_numpy()

    assert_allclose(ours("AR(3)", "burg")[:3], burg(y, 3)[0].ar_params)
    assert_allclose(ours("AR(3)", "least-squares")[:3], AutoReg(y, 3).fit().params[1:], atol=1e-6)
    peer = hannan_rissanen(y, 2, 1, initial_ar_order=12, unbiased=False)[0]
    assert_allclose(ours("ARMA(2,1)", "hannan-rissanen", 12)[:3], peer.params[:3])
    table, _ = coefficient_table(y, 6)
    for order, peer in enumerate(innovations(y, 6)[0][1:], start=1):
        assert_allclose(table.loc[order].dropna(), peer.params)


def test_overidentified_yule_walker_solves_the_extra_equations_by_least_squares():
    y = example("lake")
    gamma = acovf(y)
    matrix = [[gamma[abs(k - j)] for j in (1, 2)] for k in range(1, 9)]
    fit = tsdash.fit(y, "AR(2)", method="yule-walker-overidentified", m=8)
    assert_allclose(fit.params.iloc[:2], np.linalg.lstsq(matrix, gamma[1:9])[0])


def test_the_method_of_moments_reproduces_the_sample_acf_or_stops_at_the_boundary():
    y = arma(300, ma=[0.5, 0.3])
    theta = tsdash.fit(y, "MA(2)", method="moments").params.iloc[:2]
    assert_allclose(arma_acf([1], [1, *theta], 3), acf(y, nlags=2))
    beyond = tsdash.fit(example("lake"), "MA(1)", method="moments")
    assert beyond.params["ma1"] == approx(1, abs=1e-3)
    assert "boundary root" in beyond.flags[0]


def test_backcasting_agrees_with_box_and_jenkins_own_recursion():
    y = arma(80, [0.5], [0.4], seed=3)

    def sum_of_squares(point):
        ar, ma = [1, -point[0]], [1, point[1]]
        backward = signal.lfilter(ar, ma, y[::-1])
        for _ in range(4):
            extended = signal.lfilter(ma, ar, np.append(backward[-80:], np.zeros(200)))
            past = np.append(np.zeros(0), extended[80:][::-1])
            forward = signal.lfilter(ar, ma, np.append(past, y))
            ahead = signal.lfilter(ma, ar, np.append(forward, np.zeros(200)))[280:]
            backward = signal.lfilter(ar, ma, np.append(y, ahead)[::-1])
        return forward @ forward

    best = optimize.minimize(sum_of_squares, [0.4, 0.3], method="Nelder-Mead", tol=1e-8)
    fit = tsdash.fit(y, "ARMA(1,1)", method="backcast", constant="none")
    assert_allclose(fit.params, best.x, atol=1e-4)
    assert fit.sigma2 == approx(best.fun / 80, rel=1e-6)


@pytest.mark.parametrize(
    ("method", "model", "ar", "ma"),
    [
        ("yule-walker", "AR(2)", [0.5, 0.2], []),
        ("yule-walker-overidentified", "AR(1)", [0.5], []),
        ("innovations", "ARMA(1,1)", [0.5], [0.4]),
        ("hannan-rissanen", "ARMA(1,1)", [0.5], [0.4]),
        ("moments", "MA(1)", [], [0.3]),
        ("css", "ARMA(1,1)", [0.5], [0.4]),
    ],
)
def test_standard_errors_match_the_spread_of_simulated_estimates(method, model, ar, ma):
    fits = [tsdash.fit(arma(800, ar, ma, seed), model, method=method) for seed in range(250)]
    spread = np.std([fit.params for fit in fits], axis=0)
    assert_allclose(np.median([fit.stderr for fit in fits[:15]], axis=0), spread, rtol=0.15)


@pytest.mark.parametrize("method", [method.name for method in METHODS])
def test_every_method_reports_its_exact_likelihood_in_any_units(method):
    y, model = example("lake").to_numpy(), "MA(2)" if method == "moments" else "AR(2)"
    y = np.diff(y) if method == "moments" else y
    fit, scaled = (tsdash.fit(z, model, method=method) for z in (y, 1e9 * y + 1e9))
    assert fit.loglik == approx(twins.dense_loglik_of(fit, y)[0])
    assert fit.loglik <= tsdash.fit(y, model).loglik
    assert_allclose(scaled.params.iloc[:2], fit.params.iloc[:2], atol=1e-6)
    assert np.isfinite(fit.forecast(3, intervals="bootstrap")).all(axis=None)


def test_a_method_says_what_it_cannot_do():
    lake = example("lake")
    with refused("burg fits only plain AR models, not ARMA"):
        tsdash.fit(lake, "ARMA(1,1)", method="burg")
    with refused("needs a series without gaps"):
        tsdash.fit(with_gaps(lake, 0.1), "AR(1)", method="yule-walker")
    with refused("m cannot be 1 for this model"):
        tsdash.fit(lake, "MA(2)", method="innovations", m=1)
    with refused("takes no m"):
        tsdash.fit(lake, "AR(1)", m=5)
