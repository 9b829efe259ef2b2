"""What the roots of a fitted model give reason to doubt."""

import math

import numpy as np

from tsdash.arima.coefficients import Coefficients
from tsdash.arima.polynomials import inverse_roots
from tsdash.doubts import BOUNDARY_ROOT, COMMON_FACTOR, Doubt
from tsdash.spec import Differencing

# An estimated root strays from a true unit root by a distance of order 1 / n, seldom by 12 / n.
_STRAY = 12


def root_doubts(coefficients: Coefficients, differencing: Differencing, nobs: int) -> list[Doubt]:
    ar, ma, sar, sma = (inverse_roots(part) for part in coefficients)
    edge = 1 - min(0.01, _STRAY / nobs)
    on_circle = "lies on or next to the unit circle"
    doubts = []
    if (np.abs(ma) > 1.02).any():
        doubts.append(
            Doubt(BOUNDARY_ROOT, "an MA root is past the unit circle: it is not invertible")
        )
    elif differencing.d and (np.abs(ma - 1) < min(0.1, _STRAY / nobs)).any():
        reason = "an MA root near 1 undoes the difference, a sign of over-differencing"
        doubts.append(Doubt(BOUNDARY_ROOT, reason))
    elif (np.abs(ma) > edge).any():
        doubts.append(Doubt(BOUNDARY_ROOT, f"an MA root {on_circle}"))
    if (np.abs(np.append(ar, sar) - 1) < 1 - edge).any():
        doubts.append(Doubt(BOUNDARY_ROOT, "an AR root near 1 suggests one more difference"))
    elif (np.abs(np.append(ar, sar)) > edge).any():
        doubts.append(Doubt(BOUNDARY_ROOT, f"an AR root {on_circle}"))
    if (np.abs(sma) > edge).any():
        reason = f"a seasonal MA root {on_circle}, as is common when the season is stable"
        doubts.append(Doubt(BOUNDARY_ROOT, reason, harmless=True))

    distances = [abs(a - m) for ars, mas in ((ar, ma), (sar, sma)) for a in ars for m in mas]
    if distances and min(distances) < min(0.1, 3 / math.sqrt(nobs)):
        reason = "an AR root nearly cancels an MA root, so a smaller model may do as well"
        doubts.append(Doubt(COMMON_FACTOR, reason))
    return doubts
