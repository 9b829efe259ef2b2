"""What to try when the residuals of a GARCH-type model fail a check."""

from dataclasses import replace

from tsdash.model.checks import ASYMMETRY, CLUSTERING, CORRELATION, TREND, ResidualChecks
from tsdash.model.repair import (
    BOOTSTRAP,
    Repair,
    for_trend,
    has_data_for,
    logs_for_clustering,
    logs_for_shape,
)
from tsdash.stats.distributions import ERRORS
from tsdash.volatility.garch.fit import GarchFit
from tsdash.volatility.garch.spec import Garch, GarchSpec, with_garch

_HIGHEST_ARCH_ORDER = 3


def garch_repair(fit: GarchFit, checks: ResidualChecks, fault: str) -> Repair | None:
    """The change to suggest for one fault in a GARCH-type fit's residuals, or None."""
    if fault == CORRELATION:
        return _for_correlation(fit.spec)
    if fault == TREND:
        return for_trend(fit)
    if fault == CLUSTERING:
        return logs_for_clustering(fit) or _for_clustering(fit)
    if fault == ASYMMETRY:
        return _for_asymmetry(fit.spec)
    return logs_for_shape(fit, checks) or _for_shape(fit.spec)


def _for_correlation(spec: GarchSpec) -> Repair | None:
    if spec.p and spec.q:
        return None  # in returns, further terms only chase scattered spikes
    order, name = ("q", "MA") if spec.p > spec.q else ("p", "AR")
    return Repair.with_model(f"Add an {name} term", spec.with_one_more(order))


def _for_clustering(fit: GarchFit) -> Repair | None:
    garch = fit.spec.garch
    if not has_data_for(fit, 1):
        return BOOTSTRAP
    if garch.q and garch.p >= _HIGHEST_ARCH_ORDER:
        return None
    return _trying(fit.spec, replace(garch, p=garch.p + 1) if garch.q else replace(garch, q=1))


def _for_asymmetry(spec: GarchSpec) -> Repair | None:
    garch = spec.garch
    if garch.kind == "egarch":
        return _trying(spec, replace(garch, p=2)) if garch.p == 1 else None
    return _trying(spec, replace(garch, kind="egarch" if garch.kind == "gjr" else "gjr"))


def _for_shape(spec: GarchSpec) -> Repair:
    if spec.garch.errors == "skewt":
        return BOOTSTRAP
    errors = "t" if spec.garch.errors == "normal" else "skewt"
    heavier = with_garch(spec, replace(spec.garch, errors=errors))
    return Repair.with_model(f"Use {ERRORS[errors]} errors", heavier)


def _trying(spec: GarchSpec, garch: Garch) -> Repair:
    return Repair.with_model(f"Try {garch}", with_garch(spec, garch))
