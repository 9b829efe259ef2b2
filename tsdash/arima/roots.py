"""Flags raised by the roots of a fitted ARMA model."""

import math

from tsdash.arima.coefficients import Coefficients
from tsdash.arima.polynomials import listed_inverse_roots
from tsdash.model.flags import BOUNDARY_ROOT, COMMON_FACTOR, Flag
from tsdash.stats.differencing import Differencing

# An estimated root strays from a true unit root by a distance of order 1 / n, seldom by 12 / n.
_STRAY = 12


def root_flags(coefficients: Coefficients, differencing: Differencing, nobs: int) -> list[Flag]:
    """Flags for roots on or near the unit circle, and for AR and MA roots that nearly cancel."""
    ar, ma, sar, sma = map(listed_inverse_roots, coefficients)
    edge = 1 - min(0.01, _STRAY / nobs)
    on_circle = "lies on or next to the unit circle"
    flags = []
    if any(abs(root) > 1.02 for root in ma):
        flags.append(
            Flag(BOUNDARY_ROOT, "an MA root is past the unit circle: it is not invertible")
        )
    elif differencing.d and any(abs(root - 1) < min(0.1, _STRAY / nobs) for root in ma):
        reason = "an MA root near 1 undoes the difference, a sign of over-differencing"
        flags.append(Flag(BOUNDARY_ROOT, reason))
    elif any(abs(root) > edge for root in ma):
        flags.append(Flag(BOUNDARY_ROOT, f"an MA root {on_circle}"))
    if any(abs(root - 1) < 1 - edge for root in ar + sar):
        flags.append(Flag(BOUNDARY_ROOT, "an AR root near 1 suggests one more difference"))
    elif any(abs(root) > edge for root in ar + sar):
        flags.append(Flag(BOUNDARY_ROOT, f"an AR root {on_circle}"))
    if any(abs(root) > edge for root in sma):
        reason = f"a seasonal MA root {on_circle}, as is common when the season is stable"
        flags.append(Flag(BOUNDARY_ROOT, reason, harmless=True))

    distances = [abs(a - m) for ars, mas in ((ar, ma), (sar, sma)) for a in ars for m in mas]
    if distances and min(distances) < min(0.1, 3 / math.sqrt(nobs)):
        reason = "an AR root nearly cancels an MA root, so a smaller model may do as well"
        flags.append(Flag(COMMON_FACTOR, reason))
    return flags
