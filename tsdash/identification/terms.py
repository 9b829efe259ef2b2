"""Chooses a series' Fourier terms and calendar effects together, under the working model."""

from contextlib import suppress
from typing import Any

from tsdash.arima.fit import ArimaFit
from tsdash.arima.working_model import with_terms, working_fit
from tsdash.base import limits
from tsdash.base.errors import InputError
from tsdash.identification.calendar_terms import CalendarChoice
from tsdash.identification.fourier_terms import FourierChoice
from tsdash.identification.selection import Selection
from tsdash.model.calendar_effects import Calendar, Effect
from tsdash.model.preparation import Preparation
from tsdash.model.sample import Sample
from tsdash.model.seasons import Harmonic, exact_cycle
from tsdash.numerics.jobs import Work

_ROUNDS = 2  # the errors' model is known well only once most of the terms are in


def choosing_terms(
    plain: Sample, seasons: tuple[float, ...] | str, calendar: Calendar
) -> Work[Preparation]:
    """The preparation of an undifferenced sample, with the terms that it supports."""
    fourier = FourierChoice(plain, seasons)
    days = CalendarChoice(plain, calendar) if calendar else None
    candidates: dict[Any, Any] = {**fourier.candidates, **(days.candidates if days else {})}
    harmonics, period = fourier.first_guess, plain.differencing.period
    effects: tuple[Effect, ...] = ()
    if candidates:
        base = working_fit(plain, any(abs(cycle - period) < 0.5 for cycle in fourier.cycles))
        for _ in range(_ROUNDS):
            errors_of = _with_terms(base, harmonics=harmonics, calendar=calendar, effects=effects)
            empty = Selection(base, errors_of, candidates)
            harmonics = fourier.chosen(empty.adding(effects), harmonics)
            effects = days.chosen(empty.adding(harmonics)) if days else ()
            yield 0.0
    preparation = plain.preparation.with_terms(
        harmonics=harmonics, calendar=calendar, effects=effects
    )
    if sentence := fourier.sentence(harmonics):
        preparation = preparation.with_decision("seasons", sentence)
    return preparation.with_decision("calendar", days.sentence(effects)) if days else preparation


def long_season_pairs(plain: Sample) -> int:
    """How many Fourier pairs at the sample's own period give the lowest AICC."""
    cycle = exact_cycle(plain.series.index, plain.differencing.period)
    fourier, base = FourierChoice(plain, (cycle,)), working_fit(plain)
    empty = Selection(base, _with_terms(base, harmonics=fourier.first_guess), fourier.candidates)
    chosen: tuple[Harmonic, ...] = fourier.chosen(empty, ())
    return min(len(chosen), limits.MAX_FOURIER_PAIRS)


def _with_terms(base: ArimaFit, **terms: object) -> ArimaFit:
    """The fit with these terms; if they leave nothing to model, without them."""
    with suppress(InputError):
        return with_terms(base, **terms)
    return base
