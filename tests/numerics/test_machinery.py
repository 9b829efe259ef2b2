import math
from typing import NamedTuple

import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis.strategies import floats
from numpy.testing import assert_allclose
from scipy import optimize

from tests.support import noise, seeds
from tsdash.numerics.bfgs import run_bfgs
from tsdash.numerics.finite_differences import inverse_or_nan, observed_information
from tsdash.numerics.nested_solver import NestedSolver
from tsdash.numerics.objectives import objective_of
from tsdash.numerics.simd import WIDTH, if_below, lane, perturbed_points, simd_max


@numba.njit
def formula(x):
    return math.sin(7 * x[0]) * x[1] - math.log(1 + x[2] * x[2]) / (2.5 + math.sin(x[9]))


@numba.njit
def formula_in_simd(point, first, step):
    lanes = formula(perturbed_points(point, first, step))
    return np.array([lane(lanes, j) for j in range(WIDTH)]), simd_max(lanes)


@given(seeds)
def test_each_lane_computes_what_a_float_would(seed):
    point = 3 * noise(10, seed)
    for first in (0, 2):
        expected = [formula.py_func(point + 0.3 * unit) for unit in np.eye(10)[first:][:WIDTH]]
        values, highest = formula_in_simd(point, first, 0.3)
        assert_allclose(values, expected, atol=1e-12)
        assert highest == values.max()


@numba.njit
def functions_in_simd(value):
    x = perturbed_points(np.full(1, value), 0, 0.0)[0]
    results = (math.exp(x), math.log(x), math.log1p(x), math.sqrt(abs(x)), if_below(x, 1.0, x, 2.0))
    return [lane(result, 3) for result in results]


@given(floats(-700, 700), floats(-1e-9, 1e-9))
def test_simd_functions_match_numpy(large, small):
    for x in (large, small, math.exp(large / 2)):
        with np.errstate(all="ignore"):
            expected = [np.exp(x), np.log(x), np.log1p(x), abs(x) ** 0.5, x if x < 1 else 2]
        defined = [x < 700, abs(x) > 1e-300, x != -1, True, True]
        assert_allclose(
            np.array(functions_in_simd(x))[defined], np.array(expected)[defined], rtol=2e-13
        )


class Valley(NamedTuple):
    steepness: float


@objective_of(Valley)
def rosenbrock(valley, x):
    total = 0.0 * x[0]
    for i in range(x.size - 1):
        across, along = x[i + 1] - x[i] * x[i], 1.0 - x[i]
        total += valley.steepness * across * across + along * along
    return total


@numba.njit
def descend_uncached(valley, start):
    """Keeps this module's types out of the cache on disk."""
    inverse = np.eye(start.size).reshape(1, start.size, start.size)
    return run_bfgs(valley, start.reshape(1, start.size), inverse, 1, True, 1e-14, math.inf)[0][0]


@pytest.mark.parametrize("size", [2, 11])
def test_the_minimiser_finds_the_bottom_of_rosenbrocks_valley(size):
    point = np.zeros(size)
    value = descend_uncached(Valley(100.0), point)
    assert_allclose(point, 1, atol=1e-5)
    assert value < 1e-10


def test_information_matches_scipys_exact_hessian():
    matrix, _ = observed_information(lambda points: -optimize.rosen(points.T), np.ones(4), 100)
    assert_allclose(matrix, optimize.rosen_hess(np.ones(4)), atol=1e-4)
    assert_allclose(inverse_or_nan(matrix) @ matrix, np.eye(4), atol=1e-9)
    assert np.isnan(inverse_or_nan(-matrix)).all()


def test_interrupted_work_carries_on_where_it_stopped():
    order = []
    lattice = NestedSolver(lambda cell, solved: order.append(cell) or len(solved))

    def interrupt(share):
        if share >= 0.5:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        lattice.minimum((1, 2), interrupt)
    assert len(order) == 3
    assert lattice.minimum((1, 2), lambda share: None) == 5
    assert order == [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2)]
