"""Marking a named model against the truth, by what the sample can tell."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import scipy  # loads its slow stats on first use

from tsdash.arima.spec import ArimaSpec, as_arima
from tsdash.base.errors import InputError
from tsdash.base.words import p_is
from tsdash.data.series import as_series
from tsdash.fitting import Fitter, parse_model
from tsdash.lab.process import Process
from tsdash.model.fit import Fit
from tsdash.model.preparation import Preparation
from tsdash.model.sample import prepare
from tsdash.stats import criteria
from tsdash.stats.correlogram import correlogram
from tsdash.stats.hypotheses import SIGNIFICANCE
from tsdash.stats.unit_roots import adf

BIC_MARGIN = 2.0  # a Bayes factor of e, which is no real evidence
_DEVIANCE_MARGIN = 3.84  # what one term needs at 5 %
_LAGS, _QUIET_LAGS, _STRAY_SPIKES = 20, 3, 2


class Mark(NamedTuple):
    """Whether an answer gets credit, whether it is the truth itself, and why in a sentence."""

    is_right: bool
    is_exact: bool
    reason: str


def mark_answer(series: Any, truth: str, answer: str) -> Mark:
    """Credit the true model, and any other that the series supports as well.

    Both are fitted by maximum likelihood, and BIC = -2 ln L + k ln T. An answer with no more
    parameters than the truth needs a BIC at most 2 above the truth's. One with more needs a lower
    BIC, since a spare term costs little by AICC. One with d off by one also needs the ADF test on
    its side, and any other differencing is wrong.

    A pure AR or MA also counts if its correlogram cuts off at its order and its -2 ln L is at most
    3.84 above the truth's, unless it contains the truth or has two more terms. The reason never
    names the true model.
    """
    true = _spec(truth, 1)
    given = _spec(answer, true.differencing.period)
    if given == true:
        return Mark(True, True, "It is the true model.")
    history = as_series(series)
    true_fit = _fit(history, true)
    try:
        fit = _fit(history, given)
    except InputError as error:
        return Mark(False, False, f"It cannot be fitted. {error}")
    if given.differencing.lags != true.differencing.lags:
        return _across_differences(fit, true_fit)
    mark = _by_bic(fit.bic - true_fit.bic, fit.nparams > true_fit.nparams)
    return mark if mark.is_right else _by_correlogram(fit, true_fit) or mark


def _spec(text: str, period: int) -> ArimaSpec:
    """The model, with a period only if it has a season, so that equal models compare equal."""
    spec = as_arima(parse_model(text, period))
    if spec.is_seasonal:
        return spec
    return replace(spec, differencing=replace(spec.differencing, period=1))


def _fit(history: pd.Series, spec: ArimaSpec) -> Fit:
    return Fitter(prepare(history, Preparation(), spec.differencing)).fit(spec)


def _by_correlogram(fit: Fit, true_fit: Fit) -> Mark | None:
    """Credit for the textbook reading of the correlograms, if it fits about as well."""
    given, true = as_arima(fit.spec), as_arima(true_fit.spec)
    order = given.p + given.q
    is_pure = bool(given.p) != bool(given.q) and order == given.size
    if not is_pure or order > true.size + 1 or set(true.names) <= set(given.names):
        return None
    found = correlogram(fit.sample.adjusted, order + _LAGS)
    name, bars = ("PACF", found.pacf) if given.p else ("ACF", found.acf)
    last, *later = np.abs(bars[order - 1 :]) > found.band
    cuts_off = last and not any(later[:_QUIET_LAGS]) and sum(later) <= _STRAY_SPIKES
    if not (cuts_off and 2 * (true_fit.loglik - fit.loglik) <= _DEVIANCE_MARGIN):
        return None
    return Mark(
        True,
        False,
        f"The sample reads that way: its {name} cuts off after lag {order}, and the model fits "
        "about as well as the truth.",
    )


def _by_bic(excess: float, is_larger: bool, also: str = "") -> Mark:
    """The mark of an answer whose BIC is `excess` above the truth's."""
    size = f"{abs(excess):.1f} {'above' if excess > 0 else 'below'} the truth's"
    if is_larger and excess > 0:
        return Mark(False, False, f"Its extra terms do not pay: its BIC is {size}.")
    if not excess <= BIC_MARGIN:
        return Mark(False, False, f"The sample speaks against it: its BIC is {size}.")
    return Mark(True, False, f"The sample supports it as well: {also}its BIC is {size}.")


def _across_differences(fit: Fit, true_fit: Fit) -> Mark:
    """Likelihoods of different differences compare only once they are of the same values."""
    fewer, more = sorted((fit, true_fit), key=lambda each: each.spec.differencing.lost)
    if [1, *fewer.spec.differencing.lags] != more.spec.differencing.lags:
        return Mark(False, False, "It takes other differences than the truth does.")
    values = fewer.sample.differences[~np.isnan(fewer.sample.differences)]
    pvalue = adf(values).pvalue
    is_rejected = pvalue < SIGNIFICANCE
    test = f"the ADF test {'rejects' if is_rejected else 'allows'} a unit root ({p_is(pvalue)})"
    if is_rejected != (fit is fewer):
        fault = "few" if fit is fewer else "many"
        return Mark(False, False, f"It takes one difference too {fault}: {test}.")
    gap = criteria.bic(_given_first_value(fewer), fewer.nparams, more.nobs) - more.bic
    # A difference saves the mean, so the spare terms are counted without it.
    is_larger = fit.spec.size + (fit is more) > true_fit.spec.size + (fit is fewer)
    return _by_bic(gap if fit is fewer else -gap, is_larger, f"{test}, and ")


def _given_first_value(fit: Fit) -> float:
    """ln L(w_2, ..., w_T | w_1) = ln L - ln f(w_1), with f the normal stationary density."""
    spec = as_arima(fit.spec).mean
    params = {name: fit.params[name] for name in spec.names}
    values = fit.sample.differences[~np.isnan(fit.sample.differences)]
    variance = Process(spec, params, sigma2=float((fit.residuals**2).mean())).variance
    spread = np.sqrt(variance) if np.isfinite(variance) else values.std()
    return fit.loglik - float(scipy.stats.norm.logpdf(values[0], values.mean(), spread))
