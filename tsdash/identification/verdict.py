"""The one identification of a series: its differencing, its trend and its candidate models."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from tsdash.arfima.fit import ArfimaFit
from tsdash.arima.spec import ArimaSpec
from tsdash.base import limits
from tsdash.base.caching import cached_property
from tsdash.base.display import Displayed
from tsdash.base.errors import InputError
from tsdash.base.words import counted, listed
from tsdash.fitting import Fitter
from tsdash.identification.clustering import events_behind_clustering, squares_pvalue
from tsdash.identification.differencing import choosing_regular
from tsdash.identification.long_memory import long_memory_fit, long_memory_sentence
from tsdash.identification.orders import ranking
from tsdash.identification.scores import Form, QuickFits, Scored, belongs_to_another_d
from tsdash.identification.seasonal_difference import choosing_seasonal
from tsdash.identification.terms import long_season_pairs
from tsdash.model.events import Event
from tsdash.model.sample import Sample, prepare
from tsdash.numerics.jobs import Work
from tsdash.stats.correlogram import correlogram
from tsdash.stats.differencing import Differencing
from tsdash.stats.heuristics import FEWEST_FOR_GARCH
from tsdash.stats.smoothing import fill_seasonally
from tsdash.volatility.garch.spec import GarchSpec

_LATEST = 3000  # the values that a longer series is judged by
_WORK_WITH_GAPS = 200_000  # length x period^2
_MOST_CANDIDATES, _FAR_BEHIND, _IN_VIEW = 6, 12.0, 3
_CLOSE, _CLEAR = 4.0, 0.001


class Candidate(NamedTuple):
    """A model that the identification proposes."""

    spec: ArimaSpec
    form: Form
    behind: float  # its score less the best ARIMA candidate's, like BIC; NaN for GARCH

    @property
    def title(self) -> str:
        slope = " around a trend" if self.form.has_trend else " with drift" * self.form.has_slope
        return f"{self.spec}{slope}"


@dataclass(frozen=True, eq=False, repr=False)
class Identification(Displayed):
    """The result of `tsdash.identify`."""

    arima: tuple[Candidate, ...]  # best first
    rival: Candidate | None  # the best model at another d, if the data cannot tell the two apart
    fourier: int  # the pairs that a period too long for seasonal terms needs
    decisions: tuple[str, ...]  # a sentence on each choice before the orders
    fits: QuickFits
    best: Scored
    notes: tuple[str, ...] = ()  # on what was chosen before that: a transform, terms or events

    @cached_property
    def _clusters(self) -> bool:
        fit = self.best.fit
        return fit.nobs >= FEWEST_FOR_GARCH and squares_pvalue(fit) < _CLEAR

    @property
    def suspects(self) -> tuple[Event, ...]:
        """The events that make the best model's variance seem to change."""
        return events_behind_clustering(self.best.fit) if self._clusters else ()

    @cached_property
    def ranked(self) -> tuple[Candidate, ...]:
        """The candidates, with GARCH if volatility clusters: first, unless the mean matters."""
        sample = self.best.fit.sample
        if not self._clusters or self.suspects or sample.regressors.names or self.D:
            return self.arima
        garch = Candidate(GarchSpec(differencing=self.differencing), self.form, np.nan)
        found = correlogram(sample.adjusted, 10)
        is_correlated = (np.abs(found.acf) > max(0.15, 1.5 * found.band)).any()
        return (*self.arima, garch) if is_correlated else (garch, *self.arima)

    @property
    def variance_finding(self) -> str:
        """A sentence on the variance of the best model's residuals; empty if it seems constant."""
        if self.suspects:
            events = listed(event.phrase for event in self.suspects)
            return f"What looks like a changing variance is {events}."
        advice = ", which calls for GARCH" * (self.ranked != self.arima)
        return f"Volatility clusters{advice}." * self._clusters

    @cached_property
    def _fractional(self) -> ArfimaFit | None:
        return long_memory_fit(self.fits.plain, self.best.fit)

    @property
    def long_memory(self) -> str | None:
        """The text of an ARFIMA model, if that fits clearly better than all the `candidates`."""
        return self._fractional.model if self._fractional else None

    @property
    def memory_finding(self) -> str:
        """A sentence on long memory; empty if there is no sign of it."""
        return long_memory_sentence(self._fractional) if self._fractional else ""

    @property
    def form(self) -> Form:
        return self.best.form

    @property
    def differencing(self) -> Differencing:
        return self.best.fit.spec.differencing

    @property
    def d(self) -> int:
        return self.form.d

    @property
    def D(self) -> int:
        return self.form.D

    @property
    def trend(self) -> int:
        """1 if the series is stationary around a line; otherwise 0, or the trend it was given."""
        return int(self.form.has_trend) or self.fits.plain.preparation.terms.trend

    @property
    def drift(self) -> bool:
        """Whether the differences have a mean, which `constant="estimate"` fits."""
        return self.form.has_slope and not self.form.has_trend

    @property
    def transform(self) -> str:
        """The transform that the rest applies to, as the text that `tsdash.fit` takes."""
        return str(self.fits.plain.transform)

    @property
    def candidates(self) -> list[str]:
        """The models' texts, best first."""
        return [str(candidate.spec) for candidate in self.ranked]

    @property
    def reason(self) -> str:
        """The evidence and the verdict, in a few sentences."""
        first, *others = self.arima[:_IN_VIEW]
        close = [each.title for each in others if each.behind < _CLOSE]
        finding = f"The best {'ARIMA ' * (self.ranked[0] != first)}model is {first.title}"
        finding += (
            f"; close behind {'are' if close[1:] else 'is'} {listed(close)}." if close else "."
        )
        others_found = self.memory_finding, self.variance_finding
        return " ".join(filter(None, [*self.notes, *self.decisions, finding, *others_found]))

    def __repr__(self) -> str:
        return f"<identification: d = {self.d}, D = {self.D}, best {self.ranked[0].title}>"


