import numpy as np
from numpy.testing import assert_allclose
from pytest import approx
from statsmodels.tsa.arima.model import ARIMA

import tsdash
from tests.support import example, refused


def test_hq_fpe_and_r2_match_statsmodels():
    y = example("lake").to_numpy()
    fit, peer = tsdash.fit(y, "AR(2)"), ARIMA(y, order=(2, 0, 0)).fit()
    assert fit.hq == approx(peer.hqic, abs=1e-3)
    assert fit.fpe == approx(peer.params[-1] * 101 / 95, rel=1e-3)
    assert fit.r2 == approx(1 - peer.params[-1] / y.var(), rel=1e-3)
    assert np.isnan(tsdash.fit(y, "MA(1)").fpe)


def test_brockwell_and_davis_convention():
    """Their AICC for Lake Huron, and their BIC from their sigma^2 of 0.4750."""
    lake = example("lake")
    table = tsdash.grid(lake, 2, 1, constant="sample").criteria("brockwell-davis")
    assert_allclose(table.loc[["ARMA(1,1)", "AR(2)"], "aicc"], [212.77, 213.54], atol=5e-3)
    squares = 98 * 0.4750
    bic = 96 * np.log(squares / 96) + 98 * (1 + np.log(np.sqrt(2 * np.pi)))
    bic += 2 * np.log((((lake - 9.0041) ** 2).sum() - squares) / 2)
    assert table.loc["ARMA(1,1)", "bic"] == approx(bic, abs=0.02)
    with refused("set the constant to sample"):
        tsdash.fit(lake, "AR(1)").criteria("brockwell-davis")


def test_per_observation_forms_are_the_standard_ones_where_the_likelihood_is_only_a_variance():
    fit = tsdash.fit(example("lake"), "ARMA(0,0)", trend=2)
    per_observation = 98 * (fit.criteria("per-observation") + np.log(2 * np.pi))
    assert per_observation["aicc"] == approx(fit.aicc)
    assert per_observation["aic"] + 98 + 2 == approx(fit.aic)
    assert per_observation["bic"] + 98 + np.log(98) == approx(fit.bic)
