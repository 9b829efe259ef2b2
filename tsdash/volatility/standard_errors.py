"""The covariance of GARCH estimates."""

import numpy as np

from tsdash.numerics.compiler import Floats
from tsdash.numerics.covariance import covariance_of
from tsdash.numerics.curvature import information, jacobian
from tsdash.volatility.likelihood import Problem, contributions, deviances


class Curvature:
    """Derivatives in the `free` parameters. One on its bound is held there, and has no variance."""

    def __init__(self, problem: Problem, parameters: Floats, free: np.ndarray) -> None:
        self._problem, self._parameters, self._free = problem, parameters, free
        self._information, self._steps = information(
            lambda values: -deviances(problem, self._with(values)) / 2,
            parameters[free],
            problem.nobs,
        )

    def covariance(self, kind: str) -> Floats:
        covariance = np.full((len(self._parameters),) * 2, np.nan)
        covariance[np.ix_(self._free, self._free)] = covariance_of(
            kind, self._information, self._scores
        )
        return covariance

    def _scores(self) -> Floats:
        with np.errstate(invalid="ignore"):
            return jacobian(
                lambda values: contributions(self._problem, self._with(values)),
                self._parameters[self._free],
                self._steps,
            )

    def _with(self, values: Floats) -> Floats:
        parameters = np.tile(self._parameters, (*values.shape[:-1], 1))
        parameters[..., self._free] = values
        return parameters
