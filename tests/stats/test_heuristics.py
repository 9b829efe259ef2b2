import numpy as np
import pytest

from tsdash.stats.heuristics import spread_grows_with_level


@pytest.mark.parametrize("seed", range(5))
def test_logs_are_asked_for_only_where_the_swings_grow(seed):
    trend, shocks = np.linspace(0, 2, 200), np.random.default_rng(seed).standard_normal(200)
    assert spread_grows_with_level(np.exp(trend + 0.1 * shocks))
    assert not spread_grows_with_level(np.exp(trend) + 0.1 * shocks)
    assert not spread_grows_with_level(np.exp(trend + 0.1 * shocks) - 2)
