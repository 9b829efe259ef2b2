"""The search for outliers, level shifts and temporary changes, after Chen and Liu (1993).

With the ARMA coefficients fixed, events enter by their t statistics and leave if they do not hold
up together. The model is then estimated with them, and the search repeats until it settles.
"""

import math
from collections.abc import Iterable
from contextlib import suppress

import numpy as np
from scipy import special

from tsdash.arima.added_terms import event_scores, generalised_regression
from tsdash.arima.fit import ArimaFit
from tsdash.arima.working_model import with_terms, working_fit
from tsdash.base import limits
from tsdash.base.errors import InputError
from tsdash.model.events import AO, KINDS, LS, TC, Event, event_path
from tsdash.model.fit import Fit
from tsdash.model.sample import Sample
from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import Work, finish
from tsdash.stats.robust import local_spreads, robust_sd

Found = tuple[tuple[int, str], ...]  # the position and the kind of each event

FEWEST_VALUES = 12
_FALSE_ALARMS = 0.025  # for each kind, shared among all times
_AGAINST_TC = 2.0  # in t^2: it lies between the other kinds, and is the rarest
_ENTRY = 0.8  # of the critical value: events can mask one another until all are in
_MOST_FOUND, _SCREENED, _MOST_ROUNDS = 20, 4, 4
_SUSPECT, _GROSS = 5.0, 7.0  # a residual in robust sd that is worth a search; an event's t
_WORTH_A_FIT = 2.5  # the t of a level shift that the model's AR or MA part may be hiding


def critical_value(nobs: int, df: int) -> float:
    """The |t| that an event must exceed: Student's, by Bonferroni's bound over all times."""
    return -float(special.stdtrit(max(df, 2), _FALSE_ALARMS / 2 / nobs))


def cost(events: Iterable[Event], nobs: int) -> float:
    """By how much these events must lower -2 ln L to be worth having."""
    each = float(special.ndtri(_FALSE_ALARMS / 2 / nobs)) ** 2 + 1
    return sum(each + _AGAINST_TC * (event.kind == TC) for event in events)


