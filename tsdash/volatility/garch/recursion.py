"""The joint recursion of the mean and the variance, for filtering, forecasting and simulating.

y_t = mean + delta g(h_t) + u_t, with phi(B) u_t = theta(B) e_t and e_t = sqrt(h_t) z_t. Before the
sample u and e are zero, and h is the mean squared residual at the same parameters (as in
Fiorentini, Calzolari and Panattoni 1996).

A state has a row for the variance's level and one for u. Column k holds what the past adds to that
quantity k steps ahead.
"""

import math

import numpy as np

from tsdash.arima.polynomials import multiply
from tsdash.numerics.allocation import empty, zeros
from tsdash.numerics.compiler import Floats, kernel
from tsdash.numerics.simd import Number, Numbers
from tsdash.volatility.garch.coordinates import positions
from tsdash.volatility.garch.layout import SD, VARIANCE, ParameterLayout
from tsdash.volatility.garch.variances import expected_news, news

AR, MA, ALPHA, GAMMA, BETA = range(5)
NO_OFFSETS = np.empty(0)


@kernel
def lag_weights(layout: ParameterLayout, parameters: Numbers) -> Numbers:
    """The coefficients by lag, in a zero-padded row for each of AR, MA, ALPHA, GAMMA and BETA."""
    omega, gammas, betas, shapes = positions(layout)
    mas = layout.means + layout.p
    sars = mas + layout.q
    smas = sars + layout.P
    rows = (
        multiply(parameters[layout.means : mas], parameters[sars:smas], layout.period),
        multiply(parameters[mas:sars], parameters[smas : smas + layout.Q], layout.period),
        parameters[omega + 1 : gammas],
        parameters[gammas:betas],
        parameters[betas:shapes],
    )
    longest = max(rows[AR].size, rows[MA].size, layout.shocks, layout.variances)
    weights = zeros((len(rows), longest), parameters.dtype)
    for row in range(len(rows)):
        for lag in range(rows[row].size):
            weights[row, lag] = rows[row][lag]
    return weights


@kernel
def mean_square(
    layout: ParameterLayout, parameters: Numbers, values: Floats, centre: Number
) -> Number:
    """The mean squared residual of the ARMA part, around a constant centre."""
    weights = lag_weights(layout, parameters)
    ahead = zeros(weights.shape[1] + 1, parameters.dtype)
    count, total, predicted = 0, 0.0 * centre, 0.0 * centre
    for value in values:
        error, shock = predicted, 0.0
        if not math.isnan(value):
            error = value - centre
            shock = error - predicted
            count, total = count + 1, total + shock * shock
        predicted = ahead[1] + weights[AR, 0] * error - weights[MA, 0] * shock
        for i in range(1, weights.shape[1]):
            ahead[i] = ahead[i + 1] + weights[AR, i] * error - weights[MA, i] * shock
    return total / count


@kernel
def first_state(layout: ParameterLayout, parameters: Numbers, variance: Number) -> Numbers:
    """The state before the sample, when every earlier variance equals `variance`."""
    weights = lag_weights(layout, parameters)
    level = math.log(variance) if layout.is_log else variance
    size, sign = expected_news(layout.equation, level, 0.5)
    state = zeros((2, weights.shape[1] + 1), parameters.dtype)
    for i in range(weights.shape[1] - 1, -1, -1):
        effect = weights[ALPHA, i] * size + weights[GAMMA, i] * sign
        state[0, i] = state[0, i + 1] + effect + weights[BETA, i] * level
    state[0, 0] += parameters[positions(layout)[0]]
    return state


@kernel
def advance(
    layout: ParameterLayout,
    parameters: Numbers,
    state: Numbers,
    values: Floats,
    draws: Floats,
    negative_share: float,
    offsets: Floats,
) -> Numbers:
    """Each value's conditional mean and variance, in two columns; updates `state` in place.

    At a NaN, z is taken from `draws` if there are any. Otherwise the shock is zero and its news is
    what was expected, so NaNs give forecasts. Any `offsets` are added to omega, one at each step.
    """
    at = positions(layout)[0]
    weights, mean = lag_weights(layout, parameters), parameters[0] * layout.means
    omega, delta = parameters[at], parameters[max(at - 1, 0)]
    alpha, gamma, beta = weights[ALPHA, 0], weights[GAMMA, 0], weights[BETA, 0]
    variance_lags = max(layout.shocks, layout.variances)
    mean_lags = max(layout.p + layout.period * layout.P, layout.q + layout.period * layout.Q)
    record = empty((values.size, 2), parameters.dtype)
    level, predicted = state[0, 0], state[1, 0]  # in registers: each step waits on them
    for t in range(values.size):
        if offsets.size:
            level += offsets[t]
        variance, inverse_sd, centre = level, level, mean + predicted
        if layout.is_log:
            inverse_sd = math.exp(-0.5 * level)
            variance = 1.0 / (inverse_sd * inverse_sd)
        if layout.in_mean == VARIANCE:
            centre += delta * variance
        elif layout.in_mean == SD:
            centre += delta * math.sqrt(variance)
        record[t, 0], record[t, 1] = centre, variance

        shock = values[t] - centre
        is_unknown = math.isnan(values[t])
        if is_unknown:
            shock = math.sqrt(variance) * draws[t] if draws.size else 0.0
        if is_unknown and not draws.size:
            size, sign = expected_news(layout.equation, level, negative_share)
        elif layout.is_log:
            size, sign = news(layout.equation, shock * inverse_sd, level)
        else:
            size, sign = news(layout.equation, shock, level)

        following = omega + state[0, 1] + beta * level + gamma * sign + alpha * size
        for i in range(1, variance_lags):
            effect = weights[ALPHA, i] * size + weights[GAMMA, i] * sign
            state[0, i] = state[0, i + 1] + effect + weights[BETA, i] * level
        level = following
        if mean_lags:
            error = predicted + shock
            predicted = state[1, 1] + weights[AR, 0] * error - weights[MA, 0] * shock
            for i in range(1, mean_lags):
                state[1, i] = state[1, i + 1] + weights[AR, i] * error - weights[MA, i] * shock
    state[0, 0], state[1, 0] = level, predicted
    return record


@kernel
def simulate(
    layout: ParameterLayout, parameters: Floats, state: Floats, draws: Floats, offsets: Floats
) -> tuple[Floats, Floats]:
    """Simulate values and their variances from `state`, for each row of standardised shocks."""
    values, variances = empty(draws.shape), empty(draws.shape)
    unknown = np.full(draws.shape[1], np.nan)
    for row in range(len(draws)):
        record = advance(layout, parameters, state.copy(), unknown, draws[row], 0.5, offsets)
        for t in range(draws.shape[1]):
            variances[row, t] = record[t, 1]
            values[row, t] = record[t, 0] + math.sqrt(record[t, 1]) * draws[row, t]
    return values, variances
