"""What to try when a residual check fails."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from tsdash import limits
from tsdash.diagnose.autoregressions import yule_walker_order
from tsdash.diagnose.checks import (
    ASYMMETRY,
    CLUSTERING,
    CORRELATION,
    SHAPE,
    SIGNIFICANCE,
    TREND,
    ResidualChecks,
)
from tsdash.diagnose.normality import skewness_and_kurtosis
from tsdash.doubts import VALUES_PER_VOLATILITY_PARAMETER
from tsdash.errors import InputError
from tsdash.fitted import Fit
from tsdash.identify.correlogram import correlogram
from tsdash.identify.signs import FEWEST_FOR_GARCH, season_persists
from tsdash.identify.transform import Transform
from tsdash.spec import ERRORS, Garch, Spec, StochasticVolatility

_HIGHEST_ARCH_ORDER = 3
_RICH = Garch(1, 1, "gjr", "skewt")


@dataclass(frozen=True)
class Repair:
    text: str
    changes: dict[str, object]  # by the names of `tsdash.fit` and `Fit.forecast`


BOOTSTRAP = Repair("Bootstrap the intervals", {"intervals": "bootstrap"})
_LOGS = Repair("Take logs", {"transform": "log"})


def repair(fit: Fit, checks: ResidualChecks, fault: str) -> Repair | None:
    """None if the model has no room for one."""
    if isinstance(fit.spec.variance, StochasticVolatility):  # it has no terms to add
        rival = Spec(int(fault == CORRELATION), differencing=fit.spec.differencing, variance=_RICH)
        return _model(f"Try {_RICH}", rival)
    try:
        return _REPAIRS[fault](fit, checks)
    except InputError:  # an order at its limit
        return None


def _model(text: str, spec: Spec) -> Repair:
    return Repair(text, {"model": str(spec)})


def _for_correlation(fit: Fit, checks: ResidualChecks) -> Repair | None:
    spec, found = fit.spec, checks.of_levels
    acf, pacf = np.nan_to_num(np.abs(found.acf)), np.nan_to_num(np.abs(found.pacf))
    differencing, period = spec.differencing, spec.differencing.period
    has_season = fit.sample.preparation.terms.has_season
    if spec.variance and spec.p and spec.q:
        return None  # in returns, further terms only chase scattered spikes
    if spec.variance:
        order, name = ("q", "MA") if spec.p > spec.q else ("p", "AR")
        return _model(f"Add an {name} term", spec.with_one_more(order))
    if not differencing.D and season_persists(found, period) and not has_season:
        if period > limits.LONG_PERIOD:
            return Repair("Add Fourier terms", {"fourier": 3})
        more = replace(spec, differencing=replace(differencing, D=1))
        return _model(f"Difference at lag {period}", more)
    lag = int(np.argmax(np.maximum(acf, pacf))) + 1
    if 1 < period <= limits.LONG_PERIOD and not lag % period:
        order, name = ("Q", "MA") if not spec.Q else ("P", "AR")
        if getattr(spec, order) < limits.MAX_SEASONAL_ORDER:
            return _model(f"Add a seasonal {name} term", spec.with_one_more(order))
    # The function with the less left beside its highest spike is the one that cuts off.
    is_ar = pacf @ pacf - pacf.max() ** 2 < acf @ acf - acf.max() ** 2
    order, name = ("p", "AR") if is_ar else ("q", "MA")
    highest = getattr(spec, order)
    rest = checks.ljung_box["statistic"].iloc[-1] - found.nobs * acf[lag - 1] ** 2
    is_lone_spike = rest < special.chdtri(max(checks.lags - checks.in_mean - 1, 1), SIGNIFICANCE)
    if is_lone_spike and highest + 2 < lag <= limits.MAX_ORDER:
        more = spec.with_lags(order, [*spec.lags(order), lag])
        return _model(f"Add an {name} term at lag {lag}", more)
    if lag > spec.size + 2 and (long := _long_autoregression(fit, checks.lags)):
        return _model(f"Try {long}", long)
    return _model(f"Add an {name} term", spec.with_one_more(order))


def _long_autoregression(fit: Fit, lags: int) -> Spec | None:
    """The AR that AICC picks for the series, if it reaches well beyond the model's own terms."""
    spec, values = fit.spec, fit.sample.adjusted
    if spec.P or spec.Q:
        return None
    order = yule_walker_order(values, correlogram(values, min(lags, fit.nobs // 5 + 1)))
    return Spec(order, differencing=spec.differencing) if order > spec.size + 2 else None


def _for_trend(fit: Fit, checks: ResidualChecks) -> Repair | None:
    differencing = fit.spec.differencing
    if differencing.count == 1 and fit.constant.kind == "none":
        return Repair("Add a drift", {"constant": "estimate"})
    if differencing.count >= limits.MAX_DIFFERENCES:
        return None
    more = replace(differencing, d=differencing.d + 1)
    return _model("Take a difference", replace(fit.spec, differencing=more))


def _for_clustering(fit: Fit, checks: ResidualChecks) -> Repair | None:
    spec = fit.spec
    if _logs_may_help(fit) and _spread_grows_with_level(fit):
        return _LOGS
    if fit.nobs < VALUES_PER_VOLATILITY_PARAMETER * (fit.nparams + (1 if spec.variance else 2)):
        return BOOTSTRAP  # the larger model would be flagged for too little data
    if isinstance(garch := spec.variance, Garch):
        if garch.q and garch.p >= _HIGHEST_ARCH_ORDER:
            return None
        return _variance(fit, replace(garch, p=garch.p + 1) if garch.q else replace(garch, q=1))
    if fit.nobs < FEWEST_FOR_GARCH or fit.sample.regressors.names:
        return BOOTSTRAP
    return _model("Add GARCH(1,1)", spec.with_garch(Garch(1, 1)))


def _for_asymmetry(fit: Fit, checks: ResidualChecks) -> Repair | None:
    garch = fit.spec.variance
    assert isinstance(garch, Garch)
    if garch.family == "egarch":
        return _variance(fit, replace(garch, p=2)) if garch.p == 1 else None
    return _variance(fit, replace(garch, family="egarch" if garch.family == "gjr" else "gjr"))


def _for_shape(fit: Fit, checks: ResidualChecks) -> Repair:
    skewness, garch = skewness_and_kurtosis(checks.scores)[0], fit.spec.variance
    if _logs_may_help(fit) and (skewness > 0.5 or _spread_grows_with_level(fit)):
        return _LOGS
    if isinstance(garch, Garch) and garch.errors != "skewt":
        errors = "t" if garch.errors == "normal" else "skewt"
        return _model(
            f"Use {ERRORS[errors]} errors",
            replace(fit.spec, variance=replace(garch, errors=errors)),
        )
    return BOOTSTRAP


def _variance(fit: Fit, garch: Garch) -> Repair:
    return _model(f"Try {garch}", replace(fit.spec, variance=garch))


def _logs_may_help(fit: Fit) -> bool:
    """Over a narrow range the logarithm is nearly a line, and changes nothing."""
    history = fit.sample.history
    return fit.sample.transform == Transform() and 0 < 1.5 * history.min() < history.max()


def _spread_grows_with_level(fit: Fit) -> bool:
    levels = fit.sample.series.shift().reindex(fit.residuals.index)
    return bool(fit.residuals.abs().rank().corr(levels.rank()) > 1.645 / np.sqrt(fit.nobs))


_REPAIRS = {
    CORRELATION: _for_correlation,
    TREND: _for_trend,
    CLUSTERING: _for_clustering,
    SHAPE: _for_shape,
    ASYMMETRY: _for_asymmetry,
}
