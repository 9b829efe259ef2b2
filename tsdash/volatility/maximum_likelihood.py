"""Maximum likelihood for every ARCH and GARCH model of one sample."""

import math
from collections.abc import Iterator

import numpy as np

from tsdash.doubts import TooLittleDataError
from tsdash.errors import InputError
from tsdash.method import Method
from tsdash.numerics.compiler import Floats
from tsdash.numerics.lattice import Cell, Lattice, Progress, Solved
from tsdash.numerics.minimise import Minimum, lowest_minimum
from tsdash.sample import Constant, Sample
from tsdash.spec import Spec
from tsdash.volatility.fit import GarchFit
from tsdash.volatility.likelihood import Problem

_FEWEST_VALUES = 20
_TYPICAL_SUMS = ((0.15, 0.6), (0.04, 0.94))  # of alpha and of beta: short memory and long


class GarchEstimator:
    """Its lattice's cells are (p - 1, q), since a model needs at least one lagged shock."""

    def __init__(self, sample: Sample, constant: Constant) -> None:
        self._sample, self._constant = sample, constant
        values = sample.differences - constant.fixed
        self._scale = math.sqrt(np.nanmean(values**2))
        nobs = int(np.isfinite(values).sum())
        self._problem = Problem(values / self._scale, nobs, int(constant.is_estimated), 0)
        self._lattice = Lattice(self._solve)

    def fit(self, spec: Spec, method: Method, progress: Progress) -> GarchFit:
        assert spec.variance
        p, q, nobs = int(spec.variance.p), int(spec.variance.q), self._problem.nobs
        minimum = self._lattice.minimum((p - 1, q), progress)
        return GarchFit(
            sample=self._sample,
            spec=spec,
            constant=self._constant,
            estimated_by=method,
            loglik=-nobs * (minimum.value + math.log(self._scale) + math.log(math.tau) / 2),
            nobs=nobs,
            nparams=len(minimum.point),
            converged=minimum.converged,
            _problem=self._problem._replace(p=p),
            _point=minimum.point,
            _scale=self._scale,
        )

    def check(self, spec: Spec, method: Method) -> None:
        """Refuse a model that the data cannot carry."""
        assert spec.variance
        if self._sample.regressors.names:
            raise InputError(
                "A GARCH model takes a constant mean: drop the trend, the seasonal terms and the "
                "regressors.",
                "model",
            )
        needed = _FEWEST_VALUES + spec.variance.p + spec.variance.q
        if self._problem.nobs < needed:
            raise TooLittleDataError(spec, needed, self._problem.nobs)

    def _solve(self, cell: Cell, solved: Solved) -> Minimum:
        p, q, means = cell[0] + 1, cell[1], self._problem.means
        nested = [solved[p - 2, q].padded(means + p)] if p > 1 else []
        nested += [solved[p - 1, q - 1].padded(means + p + q)] if q else []
        problem = self._problem._replace(p=p)
        return lowest_minimum(problem, nested, self._starts(p, q, nested), problem.nobs)

    def _starts(self, p: int, q: int, nested: list[Minimum]) -> Iterator[Floats]:
        means = self._problem.means

        def start(alpha: Floats, beta: Floats) -> Floats:
            omega = 1 - alpha.sum() - beta.sum()
            return np.sqrt(np.concatenate([np.zeros(means), [omega], alpha, beta]))

        # The slope at an exact zero is zero, so a nested model's own point never leaves it.
        for minimum in nested if p + q > 2 else ():
            nudged = minimum.point.copy()
            nudged[means + 1 :] = np.maximum(np.abs(nudged[means + 1 :]), 0.1)
            yield nudged
        if (p, q) == (1, 0):
            yield start(np.zeros(1), np.zeros(0))
        for alpha, beta in _TYPICAL_SUMS if q else ((0.3, 0.0),):
            yield start(np.full(p, alpha / p), np.full(q, beta / max(q, 1)))
        for lag in range(1, q):  # the memory may sit at any one lag
            yield start(np.full(p, 0.1 / p), 0.01 / q + 0.85 * np.eye(q)[lag])
