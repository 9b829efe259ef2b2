"""Tsay and Tiao's extended ACF, which shows the orders of a mixed model."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tsdash.base.errors import InputError
from tsdash.numerics.compiler import Floats
from tsdash.numerics.regression import lagged, least_squares
from tsdash.stats.correlogram import correlogram

_FEWEST_VALUES = 20
_STRAY_SHARE = 0.2


@dataclass(frozen=True, eq=False)
class ExtendedAcf:
    """The table of extended autocorrelations, by AR order and MA order."""

    values: Floats  # p in rows, q in columns
    nobs: int

    @property
    def significant(self) -> np.ndarray:
        """A mask of the cells that are undefined or beyond 2 / sqrt(T - p - q - 1)."""
        p, q = np.indices(self.values.shape)
        return np.isnan(self.values) | (np.abs(self.values) > 2 / np.sqrt(self.nobs - p - q - 1))

    def triangle(self, p: int, q: int) -> np.ndarray:
        """The cells that are zero, in theory, for an ARMA(p,q)."""
        rows, columns = np.indices(self.values.shape)
        return np.logical_and(rows >= p, columns - q >= rows - p)

    @property
    def corner(self) -> tuple[int, int] | None:
        """The smallest (p, q) whose triangle has an insignificant tip and few significant cells."""
        marks = self.significant
        orders = np.ndindex(marks.shape[0] - 1, marks.shape[1] - 1)
        clear = [
            (p + q, marks[self.triangle(p, q)].mean(), p, q)
            for p, q in orders
            if not (marks[p, q] or (marks[p, q + 1] and marks[p + 1, q + 1]))
        ]
        best = min((entry for entry in clear if entry[1] <= _STRAY_SHARE), default=None)
        return best[2:] if best else None


def extended_acf(values: Floats, highest_p: int = 7, highest_q: int = 13) -> ExtendedAcf:
    """The extended ACF: cell (p, q) is the ACF at lag q + 1 of the AR(p)-filtered series.

    The filter is the (q + 1)-th iterate of least squares, which is consistent under an ARMA(p,q).
    With a_k(B) the AR(k) polynomial of one iterate, the next is a_(k+1)(B) - c B a_k(B), where c
    cancels the highest power.
    """
    nobs = int(np.isfinite(values).sum())
    if nobs < _FEWEST_VALUES:
        raise InputError(
            f"The extended ACF needs {_FEWEST_VALUES} values and there are {nobs}: "
            "read the plain correlograms."
        )
    rows, columns = min(highest_p, nobs // 10) + 1, min(highest_q, nobs // 7) + 1
    centred = (values - np.nanmean(values)) / np.nanstd(values)
    longest = rows + columns - 1
    if np.isfinite(lagged(centred, longest + 1)).all(axis=1).sum() < 2 * longest:
        raise InputError(
            "The extended ACF needs long stretches without a gap: read the plain correlograms."
        )
    filters = [
        np.append(1.0, -least_squares(centred, lagged(centred, k))[0])
        for k in range(1, longest + 1)
    ]
    table = np.empty((rows, columns))
    table[0] = correlogram(centred, columns).acf
    with np.errstate(all="ignore"):  # an exact recursion leaves nothing to divide by
        for q in range(columns):
            filters = [
                (longer - longer[-1] / shorter[-1] * np.append(0.0, shorter))[:-1]
                for shorter, longer in pairwise(filters)
            ]
            for p in range(1, rows):
                left = np.convolve(centred, filters[p - 1], "valid")
                exists = np.isfinite(left).sum() > q + 1
                table[p, q] = correlogram(left, q + 1).acf[q] if exists else np.nan
    return ExtendedAcf(table, nobs)
