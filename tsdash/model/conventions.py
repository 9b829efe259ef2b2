"""Information criteria under the conventions of different textbooks."""

import math
from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from tsdash.base.errors import InputError
from tsdash.model.sample import Constant, Sample
from tsdash.model.spec import Spec
from tsdash.stats.criteria import CRITERIA

STANDARD, BROCKWELL_DAVIS = "standard", "brockwell-davis"


class Scored(Protocol):
    """What the criteria need to know of a fit."""

    @property
    def sample(self) -> Sample: ...
    @property
    def spec(self) -> Spec: ...
    @property
    def constant(self) -> Constant: ...
    @property
    def nobs(self) -> int: ...
    @property
    def nparams(self) -> int: ...
    @property
    def sigma2(self) -> float: ...


class Convention(NamedTuple):
    """One definition of the criteria: the function that computes them, and their formulas."""

    title: str
    values: Callable[[Scored], dict[str, float]]
    formulas: dict[str, str]  # in LaTeX
    note: str


def _standard(fit: Scored) -> dict[str, float]:
    return {name: getattr(fit, name) for name in CRITERIA}


def _brockwell_davis(fit: Scored) -> dict[str, float]:
    """Brockwell and Davis's criteria. BIC is NaN unless the explained sum of squares is > 0."""
    if fit.constant.is_estimated or fit.spec.forecasts_variance or fit.sample.regressors.names:
        raise InputError(
            "Brockwell and Davis's criteria are for an ARMA model of a mean-corrected series: "
            "set the constant to sample, and drop any regression terms.",
            "convention",
        )
    n, m, sigma2 = fit.nobs, fit.nparams - 1, fit.sigma2
    explained = n * (np.nanmean((fit.sample.differences - fit.constant.fixed) ** 2) - sigma2)
    bic = (n - m) * math.log(n * sigma2 / (n - m)) + n * (1 + math.log(math.tau) / 2)
    if m:
        bic += m * math.log(explained / m) if explained > 0 else math.nan
    return {name: getattr(fit, name) for name in ("aic", "aicc")} | {"bic": bic}


def _per_observation(fit: Scored) -> dict[str, float]:
    if fit.spec.forecasts_variance:
        raise InputError(
            "The per-observation criteria need a constant variance: use the standard ones.",
            "convention",
        )
    n, m = fit.nobs, fit.nparams - 1
    penalties = {"aic": 2 * m, "aicc": n * (n + m) / (n - m - 2), "bic": m * math.log(n)}
    penalties["hq"] = 2 * m * math.log(math.log(n))
    return {name: math.log(fit.sigma2) + penalty / n for name, penalty in penalties.items()}


CONVENTIONS = {
    STANDARD: Convention(
        "Standard",
        _standard,
        {
            "aic": r"-2\ln L + 2k",
            "aicc": r"-2\ln L + 2k + \frac{2k(k+1)}{n-k-1}",
            "bic": r"-2\ln L + k\ln n",
            "hq": r"-2\ln L + 2k\ln\ln n",
        },
        "k counts every estimated parameter, the variance included, as R does.",
    ),
    BROCKWELL_DAVIS: Convention(
        "Brockwell-Davis",
        _brockwell_davis,
        {
            "aic": r"-2\ln L + 2(m+1)",
            "aicc": r"-2\ln L + \frac{2(m+1)n}{n-m-2}",
            "bic": r"(n-m)\ln\frac{n\sigma^2}{n-m} + n(1+\ln\sqrt{2\pi})"
            r" + m\ln\frac{\sum x^2-n\sigma^2}{m}",
        },
        "The sample mean is removed first and not counted; m = p + q, seasonal terms included.",
    ),
    "per-observation": Convention(
        "Per observation",
        _per_observation,
        {
            "aic": r"\ln\sigma^2 + \frac{2m}{n}",
            "aicc": r"\ln\sigma^2 + \frac{n+m}{n-m-2}",
            "bic": r"\ln\sigma^2 + \frac{m\ln n}{n}",
            "hq": r"\ln\sigma^2 + \frac{2m\ln\ln n}{n}",
        },
        "m counts the coefficients, the mean included. σ² stands in for the exact likelihood, so "
        "the ranking can differ from the standard one.",
    ),
}
