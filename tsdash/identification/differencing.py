"""How much differencing a series needs, by the weight of the evidence.

Evidence is counted in units of -2 ln of the odds, like BIC. The weights below were set on simulated
series and on part of the M3 competition; docs/benchmarks.md has the results on others.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from tsdash.arima.kalman import diffuse_start
from tsdash.arima.polynomials import inverse_roots
from tsdash.base import limits
from tsdash.base.errors import InputError
from tsdash.base.words import p_is
from tsdash.identification.orders import MIXED_ORDERS, SMALL_ORDERS
from tsdash.identification.scores import Form, QuickFits, Scored, belongs_to_another_d, pooled
from tsdash.numerics.jobs import Work
from tsdash.stats.differencing import Differencing
from tsdash.stats.heuristics import has_cycle
from tsdash.stats.hypotheses import SIGNIFICANCE
from tsdash.stats.smoothing import seasonal_strength
from tsdash.stats.stationarity import unit_root_tests

_FOR_STATIONARITY = 3.6  # BIC alone prefers a random walk to most persistent AR models
_FOR_AIRLINE = 2.5  # for d = 1 beside a seasonal difference
_BY_KPSS, _BY_ADF = 1.0, 0.5  # little, since the fits have seen the same data
_AGAINST_SECOND = 6.0  # a second difference that KPSS does not ask for
_SHORT, _FOR_SHORT = 100, 350.0  # short real series forecast best with just one difference
_BY_CYCLE = 6.0
_BY_STRENGTH, _WEAK_SEASON = 10.0, 0.25
_UNSETTLED = 6.0  # a lead that amounts to odds of under 20 to 1; half of it beside D = 1
_HOPELESS = 15.0
_AS_GOOD_AS_ONE = 0.97  # an AR root that forecasts like a unit root


@dataclass(frozen=True)
class Seasonal:
    """The seasonal differences, the seasonal orders that go with them, and the reason."""

    D: int
    orders: tuple[int, int]
    reason: str


@dataclass(frozen=True)
class Regular:
    """The differences and the trend, with a close rival if there is one, and the reason."""

    form: Form
    rival: Form | None
    handicaps: dict[Form, float]  # what the priors and the tests add to the score of each form
    reason: str


def choosing_seasonal(fits: QuickFits, given: int | None) -> Work[Seasonal]:
    """Choose D by the BIC of small models, all conditional on the first season and one value."""
    period, plain = fits.period, fits.plain
    is_described = plain.preparation.terms.describes(period)
    is_too_short = fits.nobs < 2 * period + limits.MIN_OBSERVATIONS
    if period < 2 or period > limits.LONG_PERIOD or is_too_short:
        reason = "The series is too short to show a season, so D = 0." * is_too_short
        return Seasonal(given or 0, (0, 0), reason if period > 1 and given is None else "")
    first = _first_compared(fits)
    best: dict[int, tuple[float, tuple[int, int]]] = {}
    for D in [given] if given is not None else [0] if is_described else [0, 1]:
        for seasonal in [(0, 0), (0, 1) if D else (1, 0)][: 1 + fits.has_seasonal_orders]:
            for form, regular in _contenders(fits, D):
                if found := fits.scored(form, (*regular, *seasonal)):
                    penalty = (found.fit.spec.size + form.has_slope) * math.log(fits.nobs)
                    entry = (penalty - 2 * found.fit.conditional_loglik(first), seasonal)
                    best[D] = min(best.get(D, entry), entry)
                yield 0.0
    if 1 in best and fits.has_seasonal_orders:  # d is judged fairly only beside a seasonal MA
        best[1] = (best[1][0], (0, 1))
    if given is not None or is_described or len(best) < 2:
        D, why = given or 0, "The series is too short to show a season"
        why = "The regression terms describe the season" if is_described else why
        return Seasonal(D, best.get(D, (0, (0, 0)))[1], f"{why}, so D = 0." * (given is None))
    strength = seasonal_strength(plain.adjusted, period)
    lead = best[0][0] - best[1][0] + _BY_STRENGTH * (strength - _WEAK_SEASON)
    D = int(lead > 0)
    reason = (
        f"A fixed season of {period} explains {100 * strength:.0f} % of the detrended variance; "
        f"with the fits, the evidence is {'narrowly ' * (abs(lead) < 2)}"
        f"{'for' if D else 'against'} a seasonal difference, so D = {D}."
    )
    return Seasonal(D, best[D][1], reason)


def _contenders(fits: QuickFits, D: int) -> list[tuple[Form, tuple[int, int]]]:
    """The forms and the regular orders by which one D is judged."""
    by_d = {0: [(1, 0)], 1: SMALL_ORDERS[:3], 2: [(0, 1)]}
    forms = (form for form in _forms(fits, D, None) if not form.has_trend)
    return [(form, regular) for form in forms for regular in by_d[form.d]]


def _first_compared(fits: QuickFits) -> int:
    """The position after the values that a regular and a seasonal difference would use up."""
    observed = ~np.isnan(fits.plain.levels)
    used = diffuse_start(Differencing(1, 1, fits.period).polynomial(), observed).times
    return min(int(used[-1]) + 1, int(np.flatnonzero(observed)[-2]))


def choosing_regular(fits: QuickFits, seasonal: Seasonal, given: int | None) -> Work[Regular]:
    """Choose d and the trend by the pooled scores of small models, and the unit-root tests."""
    D, tests = seasonal.D, _Tests(fits, seasonal.D)
    forms = _forms(fits, D, given)
    scored: dict[Form, list[Scored]] = {form: [] for form in forms}
    handicaps = {form: _handicap(form, fits, tests) for form in forms}
    totals: dict[Form, float] = {}
    for orders in (SMALL_ORDERS[:3], SMALL_ORDERS[3:], MIXED_ORDERS):
        running = [form for form in forms if not _is_hopeless(form, totals)]
        sizes = (_leader_size(scored[form]) for form in sorted(totals, key=totals.__getitem__))
        if orders is MIXED_ORDERS and next(sizes, 0) < 2:
            break
        for form in running:
            for regular in orders:
                found = fits.scored(form, (*regular, *seasonal.orders))
                found = found or (None if any(regular) else fits.scored(form, (0, 0, 0, 0)))
                if found and (given is not None or not belongs_to_another_d(found.fit)):
                    scored[form].append(found)
                    totals[form] = pooled([x.score for x in scored[form]]) + handicaps[form]
                yield 0.0
    if not totals:
        return Regular(Form(given or 0, D), None, handicaps, "")
    by_d = {f.d: pooled([totals[g] for g in totals if g.d == f.d]) for f in totals}
    leaders = [
        min((form for form in totals if form.d == d), key=totals.__getitem__)
        for d in sorted(by_d, key=by_d.__getitem__)
    ]
    form, rival = leaders[0], None
    if len(leaders) > 1 and by_d[leaders[1].d] - by_d[form.d] < _UNSETTLED / (1 + D):
        rival = leaders[1]
        if rival.d < form.d and _largest_root(min(scored[rival], key=_score_of)) > _AS_GOOD_AS_ONE:
            rival = None
    reason = _reason(form, rival, tests, fits) if given is None else ""
    return Regular(form, rival, handicaps, reason)


def _score_of(found: Scored) -> float:
    return found.score


def _forms(fits: QuickFits, D: int, given: int | None) -> list[Form]:
    most = 1 if fits.has_own_trend else limits.MAX_DIFFERENCES  # two differences erase a line
    ds = range(max(most - D, 0) + 1) if given is None else [given]
    return [
        Form(d, D, has_slope)
        for d in ds
        for has_slope in (False, True)[: 1 + (d + D < 2 and not fits.has_own_trend)]
    ]


def _is_hopeless(form: Form, totals: dict[Form, float]) -> bool:
    """Whether a form lags so far behind one that it only adds to that larger models cannot help."""
    simpler = [totals[f] for f in totals if f < form and (f.d == form.d or form.d == 2)]
    return form in totals and totals[form] > min(simpler, default=math.inf) + _HOPELESS * max(
        form.d, 1
    )


def _leader_size(scored: list[Scored]) -> int:
    spec = min(scored, key=_score_of).fit.spec
    return spec.p + spec.q


def _largest_root(found: Scored) -> float:
    return float(np.abs(inverse_roots(found.fit.estimate.coefficients.ar)).max(initial=0))


class _Tests:
    """The p-values of ADF and KPSS after the seasonal differences; NaN where a test cannot run."""

    def __init__(self, fits: QuickFits, D: int) -> None:
        self._differencing = Differencing(0, D, fits.period)
        # The tests fit their own trend: their null laws do not hold for a detrended series.
        plain = fits.plain.with_terms(trend=0) if fits.has_own_trend else fits.plain
        self._values = self._differencing.apply(plain.adjusted)
        self.pvalue = cache(self._pvalue)

    def _pvalue(self, name: str, d: int, trend: bool) -> float:
        try:
            return unit_root_tests(self._differencing)[name](np.diff(self._values, d), trend).pvalue
        except InputError:
            return math.nan


def _has_line(form: Form, fits: QuickFits) -> bool:
    return not form.D and (form.has_slope or fits.has_own_trend)


def _handicap(form: Form, fits: QuickFits, tests: _Tests) -> float:
    shortness = _FOR_SHORT * max(1 / fits.nobs - 1 / _SHORT, 0)
    if form.d > 1:
        return shortness + _AGAINST_SECOND * (not tests.pvalue("KPSS", 1, False) < SIGNIFICANCE)
    if form.d:
        return 0.0
    line = _has_line(form, fits)
    votes = _BY_KPSS * (tests.pvalue("KPSS", 0, line) < SIGNIFICANCE)
    votes += _BY_ADF * (tests.pvalue("ADF", 0, line) >= SIGNIFICANCE)
    if form.D:
        return votes + _FOR_AIRLINE
    votes -= _BY_CYCLE * (not fits.has_seasonal_orders and has_cycle(fits.plain.adjusted))
    return votes - _FOR_STATIONARITY + shortness


def described(form: Form) -> str:
    """A form's regular part in words, such as "d = 0 with a trend"."""
    slope = " with a trend" if form.has_trend else " with drift" * form.has_slope
    return f"d = {form.d}{slope}"


def _reason(form: Form, rival: Form | None, tests: _Tests, fits: QuickFits) -> str:
    tested = max(form.d - 1, 0)
    line = not tested and _has_line(form, fits)
    adf, kpss = (tests.pvalue(name, tested, line) for name in ("ADF", "KPSS"))
    after = "After the seasonal difference, " if form.D else "After one difference, " * tested
    evidence = f"{after or 'For this series '}no unit-root test applies."
    if not math.isnan(adf + kpss):
        evidence = (
            f"{after}{'Around a line, ' * line}ADF {_rejects(adf)} a unit root ({p_is(adf)}) and "
            f"KPSS {_rejects(kpss)} stationarity ({p_is(kpss)})."
        )
    if rival:
        return (
            f"{evidence} With the fits of small models, the evidence leans to {described(form)}, "
            f"but the data cannot tell that from {described(rival)}: try both."
        )
    are_against = (adf < SIGNIFICANCE <= kpss) if form.d else (kpss < SIGNIFICANCE <= adf)
    verb = "outweigh them, and call for" if are_against else "settle it:"
    return f"{evidence} The fits of small models {verb} {described(form)}."


def _rejects(pvalue: float) -> str:
    return "rejects" if pvalue < SIGNIFICANCE else "cannot reject"
