"""Which model events are sought under: a given one, or the one that is being identified."""

from collections.abc import Callable
from dataclasses import replace

from tsdash.arima.fit import ArimaFit
from tsdash.arima.spec import ArimaSpec
from tsdash.arima.working_model import fit_of, working_fit
from tsdash.identification.events import can_search, cost, finding_events
from tsdash.identification.scores import Form
from tsdash.identification.verdict import Identification, Identifier
from tsdash.model.events import LS, Event
from tsdash.model.preparation import Preparation
from tsdash.model.sample import Sample, prepare
from tsdash.numerics.jobs import Work
from tsdash.stats.differencing import Differencing

Events = tuple[Event, ...]
# From an undifferenced sample, and events to begin with, to all the further events that it shows.
EventSearch = Callable[[Sample, Events], Work[Events]]
_AGAINST_BREAKS = 4.0  # a random walk often has a stretch that looks like a shift


def under_model(spec: ArimaSpec, constant: str | None) -> EventSearch:
    """The search for events under a given model."""

    def searching(plain: Sample, start: Events) -> Work[Events]:
        kind = "estimate" if constant == "sample" else constant
        return _further(fit_of(plain.differenced(spec.differencing), spec, kind), start)

    return searching


def under_working_model(plain: Sample, start: Events) -> Work[Events]:
    """The quickest search for events, which identifies no model."""
    return _further(working_fit(plain), start)


def _further(base: ArimaFit, start: Events = ()) -> Work[Events]:
    """The events that a fit shows, beside those that it has."""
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
        if plain.regressors.are_many:  # identifying again and again would take too long
            return (yield from under_working_model(plain, start))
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
