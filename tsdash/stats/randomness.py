"""Brockwell and Davis's checks that values are independent (their sections 1.6 and 5.3)."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from tsdash.numerics.compiler import Floats


class Count(NamedTuple):
    """A count that is nearly normal, with this mean and standard deviation, under independence."""

    value: float
    mean: float
    sd: float

    @property
    def pvalue(self) -> float:
        return float(2 * special.ndtr(-abs(self.value - self.mean) / self.sd))


def turning_points(values: Floats) -> Count:
    """The turning-point test: counts peaks and troughs. A run of equal values counts as one."""
    signs = _signs_of_changes(values)
    n = max(len(signs) + 1, 2)
    count = int((signs[1:] != signs[:-1]).sum())
    return Count(count, 2 * (n - 2) / 3, math.sqrt((16 * n - 29) / 90))


def difference_signs(values: Floats) -> Count:
    """The difference-sign test: counts the rises from one value to the next."""
    signs = _signs_of_changes(values)
    return Count(int((signs > 0).sum()), len(signs) / 2, math.sqrt((len(signs) + 2) / 12))


def rank_pairs(values: Floats) -> Count:
    """The rank test: counts the pairs in which the later value is larger; a tie counts a half."""
    n, pairs = len(values), len(values) * (len(values) - 1) / 2
    count = (pairs + _rising_pairs(values) - _rising_pairs(-values)) / 2
    return Count(count, pairs / 2, math.sqrt(n * (n - 1) * (2 * n + 5) / 72))


def _signs_of_changes(values: Floats) -> Floats:
    signs = np.sign(np.diff(values))
    return signs[signs != 0]


def _rising_pairs(values: Floats) -> int:
    """Count the pairs i < j with x_i < x_j, by divide and conquer in O(n log^2 n)."""
    if len(values) <= 128:
        return int(np.triu(values[:, None] < values).sum())
    early, late = np.array_split(values, 2)
    across = int(np.searchsorted(np.sort(early), late).sum())
    return across + _rising_pairs(early) + _rising_pairs(late)
