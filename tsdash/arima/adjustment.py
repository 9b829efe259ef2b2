"""Removes regression terms from a sample, for the methods that have none of their own."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from tsdash.arima.fit import ArimaFit
from tsdash.arima.spec import ArimaSpec
from tsdash.arima.working_model import fit_of, working_fit
from tsdash.base.caching import cached_property
from tsdash.model.events import LS
from tsdash.model.sample import Sample
from tsdash.numerics.compiler import Floats


@dataclass(frozen=True, eq=False)
class Adjustment:
    """A sample less its regression terms, whose coefficients come from a model with ARIMA errors.

    The terms are measured from their present state: a level shift moves the earlier values and
    not the later ones, and a regressor counts from its mean.
    """

    sample: Sample
    model: ArimaFit | None  # None without terms
    coefficients: pd.Series
    baseline: float

    @classmethod
    def of(cls, sample: Sample) -> "Adjustment":
        regressors = sample.regressors
        if not regressors.names:
            return cls(sample, None, pd.Series(dtype=float), 0.0)
        if sample.preparation.terms.trend:  # the working model's difference would remove it
            model = fit_of(sample, ArimaSpec(1, differencing=sample.differencing), None)
        else:
            model = working_fit(sample)
        coefficients = model.params.reindex(regressors.names, fill_value=0.0)
        present = pd.Series(regressors.matrix().mean(axis=0), regressors.names)
        for event in regressors.events:
            present[str(event)] = float(event.kind == LS)
        return cls(sample, model, coefficients, float(coefficients @ present))

    def on(self, longer: Sample) -> "Adjustment":
        """The same coefficients, for a longer sample."""
        return replace(self, sample=longer)

    def effects(self, horizon: int = 0, future: Any = None) -> Floats:
        """The sum of the terms over the series and `horizon` more steps."""
        matrix = self.sample.regressors.matrix(horizon, future)
        return matrix @ self.coefficients.to_numpy() - self.baseline

    @cached_property
    def span(self) -> slice:
        """The positions from the first observed value to the last."""
        first, last = np.flatnonzero(~np.isnan(self.sample.levels))[[0, -1]]
        return slice(int(first), int(last) + 1)

    @cached_property
    def values(self) -> Floats:
        """The transformed series less its terms, over the `span`."""
        sample = self.sample
        is_plain = sample.transform.power is None and not sample.preparation.window
        whole = sample.series.to_numpy() if is_plain else sample.levels + sample.origin
        return (whole - self.effects())[self.span]

    @property
    def covariance(self) -> Floats:
        """The covariance matrix of the coefficients."""
        if self.model is None:
            return np.zeros((0, 0))
        names = self.coefficients.index
        return self.model.covariance().reindex(index=names, columns=names).to_numpy()
