"""Covariance matrices of estimates, from a log-likelihood's Hessian and scores."""

from collections.abc import Callable

import numpy as np

from tsdash.numerics.compiler import Floats
from tsdash.numerics.finite_differences import inverse_or_nan

STANDARD_ERRORS = {
    "hessian": "Hessian",
    "opg": "outer product",
    "sandwich": "sandwich",
    "newey-west": "Newey-West",
    "asymptotic": "large-sample theory",
    "posterior": "posterior sd",
}
ASYMPTOTIC = "asymptotic"
LIKELIHOOD_KINDS = ("hessian", "opg", "sandwich", "newey-west")


def covariance_of(kind: str, information: Floats, scores: Callable[[], Floats]) -> Floats:
    """The estimates' covariance: H^-1 (hessian), J^-1 (opg) or H^-1 J H^-1 (the others).

    H is minus the Hessian, and J = sum_t s_t s_t' for the scores s_t. Newey and West add the
    scores' autocovariances up to lag 4 (n / 100)^(2/9), with Bartlett's weights.
    """
    bread = inverse_or_nan(information)
    if kind == "hessian":
        return bread
    rows = scores()
    lags = int(4 * (len(rows) / 100) ** (2 / 9)) if kind == "newey-west" else 0
    meat = long_run_products(rows, lags)
    return inverse_or_nan(meat) if kind == "opg" else bread @ meat @ bread


def long_run_products(rows: Floats, lags: int) -> Floats:
    """n times the Newey-West long-run covariance of the n rows x_t, taken about zero.

    It is the sum over |k| <= lags of (1 - |k| / (lags + 1)) sum_t x_t x_(t+k)'.
    """
    total = rows.T @ rows
    for lag in range(1, lags + 1):
        cross = rows[lag:].T @ rows[:-lag]
        total = total + (1 - lag / (lags + 1)) * (cross + np.transpose(cross))
    return total
