import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.support import holds_its_size, noise
from tsdash.stats.accuracy import diebold_mariano


def test_one_step_ahead_diebold_mariano_is_the_t_test():
    differences = noise(30) + 0.3
    assert diebold_mariano(differences, 1) == approx(tuple(stats.ttest_1samp(differences, 0)))


@pytest.mark.parametrize(("origins", "horizon"), [(20, 1), (40, 4), (40, 12), (100, 6)])
def test_diebold_mariano_holds_its_size_when_forecasts_overlap(origins, horizon):
    def losses(seed):
        return np.abs(np.convolve(noise(origins + horizon - 1, seed), np.ones(horizon), "valid"))

    tests = [diebold_mariano(losses(2 * s) - losses(2 * s + 1), horizon) for s in range(1000)]
    assert holds_its_size([pvalue for _, pvalue in tests])
