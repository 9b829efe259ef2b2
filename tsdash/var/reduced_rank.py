"""Johansen's reduced-rank regression, and his tests of the cointegrating rank."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import linalg, special

from tsdash.base.errors import InputError
from tsdash.numerics.compiler import Floats
from tsdash.var.least_squares import design
from tsdash.var.system import System

TESTS = ("trace", "maximum")
CASES = (
    "no constant",
    "a constant inside the relations",
    "a constant",
    "a constant, and a trend inside the relations",
    "a constant and a trend",
)
# Doornik (1998): the mean and the variance of each limit law in each case, for k common trends, as
# the weights of k^2, k, sqrt(k), 1, [k = 1] and [k = 2].
_MOMENTS = {
    "trace": (
        ((2, -1.00, 0, 0.07, 0.07, 0), (3, -0.33, 0, -0.55, 0, 0)),
        ((2, 2.01, 0, 0, 0.06, 0.05), (3, 3.60, 0, 0.75, -0.4, -0.3)),
        ((2, 1.05, 0, -1.55, -0.50, -0.23), (3, 1.80, 0, 0, -2.8, -1.1)),
        ((2, 4.05, 0, 0.50, -0.23, -0.07), (3, 5.70, 0, 3.20, -1.3, -0.5)),
        ((2, 2.85, 1.35, -5.10, -0.10, -0.06), (3, 4.00, 0, 0.80, -5.8, -2.66)),
    ),
    "maximum": (
        (
            (0, 6.0019, -2.7764, -2.7558, 0.67185, 0.1149),
            (0, 1.8806, 14.714, -15.499, 1.1136, 0.0705),
        ),
        (
            (0, 5.9498, -2.3669, 0.43402, 0.04836, 0.0182),
            (0, 2.2231, 12.058, -7.9064, 0.5859, -0.0343),
        ),
        (
            (0, 5.8271, -1.5666, -1.6487, -1.6118, -0.2595),
            (0, 2.0785, 13.074, -9.7846, -3.368, -0.2453),
        ),
        (
            (0, 5.8658, -1.7552, 2.5595, -0.34443, -0.078),
            (0, 1.9955, 12.841, -5.5428, 1.2425, 0.4195),
        ),
        (
            (0, 5.6364, -0.2145, -0.9053, -3.5166, -0.4797),
            (0, 2.0899, 12.393, -5.3303, -7.1523, -0.2526),
        ),
    ),
}


class Blocks(NamedTuple):
    """The columns of the regression of the changes on the last levels and on the other terms."""

    changes: Floats
    levels: Floats  # then any deterministic term that is restricted to the relations
    given: Floats  # the other deterministic terms, and then the lagged changes

    @classmethod
    def of(
        cls, fixed: Floats, values: Floats, rows: np.ndarray, order: int, inside: int | None
    ) -> "Blocks":
        """`inside` is the place among the `fixed` columns of the restricted one, if any is."""
        outside = fixed if inside is None else np.delete(fixed, inside, axis=1)
        columns = design(outside, np.diff(values, axis=0, prepend=np.nan), rows, order - 1)
        levels = values[rows - 1]
        if inside is not None:
            levels = np.column_stack([levels, fixed[rows, inside]])
        count = values.shape[1]
        return cls(columns[:, -count:], levels, columns[:, :-count])

    def partialled(self, columns: Floats) -> Floats:
        """What the given terms leave of the columns."""
        basis = np.linalg.qr(self.given)[0]
        return columns - basis @ (basis.T @ columns)

    def canonical(self) -> tuple[Floats, Floats]:
        """The squared canonical correlations of changes and levels, and the levels' vectors."""
        count = self.changes.shape[1]
        both = self.partialled(np.hstack([self.changes, self.levels]))
        changes, (levels, factor) = np.linalg.qr(both[:, :count])[0], np.linalg.qr(both[:, count:])
        vectors, correlations, _ = np.linalg.svd(levels.T @ changes, full_matrices=False)
        squared = np.minimum(correlations**2, 1 - 1e-15)
        return squared, linalg.solve_triangular(factor, vectors, check_finite=False)


def restricted_place(system: System, is_restricted: bool) -> int | None:
    """The place of the term that goes inside the relations: the trend, or else the constant."""
    options = system.options
    if options.terms.trend > 1 or (
        not options.has_constant and (options.terms.trend or is_restricted)
    ):
        raise InputError(
            "Cointegration is defined with no constant, a constant, or a constant and a linear "
            "trend: choose one of those.",
            "trend",
        )
    return options.terms.trend if is_restricted else None


def case_of(system: System, is_restricted: bool) -> int:
    """The place in `CASES` of the system's deterministic terms."""
    options = system.options
    return 2 * (options.has_constant + bool(options.terms.trend)) - is_restricted


def rank_tests(blocks: Blocks, case: int, test: str = "trace") -> pd.DataFrame:
    """The eigenvalue, statistic and pvalue for each cointegrating rank r.

    With the squared canonical correlations l_1 > l_2 > ..., the maximum-eigenvalue statistic is
    -n ln(1 - l_(r+1)), and the trace statistic is the sum of those from r on.
    """
    squared = blocks.canonical()[0]
    statistics = -len(blocks.changes) * np.log1p(-squared)
    statistics = statistics[::-1].cumsum()[::-1] if test == "trace" else statistics
    pvalues = rank_pvalues(statistics, np.arange(len(squared), 0, -1), case, test)
    found = {"eigenvalue": squared, "statistic": statistics, "pvalue": pvalues}
    return pd.DataFrame(found, pd.RangeIndex(len(squared), name="rank"))


def rank_pvalues(statistics: Floats, k: np.ndarray, case: int, test: str = "trace") -> Floats:
    """p-values under k common trends, from the gamma law with the limit's mean and variance."""
    powers = np.array([k**2, k, np.sqrt(k), np.ones_like(k), k == 1, k == 2], float)
    mean, variance = np.array(_MOMENTS[test][case]) @ powers
    return special.gammaincc(mean**2 / variance, statistics * mean / variance)


def johansen(system: System, order: int, test: str = "trace") -> pd.DataFrame:
    """The rank tests in a VAR(order) with a constant, and any seasonal terms and linear trend."""
    if order > system.highest_order:
        raise InputError("Too few complete rows follow each other to test: fill the gaps.")
    levels = (system.values - np.nanmean(system.values, axis=0)) / np.nanstd(system.values, axis=0)
    degree = system.options.terms.trend
    seasonal = system.fixed_terms()[:, system.options.has_constant + degree :]
    fixed = np.hstack([np.vander(np.linspace(-1, 1, len(levels)), 1 + bool(degree)), seasonal])
    blocks = Blocks.of(fixed, levels, system.rows_for(order), order, None)
    return rank_tests(blocks, 4 if degree else 2, test)
