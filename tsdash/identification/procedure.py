"""From a series and what is asked of it to its identification."""

from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from tsdash.identification.event_search import UnderIdentifiedModel
from tsdash.identification.settling import settling
from tsdash.identification.verdict import Identification
from tsdash.model.preparation import Preparation
from tsdash.model.sample import Sample, prepare
from tsdash.numerics.jobs import Work
from tsdash.stats.differencing import Differencing


class Identified(NamedTuple):
    """A series with its open choices made, and the verdict on it."""

    plain: Sample  # not differenced
    verdict: Identification

    def sample(self) -> Sample:
        """The whole series with the verdict's differencing, trend and Fourier terms."""
        plain, verdict, settled = self.plain, self.verdict, self.plain.preparation
        chosen = settled.with_terms(
            trend=verdict.trend, fourier=verdict.fourier or settled.terms.fourier
        )
        chosen = replace(chosen, asked=settled.asked or settled)
        return prepare(plain.history, chosen, verdict.differencing, plain.regressors.table)


def identifying(
    series: pd.Series,
    preparation: Preparation,
    period: int,
    regressors: pd.DataFrame | None,
    d: int | None = None,
    D: int | None = None,
) -> Work[Identified]:
    """Make the choices that the preparation leaves open, then identify. A given d or D is kept."""
    events = UnderIdentifiedModel(d, D)
    settled = yield from settling(series, preparation, period, regressors, events)
    plain = prepare(series, settled, Differencing(period=period), regressors)
    verdict = yield from events.identifier(plain).identifying(d, D)
    if verdict.fits.exact_pattern:
        raise verdict.fits.exact_pattern
    return Identified(plain, replace(verdict, notes=tuple(x.sentence for x in settled.decisions)))
