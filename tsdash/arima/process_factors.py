"""The factors of a process's lag polynomials, cancelled in exact arithmetic.

Rounding splits a triple root by 1e-5, and a cancelled explosive root would magnify what it leaves.
So each coefficient is taken as the decimal that it prints as.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

import numpy as np

from tsdash.arima.polynomials import inverse_roots, multiply
from tsdash.numerics.compiler import Floats

Factor = list[Fraction]  # [1, a_1, ..., a_n] is 1 + a_1 B + ... + a_n B^n, and a_n is not 0


class LagPolynomial(NamedTuple):
    """A product of factors in the lag operator B."""

    factors: tuple[Factor, ...]

    @classmethod
    def of(cls, parts: Iterable[tuple[Floats, int]]) -> "LagPolynomial":
        """The product of 1 - c_1 B^s - c_2 B^2s - ... over the pairs (c, s)."""
        factors = []
        for coefficients, step in parts:
            factor = [Fraction(1)] + [Fraction(0)] * (step * len(coefficients))
            factor[step::step] = [-Fraction(repr(float(c))) for c in coefficients]
            factors.append(_trimmed(factor))
        return cls(tuple(factors))

    @property
    def degree(self) -> int:
        return sum(len(factor) - 1 for factor in self.factors)

    def coefficients(self) -> Floats:
        """The c of the product, multiplied out as 1 - c_1 B - c_2 B^2 - ..."""
        parts = map(_coefficients, self.factors)
        return reduce(lambda product, part: multiply(product, part, 1), parts, np.zeros(0))

    def inverse_roots(self) -> np.ndarray:
        """The inverse roots. A factor's repeated root comes once, and so to full precision."""
        found = [np.zeros(0, complex)]
        for factor in self.factors:
            slope = [(len(factor) - 1 - j) * a for j, a in enumerate(factor[:-1])]
            simple, _ = _divided(factor, _common(factor, slope))
            found.append(inverse_roots(_coefficients(simple)))
        return np.concatenate(found)


def cancelled(one: LagPolynomial, other: LagPolynomial) -> tuple[LagPolynomial, LagPolynomial]:
    """Both polynomials, divided by their greatest common factor."""
    left, right = list(one.factors), list(other.factors)
    for i, j in np.ndindex(len(left), len(right)):
        common = _common(left[i], right[j])
        left[i], right[j] = _divided(left[i], common)[0], _divided(right[j], common)[0]
    return LagPolynomial(tuple(left)), LagPolynomial(tuple(right))


def _coefficients(factor: Factor) -> Floats:
    return np.array([-float(a) for a in factor[1:]])


def _trimmed(factor: Factor) -> Factor:
    return factor[: max(j for j, a in enumerate(factor) if a) + 1]


def _divided(dividend: Factor, divisor: Factor) -> tuple[Factor, Factor]:
    """The quotient and remainder, as polynomials in 1 / B. The divisor starts with 1."""
    rest, size = list(dividend), max(len(dividend) - len(divisor) + 1, 0)
    terms = [(j, a) for j, a in enumerate(divisor) if j and a]
    for i in range(size):
        for j, a in terms if rest[i] else ():
            rest[i + j] -= rest[i] * a
    first = next((i for i in range(size, len(rest)) if rest[i]), len(rest))
    return rest[:size], rest[first:]


def _common(one: Factor, other: Factor) -> Factor:
    """Euclid's greatest common divisor."""
    while other:
        divisor = [a and a / other[0] for a in other]
        one, other = divisor, _divided(one, divisor)[1]
    return one
