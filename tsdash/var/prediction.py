"""Forecasts of each series of a VAR, as those of its undifferenced levels."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import linalg

from tsdash.errors import InputError, quoted
from tsdash.forecast import Prediction, forecast_table
from tsdash.lazy import cached_property
from tsdash.numerics.compiler import Floats
from tsdash.spec import Differencing
from tsdash.var.least_squares import Regression, run_on
from tsdash.var.responses import Dynamics


@dataclass(frozen=True, eq=False)
class _Margin(Prediction):
    """`psi` has a column for each of the orthogonal shocks."""

    @cached_property
    def loadings(self) -> Floats:
        stacked = np.vstack([np.triu(linalg.toeplitz(psi)) for psi in self.psi.T])
        return linalg.qr(stacked, mode="r", check_finite=False)[0][: len(self.psi)].T


def forecasts(fitted: Regression, horizon: int, levels: list[float]) -> pd.DataFrame:
    """The usual table for each series, under its name."""
    rng, system = np.random.default_rng(0), fitted.system
    tables = [
        forecast_table(sample, prediction, levels, None, rng)
        for sample, prediction in zip(system.samples, _predictions(fitted, horizon), strict=True)
    ]
    return pd.concat(tables, axis="columns", keys=system.names, sort=False)


def _predictions(fitted: Regression, horizon: int) -> list[Prediction]:
    """The error at step h has the variance sum_(j < h) R_j R_j', for the orthogonal responses R
    with the differences undone. Estimates count as true, and a gap as its own forecast."""
    system, lags, count = fitted.system, fitted.lag_matrices, fitted.count
    fixed = system.fixed_terms(horizon)
    values = np.vstack([system.values, np.full((horizon, count), np.nan)])
    first = fitted.rows[0] - fitted.order
    run_on(lags, values[first:], (fixed @ fitted.coefficients[: fixed.shape[1]])[first:])
    responses = Dynamics(lags, fitted.covariance).responses(
        horizon - 1, "orthogonal", list(range(count))
    )
    found: list[Prediction] = []
    for i, sample in enumerate(system.samples):
        levels = np.append(sample.levels, np.full(horizon, np.nan))[:, None]
        changes = np.full_like(levels, np.nan)
        changes[-len(values) :, 0] = values[:, i] - sample.origin
        centre = _summed(sample.differencing, levels, changes)[-horizon:, 0]
        if np.isnan(centre).any():
            raise InputError(
                f"{quoted(system.names[i])} has too many gaps, or grows too fast, to forecast: "
                "fill them, or shorten the horizon."
            )
        shocks = np.vstack([np.zeros((sample.differencing.lost, count)), responses[:, i]])
        at_rest = np.vstack([shocks[:-horizon], np.full((horizon, count), np.nan)])
        psi = _summed(sample.differencing, at_rest, shocks)[-horizon:]
        with np.errstate(over="ignore"):
            spread = np.sqrt((psi**2).sum(axis=1).cumsum())
        found.append(_Margin(centre, spread, psi, np.ones(horizon)))
    return found


def _summed(differencing: Differencing, levels: Floats, changes: Floats) -> Floats:
    """`levels`, with its NaNs filled so that its differences there are `changes`."""
    levels = levels.copy()
    run_on(differencing.polynomial()[:, None, None] * np.eye(levels.shape[1]), levels, changes)
    return levels
