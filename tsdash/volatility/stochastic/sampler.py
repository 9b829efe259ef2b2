"""The mixture sampler with interweaving (Kastner and Fruehwirth-Schnatter 2014).

The priors are mu ~ N(0, 100^2), (phi + 1) / 2 ~ Beta(5, 1.5) and sigma^2 ~ chi^2(1).
"""

import math

import numpy as np

from tsdash.numerics.allocation import empty
from tsdash.numerics.compiler import Floats, inlined, kernel, kernel_with_long_loops
from tsdash.volatility.stochastic.mixture import draw_components

_MU_PRECISION = 1e-4
_BETA = (5.0, 1.5)


@kernel
def draw_path(
    targets: Floats, precisions: Floats, parameters: Floats, rng: np.random.Generator, path: Floats
) -> None:
    """Draw the whole `path` of ln h at once, by the L D L' factor of its tridiagonal precision."""
    mu, phi, inverse = parameters[0], parameters[1], 1 / parameters[2] ** 2
    n, link = path.size, -phi * inverse
    variances = empty(n)  # 1 / D
    variance = carried = 0.0
    for t in range(n):
        prior = inverse * (1 + phi * phi * (0 < t < n - 1))
        carried = precisions[t] * (targets[t] - mu) - link * variance * carried
        variance = 1 / (prior + precisions[t] - link * link * variance)
        variances[t], path[t] = variance, carried
    later = 0.0
    for t in range(n - 1, -1, -1):
        noise = math.sqrt(variances[t]) * rng.standard_normal()
        later = variances[t] * (path[t] - link * later) + noise
        path[t] = mu + later


@inlined
def _log_weight(phi: float, first: float) -> float:
    """The log of phi's prior times the stationary density of the first standardised deviation."""
    prior = (_BETA[0] - 1) * math.log1p(phi) + (_BETA[1] - 1) * math.log1p(-phi)
    return prior + (math.log1p(-phi * phi) - (1 - phi * phi) * first * first) / 2


@kernel
def _update_given_path(path: Floats, parameters: Floats, rng: np.random.Generator) -> None:
    """The centred step: sigma and phi by Metropolis-Hastings from the AR(1) regression, then mu."""
    mu, phi, sigma = parameters[0], parameters[1], parameters[2]
    n, first, last = path.size, path[0] - mu, path[-1] - mu
    total, squares, cross = last, last * last, 0.0
    for t in range(n - 1):
        total += path[t] - mu
        squares += (path[t] - mu) ** 2
        cross += (path[t] - mu) * (path[t + 1] - mu)
    unexplained = squares - 2 * phi * cross + phi * phi * (squares - first * first - last * last)
    proposal = unexplained / (2 * rng.standard_gamma((n - 1) / 2))
    if proposal > 0 and math.log(rng.random()) < (sigma * sigma - proposal) / 2:
        sigma = math.sqrt(proposal)

    earlier = squares - last * last
    proposal = cross / earlier + sigma / math.sqrt(earlier) * rng.standard_normal()
    if abs(proposal) < 1:
        gain = _log_weight(proposal, first / sigma) - _log_weight(phi, first / sigma)
        phi = proposal if math.log(rng.random()) < gain else phi

    information = ((1 - phi * phi) + (n - 1) * (1 - phi) ** 2) / sigma**2 + _MU_PRECISION
    score = (1 - phi * phi) * first + (1 - phi) * (total - first - phi * (total - last))
    mu += (score / sigma**2 - mu * _MU_PRECISION) / information
    parameters[0] = mu + rng.standard_normal() / math.sqrt(information)
    parameters[1], parameters[2] = phi, sigma


@kernel
def _update_given_shape(
    targets: Floats, precisions: Floats, path: Floats, parameters: Floats, rng: np.random.Generator
) -> None:
    """The non-centred step: mu and sigma are a weighted regression on (ln h - mu) / sigma."""
    mu, inverse = parameters[0], 1 / parameters[2]
    ones, cross, squares, level, slope = _MU_PRECISION, 0.0, 1.0, 0.0, 0.0
    for t in range(path.size):
        path[t] = shape = (path[t] - mu) * inverse
        ones, level = ones + precisions[t], level + precisions[t] * targets[t]
        cross, squares = cross + precisions[t] * shape, squares + precisions[t] * shape * shape
        slope += precisions[t] * shape * targets[t]
    information = squares - cross * cross / ones
    sigma = (slope - cross * level / ones) / information
    sigma += rng.standard_normal() / math.sqrt(information)
    mu = (level - cross * sigma) / ones + rng.standard_normal() / math.sqrt(ones)
    for t in range(path.size):
        path[t] = mu + sigma * path[t]
    parameters[0], parameters[2] = mu, max(abs(sigma), 1e-7)


@kernel_with_long_loops
def sweep(
    logs: Floats,
    table: Floats,
    path: Floats,
    parameters: Floats,
    rng: np.random.Generator,
    draws: Floats,
) -> None:
    """Move the chain on, and write mu, phi, sigma and the last ln h in each row of `draws`."""
    targets, precisions = empty(logs.size), empty(logs.size)
    for row in range(len(draws)):
        draw_components(logs, path, table, rng, targets, precisions)
        draw_path(targets, precisions, parameters, rng, path)
        _update_given_path(path, parameters, rng)
        _update_given_shape(targets, precisions, path, parameters, rng)
        for j in range(3):
            draws[row, j] = parameters[j]
        draws[row, 3] = path[-1]
