"""The likelihood of a GARCH-type model with regression terms in its mean or its variance.

The series less x'b follows the model, and z'g is added to omega.
"""

from typing import NamedTuple

import numpy as np
import scipy  # loads its slow optimize on first use

from tsdash.base.errors import InputError, quoted
from tsdash.model.sample import Constant, Sample
from tsdash.numerics.compiler import Floats
from tsdash.numerics.finite_differences import inverse_or_nan
from tsdash.volatility.garch.coordinates import parameters_at, positions
from tsdash.volatility.garch.likelihood import Problem, block_logliks
from tsdash.volatility.garch.recursion import NO_OFFSETS

_STEP, _BLOCK, _IMPOSSIBLE = 1e-5, 24, 1e3


class Columns(NamedTuple):
    """The regressors over the returns, scaled to a mean square of 1."""

    mean: Floats  # differenced, and centred if the model has a constant
    variance: Floats
    centres: Floats  # of the mean's
    sizes: Floats  # by which the mean's and then the variance's were divided

    @classmethod
    def of(cls, sample: Sample, constant: Constant, values: Floats) -> "Columns":
        regressors, lost, seen = sample.regressors, sample.differencing.lost, ~np.isnan(values)
        mean = sample.differencing.apply(regressors.matrix())[: len(values)]
        centres = mean[seen].mean(axis=0) * bool(constant.names)
        variance = regressors.matrix(of_variance=True)[lost : lost + len(values)]
        with_omega = np.column_stack([np.ones(seen.sum()), variance[seen]])
        for count, name in enumerate(regressors.variance_names, 2):
            part = with_omega[:, :count]
            if np.linalg.matrix_rank(part / (np.abs(part).max(axis=0) + 1e-300)) < count:
                raise InputError(
                    f"{quoted(name)} adds nothing to the variance's other terms: leave it out.",
                    "enters",
                )
        both = np.hstack([mean - centres, variance])
        sizes = np.sqrt((both[seen] ** 2).mean(axis=0))
        mean, variance = np.hsplit(both / sizes, [mean.shape[1]])
        return cls(mean, variance, centres, sizes)

    def moved(self, problem: Problem, moves: Floats) -> Problem:
        """The problem with the coefficients of these columns moved by so much."""
        slopes, weights = np.split(moves, [self.mean.shape[1]])
        offsets = self.variance @ weights if weights.size else NO_OFFSETS
        offsets = offsets + problem.offsets if problem.offsets.size else offsets
        return Problem.of(problem.values - self.mean @ slopes, problem.layout)._replace(
            offsets=offsets
        )


def joint_logliks(
    problem: Problem, columns: Columns, parameters: Floats, moves: Floats, block: int
) -> Floats:
    """ln L of each block, for each row of the model's parameters and of the columns' moves."""
    found = np.empty((len(moves), -(-len(problem.values) // block)))
    distinct, places = np.unique(moves, axis=0, return_inverse=True)
    for at, move in enumerate(distinct):
        rows = places.ravel() == at
        found[rows] = block_logliks(columns.moved(problem, move), parameters[rows], block)
    return found


def joint_minimum(
    problem: Problem, columns: Columns, start: Floats
) -> "scipy.optimize.OptimizeResult":
    """Minimise -ln L / n over the model's point and the columns' moves, from `start` and zeros.

    In a variance that is not in logs, omega and its terms must add up to zero or more.
    """
    layout, size = problem.layout, len(start)
    omega, split = positions(layout)[0], size + columns.mean.shape[1]

    def logliks(points: Floats) -> Floats:
        parameters = np.array([parameters_at(layout, point[:size]) for point in points])
        return joint_logliks(problem, columns, parameters, points[:, size:], _BLOCK)

    def around(point: Floats) -> tuple[float, Floats]:
        steps = _STEP * np.eye(len(point))
        found = logliks(np.vstack([point, point + steps, point - steps]))
        ahead, behind = np.split(found[1:], 2)
        return found[0].sum(), (ahead - behind) / (2 * _STEP)

    def objective(point: Floats) -> tuple[float, Floats]:
        loglik, scores = around(point)
        if not np.isfinite(loglik + scores.sum()):
            return _IMPOSSIBLE, np.zeros(len(point))
        return -loglik / problem.nobs, -scores.sum(axis=1) / problem.nobs

    first = np.append(start, np.zeros(len(columns.sizes)))
    scores = around(first)[1]
    # In coordinates that the outer product of the scores makes round, few steps are needed.
    guess = inverse_or_nan(scores @ scores.T / problem.nobs + 0.01 * np.eye(len(first)))
    root = np.linalg.cholesky(guess) if np.isfinite(guess).all() else np.eye(len(first))

    def rounded(step: Floats) -> tuple[float, Floats]:
        value, gradient = objective(first + root @ step)
        return value, root.T @ gradient

    def least_intercept(step: Floats) -> Floats:
        point = first + root @ step
        return np.atleast_1d(point[omega] ** 2 + (columns.variance @ point[split:]).min())

    is_bounded = columns.variance.size and not layout.is_log
    constraints = [{"type": "ineq", "fun": least_intercept}] * bool(is_bounded)
    found = scipy.optimize.minimize(
        rounded,
        0 * first,
        jac=True,
        method="SLSQP",
        constraints=constraints,
        options={"ftol": 1e-12, "maxiter": 200},
    )
    if not found.fun <= (at_start := objective(first)[0]):
        found.x, found.fun, found.success = 0 * first, at_start, False
    found.x = first + root @ found.x
    return found
