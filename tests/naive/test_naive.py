"""NAIVE, SNAIVE and DRIFT against the ARIMA models that they are."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tsdash
from tests.support import example, refused

AIR = example("air_passengers")


@pytest.mark.parametrize(
    ("model", "twin"), [("naive", "ARIMA(0,1,0)"), ("SNAIVE", "ARIMA(0,0,0)(0,1,0)")]
)
def test_they_are_random_walks_across_gaps_too(model, twin):
    y = AIR.mask(np.isin(np.arange(144), [30, 31, 140, 143]))
    ours, theirs = (tsdash.fit(y, x, transform="log").forecast(30) for x in (model, twin))
    assert_allclose(ours, theirs, rtol=1e-7)


def test_drift_has_the_textbook_variance():
    """sigma^2 h (1 + h / (T - 1)), from Hyndman and Athanasopoulos's Table 5.2."""
    table, h = tsdash.fit(AIR, "DRIFT").forecast(24), np.arange(1, 25)
    assert_allclose(table["mean"], 432 + h * (432 - 112) / 143)
    sd = AIR.diff().std() * np.sqrt(h * (1 + h / 143))
    assert_allclose(table["upper_95"] - table["mean"], 1.959964 * sd, rtol=1e-6)


def test_they_need_few_values_and_no_noise():
    assert tsdash.fit([1, 2, 3, 4, 5], "DRIFT").forecast(2)["upper_95"].tolist() == [6, 7]
    with refused("each of the 12 seasons"):
        tsdash.fit(AIR[:10], "SNAIVE")
