"""The ETS recursions and their likelihood.

With level l, trend b and season s, the base is q = l + phi b (or l b^phi) and the forecast is
mu = q + s (or q s). For the error e = y - mu, and e' = e (or e / s),

    l <- q + alpha e',    b <- phi b + beta e' (or b^phi + beta e' / l),
    s <- s + gamma e (or s + gamma e / q).

A vector of parameters holds alpha, beta, gamma, phi, l, b and then the seasons, next one first.
"""

import math
from typing import NamedTuple

import numpy as np

from tsdash.ets.spec import EtsSpec
from tsdash.numerics.allocation import empty
from tsdash.numerics.compiler import Floats, inlined, kernel
from tsdash.numerics.objectives import objective_of
from tsdash.numerics.simd import Number, Numbers, if_below

NONE, ADDITIVE, MULTIPLICATIVE = range(3)
ALPHA, BETA, GAMMA, PHI, LEVEL, TREND, SEASONS = range(7)
MARGIN = 1e-4  # between a smoothing parameter and its bounds
DAMPING = (0.8, 0.98)
_LEAST_VARIANCE = 1e-24


class Form(NamedTuple):
    """An ETS model in the integers that the kernels take."""

    error: int
    trend: int
    is_damped: int
    season: int

    @classmethod
    def of(cls, spec: EtsSpec) -> "Form":
        error, trend, season = ("NAM".index(x[0]) for x in (spec.error, spec.trend, spec.season))
        return cls(error, trend, int(spec.trend.endswith("d")), season)


class Problem(NamedTuple):
    """The likelihood of one model, for the minimiser."""

    values: Floats  # of order one
    form: Form
    guess: Floats  # a vector of parameters, whose starting values the search moves from
    steps: Floats  # how far a unit of the search moves each starting value


@inlined
def _forecast(
    form: Form, phi: Number, level: Number, trend: Number, season: Number
) -> tuple[Number, Number, Number]:
    """The damped trend, the base and the one-step forecast."""
    if form.trend == MULTIPLICATIVE:
        damped = math.exp(phi * math.log(trend)) if form.is_damped else trend
        base = level * damped
    else:
        damped = phi * trend
        base = level + damped
    return damped, base, base * season if form.season == MULTIPLICATIVE else base + season


@kernel
def advance(
    form: Form, parameters: Numbers, values: Floats, shocks: Floats, record: Numbers
) -> tuple[Number, Numbers]:
    """Run the recursions over `values`. Returns -ln L / n less its constant, and the last state.

    That is (ln mean(r^2)) / 2 + mean(ln mu), where r is e / mu; with additive errors r is e, and
    the second term drops out. A missing value is mu with its entry of `shocks` as r, or mu itself
    if there are no shocks. Unless it is empty, `record` gets each mu.
    """
    alpha, beta, gamma, phi = parameters[:LEVEL]
    level, trend, seasons = parameters[LEVEL], parameters[TREND], parameters[SEASONS:].copy()
    zero = 0.0 * alpha
    squares, logs, product, count, at = zero, zero, zero + 1.0, 0, 0
    for t in range(values.size):
        season = seasons[at]
        damped, base, mean = _forecast(form, phi, level, trend, season)
        if record.size:
            record[t] = mean
        if math.isnan(values[t]):
            shock = shocks[t] if shocks.size else 0.0
            error = mean * shock if form.error == MULTIPLICATIVE else zero + shock
        else:
            error, count = values[t] - mean, count + 1
            if form.error == MULTIPLICATIVE:
                relative = error / mean
                squares = squares + relative * relative
                product = product * if_below(0.0, mean, mean, math.nan)
                if count % 8 == 0:  # a logarithm costs more than all the rest
                    logs, product = logs + math.log(product), zero + 1.0
            else:
                squares = squares + error * error
        if form.season == MULTIPLICATIVE:
            seasons[at] = season + gamma * error / base
            error = error / season
        elif form.season == ADDITIVE:
            seasons[at] = season + gamma * error
        trend = damped + (beta * error / level if form.trend == MULTIPLICATIVE else beta * error)
        level = base + alpha * error
        at = at + 1 if at + 1 < seasons.size else 0
    state = parameters.copy()
    state[LEVEL], state[TREND] = level, trend
    for j in range(seasons.size):
        state[SEASONS + j] = seasons[(at + j) % seasons.size]
    value = 0.5 * math.log(squares / count + _LEAST_VARIANCE) + (logs + math.log(product)) / count
    return value, state


@inlined
def _between(angle: Number, low: Number, high: Number) -> Number:
    """A sine, so that the search reaches either bound at a finite point."""
    return low + (high - low) * (0.5 + 0.5 * math.sin(angle))


@kernel
def parameters_at(problem: Problem, point: Numbers) -> Numbers:
    """The parameters at a point of the search: 0 < beta < alpha < 1 and 0 < gamma < 1 - alpha."""
    form, guess, steps = problem.form, problem.guess, problem.steps
    zero = 0.0 * point[0]
    parameters = empty(guess.size, point.dtype)
    for j in range(guess.size):
        parameters[j] = guess[j]
    alpha = parameters[ALPHA] = _between(point[0], zero + MARGIN, zero + (1 - MARGIN))
    parameters[LEVEL] = guess[LEVEL] + steps[LEVEL] * point[1]
    at = 2
    if form.trend != NONE:
        parameters[BETA] = _between(point[at], zero + MARGIN, alpha)
        parameters[TREND] = guess[TREND] + steps[TREND] * point[at + 1]
        at += 2
    if form.is_damped:
        parameters[PHI] = _between(point[at], zero + DAMPING[0], zero + DAMPING[1])
        at += 1
    if form.season != NONE:
        parameters[GAMMA] = _between(point[at], zero + MARGIN, 1.0 - alpha)
        for j in range(SEASONS, guess.size - 1):
            move = steps[j] * point[at + 1 + j - SEASONS]
            parameters[j] = parameters[j] + move
            parameters[-1] = parameters[-1] - move
    return parameters


@objective_of(Problem)
@kernel
def objective(problem: Problem, point: Numbers) -> Number:
    parameters = parameters_at(problem, point)
    return advance(problem.form, parameters, problem.values, problem.values[:0], parameters[:0])[0]


@kernel
def one_step(form: Form, parameters: Floats, values: Floats) -> tuple[Floats, float, Floats]:
    """The one-step forecasts of `values`, and the two results of `advance`."""
    means = empty(values.size)
    value, state = advance(form, parameters, values, values[:0], means)
    return means, value, state


@kernel
def future_values(form: Form, state: Floats, shocks: Floats) -> Floats:
    """A path after `state` for each row of shocks, which are relative if the errors multiply."""
    paths, missing = empty(shocks.shape), np.full(shocks.shape[1], np.nan)
    for row in range(len(shocks)):
        advance(form, state, missing, shocks[row], paths[row])
        for t in range(missing.size):
            size = paths[row, t] if form.error == MULTIPLICATIVE else 1.0
            paths[row, t] += size * shocks[row, t]
    return paths
