"""Which correlogram cuts off, and where.

The eye reads a cut-off at the last clear spike, and often finds more than one reading. So each
spike outside the band proposes a model (AR if in the PACF, MA if in the ACF), and BIC on Whittle's
approximate likelihood settles which of them explains the whole correlogram best.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from tsdash.lab.legibility.whittle import Whittle
from tsdash.numerics.compiler import Floats
from tsdash.stats.correlogram import Correlogram
from tsdash.stats.criteria import NEAR_TIE


class Pattern(NamedTuple):
    """A correlogram pattern: the PACF cuts off after p, the ACF after q; with both, they decay."""

    p: int = 0
    q: int = 0


class Ranked(NamedTuple):
    """A regular and a seasonal pattern, with their approximate BIC."""

    score: float
    regular: Pattern  # in the first lags
    seasonal: Pattern  # in the multiples of the period


def rank_patterns(values: Floats, found: Correlogram, period: int) -> list[Ranked]:
    """The candidate patterns, best first; each differs from the best in one of its two parts."""
    whittle = Whittle(values)

    @cache
    def score(regular: Pattern, seasonal: Pattern) -> float:
        factors = [(-1, regular.p, 1), (1, regular.q, 1)]
        factors += [(-1, seasonal.p, period), (1, seasonal.q, period)]
        count = sum(regular) + sum(seasonal)
        mixed = all(regular) + all(seasonal)  # a cut-off is the simpler story: it wins near-ties
        return whittle.deviance(factors) + count * math.log(found.nobs) + NEAR_TIE * mixed

    regulars = _proposed(found, 1, longest_ar=min(10, max(found.nobs // 8, 1)), longest_ma=4)
    seasonals = _proposed(found, period, longest_ar=2, longest_ma=2) if period > 1 else [Pattern()]
    short = [pattern for pattern in regulars if max(pattern) <= 2]
    seasonal = min(seasonals, key=lambda candidate: min(score(r, candidate) for r in short))
    regular = min(regulars, key=lambda candidate: score(candidate, seasonal))
    pairs = {(other, seasonal) for other in regulars} | {(regular, other) for other in seasonals}
    return sorted(Ranked(score(*pair), *pair) for pair in pairs)


def _proposed(found: Correlogram, step: int, longest_ar: int, longest_ma: int) -> list[Pattern]:
    def spikes(function: Floats, longest: int) -> list[int]:
        outside = np.abs(function[step - 1 :: step][:longest]) > found.band
        return [int(position) + 1 for position in np.flatnonzero(outside)]

    in_pacf, in_acf = spikes(found.pacf, longest_ar), spikes(found.acf, longest_ma)
    mixed = [Pattern(1, 1)] if 1 in in_acf else []
    return [Pattern(), *(Pattern(p=p) for p in in_pacf), *(Pattern(q=q) for q in in_acf), *mixed]
