"""Chooses the differencing, the constant and the orders."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import pandas as pd

from tsdash.arima.likelihood import Orders
from tsdash.arima.spec import ArimaSpec, as_arima
from tsdash.base import limits
from tsdash.base.errors import InputError
from tsdash.base.words import counted
from tsdash.fitting import Fitter
from tsdash.identification.differencing import suggest_differencing
from tsdash.model.fit import Fit
from tsdash.model.sample import Preparation, Sample, prepare
from tsdash.model.search import Search, Trial
from tsdash.numerics.jobs import Work, finish
from tsdash.select.recommend import recommend
from tsdash.stats.criteria import CRITERIA
from tsdash.stats.differencing import Differencing

_STARTS = ((0, 0, 0, 0), (1, 0, 1, 0), (0, 1, 0, 1), (1, 1, 0, 1))
_MOVES = ((1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1), (1, 1, 0, 0))
_HIGHEST_SUM, _HIGHEST_SEASONAL_SUM = 5, 2
_MOST_FOURIER_PAIRS = 12
_TYPICAL_TRIALS = 15


@dataclass(frozen=True)
class Auto:
    """The automatic ARIMA search, with the user's choices. None leaves a choice to the search."""

    preparation: Preparation = field(default_factory=Preparation)
    period: int = 1
    d: int | None = None
    D: int | None = None
    criterion: str = "aicc"

    def fit(self, series: pd.Series, regressors: pd.DataFrame | None = None) -> Fit:
        return finish(self.searching(series, regressors))

    def searching(self, series: pd.Series, regressors: pd.DataFrame | None) -> Work[Fit]:
        """Choose the differencing, then search the orders stepwise; return the recommended fit."""
        plain = prepare(series, self.preparation, Differencing(period=self.period), regressors)
        decisions = []
        if self._needs_fourier_terms(plain):
            plain = yield from _with_fourier_terms(plain, self.criterion)
            pairs = counted(plain.preparation.terms.fourier, "Fourier pair")
            decisions.append(f"A period of {self.period} is long, so its season gets {pairs}.")
        is_long = self.period > limits.LONG_PERIOD
        advice = suggest_differencing(plain, self.d, 0 if is_long and self.D is None else self.D)
        sample = plain.differenced(advice.differencing)
        seasonal = 1 < self.period <= limits.LONG_PERIOD and len(series) >= 3 * self.period
        stepwise = _StepwiseSearch(sample, self.criterion, seasonal)
        yield from stepwise.run()
        best = recommend(stepwise.fits, self.criterion, _title)
        record = tuple(map(_trial, stepwise.fits))
        search = Search(
            self.criterion, (*decisions, *advice.reasons), record, best.reason, self.fit
        )
        return replace(best.fit, search=search)

    def _needs_fourier_terms(self, sample: Sample) -> bool:
        has_season = self.preparation.terms.has_season or self.D
        return limits.LONG_PERIOD < self.period <= len(sample.series) / 2 and not has_season


class _StepwiseSearch:
    """A stepwise search over the ARMA orders and the constant, at one differencing."""

    def __init__(self, sample: Sample, criterion: str, seasonal: bool) -> None:
        self._differencing, self._criterion, self._seasonal = (
            sample.differencing,
            criterion,
            seasonal,
        )
        kinds = (["estimate"], ["estimate", "none"], ["none"])[min(sample.differencing.count, 2)]
        if sample.preparation.terms.trend and sample.differencing.count:
            kinds = ["none"]  # the trend is the drift
        self._fitters = {kind: Fitter(sample, kind) for kind in kinds}
        self._tried: dict[tuple[str, Orders], Fit | None] = {}

    @property
    def fits(self) -> list[Fit]:
        return [fit for fit in self._tried.values() if fit]

    def run(self) -> Work[None]:
        """Fit a few small models, then the leader's neighbours until all of those are fitted."""
        first = next(iter(self._fitters))
        waiting: list[tuple[str, Orders]] = [
            (first, (p, q, P * self._seasonal, Q * self._seasonal)) for p, q, P, Q in _STARTS
        ]
        while waiting:
            for constant, orders in waiting:
                self._try(constant, orders)
                yield len(self._tried) / (len(self._tried) + _TYPICAL_TRIALS)
            leader = recommend(self.fits, self._criterion).leader
            waiting = [step for step in self._neighbours(leader) if step not in self._tried]

    def _try(self, constant: str, orders: Orders) -> None:
        try:
            fit = self._fitters[constant].fit(ArimaSpec(*orders, differencing=self._differencing))
        except InputError:  # too large for the data
            if not self._tried:
                raise
            fit = None
        self._tried[constant, orders] = fit

    def _neighbours(self, fit: Fit) -> Iterator[tuple[str, Orders]]:
        orders = as_arima(fit.spec).orders
        yield from ((constant, orders) for constant in self._fitters)
        for move in _MOVES:
            for sign in (-1, 1):
                p, q, P, Q = (a + sign * b for a, b in zip(orders, move, strict=True))
                fits_in = p + q <= _HIGHEST_SUM and _HIGHEST_SEASONAL_SUM * self._seasonal >= P + Q
                if fits_in and min(p, q, P, Q) >= 0:
                    yield fit.constant.kind, (p, q, P, Q)


def _with_fourier_terms(plain: Sample, criterion: str) -> Work[Sample]:
    """The sample with as many Fourier pairs as give AR(2) errors their lowest criterion."""
    spec, scores = ArimaSpec(p=2, differencing=plain.differencing), {}
    for pairs in range(_MOST_FOURIER_PAIRS + 1):
        terms = replace(plain.preparation.terms, fourier=pairs)
        preparation = replace(plain.preparation, terms=terms)
        sample = prepare(plain.history, preparation, plain.differencing, plain.regressors.table)
        scores[sample] = getattr(Fitter(sample).fit(spec), criterion)
        yield 0.0
    return min(scores, key=scores.__getitem__)


def _title(fit: Fit) -> str:
    return fit.model + " with drift" * ("drift" in fit.constant.names)


def _trial(fit: Fit) -> Trial:
    scores = {name: getattr(fit, name) for name in CRITERIA}
    return Trial(fit.model, fit.constant.kind, **scores, flags="; ".join(fit.flags))
