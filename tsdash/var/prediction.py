"""Forecasts of each series of a VAR, as those of its undifferenced levels."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy import linalg

from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError, quoted
from tsdash.model.prediction import Prediction, forecast_table
from tsdash.numerics.compiler import Floats
from tsdash.var.least_squares import Regression
from tsdash.var.levels import LevelsForm


@dataclass(frozen=True, eq=False)
class _MarginalPrediction(Prediction):
    """The forecasts of one series of a VAR. `psi` has a column for each orthogonal shock."""

    gap_effects: Floats = field(kw_only=True)  # a row for each independent error in recent gaps

    @cached_property
    def loadings(self) -> Floats:
        stacked = np.vstack(
            [*(np.triu(linalg.toeplitz(psi)) for psi in self.psi.T), self.gap_effects]
        )
        return linalg.qr(stacked, mode="r", check_finite=False)[0][: len(self.psi)].T


def forecasts(fitted: Regression, horizon: int, levels: list[float]) -> pd.DataFrame:
    """The forecast table of each series, in columns under its name."""
    rng, system = np.random.default_rng(0), fitted.system
    tables = [
        forecast_table(sample, prediction, levels, None, rng)
        for sample, prediction in zip(system.samples, _predictions(fitted, horizon), strict=True)
    ]
    return pd.concat(tables, axis="columns", keys=system.names, sort=False)


def _predictions(fitted: Regression, horizon: int) -> list[Prediction]:
    """The forecast means and standard errors of each series' levels.

    The error at step h has the variance sum_(j < h) R_j R_j', for the orthogonal responses R
    with the differences undone, plus what recent gaps leave open. Estimates count as true.
    """
    levels, count = LevelsForm(fitted, horizon), fitted.count
    state, no_shocks = levels.final_state(), np.zeros((horizon, count))
    centres = levels.run(state.mean, levels.future_inputs)
    impulses = (np.vstack([shock, no_shocks[1:]]) for shock in levels.impact.T)
    responses = np.array([levels.run(np.zeros_like(state.mean), each) for each in impulses])
    effects = np.reshape(
        [levels.run(each, no_shocks) for each in state.errors], (-1, horizon, count)
    )
    found: list[Prediction] = []
    for i, name in enumerate(fitted.system.names):
        if np.isnan(centres[:, i]).any():
            raise InputError(f"{quoted(name)} grows too fast to forecast: shorten the horizon.")
        psi, gap_effects = responses[:, :, i].T, effects[:, :, i]
        with np.errstate(over="ignore"):
            spread = np.sqrt((psi**2).sum(axis=1).cumsum() + (gap_effects**2).sum(axis=0))
        found.append(
            _MarginalPrediction(
                centres[:, i], spread, psi, np.ones(horizon), gap_effects=gap_effects
            )
        )
    return found
