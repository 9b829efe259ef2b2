import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy import stats
from statsmodels.api import OLS, add_constant
from statsmodels.stats.stattools import durbin_watson
from statsmodels.tsa.adfvalues import mackinnoncrit
from statsmodels.tsa.ar_model import AutoReg
from statsmodels.tsa.stattools import adfuller

import tsdash
from tests.support import refused
from tsdash.lab import pitfalls
from tsdash.numerics.jobs import finish

AR1 = tsdash.Process("AR(1)", {"ar1": 0.7})


def test_dickey_fuller_agrees_with_statsmodels_and_mackinnons_critical_values():
    rows, first = finish(pitfalls.dickey_fuller(100, 2000, 0)), tsdash.Process("ARIMA(0,1,0)")
    for name, terms in zip(rows, ("n", "c", "ct"), strict=True):
        assert rows[name][0] == approx(adfuller(first.path(100, 0, 0), 0, terms, None)[0])
        for share, point in zip((0.01, 0.05, 0.1), mackinnoncrit(1, terms, 99), strict=True):
            error = (share * (1 - share) / len(rows)) ** 0.5
            assert (rows[name] < point).mean() == approx(share, abs=3 * error)


def test_spurious_regression_agrees_with_statsmodels_and_the_t_of_a_correlation():
    """Granger and Newbold's design, with T = 50, where t = r sqrt((T - 2) / (1 - r^2))."""
    rows, walks = (
        finish(pitfalls.spurious_regression(50, 2000, 0)),
        pitfalls.independent_walks(50, 0, 0),
    )
    for row, (x, y) in enumerate((walks, np.diff(walks))):
        peer = OLS(y, add_constant(x)).fit()
        expected = [peer.tvalues[1], peer.rsquared, durbin_watson(peer.resid)]
        assert rows.loc[row, ["t", "r2", "durbin_watson"]].tolist() == approx(expected)
    shares = (rows["t"].abs() > 2).groupby(rows["in"]).mean()
    assert shares["differences"] == approx(2 * stats.t.sf(2, 47), abs=0.015)
    x, y = stats.zscore(np.random.default_rng(1).normal(size=(2, 20_000, 50)).cumsum(2), axis=2)
    r = (x * y).mean(axis=1)
    assert shares["levels"] == approx((48 * r**2 / (1 - r**2) > 4).mean(), abs=0.032)


@pytest.mark.parametrize(("name", "jump"), [("outlier", 60), ("shift", 2)])
def test_a_disturbed_acf_agrees_with_the_large_sample_formula(name, jump):
    length, lags = 4000, np.arange(1, 21)
    rows = finish(pitfalls.disturbed_acfs(AR1, jump, length, 100, 0)).groupby("series").mean()
    step = jump**2 / 4
    expected = {
        "outlier": 0.7**lags / (1 + jump**2 / length),
        "shift": (0.7**lags + step * (1 - 3 * lags / length)) / (1 + step),
    }
    assert_allclose(rows.loc[name], expected[name], atol=0.01)
    assert_allclose(rows.loc["clean"], 0.7**lags, atol=0.01)


def test_the_choices_and_their_intervals_are_those_of_statsmodels():
    rows, expected = finish(pitfalls.coverage_after_selection(30, 3, 3)), []
    for replication in range(3):
        paths = pitfalls.ar2_paths(31, 3, replication)
        fits = [[AutoReg(y[:-1], p, hold_back=4).fit() for p in range(1, 5)] for y in paths]
        for choice in pitfalls.CHOICES:
            for y, own in zip(paths, fits, strict=True):
                fit = own[1] if choice == "fixed" else min(own, key=lambda f: getattr(f, choice))
                low, high = fit.conf_int()[1]
                miss = abs(y[-1] - fit.forecast(1)[0]) / fit.sigma2**0.5
                expected.append([len(fit.params) - 1, low <= 0.5 <= high, miss <= 1.959964])
    assert rows[["order", "ar1", "forecast"]].to_numpy().tolist() == expected
    assert (rows[["order", "ar1", "forecast"]].nunique() > 1).all()


def test_only_a_fixed_order_keeps_its_coverage():
    rows = finish(pitfalls.coverage_after_selection(200, 500, 0))
    shares = rows.groupby(["choice", "ar2"])["ar1"].mean()
    assert_allclose(shares["fixed"], 0.95, atol=0.03)
    assert shares["bic"].min() < 0.9


def test_bad_input_is_named():
    with refused("length must be"):
        pitfalls.dickey_fuller(3, 100, 0)
    with refused("replications must be"):
        finish(pitfalls.spurious_regression(50, 0, 0))
    with refused("use a stationary one"):
        pitfalls.disturbed_acfs(tsdash.Process("ARIMA(0,1,0)"), 5, 100, 100, 0)
