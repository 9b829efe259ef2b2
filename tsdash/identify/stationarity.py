"""What the unit-root tests say together, and how much differencing a series needs."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from tsdash import limits
from tsdash.errors import InputError
from tsdash.identify.smoothing import seasonal_strength
from tsdash.identify.unit_roots import Outcome, adf, kpss, phillips_perron
from tsdash.numerics.compiler import Floats
from tsdash.sample import Sample
from tsdash.spec import Differencing
from tsdash.words import p_is

TESTS = ("ADF", "Phillips-Perron", "KPSS")
_LEVEL, _STRICT, _FIRM = 0.05, 0.01, 1e-6
_STRONG_SEASON = 0.6


def _tests(differencing: Differencing) -> dict[str, Callable[..., Outcome]]:
    """A seasonal difference leaves correlation a season back, which ADF's lags have to cover."""
    covering = partial(adf, season=differencing.period if differencing.D else 0)
    return dict(zip(TESTS, (covering, phillips_perron, kpss), strict=True))


@dataclass(frozen=True)
class Stationarity:
    outcomes: dict[tuple[str, bool], Outcome]  # by the test's name and whether it allows a trend

    @classmethod
    def of(cls, values: Floats, differencing: Differencing) -> "Stationarity":
        """`differencing` is what the values have been through."""
        tests = _tests(differencing).items()
        return cls(
            {(name, trend): test(values, trend) for trend in (False, True) for name, test in tests}
        )

    def rejects(self, name: str, trend: bool = False) -> bool:
        return self.outcomes[name, trend].pvalue < _LEVEL

    @property
    def is_trend_stationary(self) -> bool:
        return self.rejects("KPSS") and self.rejects("ADF", True) and not self.rejects("KPSS", True)

    @property
    def sentence(self) -> str:
        if self.is_trend_stationary:
            return (
                "Stationary around a line: once a trend is allowed, ADF rejects a unit root and "
                "KPSS finds no sign of one. A linear trend can take the place of a difference."
            )
        sentence = {
            (True, False): "Stationary: ADF rejects a unit root, and KPSS finds no sign of one.",
            (False, True): "A unit root: ADF cannot reject one, and KPSS rejects stationarity.",
            (True, True): "The tests disagree: ADF rejects a unit root, yet KPSS rejects "
            "stationarity. A shift in level, a trend or a root close to 1 can cause that.",
            (False, False): "The tests cannot tell: ADF does not reject a unit root, nor KPSS "
            "stationarity. The series is too short to separate the two.",
        }[self.rejects("ADF"), self.rejects("KPSS")]
        if self.rejects("Phillips-Perron") != self.rejects("ADF"):
            sentence += " Phillips-Perron differs from ADF; seasons and MA terms can mislead it."
        return sentence


@dataclass(frozen=True)
class Advice:
    differencing: Differencing
    reasons: tuple[str, ...]


def suggest_differencing(sample: Sample, d: int | None = None, D: int | None = None) -> Advice:
    """For a sample that is not differenced; `d` and `D` are kept if given.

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
    """A first difference is cheap, since an MA term can undo it: one test in favour is enough. A
    second lets the trend's slope wander, which is costly if wrong: it needs both."""
    # After a seasonal difference come MA terms, under which Phillips-Perron rejects too often.
    name = "ADF" if so_far.D else "Phillips-Perron"
    try:
        stationarity, unit_root = (
            kpss(values, trend).pvalue,
            _tests(so_far)[name](values, trend).pvalue,
        )
        is_firm = unit_root < _FIRM and (
            stationarity >= _LEVEL or adf(values, trend).pvalue < _FIRM
        )
    except InputError:
        changes = np.diff(values)
        enough = np.isfinite(changes).sum() >= limits.MIN_OBSERVATIONS
        lowers = bool(enough and np.nanvar(changes) < np.nanvar(values) / 2)
        effect = "halves" if lowers else "does not halve"
        return lowers, f"no unit-root test applies, and a difference {effect} the variance"
    if so_far.d:
        wanted = stationarity < _STRICT and unit_root >= _LEVEL
    else:
        wanted = (stationarity < _LEVEL or unit_root >= _LEVEL) and not is_firm
    first = "rejects" if stationarity < _LEVEL else "cannot reject"
    second = "cannot reject" if unit_root >= _LEVEL else "firmly rejects" if is_firm else "rejects"
    evidence = (
        f"KPSS {first} stationarity ({p_is(stationarity)}) and {name} {second} a unit root "
        f"({p_is(unit_root)})"
    )
    if wanted and (stationarity < _LEVEL) == (unit_root < _LEVEL):
        evidence += (
            "; that leaves it open, and for forecasts a needless difference is the lesser harm"
        )
    return wanted, evidence
