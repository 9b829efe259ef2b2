"""Regressors and events in the mean and in the variance of a GARCH-type model."""

import numpy as np
import pandas as pd
import pytest
from arch import arch_model
from numpy.testing import assert_allclose
from pytest import approx
from scipy import optimize, stats

import tsdash
from tests.support import example, garch, noise, refused


def test_a_regressor_in_the_mean_agrees_with_arch():
    x = noise(3000, 5)
    y = 0.1 + 0.4 * x + garch(3000, 0.1, 0.1, 0.8)
    ours = tsdash.fit(y, "GARCH(1,1)", regressors={"x": x})
    errors = y - ours.params["mean"] - ours.params["x"] * x
    theirs = arch_model(y, x[:, None], mean="LS").fit(
        disp="off", cov_type="classic", backcast=np.mean(errors**2), tol=1e-12
    )
    names = ["mean", "x", "omega", "alpha1", "beta1"]
    assert ours.loglik == approx(theirs.loglikelihood, abs=1e-3)
    assert_allclose(ours.params[names], theirs.params, atol=2e-4)
    assert_allclose(ours.stderr[names], theirs.std_err, rtol=0.01)
    forecast = ours.forecast(2, future=[1.0, -1.0])["mean"]
    assert_allclose(forecast, ours.params["mean"] + ours.params["x"] * np.array([1, -1]))


def variances(errors, x, omega, alpha, beta, weight):
    h = square = np.mean(errors**2)
    found = []
    for error, value in zip(errors, x, strict=True):
        h, square = omega + alpha * square + beta * h + weight * value, error**2
        found.append(h)
    return np.array(found)


def test_a_regressor_in_the_variance_agrees_with_a_plain_loop():
    x, y, h, shock = (np.arange(800) % 5 == 0) * 1.0, [], 1.0, 0.0
    for value, draw in zip(x, noise(800, 3), strict=True):
        h = 0.2 + 0.15 * shock**2 + 0.5 * h + 1.5 * value
        y.append(shock := h**0.5 * draw)
    y = np.array(y)

    def cost(point):
        sds = variances(y - point[0], x, *point[1:]) ** 0.5
        return -stats.norm.logpdf(y, point[0], sds).sum()

    bounds = [(-1, 1), (1e-3, 5), (0, 1), (0, 0.99), (0, 5)]
    plain = optimize.minimize(
        cost, [0, 0.2, 0.15, 0.5, 1.5], bounds=bounds, method="SLSQP", tol=1e-11
    )
    ours = tsdash.fit(y, "GARCH(1,1)", regressors={"x": x}, enters="x: variance")
    assert ours.loglik == approx(-cost(ours.params.to_numpy()), abs=1e-8)
    assert ours.loglik == approx(-plain.fun, abs=1e-5)
    assert_allclose(ours.params, plain.x, atol=1e-3)
    quiet, loud = (ours.forecast(1, future=[v])["variance"].iloc[0] for v in (0.0, 1.0))
    assert loud - quiet == approx(ours.params["x (variance)"])


@pytest.mark.parametrize("model", ["GARCH(1,1)", "EGARCH(1,1) t", "AR(1)-GJR(1,1)"])
def test_an_event_may_shift_the_mean_and_the_variance(model):
    y = pd.Series(garch(1500, 0.1, 0.1, 0.7), range(1, 1501))
    y.loc[801:] = 1 + 3 * y.loc[801:]
    fit = tsdash.fit(y, model, events="LS 801", enters={"LS 801": "both"})
    table = fit.coefficients()
    assert fit.params["LS 801"] == approx(1, abs=3 * fit.stderr["LS 801"])
    assert table["t"]["LS 801 (variance)"] > 2
    assert fit.loglik > tsdash.fit(y, model, events="LS 801").loglik + 5
    assert fit.forecast(3)["mean"].iloc[-1] == approx(1, abs=0.3)


def test_bad_input_gets_a_sentence():
    y = example("dem_gbp")
    x = {"x": noise(len(y))}
    with refused("no variance equation"):
        tsdash.fit(y, "AR(1)", regressors=x, enters="x: variance")
    with refused("no plain regressor"):
        tsdash.fit(y, "GARCH(1,1)", regressors=x, enters="z: variance")
    with refused("takes no regressors"):
        tsdash.backtest_risk(tsdash.fit(y, "GARCH(1,1)", regressors=x))
