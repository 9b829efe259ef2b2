from pytest import approx

import tsdash
from tests.support import noise, refused

DEMAND = [0, 2, 0, 0, 0, 5, 0, 1, 0, 0, 0, 0, 3, 0, 0, 4, 0, 0, 0, 0]


def test_the_mean_is_rs_with_the_correction_and_the_limits_are_demands():
    """forecast::croston gives 0.9649813181, and statsforecast's CrostonSBA 0.95 times that."""
    table = tsdash.fit(DEMAND, "CROSTON").forecast(3)
    assert table["mean"].tolist() == approx([0.95 * 0.9649813181] * 3)
    assert table.iloc[0, 1:].tolist() == approx([0, 0, 4, 0, 5])


def test_it_refuses_what_is_not_demand():
    with refused("never negative"):
        tsdash.fit(noise(30), "CROSTON")
    with refused("use no transform"):
        tsdash.fit(DEMAND, "CROSTON", transform=0.5)