def most_found(nobs: int) -> int:
    """How many events a search of this many values may find."""
    return min(_MOST_FOUND, max(nobs // 12, 1))


def can_search(nobs: int) -> bool:
    return FEWEST_VALUES <= nobs <= limits.MAX_EVENT_SEARCH


def finding_events(base: ArimaFit, start: Iterable[Event] = ()) -> Work[ArimaFit]:
    """The model of `base` with the events that it shows, beside any that it has already.

    `start` are events to begin with, which may be dropped.
    """
    if not can_search(base.nobs):
        return base
    search, index = _Search(base), base.sample.series.index
    found = tuple(sorted((event.position(index), event.kind) for event in start))
    found = yield from search.settling(found if search.fit(found) else ())
    for other in search.hidden_shifts(found):
        if search.score(other) < search.score(found):
            found = yield from search.settling(other)
            break
        yield 0.0
    return search.fit(found) or base


def gross_events(fit: Fit) -> list[Event]:
    """Up to three events that a fit leaves out, although they are far too large for chance."""
    residuals = fit.residuals.to_numpy()
    if not np.nanmax(np.abs(residuals)) > _SUSPECT * robust_sd(residuals):
        return []
    found = finish(finding_events(working_fit(fit.sample)))
    sizes = found.events["t"].abs().nlargest(3)
    events = sorted(found.sample.regressors.events, key=found.sample.regressors.events.__getitem__)
    return [events[row] for row in sorted(sizes.index[sizes > _GROSS])]


class _Search:
    def __init__(self, base: ArimaFit) -> None:
        self._base, self._index = base, base.sample.series.index
        self._observed = ~np.isnan(base.sample.levels)
        self._fits: dict[Found, ArimaFit | None] = {(): base}
        given = len(base.sample.preparation.terms.events)
        self._most = min(most_found(int(self._observed.sum())), limits.MAX_EVENTS - given)
        self._next_shift: tuple[int, str] | None = None

    def _events(self, found: Found) -> tuple[Event, ...]:
        return tuple(Event.at(kind, self._index, position) for position, kind in found)

    def fit(self, found: Found) -> ArimaFit | None:
        """The model with these events; None if the sample cannot support them."""
        if found not in self._fits:
            self._fits[found], given = None, self._base.sample.preparation.terms.events
            with suppress(InputError):
                self._fits[found] = with_terms(self._base, events=(*given, *self._events(found)))
        return self._fits[found]

    def score(self, found: Found) -> float:
        fit = self.fit(found)
        return cost(self._events(found), fit.nobs) - 2 * fit.loglik if fit else math.inf

    def settling(self, found: Found) -> Work[Found]:
        """Select the events and estimate the model in turn, until a selection comes up again."""
        visited = [found]
        for _ in range(_MOST_ROUNDS):
            found = self._selected(found)
            yield 0.0
            if not self.fit(found) or found == visited[-1]:
                return visited[-1]
            if found in visited:
                break
            visited.append(found)
        return min(visited[1:], key=self.score)

    def hidden_shifts(self, found: Found) -> list[Found]:
        """Selections with one more level shift, which only a new fit can judge.

        A shift that is left out pushes an AR root towards 1, and that hides the shift.
        """
        others = [{*found, (at, LS)} - {(at, TC)} for at, kind in found if kind == TC][:2]
        if self._next_shift and len(found) < self._most:
            others.append({*found, self._next_shift})
        return [tuple(sorted(other)) for other in others]

    def _selected(self, found: Found) -> Found:
        fit = self.fit(found)
        assert fit
        residuals = fit.residuals.to_numpy()
        pool, sd = self._pool(fit, found), robust_sd(residuals)
        paths = np.column_stack([event_path(kind, at, len(self._index)) for at, kind in pool])
        empty = generalised_regression(self._base.design, fit, paths)
        # Where volatility clusters, an event must stand out from its own surroundings.
        lost, spreads = fit.spec.differencing.lost, local_spreads(residuals)
        weights = np.array([spreads[max(at - lost, 0)] ** -2 for at, _ in pool])
        handicaps = np.array([_AGAINST_TC * (kind == TC) for _, kind in pool])
        df = self._base.nobs - self._base.nparams
        variance, entry = (sd / self._base.design.scale) ** 2, critical_value(fit.nobs, df) * _ENTRY

        regression = empty
        while len(regression.entered) < self._most:
            # A gross outlier distorts the other residuals too, so the robust sd can be the larger.
            rest = np.maximum(regression.residual_sum - regression.gains, 0) / df
            scales = np.maximum(np.minimum(variance, rest), 1e-12 * variance)
            merits = weights * regression.gains / scales - handicaps
            if merits.max() < entry**2:
                break
            regression = regression.with_terms([int(merits.argmax())])
        kept = list(regression.entered)
        while kept:
            regression, left = empty.with_terms(kept), df - len(kept)
            squares = weights[kept] * empty.losses(kept) / regression.residual_sum * left
            merits = squares - handicaps[kept]
            if merits.min() > critical_value(fit.nobs, left) ** 2:
                break
            del kept[int(merits.argmin())]
        regression = empty.with_terms(kept)
        shifts = weights * regression.gains * [kind == LS for _, kind in pool]
        is_worth_it = shifts.max() / regression.residual_sum * df > _WORTH_A_FIT**2
        self._next_shift = pool[int(shifts.argmax())] if is_worth_it else None
        return tuple(sorted(pool[term] for term in kept))

    def _pool(self, fit: ArimaFit, found: Found) -> list[tuple[int, str]]:
        """The events to judge exactly: those in hand, their variants, and the likeliest others."""
        times = np.flatnonzero(self._observed)
        # At either end, a lasting event is the same thing as an outlier.
        allowed = {AO: times, LS: times[2:-1], TC: times[:-1]}
        pool = {(at, kind) for at, _ in found for kind in KINDS}
        pool |= {(at + step, kind) for at, kind in found if kind != AO for step in (-1, 1)}
        limit = 3 * robust_sd(fit.residuals.to_numpy())
        for kind, positions in allowed.items():
            sizes: Floats = np.abs(event_scores(fit, event_path(kind, 0, len(self._index))))
            count = np.clip((sizes[positions] > limit).sum(), _SCREENED, _SCREENED + self._most)
            pool |= {(int(at), kind) for at in positions[np.argsort(-sizes[positions])[:count]]}
        return sorted((at, kind) for at, kind in pool if at in allowed[kind])


def likeliest_event(sample: Sample, position: int) -> Event:
    """The kind of event at one position that does most for the working model."""
    index, last = sample.series.index, np.flatnonzero(~np.isnan(sample.levels))[-1]
    if position in (0, last):
        return Event.at(AO, index, position)
    fit = working_fit(sample)
    paths = np.column_stack([event_path(kind, position, len(index)) for kind in KINDS])
    regression = generalised_regression(fit.design, fit, paths)
    squares = regression.gains / regression.residual_sum * fit.nobs
    kind = list(KINDS)[int(np.argmax(squares - [_AGAINST_TC * (kind == TC) for kind in KINDS]))]
    return Event.at(kind, index, position)
