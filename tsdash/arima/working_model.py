"""The all-purpose model under which terms are chosen or removed, before any is identified."""

from contextlib import suppress

from tsdash.arima.estimator import ArimaEstimator
from tsdash.arima.fit import ArimaFit
from tsdash.arima.spec import ArimaSpec
from tsdash.base import limits
from tsdash.base.errors import InputError
from tsdash.model.method import ML
from tsdash.model.sample import Constant, Sample
from tsdash.numerics.jobs import ignore_progress
from tsdash.stats.differencing import Differencing

_FEWEST_FOR_AR = 50


def working_fit(sample: Sample, described: bool = False) -> ArimaFit:
    """The airline model, as in TRAMO; or ARIMA(1,1,1) with drift if there is no season to model.

    `described` says that regression terms are about to describe the season. A short series gets a
    smaller model.
    """
    if sample.preparation.terms.trend == 1:  # the differences take care of a line
        sample = sample.with_terms(trend=0)
    period, nobs = sample.differencing.period, sample.series.count()
    terms, regular = sample.preparation.terms, Differencing(1, 0, period)
    models = [ArimaSpec(int(nobs >= _FEWEST_FOR_AR), 1, differencing=regular)]
    is_seasonal = 1 < period <= limits.LONG_PERIOD and nobs >= 2 * period + 12
    if is_seasonal and not (described or terms.describes(period)):
        models.insert(0, ArimaSpec(0, 1, 0, 1, differencing=Differencing(1, 1, period)))
    for spec in models:
        has_drift = spec.differencing.count == 1 and not terms.trend
        with suppress(InputError):
            return fit_of(
                sample.differenced(spec.differencing), spec, "estimate" if has_drift else None
            )
    plain = sample.differenced(Differencing(period=period))
    return fit_of(plain, ArimaSpec(differencing=plain.differencing), None)


def fit_of(sample: Sample, spec: ArimaSpec, constant: str | None) -> ArimaFit:
    """The maximum-likelihood fit of an ARIMA model."""
    estimator = ArimaEstimator(sample, Constant.of(sample, constant))
    estimator.check(spec, ML)
    return estimator.fit(spec, ML, ignore_progress)


def with_terms(fit: ArimaFit, **terms: object) -> ArimaFit:
    """The same model, fitted again with these fields of its `Terms` replaced."""
    return fit_of(fit.sample.with_terms(**terms), fit.spec, fit.constant.kind)
