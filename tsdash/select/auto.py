"""Chooses the differencing, the constant and the orders."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import pandas as pd

from tsdash.arima.likelihood import Orders
from tsdash.arima.spec import ArimaSpec, as_arima
from tsdash.base.errors import InputError
from tsdash.data.clock_changes import changes_near_end
from tsdash.fitting import Fitter
from tsdash.identification.orders import SMALL_ORDERS
from tsdash.identification.procedure import identifying
from tsdash.identification.verdict import Identification
from tsdash.model.fit import Fit
from tsdash.model.preparation import Preparation
from tsdash.model.sample import Sample
from tsdash.model.search import Search, Trial
from tsdash.numerics.jobs import Work, finish
from tsdash.select.recommend import recommend
from tsdash.stats.criteria import CRITERIA

_PURE = (*((p, 0) for p in range(4)), *((0, q) for q in range(1, 4)))
_MOVES = ((1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1), (1, 1, 0, 0))
_HIGHEST_SUM, _HIGHEST_SEASONAL_SUM = 5, 2
_NEAR_A_CLOCK_CHANGE = pd.Timedelta(days=14)
_FILLED = "For speed, the models were compared with the gaps filled; the final fit leaves them."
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
        """Identify the series, then search the orders stepwise; return the recommended fit."""
        preparation, D = self.preparation, self.D
        is_open = (
            D is None
            and self.period > 1
            and not (
                preparation.seasons
                or preparation.terms.harmonics
                or preparation.terms.fourier
                or preparation.terms.dummies
            )
        )
        if is_open and changes_near_end(series.index, _NEAR_A_CLOCK_CHANGE, _NEAR_A_CLOCK_CHANGE):
            # Fourier terms go by the local clock; a seasonal difference counts hours.
            preparation, D = replace(preparation, seasons="auto"), 0
        found = yield from identifying(series, preparation, self.period, regressors, self.d, D)
        sample, verdict = found.sample(), found.verdict
        decisions = (*verdict.notes, *verdict.decisions)
        quick = verdict.fits.plain.history
        is_filled = quick.count() > series.loc[quick.index].count()
        stepwise = _StepwiseSearch(
            verdict.best.fit.sample if is_filled else sample, verdict, self.criterion
        )
        yield from stepwise.run()
        best = recommend(stepwise.fits, self.criterion, _title)
        fit = best.fit
        if is_filled:
            decisions += (_FILLED,)
            fit = Fitter(sample, fit.constant.kind).fit(fit.spec)
        record = tuple(map(_trial, stepwise.fits))
        refit = replace(self, preparation=replace(self.preparation, is_refit=True)).fit
        search = Search(self.criterion, decisions, record, best.reason, refit)
        # A fit with decays has its own estimates of them in its sample.
        return replace(
            fit, sample=fit.sample if sample.regressors.decays else sample, search=search
        )


class _StepwiseSearch:
    """A stepwise search over the ARMA orders and the constant, at the verdict's differencing."""

    def __init__(self, sample: Sample, verdict: Identification, criterion: str) -> None:
        self._differencing, self._verdict, self._criterion = sample.differencing, verdict, criterion
        self._seasonal = verdict.fits.has_seasonal_orders
        forms = [verdict.form]
        if sample.differencing.count == 1 and not (verdict.drift or verdict.fits.has_own_trend):
            forms.append(
                verdict.form._replace(has_slope=True)
            )  # the criterion may want it after all
        # The identification has solved many of these already, unless it simplified the sample.
        is_whole = verdict.fits.plain.history is sample.history
        self._fitters = {
            form.constant: (is_whole and verdict.fits.fitter(form)) or Fitter(sample, form.constant)
            for form in forms
        }
        self._tried: dict[tuple[str, Orders], Fit | None] = {}

    @property
    def fits(self) -> list[Fit]:
        return [fit for fit in self._tried.values() if fit]

    def run(self) -> Work[None]:
        """Fit the candidates and the pure AR and MA models, then the leader's neighbours."""
        verdict = self._verdict
        candidates = [each.spec.orders for each in verdict.arima if each.form == verdict.form]
        seasonal = verdict.best.fit.spec.orders[2:]
        starts: list[Orders] = [(0, 0, 0, 0), *candidates, *((*each, *seasonal) for each in _PURE)]
        waiting = [(verdict.form.constant, orders) for orders in dict.fromkeys(starts)]
        # With a drift the best orders are often others, so both begin with the smallest.
        waiting += [
            (c, (*each, *seasonal)) for c in list(self._fitters)[1:] for each in SMALL_ORDERS[:3]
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


def _title(fit: Fit) -> str:
    return fit.model + " with drift" * ("drift" in fit.constant.names)


def _trial(fit: Fit) -> Trial:
    scores = {name: getattr(fit, name) for name in CRITERIA}
    return Trial(
        fit.model, fit.constant.kind, **scores, flags="; ".join(map(str, fit.raised_flags))
    )
