"""How much differencing a series needs."""

from dataclasses import dataclass, replace

import numpy as np

from tsdash.base import limits
from tsdash.base.errors import InputError
from tsdash.base.words import p_is
from tsdash.model.sample import Sample
from tsdash.numerics.compiler import Floats
from tsdash.stats.differencing import Differencing
from tsdash.stats.hypotheses import SIGNIFICANCE
from tsdash.stats.smoothing import seasonal_strength
from tsdash.stats.stationarity import unit_root_tests
from tsdash.stats.unit_roots import adf, kpss

_STRICT, _FIRM = 0.01, 1e-6
_STRONG_SEASON = 0.6


@dataclass(frozen=True)
class Advice:
    """The suggested differencing, with a sentence on each decision."""

    differencing: Differencing
    reasons: tuple[str, ...]


def suggest_differencing(sample: Sample, d: int | None = None, D: int | None = None) -> Advice:
    """Choose d and D for a sample that is not differenced; either is kept if it is given.

    D is 1 if a fixed season explains most of what a moving average leaves. Then d rises while the
    tests ask for it.
    """
    period, values, reasons = sample.differencing.period, sample.adjusted, []
    if D is None:
        D, reason = _seasonal_difference(sample)
        reasons += [reason] if period > 1 else []
    chosen = Differencing(d or 0, D, period)
    has_trend = bool(sample.preparation.terms.trend)
    most = 1 if has_trend else limits.MAX_DIFFERENCES  # two erase a line
    while d is None and chosen.count < most:
        wanted, evidence = _wants_difference(chosen.apply(values), chosen, has_trend)
        outcome = "take a difference" if wanted else f"d stays at {chosen.d}"
        reasons.append(f"With d = {chosen.d}, {evidence}: {outcome}.")
        if not wanted:
            break
        chosen = replace(chosen, d=chosen.d + 1)
    return Advice(chosen, tuple(reasons))


def _seasonal_difference(sample: Sample) -> tuple[int, str]:
    period, terms = sample.differencing.period, sample.preparation.terms
    if terms.has_season:
        return 0, "The regression terms describe the season, so D = 0."
    if period < 2 or sample.prepared.count() < 2 * period + limits.MIN_OBSERVATIONS:
        return 0, "The series is too short to show a season, so D = 0."
    strength = seasonal_strength(sample.adjusted, period)
    D = int(strength > _STRONG_SEASON)
    return D, (
        f"A season of {period} explains {100 * strength:.0f} % of the detrended variance, "
        f"{'over' if D else 'no more than'} {100 * _STRONG_SEASON:.0f} %, so D = {D}."
    )


def _wants_difference(values: Floats, so_far: Differencing, trend: bool) -> tuple[bool, str]:
    """Whether the unit-root tests call for one more difference, and their evidence in words.

    A first difference is cheap, since an MA term can undo it: one test in favour is enough. A
    second lets the trend's slope wander, which is costly if wrong: it needs both.
    """
    # After a seasonal difference come MA terms, under which Phillips-Perron rejects too often.
    name = "ADF" if so_far.D else "Phillips-Perron"
    try:
        stationarity, unit_root = (
            kpss(values, trend).pvalue,
            unit_root_tests(so_far)[name](values, trend).pvalue,
        )
        is_firm = unit_root < _FIRM and (
            stationarity >= SIGNIFICANCE or adf(values, trend).pvalue < _FIRM
        )
    except InputError:
        changes = np.diff(values)
        enough = np.isfinite(changes).sum() >= limits.MIN_OBSERVATIONS
        lowers = bool(enough and np.nanvar(changes) < np.nanvar(values) / 2)
        effect = "halves" if lowers else "does not halve"
        return lowers, f"no unit-root test applies, and a difference {effect} the variance"
    if so_far.d:
        wanted = stationarity < _STRICT and unit_root >= SIGNIFICANCE
    else:
        wanted = (stationarity < SIGNIFICANCE or unit_root >= SIGNIFICANCE) and not is_firm
    first = "rejects" if stationarity < SIGNIFICANCE else "cannot reject"
    second = (
        "cannot reject" if unit_root >= SIGNIFICANCE else "firmly rejects" if is_firm else "rejects"
    )
    evidence = (
        f"KPSS {first} stationarity ({p_is(stationarity)}) and {name} {second} a unit root "
        f"({p_is(unit_root)})"
    )
    if wanted and (stationarity < SIGNIFICANCE) == (unit_root < SIGNIFICANCE):
        evidence += (
            "; that leaves it open, and for forecasts a needless difference is the lesser harm"
        )
    return wanted, evidence
