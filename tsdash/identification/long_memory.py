"""Whether a series has long memory: more than ARMA carries, and less than a difference removes."""

import math

import numpy as np

from tsdash.arfima.family import ArfimaEstimator
from tsdash.arfima.fit import ArfimaFit
from tsdash.arfima.spec import ArfimaSpec
from tsdash.arima.fit import ArimaFit
from tsdash.model.method import ML
from tsdash.model.sample import Constant, Sample
from tsdash.numerics.jobs import ignore_progress
from tsdash.stats.correlogram import correlogram

_FEWEST_VALUES, _LAGS, _CLEAR_LEAD = 100, 20, 2.0
_LEAST_D, _MOST_D = 0.15, 0.49


def long_memory_fit(plain: Sample, best: ArimaFit) -> ArfimaFit | None:
    """ARFIMA(0,d,0), if d is from 0.15 to 0.49 and its BIC beats the best ARIMA model's by 2.

    Both likelihoods are of the undifferenced values from the third on, given those before.
    """
    values, spec = plain.adjusted, best.spec
    if len(values) < _FEWEST_VALUES or np.isnan(values).any() or spec.is_seasonal:
        return None
    found = correlogram(values, _LAGS)
    if not (found.band < found.acf[0] < 0.9 and found.acf[2:].mean() > 0):  # spares most the fit
        return None
    fractional = ArfimaSpec(differencing=plain.differencing)
    estimator = ArfimaEstimator(plain, Constant.of(plain, "estimate"))
    fit = estimator.fit(fractional, ML, ignore_progress)
    own, rival = (
        -2 * each.conditional_loglik(2) + each.nparams * math.log(len(values))
        for each in (fit, best)
    )
    return fit if own < rival - _CLEAR_LEAD and _LEAST_D < fit.params["d"] < _MOST_D else None


def long_memory_sentence(fit: ArfimaFit) -> str:
    return (
        "The ACF fades too slowly for ARMA, yet a difference overshoots: that suggests long "
        f"memory, and {fit.model} fits better, with d = {fit.params['d']:.2f}. Shifts in level can "
        "look the same."
    )
