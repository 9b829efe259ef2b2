"""What to try when the residuals of an ARIMA model fail a check."""

from dataclasses import replace

import numpy as np
from scipy import special

from tsdash.arima.fit import ArimaFit
from tsdash.arima.spec import ArimaSpec
from tsdash.base import limits
from tsdash.model.checks import CLUSTERING, CORRELATION, TREND, ResidualChecks
from tsdash.model.repair import (
    BOOTSTRAP,
    Repair,
    for_trend,
    has_data_for,
    logs_for_clustering,
    logs_for_shape,
)
from tsdash.stats.autoregressions import yule_walker_order
from tsdash.stats.correlogram import correlogram
from tsdash.stats.heuristics import FEWEST_FOR_GARCH, season_persists
from tsdash.stats.hypotheses import SIGNIFICANCE


def arima_repair(fit: ArimaFit, checks: ResidualChecks, fault: str) -> Repair | None:
    """The change to suggest for one fault in an ARIMA fit's residuals, or None."""
    if fault == CORRELATION:
        return _for_correlation(fit, checks)
    if fault == TREND:
        return for_trend(fit)
    if fault == CLUSTERING:
        return logs_for_clustering(fit) or _for_clustering(fit)
    return logs_for_shape(fit, checks) or BOOTSTRAP


def _for_correlation(fit: ArimaFit, checks: ResidualChecks) -> Repair | None:
    spec, found = fit.spec, checks.residual_correlogram
    acf, pacf = np.nan_to_num(np.abs(found.acf)), np.nan_to_num(np.abs(found.pacf))
    differencing, period = spec.differencing, spec.differencing.period
    has_season = fit.sample.preparation.terms.has_season
    if not differencing.D and season_persists(found, period) and not has_season:
        if period > limits.LONG_PERIOD:
            return Repair("Add Fourier terms", {"fourier": 3})
        more = replace(spec, differencing=replace(differencing, D=1))
        return Repair.with_model(f"Difference at lag {period}", more)
    lag = int(np.argmax(np.maximum(acf, pacf))) + 1
    if 1 < period <= limits.LONG_PERIOD and not lag % period:
        order, name = ("Q", "MA") if not spec.Q else ("P", "AR")
        if getattr(spec, order) < limits.MAX_SEASONAL_ORDER:
            return Repair.with_model(f"Add a seasonal {name} term", spec.with_one_more(order))
    # The function with the less left beside its highest spike is the one that cuts off.
    is_ar = pacf @ pacf - pacf.max() ** 2 < acf @ acf - acf.max() ** 2
    order, name = ("p", "AR") if is_ar else ("q", "MA")
    highest = getattr(spec, order)
    rest = checks.ljung_box["statistic"].iloc[-1] - found.nobs * acf[lag - 1] ** 2
    is_lone_spike = rest < special.chdtri(max(checks.lags - checks.mean_terms - 1, 1), SIGNIFICANCE)
    long = _long_autoregression(fit, checks.lags) if lag > spec.size + 2 else None
    if (
        long and long.p >= lag and spec.p > 1 and spec.is_autoregression
    ):  # an AR that stops too soon
        return Repair.with_model(f"Try {long}", long)
    if is_lone_spike and highest + 2 < lag <= limits.MAX_ORDER:
        more = spec.with_lags(order, [*spec.lags(order), lag])
        return Repair.with_model(f"Add an {name} term at lag {lag}", more)
    if long:
        return Repair.with_model(f"Try {long}", long)
    return Repair.with_model(f"Add an {name} term", spec.with_one_more(order))


def _long_autoregression(fit: ArimaFit, lags: int) -> ArimaSpec | None:
    """The AR that AICC picks for the series, if it reaches well beyond the model's own terms."""
    spec, values = fit.spec, fit.sample.adjusted
    if spec.P or spec.Q:
        return None
    order = yule_walker_order(values, correlogram(values, min(lags, fit.nobs // 5 + 1)))
    return ArimaSpec(order, differencing=spec.differencing) if order > spec.size + 2 else None


def _for_clustering(fit: ArimaFit) -> Repair:
    if not has_data_for(fit, 2) or fit.nobs < FEWEST_FOR_GARCH or fit.sample.regressors.names:
        return BOOTSTRAP
    return Repair.with_model("Add GARCH(1,1)", fit.spec.text_with("GARCH(1,1)"))
