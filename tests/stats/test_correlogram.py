import numpy as np
from hypothesis import given
from hypothesis.strategies import integers
from numpy.testing import assert_allclose
from statsmodels.tsa import stattools

from tests.support import arma, example, noise, seeds, with_gaps
from tsdash.stats.correlogram import correlogram


def test_lake_matches_r():
    found = correlogram(example("lake").to_numpy(), 3)
    assert_allclose(found.acf, [0.831911, 0.609937, 0.458251], atol=5e-7)
    assert_allclose(found.pacf, [0.831911, -0.266752, 0.130754], atol=5e-7)
    assert found.band == 2 / np.sqrt(98)


def test_gaps_are_treated_as_in_r():
    """R 4.2: acf(presidents, na.action = na.pass), and pacf likewise."""
    found = correlogram(example("approval").to_numpy(), 3)
    assert_allclose(found.acf, [0.768375, 0.660321, 0.483664], atol=5e-7)
    assert_allclose(found.pacf, [0.768375, 0.170707, -0.171664], atol=5e-7)


@given(integers(25, 300), seeds)
def test_matches_statsmodels(length, seed):
    values = arma(length, [0.7], [-0.2], seed)
    found = correlogram(values, 10)
    assert_allclose(found.acf, stattools.acf(values, nlags=10)[1:], atol=1e-12)
    assert_allclose(found.pacf, stattools.pacf(values, 10, "ldb")[1:], atol=1e-10)


def test_a_pure_cosine_keeps_its_pacf_within_one():
    assert (np.abs(correlogram(np.cos(np.arange(200) * np.pi / 6), 60).pacf) < 1).all()


def test_lags_stop_at_what_the_series_has():
    found = correlogram(noise(20), 40)
    assert len(found.acf) == 19
    assert (np.abs(found.pacf) < 1).all()


def test_gaps_keep_their_place_and_the_band_counts_observed_values():
    values = with_gaps(arma(600, ma=[0] * 11 + [0.9]), 0.1)
    found = correlogram(values, 30)
    assert np.argmax(found.acf) + 1 == 12
    assert found.band == 2 / np.sqrt(np.isfinite(values).sum())
