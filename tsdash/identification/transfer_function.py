"""Suggests how a regressor acts: its delay, its lags, and whether its effect then fades."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tsdash.arima.spec import ArimaSpec
from tsdash.base.errors import InputError
from tsdash.fitting import Fitter
from tsdash.model.fit import Fit
from tsdash.model.sample import Sample
from tsdash.model.transfer import Transfer
from tsdash.numerics.jobs import Work
from tsdash.stats.prewhitening import Prewhitened

_CLEAR = 1.5  # bands, which allows for the many lags looked at
_SHAPES = ((0, False), (1, False), (2, False), (3, False), (0, True), (1, True), (2, True))
_NOISES = ((1, 1), (0, 0), (1, 0), (0, 1), (2, 0), (0, 2))


class Suggestion(NamedTuple):
    """A regressor's cross-correlogram, and the model that it leads to."""

    column: str
    correlogram: Prewhitened
    transfer: Transfer | None = None  # None if no lag stands out
    fit: Fit | None = None

    @property
    def sentence(self) -> str:
        found, column = self.correlogram, self.column
        ahead = np.abs(found.correlations[found.lags < 0]).max(initial=0) > 1.75 * found.band
        feedback = f" The series also leads {column}, which a VAR would allow for." * bool(ahead)
        if not self.transfer:
            return f"No lag of {column} stands out in the prewhitened cross-correlogram.{feedback}"
        return f"{column} acts {self.transfer.phrase}.{feedback}"


def suggesting(sample: Sample, column: str) -> Work[Suggestion]:
    """The transfer function and the ARMA noise of lowest BIC.

    The delay is the first lag that is clearly outside the band, or the one before it.
    """
    found = sample.prewhitened(column)
    sizes = np.abs(found.correlations[found.lags >= 0]) / found.band
    if sizes.max() < _CLEAR:
        return Suggestion(column, found)
    first = int(np.argmax(sizes >= _CLEAR))
    delays = {first, max(first - 1, 0), int(sizes.argmax())}
    others = tuple(x for x in sample.preparation.terms.transfers if x.column != column)
    seasonal = ArimaSpec(Q=int(bool(sample.differencing.D)), differencing=sample.differencing)
    constant = "estimate" if sample.differencing.count < 2 else "none"
    fits: dict[tuple[Transfer, tuple[int, int]], Fit] = {}

    def best_of(transfers: list[Transfer], noises: tuple[tuple[int, int], ...]) -> Work[None]:
        for transfer in transfers:
            with suppress(InputError):
                fitter = Fitter(sample.with_terms(transfers=(*others, transfer)), constant)
                for p, q in noises:
                    fits[transfer, (p, q)] = fitter.fit(replace(seasonal, p=p, q=q))
            yield min(len(fits) / 20, 0.99)

    def leader() -> Transfer:
        return min(fits, key=lambda key: fits[key].bic)[0]

    yield from best_of([Transfer(column, first, *shape) for shape in _SHAPES], _NOISES[:1])
    if not fits:
        return Suggestion(column, found)
    lead = leader()
    moved = [lead._replace(delay=delay) for delay in delays - {first}]
    moved += [lead._replace(delay=first - 1, lags=lead.lags + 1)] * bool(first)
    yield from best_of(moved, _NOISES[:1])
    yield from best_of([leader()], _NOISES[1:])
    return Suggestion(column, found, leader(), min(fits.values(), key=lambda fit: fit.bic))
