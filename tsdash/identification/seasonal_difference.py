"""Whether a series needs a seasonal difference. Evidence is counted as in `differencing`."""

import math
from dataclasses import dataclass

import numpy as np

from tsdash.arima.kalman import diffuse_start
from tsdash.base import limits
from tsdash.identification.orders import SMALL_ORDERS
from tsdash.identification.scores import (
    Form,
    QuickFits,
    forms_at,
)
from tsdash.numerics.jobs import Work
from tsdash.stats.differencing import Differencing
from tsdash.stats.smoothing import seasonal_strength

_BY_STRENGTH, _WEAK_SEASON = 10.0, 0.25


@dataclass(frozen=True)
class Seasonal:
    """The seasonal differences, the seasonal orders that go with them, and the reason."""

    D: int
    orders: tuple[int, int]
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
    forms = (form for form in forms_at(fits, D, None) if not form.has_trend)
    return [(form, regular) for form in forms for regular in by_d[form.d]]


def _first_compared(fits: QuickFits) -> int:
    """The position after the values that a regular and a seasonal difference would use up."""
    observed = ~np.isnan(fits.plain.levels)
    used = diffuse_start(Differencing(1, 1, fits.period).polynomial(), observed).times
    return min(int(used[-1]) + 1, int(np.flatnonzero(observed)[-2]))
