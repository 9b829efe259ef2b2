"""Against statsmodels' Johansen test and cross-correlations, published tables, and gretl."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from statsmodels.tsa.stattools import ccf
from statsmodels.tsa.vector_ar.vecm import coint_johansen

import tsdash
from tests.support import noise
from tests.var.systems import GROWTH, MACRO
from tsdash.var.cross_correlation import CrossCorrelogram
from tsdash.var.integration import IntegrationTests
from tsdash.var.reduced_rank import johansen


@pytest.mark.parametrize("order", [2, 4])
def test_johansen_agrees_with_statsmodels(order):
    ours = tsdash.fit(MACRO, f"VAR({order})", transform="log").cointegration()
    theirs = coint_johansen(np.log(MACRO).to_numpy(), 0, order - 1)
    assert_allclose(ours["statistic"], np.real(theirs.lr1), rtol=1e-7)


def test_integrated_levels_are_warned_of_with_their_cointegration():
    walks = noise(900).reshape(-1, 3).cumsum(axis=0)
    tied = np.column_stack([walks[:, 0], walks[:, 0] + noise(300, 5)])
    systems = [tsdash.fit(values, "VAR(0)").system for values in (tied, walks[:, :2], GROWTH)]
    warnings = [IntegrationTests(system).warning for system in systems]
    assert "1 cointegrating relation" in warnings[0]
    assert "no cointegration" in warnings[1]
    assert warnings[2] == ""
    assert johansen(systems[0], 1)["pvalue"][0] < 0.001


@pytest.mark.parametrize("columns", [["x", "y"], ["y", "x"]])
@pytest.mark.parametrize("error", [0, 0.5])
def test_the_leader_is_named_whatever_the_order_of_the_columns(columns, error):
    x = noise(203)
    frame = pd.DataFrame({"x": x[3:], "y": x[:-3] + error * noise(200, 1)})[columns]
    fitted = tsdash.fit(frame, "VAR(0)")
    assert "x leads y by 3 steps" in CrossCorrelogram.of(fitted.system).sentence
    found = fitted.cross_correlations(5)["y", "x"]
    assert_allclose(found.loc[0:], ccf(frame["y"], frame["x"], adjusted=False, nlags=6))
    assert_allclose(found.loc[:0][::-1], ccf(frame["x"], frame["y"], adjusted=False, nlags=6))
    assert fitted.orders()["bic"].idxmin() == (3 if error else 0)


def test_johansen_allows_for_the_seasons_and_the_trend():
    """gretl 2022c: johansen 2 gdp consumption investment --seasonals, and with --ct as well."""
    for trend, statistics, pvalues in (
        (0, [29.179, 11.450, 2.6126], [0.0593, 0.1878, 0.1060]),
        (1, [27.931, 9.3260, 2.4163], [0.2390, 0.5542, 0.1201]),
    ):
        fitted = tsdash.fit(MACRO, "VAR(2)", transform="log", dummies=True, trend=trend)
        assert fitted.cointegration()["statistic"].tolist() == approx(statistics, rel=1e-4)
        assert fitted.cointegration()["pvalue"].tolist() == approx(pvalues, abs=1e-4)
