"""Random draws for simulated forecasts."""

from collections.abc import Callable

import numpy as np
from scipy import special

from tsdash.numerics.compiler import Floats

REFITS = 200
PATHS_PER_REFIT = 20


def smoothed_resample(values: Floats, shape: tuple[int, ...], rng: np.random.Generator) -> Floats:
    """Draws of mean 0 and variance 1 from a kernel density estimate of the values.

    Without the kernel (normal, of Silverman's width 1.06 n^(-1/5)) the tails would end at the
    largest value, which in a short series is often inside a 95 % interval.
    """
    values = values[~np.isnan(values)]
    width = 1.06 * len(values) ** -0.2
    standard = (values - values.mean()) / (values.std() or 1.0)
    draws = standard[rng.integers(len(values), size=shape)] + width * rng.standard_normal(shape)
    return draws / np.sqrt(1 + width**2)


def latin_hypercube(
    count: int,
    width: int,
    rng: np.random.Generator,
    quantile: Callable[[Floats], Floats] = special.ndtri,
) -> Floats:
    """A Latin hypercube: each column holds the same `count` quantiles, in a random order."""
    quantiles = quantile((np.arange(count) + 0.5) / count)
    return np.ascontiguousarray(rng.permuted(np.tile(quantiles, (width, 1)), axis=1).T)


def path_count(horizon: int) -> int:
    """How many paths to simulate for a forecast of this horizon."""
    return 10_000 if horizon <= 250 else 4_000
