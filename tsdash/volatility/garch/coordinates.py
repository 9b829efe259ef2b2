"""The coordinates in which GARCH-type models are searched; every point is allowed.

AR and MA polynomials are angles. Coefficients that cannot be negative are squares, so that zero can
be reached and persistence is free; GJR's are those of positive and of negative shocks. IGARCH's
each take a squared sine of what the earlier ones left of 1. Shapes are sines between their bounds.
"""

import math

import numpy as np

from tsdash.arima.polynomials import from_angles, to_angles
from tsdash.numerics.allocation import empty
from tsdash.numerics.compiler import Floats, inlined, kernel
from tsdash.numerics.simd import Numbers
from tsdash.volatility.garch.layout import GED, NORMAL, NOTHING, SKEWED, ParameterLayout

SMALLEST_OMEGA = 1e-11  # of the standardised series; a product of variances must not underflow
T_BOUNDS = (1e-8, 1 / 2.05)  # of 1 / nu
GED_REACH = math.log(10)  # nu lies within a factor of 10 of 2
LARGEST_SKEW = 0.995


@inlined
def positions(layout: ParameterLayout) -> tuple[int, int, int, int]:
    """The indices in the parameter vector of omega, the first gamma, beta and shape."""
    omega = layout.means + layout.p + layout.q + layout.P + layout.Q + (layout.in_mean != NOTHING)
    gammas = omega + 1 + layout.shocks
    betas = gammas + layout.shocks * layout.has_gammas
    return omega, gammas, betas, betas + layout.variances


@kernel
def parameters_at(layout: ParameterLayout, point: Numbers) -> Numbers:
    """The model's parameters at a point in the optimiser's unconstrained coordinates."""
    omega, gammas, betas, shapes = positions(layout)
    tied = layout.is_integrated
    values = empty(point.size + tied, point.dtype)
    for i in range(point.size):
        values[i] = point[i]
    first = layout.means
    for order in (layout.p, layout.q, layout.P, layout.Q):
        for coefficient in from_angles(point[first : first + order]):
            values[first] = coefficient
            first += 1
    if not layout.is_log:
        values[omega] = point[omega] * point[omega] + SMALLEST_OMEGA
        left = 1.0
        for i in range(omega + 1, shapes - tied):
            root = math.sin(point[i]) if tied else point[i]
            values[i] = left * root * root
            left -= tied * values[i]
            if gammas <= i < betas:
                values[i] -= values[i - layout.shocks]
        if tied:
            values[shapes - 1] = abs(left)
    if layout.errors != NORMAL:
        sine = math.sin(point[shapes - tied])
        values[shapes] = T_BOUNDS[0] + (T_BOUNDS[1] - T_BOUNDS[0]) * sine * sine
        if layout.errors == GED:
            values[shapes] = 2.0 * math.exp(GED_REACH * sine)
    if layout.errors == SKEWED:
        values[shapes + 1] = LARGEST_SKEW * math.sin(point[shapes + 1 - tied])
    return values


def point_of(layout: ParameterLayout, parameters: list[float]) -> Floats:
    """The optimiser's coordinates of these parameters: the inverse of `parameters_at`."""
    omega, gammas, betas, shapes = positions(layout)
    point, first = list(parameters), layout.means
    for order in filter(None, (layout.p, layout.q, layout.P, layout.Q)):
        point[first : first + order] = to_angles(np.array(parameters[first : first + order]))
        first += order
    if not layout.is_log:
        point[omega] -= SMALLEST_OMEGA
        for i in range(gammas, betas):
            point[i] += point[i - layout.shocks]
        point[omega:shapes] = [math.sqrt(max(value, 0)) for value in point[omega:shapes]]
    if layout.errors == GED:
        point[shapes] = _arcsine(math.log(point[shapes] / 2) / GED_REACH)
    elif layout.errors != NORMAL:
        point[shapes] = _arcsine(
            math.sqrt(max(point[shapes] - T_BOUNDS[0], 0) / (T_BOUNDS[1] - T_BOUNDS[0]))
        )
    if layout.errors == SKEWED:
        point[shapes + 1] = _arcsine(point[shapes + 1] / LARGEST_SKEW)
    if layout.is_integrated:
        for i in range(omega + 1, shapes - 1):
            point[i] = math.atan2(point[i], math.hypot(*point[i + 1 : shapes]))
        del point[shapes - 1]
    return np.array(point)


def _arcsine(value: float) -> float:
    return math.asin(min(max(value, -1.0), 1.0))
