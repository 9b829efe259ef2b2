"""Maximum likelihood for every GARCH-type model of one sample."""

import math

import numpy as np

from tsdash.base import limits
from tsdash.base.errors import InputError
from tsdash.model.method import Method
from tsdash.model.sample import Constant, Sample
from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import Progress
from tsdash.volatility.garch.fit import GarchFit
from tsdash.volatility.garch.layout import ParameterLayout, all_nested, names
from tsdash.volatility.garch.likelihood import Problem
from tsdash.volatility.garch.optimiser import GarchOptimiser
from tsdash.volatility.garch.regression import Columns, joint_minimum
from tsdash.volatility.garch.regression_fit import (
    GarchRegressionFit,
    less_regression,
    problem_of,
    recentred,
    variance_unit,
)
from tsdash.volatility.garch.spec import Garch, GarchSpec
from tsdash.volatility.returns import Returns


class GarchEstimator:
    def __init__(self, sample: Sample, constant: Constant) -> None:
        self._sample, self._constant = sample, constant
        self._has_terms = bool(sample.regressors.names or sample.regressors.variance_names)
        self._returns = Returns.of(sample, constant)
        if self._has_terms:  # the search starts from least squares
            self._columns = Columns.of(sample, constant, self._returns.values)
            seen = ~np.isnan(self._returns.values)
            ols = np.linalg.lstsq(self._columns.mean[seen], self._returns.values[seen])[0]
            self._slopes = self._in_units(np.asarray(ols, float))
            self._returns = self._less(self._slopes, None)
            self._regression_fits: dict[GarchSpec, GarchFit] = {}
        self._problem = Problem.of(self._returns.values, self._layout(GarchSpec(garch=Garch(1))))
        self._optimiser = GarchOptimiser(self._problem)

    def fit(self, spec: GarchSpec, method: Method, progress: Progress) -> GarchFit:
        layout, returns = self._layout(spec), self._returns
        minimum = self._optimiser.minimum(layout, progress)
        if self._has_terms:
            if spec not in self._regression_fits:
                self._regression_fits[spec] = self._joint_fit(spec, method, minimum.point)
            return self._regression_fits[spec]
        return GarchFit(
            sample=returns.sample,
            spec=spec,
            constant=returns.constant,
            estimated_by=method,
            loglik=-returns.nobs * (minimum.value + math.log(returns.scale)),
            nobs=returns.nobs,
            nparams=len(minimum.point),
            converged=minimum.converged,
            returns=returns,
            problem=self._problem._replace(layout=layout),
            point=minimum.point,
        )

    def _in_units(self, slopes: Floats) -> Floats:
        return slopes * self._returns.scale / self._columns.sizes[: len(slopes)]

    def _less(self, slopes: Floats, scale: float | None) -> Returns:
        constant = recentred(self._constant, -float(self._columns.centres @ slopes))
        return Returns.of(less_regression(self._sample, slopes), constant, scale)

    def _joint_fit(self, spec: GarchSpec, method: Method, start: Floats) -> GarchFit:
        layout, columns, scale = self._layout(spec), self._columns, self._returns.scale
        found = joint_minimum(self._problem._replace(layout=layout), columns, start)
        point, moves, weights = np.split(found.x, [len(start), len(start) + len(self._slopes)])
        slopes = self._slopes + self._in_units(moves)
        returns = self._less(slopes, scale)
        weights = weights * variance_unit(returns, layout) / columns.sizes[len(slopes) :]
        return GarchRegressionFit(
            sample=self._sample,
            spec=spec,
            constant=self._constant,
            estimated_by=method,
            loglik=-returns.nobs * (found.fun + math.log(scale)),
            nobs=returns.nobs,
            nparams=len(found.x),
            converged=bool(found.success),
            returns=returns,
            problem=problem_of(returns, layout, weights),
            point=point,
            slopes=slopes,
            weights=weights,
        )

    def check(self, spec: GarchSpec, method: Method) -> None:
        """Raise `InputError` for a model that has too little data, or would take too long."""
        layout, most = self._layout(spec), limits.MAX_NESTED_GARCH_MODELS
        season = layout.period * max(layout.P, layout.Q)
        terms = len(self._columns.sizes) if self._has_terms else 0
        self._returns.check(spec, len(names(layout)) - layout.means - 1 + season + terms)
        if terms > limits.MAX_GARCH_REGRESSORS:
            raise InputError(
                f"A model of the variance takes up to {limits.MAX_GARCH_REGRESSORS} regression "
                f"terms, and this has {terms}: use fewer.",
                "model",
            )
        if len(all_nested(layout, most)) > most or season > 2 * limits.LONG_PERIOD:
            raise InputError(f"{spec} has too many terms to search: lower its orders.", "model")

    def _layout(self, spec: GarchSpec) -> ParameterLayout:
        return ParameterLayout.of(spec, self._returns.constant.is_estimated)
