"""Bands, the extended ACF and the periodogram."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy import signal
from statsmodels.tsa.stattools import acf

from tests.support import arma, example, noise, refused, with_gaps
from tsdash.stats.bands import half_widths
from tsdash.stats.correlogram import correlogram
from tsdash.stats.extended_acf import extended_acf
from tsdash.stats.periodogram import periodogram


def test_bands_match_statsmodels():
    lake = example("lake").to_numpy()
    for kind, alpha in (("90", 0.1), ("99", 0.01), ("bartlett", 0.05)):
        limits = acf(lake, nlags=12, alpha=alpha, bartlett_confint=kind == "bartlett")[1][1:]
        assert_allclose(half_widths(correlogram(lake, 12), kind)[0], np.ptp(limits, axis=1) / 2)


def test_gaps_keep_the_season_in_place_and_the_bands_count_what_was_observed():
    y = with_gaps(arma(480, [0] * 11 + [0.7]), 0.1)
    found = correlogram(y, 30)
    assert found.lags[found.acf.argmax()] == 12
    assert_allclose(half_widths(found, "two"), 2 / np.sqrt(np.isfinite(y).sum()))
    months = np.arange(480)
    assert periodogram(with_gaps(np.sin(months * np.pi / 6) + noise(480), 0.1)).cycle == 12


def test_the_extended_acf_matches_the_iterated_regressions_that_define_it():
    y = arma(20_000, [0.7, -0.4], [0.5])
    y -= y.mean()
    found = extended_acf(y).values
    for p in (1, 2):
        residuals = []
        for iterate in range(4):
            past = [np.roll(y, lag) for lag in range(1, p + 1)]
            shocks = [np.roll(e, lag) for lag, e in enumerate(residuals[::-1], start=1)]
            columns = np.column_stack(past + shocks)
            slopes = np.linalg.lstsq(columns[10:], y[10:])[0]
            residuals.append(y - columns @ slopes)
            if iterate:
                expected = acf((y - columns[:, :p] @ slopes[:p])[10:], nlags=iterate)[iterate]
                assert found[p, iterate - 1] == approx(expected, abs=0.01)


@pytest.mark.parametrize(("ar", "ma"), [([0.8], [0.6]), ([], [0.7, 0.6]), ([1.2, -0.6], [0.6])])
def test_the_corner_is_mostly_at_the_true_orders(ar, ma):
    corners = [extended_acf(arma(600, ar, ma, seed)).corner for seed in range(20)]
    assert corners.count((len(ar), len(ma))) >= 12


def test_a_short_series_has_no_extended_acf():
    with refused("needs 20 values"):
        extended_acf(noise(12))


def test_the_periodogram_matches_scipy():
    y = example("sunspots").to_numpy()
    frequencies, density = signal.periodogram(y, detrend="linear")
    found = periodogram(y)
    assert_allclose([found.frequencies, found.power], [frequencies[1:], density[1:] / 2])


def test_the_suggested_period():
    passengers = np.log(example("air_passengers").to_numpy())
    assert periodogram(passengers).cycle == periodogram(np.diff(passengers)).cycle == 12
    assert periodogram(example("sunspots").to_numpy()).cycle == approx(11, abs=0.2)
    assert periodogram(np.tile([5.0, 0, 0, 0, 0, 0, 0], 30) + noise(210)).cycle == 7
    assert periodogram(np.arange(50.0)).cycle is None


@pytest.mark.parametrize("ar", [0, 0.8, 1])
def test_a_series_without_a_cycle_is_seldom_given_one(ar):
    assert np.mean([bool(periodogram(arma(200, [ar], seed=s)).cycle) for s in range(200)]) <= 0.05
