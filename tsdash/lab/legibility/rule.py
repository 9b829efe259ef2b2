"""The test that a draw must pass to become a puzzle."""

from dataclasses import replace

import numpy as np

from tsdash.arima.spec import ArimaSpec
from tsdash.base import limits
from tsdash.lab.legibility.cutoffs import rank_patterns
from tsdash.model.sample import Sample
from tsdash.stats.correlogram import Correlogram, correlogram, correlogram_of_squares
from tsdash.stats.heuristics import decays_slowly, season_persists
from tsdash.stats.portmanteau import ljung_box
from tsdash.volatility.garch.spec import GarchSpec


def is_legible(plain: Sample, truth: ArimaSpec) -> bool:
    """Whether the correlograms of an undifferenced sample point clearly to the true model."""
    sample, found = _differenced_by_eye(plain)
    clustering = ljung_box(correlogram_of_squares(sample.adjusted, 10))["pvalue"].iloc[-1]
    if clustering < 0.001 and not (np.abs(found.acf[:10]) > max(0.15, 1.5 * found.band)).any():
        return truth == GarchSpec(differencing=sample.differencing)
    best, *others = rank_patterns(sample.adjusted, found, sample.differencing.period)
    seen = ArimaSpec(*best.regular, *best.seasonal, differencing=sample.differencing)
    if seen != truth or any(other.score - best.score < 3 for other in others):
        return False
    if truth.is_seasonal or (truth.p and truth.q):
        return True
    order, sizes = (
        truth.p + truth.q,
        np.abs((found.pacf if truth.p else found.acf)[:20]) / found.band,
    )
    return bool(
        (not order or sizes[order - 1] > 1.5)
        and sizes[order:].max() < 1.3
        and sizes[order : order + 3].max() < 1
    )


def _differenced_by_eye(sample: Sample) -> tuple[Sample, Correlogram]:
    """The sample once its ACF shows no lasting season and no slow decay, with its correlogram."""
    current = sample.differencing
    found = correlogram(sample.adjusted, 3 * current.period)
    is_seasonal = not current.D and season_persists(found, current.period)
    if current.count < limits.MAX_DIFFERENCES and (is_seasonal or decays_slowly(found)):
        more = replace(current, D=1) if is_seasonal else replace(current, d=current.d + 1)
        return _differenced_by_eye(sample.differenced(more))
    return sample, found
