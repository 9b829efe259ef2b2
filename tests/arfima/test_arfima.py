"""ARFIMA, against R and the normal density with the model's full covariance."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pytest import approx
from scipy import linalg, signal, stats

import tsdash
from tests.support import arma, example, fractional_covariances, fractional_noise, refused

MINIMA = example("nile_minima")


def test_the_nile_minima_agree_with_r():
    """fracdiff 1.5-2 gives d = 0.3933 and sigma = 69.95, by Haslett and Raftery's approximation."""
    fit = tsdash.fit(MINIMA, "ARFIMA(0,d,0)")
    assert fit.params["d"] == approx(0.3933, abs=1e-3)
    assert fit.sigma2**0.5 == approx(69.95, abs=0.02)
    assert fit.stderr["d"] == approx((6 / np.pi**2 / 663) ** 0.5, rel=0.05)


def covariances(fit, count):
    """Fractional noise's, passed through the ARMA filter."""
    ar, ma = (fit.params.filter(regex=f"^{kind}[0-9]").to_numpy() for kind in ("ar", "ma"))
    psi = signal.lfilter([1, *ma], [1, *-ar], np.eye(600)[0])
    own = fractional_covariances(fit.params["d"], count + 599)
    both_sides = np.concatenate([own[599:0:-1], own])
    return fit.sigma2 * np.convolve(both_sides, np.correlate(psi, psi, "full"), "valid")


@pytest.mark.parametrize("model", ["ARFIMA(0,d,0)", "ARFIMA(1,d,0)", "ARFIMA(1,d,1)"])
def test_the_likelihood_and_the_forecast_are_those_of_the_full_normal_law(model):
    y = MINIMA.to_numpy()[-250:]
    fit = tsdash.fit(y, model)
    mean, joint = fit.params["mean"], linalg.toeplitz(covariances(fit, 254))
    past, cross = joint[:250, :250], joint[250:, :250]
    assert fit.loglik == approx(stats.multivariate_normal(cov=past).logpdf(y - mean), abs=1e-5)
    weights, forecast = np.linalg.solve(past, cross.T).T, fit.forecast(4)
    assert_allclose(forecast["mean"], mean + weights @ (y - mean), rtol=1e-7)
    sds = np.diag(joint[250:, 250:] - weights @ cross.T) ** 0.5
    assert_allclose(forecast["upper_95"] - forecast["mean"], stats.norm.ppf(0.975) * sds, 1e-5)


@given(st.floats(-0.35, 0.4), st.integers(0, 999))
def test_d_is_recovered_and_a_larger_model_fits_no_worse(d, seed):
    y = fractional_noise(300, d, seed)
    fit = tsdash.fit(y, "ARFIMA(0,d,0)")
    assert fit.params["d"] == approx(d, abs=0.2)  # over four standard errors
    assert tsdash.fit(y, "ARFIMA(1,d,0)").loglik > fit.loglik - 1e-6


def test_a_sum_of_long_memory_is_fitted_through_its_differences():
    y = fractional_noise(400, 0.3, 2)
    summed = tsdash.fit(np.append(0, y.cumsum()), "ARFIMA(0,1+d,0)", constant="estimate")
    assert summed.loglik == approx(tsdash.fit(y, "ARFIMA(0,d,0)").loglik, abs=1e-6)


def test_identify_names_long_memory_where_it_is():
    found = tsdash.identify(MINIMA)
    assert found.long_memory == "ARFIMA(0,d,0)"
    assert "a difference overshoots" in found.reason
    for y in (example("lake"), arma(500, [0.7]), arma(500).cumsum()):
        assert tsdash.identify(y).long_memory is None


def test_bad_input_gets_a_sentence():
    with refused("ARFIMA"):
        tsdash.fit(MINIMA, "ARFIMA(1,0.3)")
    with refused("gap|missing"):
        tsdash.fit(example("approval"), "ARFIMA(0,d,0)")
