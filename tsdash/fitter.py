"""Fits any model to one sample, and keeps what it has solved."""

from typing import Protocol

from tsdash.arima.estimator import ArimaEstimator
from tsdash.fitted import Fit
from tsdash.lazy import cached_property
from tsdash.method import ML, Method
from tsdash.numerics.lattice import Progress, unwatched
from tsdash.sample import Constant, Sample
from tsdash.spec import Spec, StochasticVolatility
from tsdash.volatility.estimator import GarchEstimator
from tsdash.volatility.stochastic.estimator import StochasticEstimator


class Estimator(Protocol):
    def check(self, spec: Spec, method: Method) -> None: ...

    def fit(self, spec: Spec, method: Method, progress: Progress) -> Fit: ...


class Fitter:
    def __init__(self, sample: Sample, constant: str | None = None) -> None:
        self.sample = sample
        self.constant = Constant.of(sample, constant)

    def check(self, spec: Spec, method: Method = ML) -> None:
        """Raise now what `fit` is sure to refuse."""
        method.check(spec)
        self._estimator(spec).check(spec, method)

    def fit(self, spec: Spec, method: Method = ML, progress: Progress = unwatched) -> Fit:
        assert spec.differencing == self.sample.differencing
        self.check(spec, method)
        return self._estimator(spec).fit(spec, method.applied_to(spec), progress)

    def _estimator(self, spec: Spec) -> Estimator:
        if isinstance(spec.variance, StochasticVolatility):
            return self._stochastic
        return self._garch if spec.variance else self._arima

    @cached_property
    def _arima(self) -> Estimator:
        return ArimaEstimator(self.sample, self.constant)

    @cached_property
    def _garch(self) -> Estimator:
        return GarchEstimator(self.sample, self.constant)

    @cached_property
    def _stochastic(self) -> Estimator:
        return StochasticEstimator(self.sample, self.constant)
