"""Theory against closed forms, statsmodels and long simulations."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.tsa.arima_process import ArmaProcess

import tsdash
from tests.support import refused, seeds, stable_polynomial
from tsdash.lab.description import describe_process
from tsdash.stats.correlogram import correlogram

LAGS = np.arange(1, 9)


def test_ar1_in_closed_form():
    process = tsdash.Process("AR(1)", {"ar1": 0.8, "mean": 10}, sigma2=2)
    assert_allclose(process.acf(8), 0.8**LAGS)
    assert_allclose(process.pacf(3), [0.8, 0, 0], atol=1e-14)
    assert_allclose(process.impulse_response(8), 0.8 ** np.arange(9))
    assert_allclose(
        [process.mean, process.variance, process.long_run_multiplier], [10, 2 / 0.36, 5]
    )
    assert_allclose(process.spectrum([0, 0.5]), [2 / 0.2**2, 2 / 1.8**2])
    assert process.equation()[0] == "y[t] = 2.000 + 0.8000 y[t-1] + e[t]"


def test_ar2_in_closed_form():
    a, b = 1.4, -0.75
    process, first = tsdash.Process("AR(2)", {"ar1": a, "ar2": b}), a / (1 - b)
    assert_allclose(process.acf(2), [first, a * first + b])
    assert_allclose(process.pacf(3), [first, b, 0], atol=1e-13)
    assert_allclose(process.variance, (1 - b) / ((1 + b) * ((1 - b) ** 2 - a**2)))
    angle, steps = np.arccos(a / (2 * np.sqrt(-b))), np.arange(9)
    psi = (-b) ** (steps / 2) * np.sin((steps + 1) * angle) / np.sin(angle)
    assert_allclose(process.impulse_response(8), psi)
    assert f"cycle of about {2 * np.pi / angle:.1f} steps" in describe_process(process)


@pytest.mark.parametrize("theta", [0.6, 1 / 0.6])
def test_ma1_in_closed_form(theta):
    process = tsdash.Process("MA(1)", {"ma1": theta})
    assert_allclose(process.acf(2), [0.6 / 1.36, 0])
    assert_allclose(
        process.pacf(8), -((-theta) ** LAGS) * (1 - theta**2) / (1 - theta ** (2 * LAGS + 2))
    )
    assert_allclose(process.pi_weights(8), (-theta) ** np.arange(9))
    assert process.is_invertible == (theta < 1)


def test_arma11_in_closed_form():
    phi, theta = 0.7, -0.3
    process = tsdash.Process("ARMA(1,1)", {"ar1": phi, "ma1": theta})
    spread = 1 + 2 * phi * theta + theta**2
    assert_allclose(process.acf(8), (1 + phi * theta) * (phi + theta) / spread * phi ** (LAGS - 1))
    assert_allclose(process.impulse_response(8)[1:], (phi + theta) * phi ** (LAGS - 1))
    assert_allclose(process.variance, spread / (1 - phi**2))


@given(st.integers(0, 4), st.integers(0, 4), seeds)
def test_seasonal_theory_agrees_with_statsmodels(p, q, seed):
    rng = np.random.default_rng(seed)
    ar, ma = stable_polynomial(p, rng), -stable_polynomial(q, rng)
    params = {f"{n}{j}": c for n, cs in (("ar", ar), ("ma", ma)) for j, c in enumerate(cs, 1)}
    process = tsdash.Process(f"ARIMA({p},0,{q})(1,0,1)[4]", params | {"sar1": 0.5, "sma1": -0.3})
    peer = ArmaProcess(
        np.convolve([1, *-ar], [1, 0, 0, 0, -0.5]), np.convolve([1, *ma], [1, 0, 0, 0, -0.3])
    )
    assert_allclose(process.acf(12), peer.acf(13)[1:], atol=1e-8)
    assert_allclose(process.pacf(12), peer.pacf(13)[1:], atol=1e-6)
    assert_allclose(process.impulse_response(12), peer.arma2ma(13), atol=1e-10)
    assert_allclose(process.pi_weights(12), peer.arma2ar(13), atol=1e-10)
    assert_allclose(process.variance, peer.acovf(1)[0], rtol=1e-8)


VARIANCE = {"omega": 0.1, "alpha1": 0.08, "beta1": 0.8}


@pytest.mark.parametrize(
    ("model", "params", "errors"),
    [
        ("ARMA(2,1)", {"ar1": 0.9, "ar2": -0.5, "ma1": 0.4, "mean": 3, "nu": 8}, "t"),
        ("AR(1)-GARCH(1,1)", {"ar1": 0.5, **VARIANCE}, None),
        ("GJR(1,1) skewt", {**VARIANCE, "gamma1": 0.1, "nu": 12, "skew": -0.4}, None),
        ("MA(1)-EGARCH(1,1) ged", {"ma1": 0.5, **VARIANCE, "gamma1": -0.2, "nu": 1.5}, None),
    ],
)
def test_a_long_simulation_agrees_with_the_theory_and_its_fit(model, params, errors):
    process = tsdash.Process(model, params, errors=errors)
    y = process.simulate(150_000, seed=1)
    assert_allclose(correlogram(y.to_numpy(), 6).acf, process.acf(6), atol=0.012)
    assert_allclose([y.mean() - process.mean + 1, y.var() / process.variance], 1, atol=0.03)
    fit = tsdash.fit(y[:30_000], model)
    misses = (fit.params - [params.get(name, 0) for name in fit.params.index]) / fit.stderr
    assert misses.abs().max() < 3.5


@pytest.mark.parametrize("params", [{"ar1": 0.9995, "ar2": 0}, {"ar1": 1.9, "ar2": -0.999}])
def test_the_first_value_already_has_the_stationary_distribution(params):
    """So persistent that no run-in alone would get there."""
    process = tsdash.Process("ARMA(2,1)", params | {"ma1": 0.5})
    first = np.array([process.simulate(1, seed).iloc[0] for seed in range(1500)])
    assert stats.kstest(first / process.variance**0.5, "norm").pvalue > 0.01


def test_a_garch_series_starts_with_its_long_run_distribution():
    process = tsdash.Process("GARCH(1,1)", {"omega": 0.02, "alpha1": 0.15, "beta1": 0.83})
    first = [process.simulate(1, seed).iloc[0] for seed in range(1500)]
    assert stats.ks_2samp(first, process.simulate(300_000, 9999)[::100]).pvalue > 0.01


def test_the_shocks_stay_fixed_as_the_coefficients_and_the_length_change():
    shocks = tsdash.simulate("ARMA(0,0)", n=50, seed=4).to_numpy()
    for phi in (0.3, 0.99, 1.0, 1.05):
        y = tsdash.simulate("AR(1)", {"ar1": phi}, 80, seed=4).to_numpy()
        assert_allclose(y[1:50] - phi * y[:49], shocks[1:], atol=1e-12)
    walk = tsdash.simulate("ARIMA(0,1,0)", {"drift": 2}, 50, seed=4)
    assert_allclose(walk, np.cumsum(shocks + 2))


def test_forecasts_from_known_coefficients_agree_with_the_engines():
    y = tsdash.simulate("ARIMA(1,1,1)", {"ar1": 0.5, "ma1": 0.4, "drift": 1}, 300)
    fit = tsdash.fit(y, "ARIMA(1,1,1)", constant="estimate")
    assert_allclose(
        tsdash.Process(fit.model, fit.params).forecast_of(y.to_numpy(), 5), fit.forecast(5)["mean"]
    )


@pytest.mark.parametrize(
    ("model", "params", "words"),
    [
        ("AR(1)", {"ar1": 1}, "AR root is on the unit circle"),
        ("AR(2)", {"ar1": 2, "ar2": -1}, "AR root is on the unit circle"),
        ("AR(2)", {"ar1": 1.9998, "ar2": -(0.9999**2)}, "Stationary, but only just"),
        ("AR(1)", {"ar1": 1.05}, "grows by 5 % a step"),
        ("MA(2)", {"ma1": 0.8, "ma2": 0}, "ACF cuts off after lag 1"),
        ("MA(1)", {"ma1": -1}, "one difference too many"),
        ("ARMA(1,1)", {"ar1": 0.6, "ma1": -0.6}, "factor cancel"),
        ("GARCH(1,1)", {"omega": 1, "alpha1": 0.3, "beta1": 0.7}, "no finite long-run value"),
    ],
)
def test_edge_cases_are_allowed_and_explained(model, params, words):
    process = tsdash.Process(model, params)
    assert words in describe_process(process)
    assert np.isfinite(process.simulate(100)).all()


@pytest.mark.parametrize(
    ("arguments", "sentence"),
    [
        (("AR(2)", {"ar1": 0.5}), '"ar2" is missing: give ar1 and ar2'),
        (("AR(1)", {"ar1": 0.5, "ma1": 1}), '"ma1" is not a parameter'),
        (("AR(1)", [0.5]), "must be named"),
        (("AR(1)", {"ar1": np.nan}), "give a number"),
        (("AR(1)", {"ar1": 3}), "explodes"),
        (("ARCH(1)", {"omega": 1, "alpha1": -1}), "could turn negative"),
        (("ARCH(1) t", {"omega": 1, "alpha1": 0, "nu": 2}), "keep nu above 2"),
        (("IGARCH(1,1)", {"omega": 1, "alpha1": 0.1, "beta1": 0.5}), "sum to 0.6: make that 1"),
        (("SV",), "cannot be simulated"),
        (("AR(1)", {"ar1": 0.5}, 0), "n must be"),
    ],
)
def test_bad_input_is_named(arguments, sentence):
    with refused(sentence):
        tsdash.simulate(*arguments)


def test_a_unit_root_has_no_acf():
    with refused("not stationary"):
        tsdash.Process("AR(1)", {"ar1": 1}).acf()
