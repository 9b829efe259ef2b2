"""Sampling variances of GARCH estimates."""

from functools import cached_property

import numpy as np

from tsdash.numerics.compiler import Floats
from tsdash.numerics.curvature import information, inverse_or_nan, jacobian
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

    def variances(self, kind: str) -> Floats:
        """With H minus the Hessian and J = sum_t s_t s_t' for the scores s_t, the diagonal of
        H^-1 (hessian), J^-1 (opg) or H^-1 J H^-1 (sandwich; Bollerslev and Wooldridge)."""
        if kind == "opg":
            covariance = inverse_or_nan(self._outer_product)
        else:
            covariance = inverse_or_nan(self._information)
            if kind == "sandwich":
                covariance = covariance @ self._outer_product @ covariance
        variances = np.full(len(self._parameters), np.nan)
        variances[self._free] = np.diag(covariance)
        return variances

    @cached_property
    def _outer_product(self) -> Floats:
        with np.errstate(invalid="ignore"):
            scores = jacobian(
                lambda values: contributions(self._problem, self._with(values)),
                self._parameters[self._free],
                self._steps,
            )
        return scores.T @ scores

    def _with(self, values: Floats) -> Floats:
        parameters = np.tile(self._parameters, (*values.shape[:-1], 1))
        parameters[..., self._free] = values
        return parameters
