"""Where the search for each model's maximum begins.

An ARMA likelihood has many maxima, most of them a smaller model times a nearly cancelling pair of
factors that fits one bump in the periodogram. So a model starts from each model nested in it,
padded with a zero (which keeps it from ever scoring below them), from white noise, and from
smaller models times a common factor placed at each of a range of frequencies.
"""

import numpy as np

from tsdash.arima.polynomials import from_angles, multiply, to_angles
from tsdash.numerics.compiler import Floats, kernel
from tsdash.numerics.minimise import Minimum
from tsdash.numerics.nested_solver import Cell, Solved

_MODULUS = 0.95
_FREQUENCIES = (np.arange(12) + 0.5) * np.pi / 12
_REAL_FACTORS = np.array([[_MODULUS], [-_MODULUS]])
_COMPLEX_FACTORS = np.array([[2 * _MODULUS * np.cos(w), -(_MODULUS**2)] for w in _FREQUENCIES])


def nested_minima(cell: Cell, solved: Solved) -> list[Minimum]:
    """The minima of the models with one order lower, padded with a zero to this model's size."""
    return [
        solved[(*cell[:part], order - 1, *cell[part + 1 :])].padded(sum(cell[: part + 1]) - 1)
        for part, order in enumerate(cell)
        if order
    ]


def starts(cell: Cell, solved: Solved) -> Floats:
    """Starting points, in rows: white noise, and smaller models times a common factor."""
    rows = [np.zeros((1, sum(cell)))]
    for ar in (0, 2):
        for degree, factors in enumerate((_REAL_FACTORS, _COMPLEX_FACTORS), start=1):
            p, q = cell[ar] - degree, cell[ar + 1] - degree
            if p >= 0 and q >= 0:
                smaller = solved[(*cell[:ar], p, q, *cell[ar + 2 :])]
                rows.append(_with_common_factors(smaller.point, sum(cell[:ar]), p, q, factors))
    return np.concatenate(rows)


@kernel
def _with_common_factors(angles: Floats, first: int, p: int, q: int, factors: Floats) -> Floats:
    rows = np.empty((len(factors), angles.size + 2 * factors.shape[1]))
    for row in range(len(factors)):
        ar = _times(angles[first : first + p], factors[row])
        ma = _times(angles[first + p : first + p + q], factors[row])
        for at, angle in enumerate(
            np.concatenate((angles[:first], ar, ma, angles[first + p + q :]))
        ):
            rows[row, at] = angle
    return rows


@kernel
def _times(angles: Floats, factor: Floats) -> Floats:
    coefficients = from_angles(angles)
    for j in range(coefficients.size):
        coefficients[j] *= 0.99 ** (j + 1)  # a root on the unit circle has no angles
    return to_angles(multiply(coefficients, factor, 1))
