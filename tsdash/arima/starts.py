"""Where the search for each model's maximum begins.

An ARMA likelihood has many maxima, most of them a smaller model times a nearly cancelling pair of
factors that fits one bump in the periodogram. So a model starts from each model nested in it,
padded with a zero (which keeps it from ever scoring below them), from white noise, and from
smaller models times a common factor placed at each of a range of frequencies. SIMD lanes that these
leave idle try a few more.
"""

import numpy as np

from tsdash.arima.polynomials import from_angles, multiply, to_angles
from tsdash.numerics.allocation import empty
from tsdash.numerics.compiler import Floats, kernel
from tsdash.numerics.minimise import Minimum
from tsdash.numerics.nested_solver import Cell, Solved

_MODULUS = 0.95
_FREQUENCIES = (np.arange(12) + 0.5) * np.pi / 12
_REAL_FACTORS = np.array([[_MODULUS], [-_MODULUS]])
_COMPLEX_FACTORS = np.array([[2 * _MODULUS * np.cos(w), -(_MODULUS**2)] for w in _FREQUENCIES])
_NOTCHES = np.array([[0.9], [-0.9]]), np.array([[0.999], [-0.999]])  # the AR and the MA factors
# Six fixed directions, evenly spread for any number of coordinates: Weyl's sequence.
_SCATTER = 2 * (np.outer(np.arange(1, 7), np.sqrt(np.arange(2, 202) * np.pi)) % 1) - 1
_REACHES = np.array([[1.3], [0.5]] * 3)  # from white noise and from the best nested model, in turn
_FROM_NESTED = np.array([[0.0], [1.0]] * 3)


def nested_minima(cell: Cell, solved: Solved) -> list[Minimum]:
    """The minima of the models with one order lower, padded with a zero to this model's size."""
    return [
        solved[(*cell[:part], order - 1, *cell[part + 1 :])].padded(sum(cell[: part + 1]) - 1)
        for part, order in enumerate(cell)
        if order
    ]


def starts(cell: Cell, solved: Solved) -> list[Floats]:
    """Starting points, in blocks of rows: white noise, and smaller models times a common factor."""
    rows = [np.zeros((1, sum(cell)))]
    for ar in (0, 2):
        for degree, factors in enumerate((_REAL_FACTORS, _COMPLEX_FACTORS), start=1):
            p, q = cell[ar] - degree, cell[ar + 1] - degree
            if p >= 0 and q >= 0:
                smaller = solved[(*cell[:ar], p, q, *cell[ar + 2 :])]
                rows.append(
                    _with_common_factors(smaller.point, sum(cell[:ar]), p, q, factors, factors)
                )
    return rows


def spare_starts(cell: Cell, solved: Solved, nested: list[Minimum]) -> list[Floats]:
    """Starts that seldom win: a notch at either end of the spectrum, and scattered points."""
    p, q, P, Q = cell
    if P or Q or not q:  # a seasonal search has no idle lanes, and an AR model has one maximum
        return []
    best = min(nested, key=lambda minimum: minimum.value).point
    rows = [_FROM_NESTED * best + _REACHES * _SCATTER[:, : p + q]]
    if p:
        smaller = solved[p - 1, q - 1, 0, 0].point
        rows.insert(0, _with_common_factors(smaller, 0, p - 1, q - 1, *_NOTCHES))
    return rows


@kernel
def _with_common_factors(
    angles: Floats, first: int, p: int, q: int, ar_factors: Floats, ma_factors: Floats
) -> Floats:
    """A row of angles for each pair of factors, which multiply the AR and MA parts at `first`."""
    count, degree = ar_factors.shape
    rows = empty((count, angles.size + 2 * degree))
    for row in range(count):
        for i in range(angles.size):
            rows[row, i if i < first else i + 2 * degree] = angles[i]
        for part in range(2):
            at, order = first + part * p, q if part else p
            coefficients, shrinkage = from_angles(angles[at : at + order]), 1.0
            for j in range(order):
                shrinkage *= 0.99  # a root on the unit circle has no angles
                coefficients[j] *= shrinkage
            factor = ma_factors[row] if part else ar_factors[row]
            product = to_angles(multiply(coefficients, factor, 1))
            for j in range(order + degree):
                rows[row, at + part * degree + j] = product[j]
    return rows
