"""DCC, against a plain version of Engle's equations and on series of known truth."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy import optimize

import tsdash
from tests.support import dcc_returns, noise, refused

RETURNS, TRUE = dcc_returns(1200, 0.06, 0.9, seed=1)


@pytest.fixture(scope="module")
def fit():
    return tsdash.fit(RETURNS, "DCC")


def correlations(z, a, b):
    q = target = z.T @ z / len(z)
    found = []
    for row in z:
        found.append(q / np.sqrt(np.outer(q.diagonal(), q.diagonal())))
        q = (1 - a - b) * target + a * np.outer(row, row) + b * q
    return np.array(found)


def test_the_estimates_are_those_of_a_plain_loop(fit):
    z = (fit.residuals / fit.volatility).to_numpy()

    def cost(point):
        matrices = correlations(z, *point)
        squares = (z * np.linalg.solve(matrices, z[..., None])[..., 0]).sum()
        return (np.linalg.slogdet(matrices)[1].sum() + squares + z.size * np.log(2 * np.pi)) / 2

    plain = optimize.minimize(cost, [0.05, 0.9], method="Nelder-Mead", tol=1e-5)
    assert_allclose(fit.params["correlation"], plain.x, atol=1e-4)
    assert fit.loglik == approx(-plain.fun - np.log(fit.volatility).sum(axis=None), abs=1e-4)
    paths = correlations(z, *fit.params["correlation"])
    assert_allclose(fit.correlations["a", "c"], paths[:, 0, 2], atol=1e-10)
    assert_allclose(fit.params["b"], tsdash.fit(RETURNS["b"], "GARCH(1,1)").params)


def test_the_true_correlations_are_tracked(fit):
    errors = (fit.params["correlation"] - [0.06, 0.9]) / fit.stderr["correlation"]
    assert errors.abs().max() < 3
    assert (fit.correlations["a", "b"] - TRUE).abs().mean() < 0.05
    assert fit.reason.startswith("The correlations change over time")
    far = fit.forecast_correlations(300).iloc[-1]
    assert_allclose(
        far, (fit.residuals / fit.volatility).corr().to_numpy()[[0, 0, 1], [1, 2, 2]], atol=0.01
    )


def test_constant_correlations_are_called_so_and_a_gap_costs_its_row():
    returns = dcc_returns(600, 0, 0, seed=2)[0]
    returns.iloc[100, 1] = np.nan
    fit = tsdash.fit(returns, "DCC")
    assert "do not clearly change" in fit.reason
    assert fit.nobs == 599


def test_bad_input_gets_a_sentence():
    with refused("wanders like a price"):
        tsdash.fit(100 + RETURNS.cumsum(), "DCC")
    with refused("no orders"):
        tsdash.fit(RETURNS, "DCC(2,1)")
    with refused("collinear"):
        tsdash.fit(pd.DataFrame({"a": noise(300), "b": 2 * noise(300)}), "DCC")