class Identifier:
    """Identifies one undifferenced sample, and keeps its fits for any later question."""

    def __init__(self, plain: Sample) -> None:
        self.whole = plain
        self._fits = QuickFits(_quick_to_fit(plain))
        self._verdicts: dict[tuple[int | None, int | None], Identification] = {}

    @cached_property
    def _with_fourier(self) -> QuickFits:
        plain = self._fits.plain
        return QuickFits(plain.with_terms(fourier=long_season_pairs(plain)))

    def identifying(self, d: int | None = None, D: int | None = None) -> Work[Identification]:
        """Choose D, then d and the trend, then the orders. A d or D that is given is kept."""
        if (d, D) not in self._verdicts:
            self._verdicts[d, D] = yield from self._identifying(d, D)
        return self._verdicts[d, D]

    def _identifying(self, d: int | None, D: int | None) -> Work[Identification]:
        fits, decisions = self._fits, []
        period, terms, pairs = fits.period, fits.plain.preparation.terms, 0
        if limits.LONG_PERIOD < period <= fits.nobs / 2 and not (D or terms.has_season):
            fits = self._with_fourier
            pairs = fits.plain.preparation.terms.fourier
            decisions.append(
                f"A period of {period} is long, so it gets {counted(pairs, 'Fourier pair')}."
            )
        seasonal = yield from choosing_seasonal(fits, D)
        regular = yield from choosing_regular(fits, seasonal, d)
        ranked = yield from ranking(fits, regular.form, seasonal.orders)
        if not ranked:  # raise the reason
            sample = fits.sample(regular.form)
            Fitter(sample).fit(ArimaSpec(differencing=sample.differencing))
            raise InputError("No model fits this series: choose another transform.", "data")
        is_free = d is None
        ranked = [x for x in ranked if not (is_free and belongs_to_another_d(x.fit))] or ranked
        best, others = ranked[0], []
        if regular.rival:
            others = yield from ranking(fits, regular.rival, seasonal.orders)
            others = [each for each in others if not belongs_to_another_d(each.fit)]

        def candidate(found: Scored) -> Candidate:
            handicap = regular.handicaps[found.form] - regular.handicaps[best.form]
            return Candidate(
                found.fit.spec, found.form, max(found.score + handicap - best.score, 0)
            )

        rival = candidate(others[0]) if others else None
        candidates = _listed([candidate(each) for each in (*ranked, *others)], rival)
        decisions += filter(None, [seasonal.reason, regular.reason])
        if len(fits.plain.history) < len(self.whole.history):
            decisions.append(f"This rests on the last {_LATEST:,} values.")
        return Identification(tuple(candidates), rival, pairs, tuple(decisions), fits, best)


def _quick_to_fit(plain: Sample) -> Sample:
    """The sample's latest values; with its gaps filled, if a long season makes them slow to fit."""
    history, period = plain.history, plain.differencing.period
    observed = np.flatnonzero(history.notna())
    if len(observed) > _LATEST + 1:
        history = history.iloc[observed[-_LATEST] :]
    has_gaps = np.ptp(observed) >= len(observed)
    if has_gaps and period <= limits.LONG_PERIOD and len(history) * period**2 > _WORK_WITH_GAPS:
        history = history.where(history.notna(), fill_seasonally(history.to_numpy(), period))
    if history is plain.history:
        return plain
    preparation = replace(plain.preparation, transform=plain.transform, is_refit=True)
    try:
        return prepare(history, preparation, plain.differencing, plain.regressors.table)
    except InputError:  # it is constant there, or a regressor has the same gaps
        return plain


def _listed(candidates: list[Candidate], rival: Candidate | None) -> list[Candidate]:
    """The leaders in order, with the best of the rival differencing among the first three."""
    ordered = sorted(candidates, key=lambda candidate: candidate.behind)
    if rival and rival not in ordered[:_IN_VIEW]:
        ordered.remove(rival)
        ordered.insert(_IN_VIEW - 1, rival)
    later = [each for each in ordered[_IN_VIEW:_MOST_CANDIDATES] if each.behind < _FAR_BEHIND]
    return ordered[:_IN_VIEW] + later
