"""Fits every ARIMA model of one sample, by any method."""

import math

import numpy as np

from tsdash.arima.design import Design
from tsdash.arima.fit import ArimaFit
from tsdash.arima.likelihood import cross_products
from tsdash.arima.methods import least_squares
from tsdash.arima.methods.maximum_likelihood import MaximumLikelihood
from tsdash.arima.methods.optimum import Optimum
from tsdash.arima.methods.preliminary import Preliminary, PreliminaryEstimate
from tsdash.arima.methods.result import Estimate
from tsdash.arima.methods.table import ALGORITHMS
from tsdash.arima.spec import ArimaSpec
from tsdash.base import limits
from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError
from tsdash.model.flags import TooLittleDataError
from tsdash.model.method import Method
from tsdash.model.sample import Constant, Sample
from tsdash.numerics.jobs import Progress


class ArimaEstimator:
    """Fits ARIMA models to one sample, reusing the maxima of the models nested in them."""

    def __init__(self, sample: Sample, constant: Constant) -> None:
        self._sample, self._constant = sample, constant
        self._design = Design.of(sample, constant, joint=constant.kind != "sample")
        self._nobs = self._design.white_noise.nobs
        self._likelihood = MaximumLikelihood(self._design)

    def fit(self, spec: ArimaSpec, method: Method, progress: Progress) -> ArimaFit:
        """Estimate the model by `method`, and report the exact likelihood at the estimates.

        ln L = -n (ln(2 pi S / n) + 1) / 2 - ln det G / 2, where sigma^2 G is the covariance matrix
        of the series and S its generalised sum of squares.
        """
        estimate: Estimate
        own = ALGORITHMS[method.name]
        if isinstance(own, Preliminary):
            design, converged = self._two_step_design, True
            sizes = own.sizes(spec.p, spec.q, method.m, self._nobs)
            estimate = PreliminaryEstimate(own, sizes, design)
        else:
            design, problem = self._design, self._design.problem(spec)
            minimum = self._likelihood.minimum(spec, progress)
            if own:
                problem = own(problem)
                minimum = least_squares.least_sum(problem, minimum.point)
            estimate, converged = Optimum(problem, minimum.point), minimum.converged
        value = minimum.value if method.name == "ml" else _objective_at(estimate, design, method)
        return ArimaFit(
            sample=self._sample,
            spec=spec,
            constant=self._constant,
            estimated_by=method,
            loglik=-self._nobs * (value + math.log(design.scale) + math.log(math.tau * math.e) / 2),
            nobs=self._nobs,
            nparams=self._nparams(spec),
            converged=converged,
            design=design,
            estimate=estimate,
        )

    def check(self, spec: ArimaSpec, method: Method) -> None:
        """Raise `InputError` for a model that has too little data, or would take too long."""
        period, has_gaps = spec.differencing.period, self._design.white_noise.has_gaps
        needed = max(self._nparams(spec), period * max(spec.P, spec.Q), spec.p, spec.q) + 2
        if self._nobs < needed:
            raise TooLittleDataError(spec, needed, self._nobs)
        if has_gaps and not method.takes_gaps:
            raise InputError(
                f"The method {method.name} needs a series without gaps: use maximum likelihood.",
                "method",
            )
        nested = math.prod(count + 1 for count in spec.counts)
        if nested > limits.MAX_NESTED_MODELS:
            raise InputError(f"{spec} has too many terms to search: lower its orders.", "model")
        length = len(self._sample.levels)
        lag = max(spec.p + period * spec.P, spec.q + period * spec.Q)
        is_long = period > limits.LONG_PERIOD and (spec.P or spec.Q)
        if is_long and nested * lag * (length + lag) > limits.MAX_WORK_WITH_LONG_PERIOD:
            raise InputError(
                f"Seasonal terms at a period as long as {period} would take too long here: "
                "describe the season by Fourier terms.",
                "long period",
            )
        lag = max(spec.p + period * spec.P + spec.differencing.lost, spec.q + period * spec.Q)
        if has_gaps and length * lag**2 > limits.MAX_WORK_WITH_GAPS:
            raise InputError(
                f"With gaps in a series of this length, lags as long as {lag} take too long: "
                "fill the gaps, or describe the season by Fourier terms.",
                "long period",
            )

    def _nparams(self, spec: ArimaSpec) -> int:
        terms = self._constant.is_estimated + len(self._sample.regressors.names)
        return sum(spec.counts) + terms + 1

    @cached_property
    def _two_step_design(self) -> Design:
        return Design.of(self._sample, self._constant, joint=False)


def _objective_at(estimate: Estimate, design: Design, method: Method) -> float:
    """The exact likelihood's objective at an estimate that another method gave."""
    problem = design.white_noise
    try:
        with np.errstate(invalid="ignore", divide="ignore"):
            polynomials = estimate.coefficients.multiplied_out(problem.period)
            products, log_determinant = cross_products(problem, *polynomials)
            weights = np.append(1.0, -estimate.shifts)
            squares = weights @ products @ weights
            value = (np.log(squares / problem.nobs) + log_determinant / problem.nobs) / 2
    except np.linalg.LinAlgError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(
            f"The method {method.name} gives no stationary model here: difference the series, "
            "or use maximum likelihood.",
            "method",
        )
    return float(value)
