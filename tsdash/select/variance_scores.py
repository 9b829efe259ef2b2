"""Forecasts of the variance, scored against realized variance."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from tsdash.base.errors import InputError
from tsdash.data.series import regular_series
from tsdash.fitting import parse_model
from tsdash.numerics.jobs import Work
from tsdash.select.recipe import Recipe
from tsdash.stats.accuracy import diebold_mariano
from tsdash.volatility.fit import as_volatility_fit
from tsdash.volatility.realized import Realized

MODELS = tuple(map(parse_model, ("GARCH(1,1)", "GJR(1,1)", "EGARCH(1,1)", "SV")))
_FEWEST_DAYS = 100


@dataclass(frozen=True, eq=False)
class VarianceScores:
    """Each model's out-of-sample variance forecasts, beside the realized variance."""

    realized: pd.Series  # in the periods that are scored
    forecasts: pd.DataFrame  # a column for each model

    @property
    def table(self) -> pd.DataFrame:
        """Each model's qlike and mse, and the Diebold-Mariano p-value against the lowest qlike.

        qlike = mean(x - ln x - 1) for x = RV / forecast. Both losses rank forecasts correctly
        although RV is noisy.
        """
        ratios = self.forecasts.rdiv(self.realized, axis=0)
        scored = ((ratios > 0) & np.isfinite(ratios)).all(axis=1)
        losses = ratios[scored] - np.log(ratios[scored]) - 1
        squares = self.forecasts.sub(self.realized, axis=0)[scored] ** 2
        table = pd.DataFrame({"qlike": losses.mean(), "mse": squares.mean()}).sort_values("qlike")
        # Losses on a variance are correlated for some periods, though the forecasts do not overlap.
        overlap = max(round(len(losses) ** (1 / 3) * 2.5), 1)
        gaps = losses.sub(losses[table.index[0]], axis=0)
        pvalues = [diebold_mariano(gaps[name].to_numpy(), overlap)[1] for name in table.index]
        return table.assign(dm_pvalue=pvalues)


def scoring(realized: Realized, asset: str) -> Work[VarianceScores]:
    """Forecast an asset's realized variance out of sample, by each of `MODELS`.

    Each model is fitted to the daily returns of the first half. It then forecasts every later
    period from the returns before that period.
    """
    variance, daily = realized.variance[asset], realized.daily[asset].to_numpy()
    later = variance.index[len(variance) // 2 :]
    past = regular_series(daily[realized.periods < later[0]])
    if past.count() < _FEWEST_DAYS // 2:
        raise InputError(
            f"Scoring models needs about {_FEWEST_DAYS} days: bring more data.", "few days"
        )
    periods = np.split(daily, realized.periods.searchsorted(later))[1:]
    forecasts = {}
    for done, spec in enumerate(MODELS, start=1):
        fit = as_volatility_fit(Recipe(spec).for_refits.fit(past))
        forecasts[fit.model] = fit.period_variances(periods)
        yield done / len(MODELS)
    forecasts[f"last {realized.unit}"] = variance.ffill().shift().loc[later].to_numpy()
    forecasts["constant"] = np.full(len(later), variance.drop(later).mean())
    return VarianceScores(variance.loc[later], pd.DataFrame(forecasts, later))
