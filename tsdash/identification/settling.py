"""Makes the choices that a preparation leaves to the data: transform, terms and events."""

from collections.abc import Callable
from dataclasses import replace

import pandas as pd

from tsdash.arima.fit import ArimaFit
from tsdash.arima.spec import ArimaSpec
from tsdash.base import limits
from tsdash.base.errors import InputError
from tsdash.base.words import counted, listed
from tsdash.identification.events import FEWEST_VALUES, can_search, cost, finding_events
from tsdash.identification.power import NOT_POSITIVE, choosing_transform
from tsdash.identification.scores import Form
from tsdash.identification.terms import choosing_terms
from tsdash.identification.verdict import Identification, Identifier
from tsdash.identification.working_model import fit_of, working_fit
from tsdash.model.calendar_effects import Calendar
from tsdash.model.events import KINDS, LS, Event
from tsdash.model.preparation import Preparation
from tsdash.model.sample import Sample, prepare
from tsdash.model.transform import AUTOMATIC, Transform
from tsdash.numerics.jobs import Work
from tsdash.stats.differencing import Differencing

Events = tuple[Event, ...]
# From an undifferenced sample, and events to begin with, to all the further events that it shows.
EventSearch = Callable[[Sample, Events], Work[Events]]
_NAMED = 6
_AGAINST_BREAKS = 4.0  # a random walk often has a stretch that looks like a shift


def settling(
    series: pd.Series,
    preparation: Preparation,
    period: int,
    regressors: pd.DataFrame | None,
    search: EventSearch,
) -> Work[Preparation]:
    """The preparation with nothing left open, and a sentence on each decision.

    The transform and the terms are chosen under a working model, so they are the same whatever
    model is then fitted. They are chosen again once events are found, since those distort them.
    """
    if preparation.is_settled:
        return preparation
    chooser = _Chooser(series, preparation, period, regressors)
    found: Events = ()
    settled = yield from chooser.choosing(found)
    for _ in range(2 * preparation.finds_events):
        plain = chooser.prepared(settled.with_terms(events=preparation.terms.events))
        found = yield from search(plain, found)
        settled = yield from chooser.choosing(found)
        again = settled.with_terms(events=preparation.terms.events)
        if again == plain.preparation or (
            _has_many_terms(plain) and again.transform == plain.transform
        ):
            break
    if preparation.finds_events:
        settled = settled.with_decision("events", _sentence(found, series))
    return replace(settled, asked=preparation)


class _Chooser:
    """Chooses the transform and the terms of one series, given events."""

    def __init__(
        self, series: pd.Series, asked: Preparation, period: int, regressors: pd.DataFrame | None
    ) -> None:
        self._series, self._asked, self._regressors = series, asked, regressors
        self._differencing = Differencing(period=period)
        self._bare = replace(asked, seasons=(), calendar=Calendar(), finds_events=False)
        self._with_terms: dict[tuple[Transform, Events], Preparation] = {}
        self._settled: dict[Events, Preparation] = {}
        self._transform = asked.transform
        if asked.transform.name == AUTOMATIC:
            self._transform = Transform(0.0 if series.min() > 0 else None)

    def prepared(self, preparation: Preparation) -> Sample:
        return prepare(self._series, preparation, self._differencing, self._regressors)

    def choosing(self, events: Events) -> Work[Preparation]:
        if events not in self._settled:
            settled = yield from self._terms(events)
            if self._asked.transform.name == AUTOMATIC:
                sentence = NOT_POSITIVE
                if self._series.min() > 0:
                    self._transform, sentence = yield from self._best_transform(settled)
                settled = yield from self._terms(events)
                decisions = settled.decisions
                settled = replace(settled, decisions=()).with_decision("transform", sentence)
                settled = replace(settled, decisions=settled.decisions + decisions)
            self._settled[events] = settled
        return self._settled[events]

    def _best_transform(self, settled: Preparation) -> Work[tuple[Transform, str]]:
        try:
            return (yield from choosing_transform(working_fit(self.prepared(settled))))
        except InputError:  # one of them leaves an exact pattern
            return Transform(), "No transform: the series follows too exact a pattern to tell."

    def _terms(self, events: Events) -> Work[Preparation]:
        key, asked = (self._transform, events), self._asked
        if key not in self._with_terms:
            bare = replace(self._bare, transform=self._transform)
            bare = bare.with_terms(events=(*asked.terms.events, *events))
            if asked.seasons or asked.calendar:
                bare = yield from choosing_terms(self.prepared(bare), asked.seasons, asked.calendar)
            self._with_terms[key] = bare
        return self._with_terms[key]


