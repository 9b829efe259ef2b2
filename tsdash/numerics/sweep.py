"""Least squares on a matrix of cross-products, with the terms entering one at a time."""

import copy
from collections.abc import Iterable

import numpy as np

from tsdash.numerics.compiler import Floats

_COLLINEAR = 1e-9  # of a term's own sum of squares, what may be left by rounding alone


class Sweep:
    """The regression of a target on some of its candidate terms, which are numbered from 0."""

    def __init__(self, products: Floats, sizes: Floats) -> None:
        """`products` has the target first. `sizes` are the terms' original sums of squares."""
        self._products, self._sizes = products, sizes
        self._rounding = 1e-15 * abs(products[0, 0])
        self.entered: tuple[int, ...] = ()

    @property
    def residual_sum(self) -> float:
        return max(float(self._products[0, 0]), self._rounding)

    @property
    def gains(self) -> Floats:
        """How far each term would lower the residual sum of squares; 0 if it adds nothing."""
        left = np.diag(self._products)[1:]
        is_new = left > _COLLINEAR * self._sizes
        return np.divide(self._products[0, 1:] ** 2, left, np.zeros(len(left)), where=is_new)

    def with_terms(self, terms: Iterable[int]) -> "Sweep":
        """The regression with these terms too, but for any that the earlier ones already span."""
        larger = copy.copy(self)
        products = larger._products = self._products.copy()
        for term in terms:
            column = products[term + 1].copy()
            if column[term + 1] > _COLLINEAR * self._sizes[term]:
                products -= np.outer(column, column / column[term + 1])
                larger.entered += (term,)
        return larger

    def losses(self, terms: list[int]) -> Floats:
        """In the regression with all of `terms`, how far each one's removal would raise the sum."""
        rows = np.array(terms) + 1
        inverse = np.linalg.inv(self._products[np.ix_(rows, rows)])
        return (inverse @ self._products[0, rows]) ** 2 / np.diag(inverse)
