"""Significance bands for correlograms."""

import math

import numpy as np
from scipy import special

from tsdash.numerics.compiler import Floats
from tsdash.stats.correlogram import Correlogram

BANDS = {"two": "±2/√T", "90": "90 %", "95": "95 %", "99": "99 %", "bartlett": "Bartlett"}


def half_widths(found: Correlogram, kind: str) -> tuple[Floats, Floats]:
    """The half-widths of the ACF's and the PACF's bands at each lag: z / sqrt(T).

    z is 2 or a normal quantile, according to `kind`.

    Bartlett's 95 % band for r_k takes the series as MA(k - 1), and so is wider by the factor
    sqrt(1 + 2 sum_(j<k) r_j^2). The PACF has no such band, and keeps the plain 95 % one.
    """
    z = 2 if kind == "two" else special.ndtri(0.5 + (int(kind) if kind.isdigit() else 95) / 200)
    flat = np.full(len(found.acf), z / math.sqrt(found.nobs))
    if kind != "bartlett":
        return flat, flat
    return flat * np.sqrt(1 + 2 * np.append(0, np.nancumsum(found.acf[:-1] ** 2))), flat
