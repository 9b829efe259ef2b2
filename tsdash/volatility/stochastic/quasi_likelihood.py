"""Quasi-maximum likelihood: the Kalman filter on ln y^2, as if ln v^2 were normal."""

import math

import numpy as np
import scipy  # loads its slow optimize on first use
from scipy import special

from tsdash.numerics.allocation import zeros
from tsdash.numerics.compiler import Floats, kernel
from tsdash.numerics.covariance import covariance_of
from tsdash.numerics.finite_differences import jacobian, observed_information

NOISE_MEAN, NOISE_VARIANCE = float(special.digamma(0.5)) + math.log(2), math.pi**2 / 2
_STARTS = ((0.97, 0.15), (0.6, 0.6))
_BOUNDS = ((-50, 50), (-4.5, 4.5), (-7, 2))  # of mu, artanh phi and ln sigma


@kernel
def contributions(logs: Floats, parameters: Floats) -> Floats:
    """Each value's term of the quasi-likelihood, less its constant; zero at a gap."""
    mu, phi, sigma = parameters[0], parameters[1], parameters[2]
    terms, state, variance = zeros(logs.size), 0.0, sigma * sigma / (1 - phi * phi)
    for t in range(logs.size):
        if not math.isnan(logs[t]):
            error, total = logs[t] - NOISE_MEAN - mu - state, variance + NOISE_VARIANCE
            terms[t] = -(math.log(total) + error * error / total) / 2
            state, variance = state + variance / total * error, variance * NOISE_VARIANCE / total
        state, variance = phi * state, phi * phi * variance + sigma * sigma
    return terms


def _parameters(point: Floats) -> Floats:
    return np.array([point[0], math.tanh(point[1]), math.exp(point[2])])


def maximum(logs: Floats) -> tuple[Floats, bool]:
    """The quasi-ML estimates of mu, phi and sigma, and whether the search converged."""
    results = [
        scipy.optimize.minimize(
            lambda point: -contributions(logs, _parameters(point)).mean(),
            [np.nanmean(logs) - NOISE_MEAN, math.atanh(phi), math.log(sigma)],
            bounds=_BOUNDS,
            options={"ftol": 1e-13, "gtol": 1e-7},
        )
        for phi, sigma in _STARTS
    ]
    best = min(results, key=lambda result: result.fun)
    return _parameters(best.x), bool(best.success or np.abs(best.jac).max() < 1e-5)


def covariance(logs: Floats, parameters: Floats) -> Floats:
    """The estimates' Newey-West covariance: the filter's errors are uncorrelated but dependent."""
    matrix, steps = observed_information(
        lambda rows: np.array([contributions(logs, row).sum() for row in rows]),
        parameters,
        len(logs),
    )
    with np.errstate(invalid="ignore"):
        return covariance_of(
            "newey-west",
            matrix,
            lambda: jacobian(lambda x: contributions(logs, x), parameters, steps),
        )
