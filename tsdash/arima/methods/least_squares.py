"""Least squares: conditional on the first values, or unconditional by backcasting."""

import numpy as np

from tsdash.arima.likelihood import CONDITIONAL, UNCONDITIONAL, UNDIFFERENCED, Problem
from tsdash.base.errors import InputError
from tsdash.numerics.compiler import Floats
from tsdash.numerics.minimise import Minimum, multistart_minimum


def conditional(problem: Problem) -> Problem:
    """The problem with the conditional sum of squares as its criterion, as R's CSS.

    S = sum_(t>p) e_t^2 with the earlier shocks at zero, and sigma^2 = S / (n - p). For an AR model
    this is the ordinary regression of x_t on its own past.
    """
    given = problem.orders[0] + problem.period * problem.orders[2]
    if problem.nobs - given < np.isnan(problem.fixed).sum() + problem.columns.shape[1] + 1:
        raise InputError(
            f"Too few values are left after the first {given}: use maximum likelihood.", "method"
        )
    return problem._replace(criterion=CONDITIONAL, start=UNDIFFERENCED, nobs=problem.nobs - given)


def backcast(problem: Problem) -> Problem:
    """The problem with the unconditional sum of squares as its criterion.

    S = sum_(t<=n) E(e_t | data)^2 = x' G^-1 x, and sigma^2 = S / n.

    Box and Jenkins reach this sum by forecasting the series backwards, over and over until it
    settles; the exact filter gives its limit at once.
    """
    return problem._replace(criterion=UNCONDITIONAL)


def least_sum(problem: Problem, most_likely: Floats) -> Minimum:
    """Minimise the sum of squares, from the maximum-likelihood point and from white noise."""
    return multistart_minimum(problem, [], [most_likely, 0 * most_likely], problem.nobs)
