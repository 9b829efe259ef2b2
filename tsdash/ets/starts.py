"""Where the search for an ETS model's maximum begins."""

import math

import numpy as np

from tsdash.ets.recursion import LEVEL, SEASONS, TREND, Form, Problem
from tsdash.ets.spec import EtsSpec
from tsdash.numerics.compiler import Floats
from tsdash.stats.smoothing import interpolate_gaps, seasonal_pattern

# alpha, and the shares that beta and gamma take of their ranges; the likeliest first.
_SMOOTHING = ((0.25, 0.03, 0.03), (0.85, 0.2, 0.3), (0.03, 0.3, 0.01), (0.45, 0.6, 0.6))
_FIRST_VALUES = 10


def guessed_states(values: Floats, spec: EtsSpec) -> tuple[Floats, Floats]:
    """The seasons by a classical decomposition, and the series without them or its gaps."""
    if spec.season == "N":
        return np.zeros(1), interpolate_gaps(values)
    multiplies = "M" in (spec.error, spec.season)
    pattern = seasonal_pattern(values, spec.seasons, multiplies)
    each = np.resize(pattern, len(values))
    smooth = interpolate_gaps(values / each if multiplies else values - each)
    if multiplies and spec.season == "A":  # small enough to keep every forecast above zero
        return (pattern - 1) * np.quantile(smooth, 0.05), smooth
    return pattern, smooth


def problem_for(spec: EtsSpec, values: Floats, seasons: Floats, smooth: Floats) -> Problem:
    """The problem of one model, with a line through the first values as its starting state."""
    first = smooth[: max(_FIRST_VALUES, spec.seasons)]
    level, trend, n = first.mean(), 0.0, len(values)
    noise = max(float(np.abs(np.diff(smooth)).mean()), 1e-9)
    if spec.trend != "N":
        t = np.arange(len(first)) - (len(first) - 1) / 2
        trend = float(t @ first / (t @ t))
        level += trend * (t[0] - 1)
    if spec.is_multiplicative and min(level, level + trend) < first[0] / 2:
        level, trend = first[0], 0.0
    if spec.error == "M":  # the early errors are small where the early level is
        noise *= first.mean() / smooth.mean()
    steps = np.full(SEASONS + len(seasons), noise * math.sqrt(len(seasons)))
    steps[LEVEL], steps[TREND] = noise * math.sqrt(n) / 2, noise * math.sqrt(n) / 10
    if spec.trend.startswith("M"):
        trend, steps[TREND] = 1 + trend / level, steps[TREND] / level
    if spec.season == "M":
        steps[SEASONS:] /= first.mean() if spec.error == "M" else smooth.mean()
    return Problem(values, Form.of(spec), np.array([0, 0, 0, 1, level, trend, *seasons]), steps)


def starting_points(spec: EtsSpec) -> list[Floats]:
    """Points in the coordinates of `recursion.parameters_at`, the likeliest first."""
    points = []
    for shares in _SMOOTHING:
        alpha, beta, gamma = (math.asin(2 * share - 1) for share in shares)
        point = [alpha, 0.0, *[beta, 0.0] * (spec.trend != "N"), *[0.7] * spec.trend.endswith("d")]
        points.append(np.array(point + [gamma, *[0.0] * (spec.seasons - 1)] * bool(spec.seasons)))
    return points
