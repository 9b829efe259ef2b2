"""Exact maximum likelihood for every ARIMA model of one sample."""

import math
from typing import cast

from tsdash import limits
from tsdash.arima.design import design
from tsdash.arima.fit import ArimaFit
from tsdash.arima.likelihood import Orders
from tsdash.arima.starts import nested_minima, starts
from tsdash.doubts import TooLittleDataError
from tsdash.errors import InputError
from tsdash.numerics.lattice import Cell, Lattice, Progress, Solved
from tsdash.numerics.minimise import Minimum, lowest_minimum
from tsdash.sample import Constant, Sample
from tsdash.spec import Spec


class ArimaEstimator:
    def __init__(self, sample: Sample, constant: Constant) -> None:
        self._sample, self._constant = sample, constant
        self._design = design(sample, constant)
        self._nobs = self._design.white_noise.nobs
        self._lattice = Lattice(self._solve)

    def fit(self, spec: Spec, progress: Progress) -> ArimaFit:
        """ln L = -n (ln(2 pi sigma^2) + 1) / 2 - ln det G / 2, at the best maximum found."""
        nparams = sum(spec.orders) + self._constant.is_estimated + 1
        minimum = self._lattice.minimum(spec.orders, progress)
        per_value = minimum.value + math.log(self._sample.scale) + math.log(math.tau * math.e) / 2
        return ArimaFit(
            sample=self._sample,
            spec=spec,
            constant=self._constant,
            loglik=-self._nobs * per_value,
            nobs=self._nobs,
            nparams=nparams,
            converged=minimum.converged,
            _design=self._design,
            _angles=minimum.point,
        )

    def check(self, spec: Spec) -> None:
        """Refuse a model that the data cannot carry, or that would take too long."""
        period = spec.differencing.period
        nparams = sum(spec.orders) + self._constant.is_estimated + 1
        needed = max(nparams, period * max(spec.P, spec.Q)) + 2
        if self._nobs < needed:
            raise TooLittleDataError(spec, needed, self._nobs)
        if math.prod(order + 1 for order in spec.orders) > limits.MAX_NESTED_MODELS:
            raise InputError(f"{spec} has too many terms to search: lower its orders.", "model")
        lag = max(spec.p + period * spec.P + spec.differencing.lost, spec.q + period * spec.Q)
        work = len(self._design.levels) * lag**2
        if self._design.white_noise.has_gaps and work > limits.MAX_WORK_WITH_GAPS:
            raise InputError(
                f"With gaps in a series of this length, lags as long as {lag} take too long: "
                "fill the gaps, or drop the seasonal part.",
                "model",
            )

    def _solve(self, cell: Cell, solved: Solved) -> Minimum:
        problem = self._design.problem(cast(Orders, cell))
        return lowest_minimum(
            problem, nested_minima(cell, solved), starts(cell, solved), self._nobs
        )
