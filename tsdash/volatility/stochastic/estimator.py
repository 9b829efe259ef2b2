"""Fits stochastic volatility to one sample, by MCMC or by quasi-maximum likelihood."""

import math
from functools import lru_cache

import numpy as np

from tsdash.base.errors import InputError
from tsdash.model.method import Method
from tsdash.model.sample import Constant, Sample
from tsdash.numerics.jobs import Job, Progress, Work
from tsdash.volatility.returns import Returns
from tsdash.volatility.stochastic import chain, quasi_likelihood
from tsdash.volatility.stochastic.fit import StochasticFit
from tsdash.volatility.stochastic.grid_filter import GridFilter
from tsdash.volatility.stochastic.spec import StochasticSpec

_FEWEST_MOVES = 20


class StochasticEstimator:
    """Fits stochastic volatility to ln y^2, with y centred at its sample mean."""

    def __init__(self, sample: Sample, constant: Constant) -> None:
        self._returns = Returns.of(sample, constant)
        self._logs = chain.log_squares(self._returns)
        self._job = lru_cache(4)(lambda spec, method: Job(self._fitting(spec, method)))

    def fit(self, spec: StochasticSpec, method: Method, progress: Progress) -> StochasticFit:
        return self._job(spec, method).result(progress)

    def check(self, spec: StochasticSpec, method: Method) -> None:
        self._returns.check(spec, 3)
        if np.isfinite(self._logs).sum() < _FEWEST_MOVES:
            raise InputError("Nearly every value is zero: choose a series that moves.", "model")

    def _fitting(self, spec: StochasticSpec, method: Method) -> Work[StochasticFit]:
        returns, rng, converged = self._returns, np.random.default_rng(method.seed), True
        if method.name == "mcmc":
            found = yield from chain.sampling(self._logs, method.draws, rng)
            estimates = found.draws[:, :3].mean(axis=0)
        else:
            estimates, converged = quasi_likelihood.maximum(self._logs)
            found = chain.smoothed(self._logs, estimates, rng)
        grid = GridFilter(*estimates)
        filtered = grid.run(returns.values, grid.prior)
        return StochasticFit(
            sample=returns.sample,
            spec=spec,
            constant=returns.constant,
            estimated_by=method,
            loglik=filtered.loglik - returns.nobs * math.log(returns.scale),
            nobs=returns.nobs,
            nparams=3 + returns.constant.is_estimated,
            converged=converged,
            returns=returns,
            logs=self._logs,
            estimates=estimates,
            chain=found,
            grid=grid,
            filtered=filtered,
        )
