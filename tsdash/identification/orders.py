"""The ARMA orders worth fitting at one differencing, and their ranking."""

from contextlib import suppress

import numpy as np

from tsdash.arima.likelihood import Orders
from tsdash.base.errors import InputError
from tsdash.identification.scores import Form, QuickFits, Scored
from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import Work
from tsdash.stats.correlogram import correlogram
from tsdash.stats.extended_acf import extended_acf

SMALL_ORDERS = ((0, 0), (1, 0), (0, 1), (1, 1), (2, 0), (0, 2))
MIXED_ORDERS = ((2, 1), (1, 2))  # tried where one coefficient is not enough
_SEASONAL_ORDERS = ((0, 0), (1, 0), (0, 1), (1, 1))
_LONGEST_AR, _LONGEST_MA, _LARGEST_MIXED = 12, 4, 4
_CLEAR = 1.3  # times the band: a spike that is worth a long model
_WITHIN_REACH = 4.0  # of the best score: a model whose larger neighbours are worth fitting


def ranking(fits: QuickFits, form: Form, seasonal: tuple[int, int]) -> Work[list[Scored]]:
    """The models of one form, best first.

    They are the small ones, those that the ACF, the PACF and the extended ACF propose, and the
    larger neighbours of the leaders. The regular and the seasonal orders are varied in turn.
    """
    tried: dict[Orders, Scored | None] = {}

    def trying(wanted: list[Orders]) -> Work[list[Scored]]:
        for orders in wanted:
            tried[orders] = fits.scored(form, orders)
            yield 0.0
        return sorted(filter(None, tried.values()), key=lambda found: found.score)

    ranked = yield from trying([(0, 0, 0, 0), *((*each, *seasonal) for each in SMALL_ORDERS)])
    if not ranked:
        return []
    if fits.has_seasonal_orders:
        regular = ranked[0].fit.spec.orders[:2]
        ranked = yield from trying([(*regular, *each) for each in _SEASONAL_ORDERS])
        if ranked[0].fit.spec.P == 1 and not ranked[0].fit.spec.Q:
            ranked = yield from trying([(*regular, 2, 0)])
        seasonal = ranked[0].fit.spec.orders[2:]
    reach = 3 if any(seasonal) else _LONGEST_AR  # a seasonal term has echoes at other lags
    proposed = _proposed(ranked[0].fit.sample.adjusted, reach, not any(seasonal))
    proposed += MIXED_ORDERS if ranked[0].fit.spec.p + ranked[0].fit.spec.q > 1 else ()
    ranked = yield from trying([(*each, *seasonal) for each in (*SMALL_ORDERS, *proposed)])
    while larger := [orders for orders in _neighbours(ranked) if orders not in tried]:
        ranked = yield from trying(larger)
    return ranked


def _proposed(values: Floats, longest: int, with_extended: bool) -> list[tuple[int, int]]:
    """An AR for the PACF's last clear spike, an MA for the ACF's, and the EACF's corner."""
    found = correlogram(values, min(longest, max(np.isfinite(values).sum() // 8, 1)))
    p, q = (
        int(np.flatnonzero(np.append(True, np.abs(function) > _CLEAR * found.band))[-1])
        for function in (found.pacf, found.acf)
    )
    proposed = [(p, 0), (0, q if q <= _LONGEST_MA else 0)]
    with suppress(InputError):
        corner = extended_acf(values, 3, 4).corner if with_extended and min(p, q) > 1 else None
        proposed += [corner] if corner and sum(corner) <= _LARGEST_MIXED else []
    return proposed


def _neighbours(ranked: list[Scored]) -> list[Orders]:
    leaders = [each.fit.spec for each in ranked[:2] if each.score < ranked[0].score + _WITHIN_REACH]
    return [
        (spec.p + more_p, spec.q + 1 - more_p, spec.P, spec.Q)
        for spec in leaders
        for more_p in (1, 0)
        if spec.p + spec.q < _LARGEST_MIXED
    ]
