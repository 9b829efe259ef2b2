"""Maximum likelihood for every GARCH-type model of one sample."""

import math

from tsdash.base import limits
from tsdash.base.errors import InputError
from tsdash.model.method import Method
from tsdash.model.sample import Constant, Sample
from tsdash.numerics.jobs import Progress
from tsdash.volatility.garch.fit import GarchFit
from tsdash.volatility.garch.layout import ParameterLayout, all_nested, names
from tsdash.volatility.garch.likelihood import Problem
from tsdash.volatility.garch.optimiser import GarchOptimiser
from tsdash.volatility.garch.spec import Garch, GarchSpec
from tsdash.volatility.returns import Returns


class GarchEstimator:
    def __init__(self, sample: Sample, constant: Constant) -> None:
        self._returns = Returns.of(sample, constant)
        self._problem = Problem.of(self._returns.values, self._layout(GarchSpec(garch=Garch(1))))
        self._optimiser = GarchOptimiser(self._problem)

    def fit(self, spec: GarchSpec, method: Method, progress: Progress) -> GarchFit:
        layout, returns = self._layout(spec), self._returns
        minimum = self._optimiser.minimum(layout, progress)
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

    def check(self, spec: GarchSpec, method: Method) -> None:
        """Raise `InputError` for a model that has too little data, or would take too long."""
        layout, most = self._layout(spec), limits.MAX_NESTED_GARCH_MODELS
        season = layout.period * max(layout.P, layout.Q)
        self._returns.check(spec, len(names(layout)) - layout.means - 1 + season)
        if len(all_nested(layout, most)) > most or season > 2 * limits.LONG_PERIOD:
            raise InputError(f"{spec} has too many terms to search: lower its orders.", "model")

    def _layout(self, spec: GarchSpec) -> ParameterLayout:
        return ParameterLayout.of(spec, self._returns.constant.is_estimated)
