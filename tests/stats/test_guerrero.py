import numpy as np
import pytest
from pytest import approx
from scipy import special

from tests.support import example, noise
from tsdash.stats.guerrero import suggested_power


@pytest.mark.parametrize("power", [0, 0.5, 1])
def test_the_suggested_lambda_is_the_one_that_made_the_series(power):
    level = np.linspace(*special.boxcox([10, 500], power), 1200)
    y = special.inv_boxcox(level + np.ptp(level) / 200 * noise(1200), power)
    assert suggested_power(y, 12) == approx(power, abs=0.08)
    assert suggested_power(1e6 * y, 12) == suggested_power(y, 12)


@pytest.mark.parametrize(
    ("name", "period", "expected"), [("air_passengers", 12, -0.2947), ("nile", 1, 0.4710)]
)
def test_it_agrees_with_r(name, period, expected):
    """R's forecast 8.20: BoxCox.lambda, and for the Nile guerrero(nonseasonal.length = 4)."""
    assert suggested_power(example(name).to_numpy(), period) == approx(expected, abs=0.006)
