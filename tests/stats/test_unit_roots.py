import re

import numpy as np
import pytest
from arch.unitroot import ADF, PhillipsPerron
from hypothesis import given, settings
from hypothesis.strategies import booleans
from numpy.testing import assert_allclose
from pytest import approx
from statsmodels.tsa import adfvalues, stattools

from tests.support import arma, example, holds_its_size, noise, refused, seeds, with_gaps
from tsdash.stats.differencing import Differencing
from tsdash.stats.stationarity import Stationarity
from tsdash.stats.unit_root_pvalues import dickey_fuller_pvalue, kpss_pvalue
from tsdash.stats.unit_roots import adf, kpss, phillips_perron


def test_lake_matches_r():
    """R's urca and tseries."""
    lake = example("lake").to_numpy()
    assert adf(lake, lags=1).statistic == approx(-3.8977, abs=5e-5)
    assert kpss(lake, lags=3).statistic == approx(0.99529, abs=5e-6)


@pytest.mark.filterwarnings("ignore:The test statistic is outside")
@settings(max_examples=20)
@given(seeds, booleans())
def test_statistics_match_statsmodels_and_arch_in_any_units(seed, trend):
    y, terms = arma(150, [1.2, -0.3], seed=seed), "ct" if trend else "c"
    scaled = 1e9 + 1e3 * y
    peer = ADF(y, trend=terms, method="bic")
    assert_allclose(adf(scaled, trend)[::2], [peer.stat, peer.lags], rtol=1e-6)
    assert phillips_perron(scaled, trend).statistic == approx(PhillipsPerron(y, 4, terms).stat)
    assert kpss(scaled, trend).statistic == approx(stattools.kpss(y, terms, 4)[0])


@pytest.mark.parametrize("trend", [False, True])
def test_dickey_fuller_pvalues_match_mackinnons_as_statsmodels_has_them(trend):
    terms = "ct" if trend else "c"
    for statistic in np.linspace(-6, 0.5, 14):
        expected = adfvalues.mackinnonp(statistic, terms)
        assert dickey_fuller_pvalue(statistic, trend, 10**12) == approx(expected)
    points = adfvalues.mackinnoncrit(1, terms, 30)
    assert_allclose(
        [dickey_fuller_pvalue(x, trend, 30) for x in points], [0.01, 0.05, 0.1], atol=3e-4
    )


def test_kpss_pvalues_match_the_published_critical_values():
    """Kwiatkowski, Phillips, Schmidt and Shin's table, which is itself simulated."""
    for trend, points in (
        (False, [0.347, 0.463, 0.574, 0.739]),
        (True, [0.119, 0.146, 0.176, 0.216]),
    ):
        assert_allclose(
            [kpss_pvalue(x, trend) for x in points], [0.1, 0.05, 0.025, 0.01], rtol=0.05
        )
        assert kpss_pvalue(1e-6, trend) == approx(1)


@pytest.mark.parametrize("gaps", [0, 0.05])
def test_each_test_holds_its_size(gaps):
    pvalues = [
        [
            test(with_gaps(y if test is kpss else y.cumsum(), gaps, seed), trend).pvalue
            for test in (adf, phillips_perron, kpss)
            for trend in (False, True)
        ]
        for seed, y in enumerate(noise((400, 300)))
    ]
    assert holds_its_size(pvalues)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        (noise(200), "ADF rejects a unit root, and"),
        (noise(200).cumsum(), "ADF cannot reject a unit root"),
        (noise(200, 1) + np.arange(200) / 10, "Around a line, ADF rejects"),
        (example("lake").to_numpy(), "The tests disagree.* can cause that"),
        (arma(25, [0.8], seed=2), "The tests cannot tell"),
    ],
)
def test_the_joint_verdict(values, words):
    assert re.match(words, Stationarity.of(values, Differencing()).sentence)


def test_an_exact_pattern_is_not_tested():
    with refused("an exact line: the unit-root test does not apply"):
        Stationarity.of(np.arange(1.0, 60, 2), Differencing())
    with refused("exact pattern"):
        Stationarity.of(np.tile([1.0, -1.0], 30), Differencing())
