"""Makes the choices that a preparation leaves to the data: transform, terms and events."""

from dataclasses import replace

import pandas as pd

from tsdash.arima.working_model import working_fit
from tsdash.base import limits
from tsdash.base.errors import InputError
from tsdash.base.words import counted, listed
from tsdash.identification.event_search import Events, EventSearch
from tsdash.identification.events import FEWEST_VALUES, can_search, most_found
from tsdash.identification.power import NOT_POSITIVE, choosing_transform
from tsdash.identification.terms import choosing_terms
from tsdash.identification.transfer_function import suggesting
from tsdash.identification.verdict import Identifier
from tsdash.model.calendar_effects import Calendar
from tsdash.model.events import KINDS
from tsdash.model.preparation import Preparation
from tsdash.model.sample import Sample, prepare
from tsdash.model.transform import AUTOMATIC, Transform
from tsdash.numerics.jobs import Work
from tsdash.stats.differencing import Differencing

_NAMED = 6
_NEAR_POWER = 0.22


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
        is_same = settled.with_terms(events=preparation.terms.events) == plain.preparation
        if is_same or (plain.regressors.are_many and _are_near(settled.transform, plain.transform)):
            break
    if preparation.finds_events:
        settled = settled.with_decision("events", _sentence(found, series))
    if preparation.finds_transfers:
        settled = yield from _with_transfers(chooser, settled)
    return replace(settled, asked=preparation)


def _with_transfers(chooser: "_Chooser", settled: Preparation) -> Work[Preparation]:
    """The preparation with a transfer function for each regressor that has none, if one shows."""
    terms, sentences = settled.terms, []
    alone = chooser.prepared(settled.with_terms(columns=(), transfers=(), enters=()))
    differencing = (yield from Identifier(alone).identifying()).differencing
    given = {transfer.column for transfer in terms.transfers}
    for column in (name for name in terms.columns if name not in given):
        found = yield from suggesting(chooser.prepared(settled).differenced(differencing), column)
        if found.transfer:
            settled = settled.with_terms(transfers=(*settled.terms.transfers, found.transfer))
        sentences.append(found.sentence)
    return settled.with_decision("transfer", " ".join(sentences)) if sentences else settled


def _are_near(one: Transform, other: Transform) -> bool:
    """Whether two transforms are so alike that they would show the same events."""
    first, second = (1.0 if each.power is None else each.power for each in (one, other))
    return abs(first - second) < _NEAR_POWER


class _Chooser:
    """Chooses the transform and the terms of one series, given events."""

    def __init__(
        self, series: pd.Series, asked: Preparation, period: int, regressors: pd.DataFrame | None
    ) -> None:
        self._series, self._asked, self._regressors = series, asked, regressors
        self._differencing = Differencing(period=period)
        self._bare = replace(
            asked, seasons=(), calendar=Calendar(), finds_events=False, finds_transfers=False
        )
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


def _sentence(found: Events, series: pd.Series) -> str:
    if not found and not can_search(series.count()):
        return f"Events are sought only in {FEWEST_VALUES} to {limits.MAX_EVENT_SEARCH:,} values."
    if not found:
        return "No outlier or shift stands out."
    is_last = series.index[found[-1].position(series.index)] == series.last_valid_index()
    doubt = " That last value cannot be told from the start of a shift." * is_last
    if len(found) >= max(most_found(series.count()), 2):
        doubt += " It stops at that many; so many often mean holidays, or a changing variance."
    if len(found) > _NAMED:
        kinds = [event.kind for event in found]
        counts = (counted(kinds.count(kind), KINDS[kind]) for kind in KINDS if kind in kinds)
        return f"The search finds {listed(counts)}.{doubt}"
    return f"The search finds {listed(event.phrase for event in found)}.{doubt}"
