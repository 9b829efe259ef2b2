"""How many regular differences a series needs, by the weight of the evidence.

Evidence is counted in units of -2 ln of the odds, like BIC. The weights below were set on simulated
series and on part of the M3 competition; docs/benchmarks.md has the results on others.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from tsdash.arima.polynomials import inverse_roots
from tsdash.base.errors import InputError
from tsdash.base.words import p_is
from tsdash.identification.orders import MIXED_ORDERS, SMALL_ORDERS
from tsdash.identification.scores import (
    Form,
    QuickFits,
    Scored,
    belongs_to_another_d,
    forms_at,
    pooled,
)
from tsdash.identification.seasonal_difference import Seasonal
from tsdash.numerics.jobs import Work
from tsdash.stats.differencing import Differencing
from tsdash.stats.heuristics import has_cycle
from tsdash.stats.hypotheses import SIGNIFICANCE
from tsdash.stats.stationarity import unit_root_tests

_FOR_STATIONARITY = 3.6  # BIC alone prefers a random walk to most persistent AR models
_FOR_AIRLINE = 2.5  # for d = 1 beside a seasonal difference
_BY_KPSS, _BY_ADF = 1.0, 0.5  # little, since the fits have seen the same data
_AGAINST_SECOND = 6.0  # a second difference that KPSS does not ask for
_SHORT, _FOR_SHORT = 100, 350.0  # short real series forecast best with just one difference
_BY_CYCLE = 6.0
_UNSETTLED = 6.0  # a lead that amounts to odds of under 20 to 1; half of it beside D = 1
_HOPELESS = 15.0
_AS_GOOD_AS_ONE = 0.97  # an AR root that forecasts like a unit root


@dataclass(frozen=True)
class Regular:
    """The differences and the trend, with a close rival if there is one, and the reason."""

    form: Form
    rival: Form | None
    handicaps: dict[Form, float]  # what the priors and the tests add to the score of each form
    reason: str


def choosing_regular(fits: QuickFits, seasonal: Seasonal, given: int | None) -> Work[Regular]:
    """Choose d and the trend by the pooled scores of small models, and the unit-root tests."""
    D, tests = seasonal.D, _Tests(fits, seasonal.D)
    forms = forms_at(fits, D, given)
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


def _is_hopeless(form: Form, totals: dict[Form, float]) -> bool:
    """Whether a slope or a second difference is so far behind that no larger model can help."""
    simpler = [totals[f] for f in totals if f < form and (f.d == form.d or form.d == 2)]
    limit = min(simpler, default=math.inf) + _HOPELESS * max(form.d, 1)
    return totals.get(form, -math.inf) > limit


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


def _described(form: Form) -> str:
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
            f"{evidence} With the fits of small models, the evidence leans to {_described(form)}, "
            f"but the data cannot tell that from {_described(rival)}: try both."
        )
    are_against = (adf < SIGNIFICANCE <= kpss) if form.d else (kpss < SIGNIFICANCE <= adf)
    verb = "outweigh them, and call for" if are_against else "settle it:"
    return f"{evidence} The fits of small models {verb} {_described(form)}."


def _rejects(pvalue: float) -> str:
    return "rejects" if pvalue < SIGNIFICANCE else "cannot reject"
