"""Maximum likelihood for every GARCH-type model of one sample."""

import math

from tsdash import limits
from tsdash.errors import InputError
from tsdash.method import Method
from tsdash.numerics.lattice import Progress
from tsdash.sample import Constant, Sample
from tsdash.spec import Garch, Spec
from tsdash.volatility.fit import GarchFit
from tsdash.volatility.layout import Layout, all_nested, names
from tsdash.volatility.likelihood import Problem
from tsdash.volatility.returns import Returns
from tsdash.volatility.search import Search


class GarchEstimator:
    def __init__(self, sample: Sample, constant: Constant) -> None:
        self._returns = Returns.of(sample, constant)
        self._problem = Problem.of(self._returns.values, self._layout(Spec(variance=Garch(1))))
        self._search = Search(self._problem)

    def fit(self, spec: Spec, method: Method, progress: Progress) -> GarchFit:
        layout, returns = self._layout(spec), self._returns
        minimum = self._search.minimum(layout, progress)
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

    def check(self, spec: Spec, method: Method) -> None:
        """Refuse a model that the data cannot carry, or that would take too long."""
        layout, most = self._layout(spec), limits.MAX_NESTED_GARCH_MODELS
        season = layout.period * max(layout.P, layout.Q)
        self._returns.check(spec, len(names(layout)) - layout.means - 1 + season)
        if len(all_nested(layout, most)) > most or season > 2 * limits.LONG_PERIOD:
            raise InputError(f"{spec} has too many terms to search: lower its orders.", "model")

    def _layout(self, spec: Spec) -> Layout:
        return Layout.of(spec, self._returns.constant.is_estimated)
