"""The joint distribution of a series' next values, as quantiles and as simulated paths."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Protocol

import numpy as np
from scipy import special

from tsdash.base.caching import cached_property
from tsdash.numerics.compiler import Floats

# Equally likely shares. Means and chances are taken over their quantiles, and paths stay within.
GRID = (np.arange(2000) + 0.5) / 2000


class Fan(Protocol):
    def quantiles(self, shares: Floats) -> Floats:
        """A row of quantiles for each share, with a column for each step."""

    def draw(self, count: int, rng: np.random.Generator) -> Floats:
        """Simulated paths, one in each row."""


@dataclass(frozen=True, eq=False)
class StudentFan:
    """Values centre + sd g(z), for a multivariate Student's t of unit variances z.

    g(z) = ((1 + skew z / 2)^2 - 1) / skew makes the fan symmetric in the square root, so that it
    leans upwards as positive data do, and still has a mean.
    """

    centre: Floats
    sd: Floats
    skew: Floats
    df: float
    covariance: Callable[[], Floats]  # of the errors, up to the scale of each step

    def quantiles(self, shares: Floats) -> Floats:
        return self.at(_unit_t(self.df, shares.tobytes())[:, None])

    def draw(self, count: int, rng: np.random.Generator) -> Floats:
        normal = rng.standard_normal((count, len(self.centre))) @ self._root.T
        z = normal * np.sqrt((self.df - 2) / rng.chisquare(self.df, (count, 1)))
        return self.at(z.clip(*_unit_t(self.df, GRID.tobytes())[[0, -1]]))

    def at(self, z: Floats) -> Floats:
        """The values at these standardised errors."""
        z = np.maximum(z, -2 / np.maximum(self.skew, 1e-9))  # the parabola turns there
        return self.centre + self.sd * z * (1 + self.skew * z / 4)

    @cached_property
    def _root(self) -> Floats:
        covariance = self.covariance()
        sd = np.sqrt(np.maximum(np.diag(covariance), 1e-300))
        correlations = covariance / sd / sd[:, None] * (1 - 1e-8)
        np.fill_diagonal(correlations, 1.0)
        return np.linalg.cholesky(correlations).astype(float)


@lru_cache(16)
def _unit_t(df: float, shares: bytes) -> Floats:
    return special.stdtrit(df, np.frombuffer(shares)) * math.sqrt((df - 2) / df)


@dataclass(frozen=True, eq=False)
class SimulatedFan:
    """A fan that is known by many equally likely paths, in rows."""

    paths: Floats

    @cached_property
    def _sorted(self) -> Floats:
        return np.sort(self.paths, axis=0)

    def quantiles(self, shares: Floats) -> Floats:
        return self._sorted[(shares * len(self.paths)).astype(int)]

    def draw(self, count: int, rng: np.random.Generator) -> Floats:
        drawn = self.paths[np.resize(rng.permutation(len(self.paths)), count)]
        return drawn.clip(*self.quantiles(GRID[[0, -1]]))


def certain(values: Floats) -> SimulatedFan:
    """The fan of a future that is known."""
    return SimulatedFan(values[None, :])
