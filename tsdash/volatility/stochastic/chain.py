"""Draws of the parameters and of the path of ln h."""

import math
from typing import NamedTuple

import numpy as np

from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import Work
from tsdash.stats.correlogram import lagged_products
from tsdash.volatility.returns import Returns
from tsdash.volatility.stochastic import quasi_likelihood
from tsdash.volatility.stochastic.mixture import CUMULATIVE
from tsdash.volatility.stochastic.sampler import draw_path, sweep

_MOST_PATHS, _MOST_PATH_VALUES = 800, 4_000_000
_BURN_IN = 1000
_SMALLEST_SQUARE = 1e-10
_VALUES_PER_REPORT = 2_000_000  # between two reports of progress


class Chain(NamedTuple):
    """Draws of the stochastic-volatility parameters and of the latent log variance."""

    draws: Floats  # mu, phi, sigma and the last ln h, in each row
    paths: Floats  # a few whole paths of ln h, in rows


def log_squares(returns: Returns) -> Floats:
    """ln y^2 of the standardised returns. An exact zero has none, and counts as missing."""
    return np.where(
        returns.are_zero, np.nan, np.log(np.maximum(returns.values**2, _SMALLEST_SQUARE))
    )


def _path_count(logs: Floats) -> int:
    return max(min(_MOST_PATHS, _MOST_PATH_VALUES // len(logs)), 40)


def sampling(logs: Floats, count: int, rng: np.random.Generator) -> Work[Chain]:
    """Run the sampler on `logs`, which is ln y^2, and keep `count` draws after a burn-in."""
    parameters = np.array([np.nanmean(logs) - quasi_likelihood.NOISE_MEAN, 0.9, 0.3])
    path, draws = np.full(len(logs), parameters[0]), np.empty((_BURN_IN + count, 4))
    kept = set(np.linspace(_BURN_IN + 1, len(draws), _path_count(logs), dtype=int).tolist())
    checkpoints = range(0, len(draws), max(_VALUES_PER_REPORT // len(logs), 1))
    paths, done = [], 0
    for end in sorted(kept.union(checkpoints)):
        sweep(logs, CUMULATIVE, path, parameters, rng, draws[done:end])
        done = end
        if end in kept:
            paths.append(path.astype(np.float32))
        yield done / len(draws)
    return Chain(draws[_BURN_IN:], np.array(paths))


def smoothed(logs: Floats, parameters: Floats, rng: np.random.Generator) -> Chain:
    """Draw paths of ln h from the Gaussian simulation smoother, at fixed parameters."""
    targets = np.nan_to_num(logs - quasi_likelihood.NOISE_MEAN)
    precisions = ~np.isnan(logs) / quasi_likelihood.NOISE_VARIANCE
    paths = np.empty((_path_count(logs), len(logs)))
    for path in paths:
        draw_path(targets, precisions, parameters, rng, path)
    draws = np.column_stack([np.tile(parameters, (len(paths), 1)), paths[:, -1]])
    return Chain(draws, paths.astype(np.float32))


def effective_size(draws: Floats) -> float:
    """The effective sample size of a chain, n / (1 + 2 sum_k r_k).

    The sum follows Geyer's initial monotone sequence: in pairs, while they are positive and fall.
    """
    products = lagged_products(draws - draws.mean(), len(draws) - 1)
    if not products[0] > 0:
        return math.nan
    pairs = products[: len(draws) // 2 * 2].reshape(-1, 2).sum(axis=1) / products[0]
    return len(draws) / max(2 * np.maximum(np.minimum.accumulate(pairs), 0).sum() - 1, 1)