def _has_many_terms(sample: Sample) -> bool:
    return len(sample.regressors.names) > limits.MANY_TERMS


def _sentence(found: Events, series: pd.Series) -> str:
    if not found and not can_search(series.count()):
        return f"Events are sought only in {FEWEST_VALUES} to {limits.MAX_EVENT_SEARCH:,} values."
    if not found:
        return "No outlier or shift stands out."
    is_last = series.index[found[-1].position(series.index)] == series.last_valid_index()
    doubt = " That last value cannot be told from the start of a shift." * is_last
    if len(found) > _NAMED:
        kinds = [event.kind for event in found]
        counts = (counted(kinds.count(kind), KINDS[kind]) for kind in KINDS if kind in kinds)
        return f"The search finds {listed(counts)}.{doubt}"
    return f"The search finds {listed(event.phrase for event in found)}.{doubt}"


def under_model(spec: ArimaSpec, constant: str | None) -> EventSearch:
    """The search for events under a given model."""

    def searching(plain: Sample, start: Events) -> Work[Events]:
        kind = "estimate" if constant == "sample" else constant
        return _further(fit_of(plain.differenced(spec.differencing), spec, kind), start)

    return searching


def _further(base: ArimaFit, start: Events = ()) -> Work[Events]:
    found = yield from finding_events(base, start)
    return found.sample.preparation.terms.events[len(base.sample.preparation.terms.events) :]


class UnderIdentifiedModel:
    """The search for events when the model is yet to be identified; d and D may be given.

    A level shift passes for a unit root, so where the verdict is to difference, a shift is also
    sought without that difference. The events that give the better score win.
    """

    def __init__(self, d: int | None = None, D: int | None = None) -> None:
        self._d, self._D = d, D
        self._identifiers: dict[Preparation, Identifier] = {}

    def identifier(self, plain: Sample) -> Identifier:
        """The sample's identifier, with any fits that the search has made."""
        if plain.preparation not in self._identifiers:
            self._identifiers[plain.preparation] = Identifier(plain)
        return self._identifiers[plain.preparation]

    def __call__(self, plain: Sample, start: Events) -> Work[Events]:
        if not can_search(plain.series.count()):
            return ()
        if _has_many_terms(plain):  # identifying again and again would take too long
            return (yield from _further(working_fit(plain), start))
        found = start or (yield from _further(working_fit(plain)))
        verdict = yield from self._identifying(plain, found)
        found = yield from _further(self._base(plain, verdict), found)
        verdict = yield from self._identifying(plain, found)
        if self._d is None and verdict.d == 1:
            lower = Form(0, verdict.D, verdict.form.has_slope)
            other = yield from _further(self._base(plain, verdict, lower))
            if any(event.kind == LS for event in other) and other != found:
                rival = yield from self._identifying(plain, other)
                if rival.D == verdict.D and _score(rival, other) < _score(verdict, found):
                    return (yield from _further(self._base(plain, rival), other))
        return found

    def _identifying(self, plain: Sample, events: Events) -> Work[Identification]:
        given = plain.preparation.terms.events
        sample = plain.with_terms(events=(*given, *events)) if events else plain
        return self.identifier(sample).identifying(self._d, self._D)

    def _base(self, plain: Sample, verdict: Identification, form: Form | None = None) -> ArimaFit:
        """The verdict's model without the events found; under another form, with AR(1) errors."""
        best = verdict.best.fit
        if (
            not form
            and best.sample.preparation.terms.events == plain.preparation.terms.events
            and best.sample.history is plain.history
        ):
            return best
        spec = replace(best.spec, p=1, q=0) if form else best.spec
        form = form or verdict.form
        terms = plain.preparation.terms
        preparation = plain.preparation.with_terms(
            trend=terms.trend or int(form.has_trend), fourier=terms.fourier or verdict.fourier
        )
        differencing = Differencing(form.d, form.D, plain.differencing.period)
        sample = prepare(plain.history, preparation, differencing, plain.regressors.table)
        return fit_of(sample, replace(spec, differencing=differencing), form.constant)


def _score(verdict: Identification, events: Events) -> float:
    """The best score with the cost of the events; a shift in place of a root costs more."""
    nobs = verdict.fits.nobs
    return verdict.best.score + cost(events, nobs) + _AGAINST_BREAKS * (not verdict.d)
