"""A whole model family, to show how little one needs: y_t = y_(t-s) + e_t, written REPEAT[s]."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tsdash.base.errors import InputError
from tsdash.model.equation import Equation, symbol
from tsdash.model.family import SeriesFamily
from tsdash.model.fit import Fit
from tsdash.model.method import Method
from tsdash.model.prediction import Prediction
from tsdash.model.spec import Spec
from tsdash.model.text import squeezed
from tsdash.stats.differencing import Differencing


@dataclass(frozen=True)
class NaiveSpec(Spec):
    has_likelihood = False
    takes_regressors = False

    def __post_init__(self):
        if (self.differencing.d, self.differencing.D) != (0, 1):
            raise InputError("REPEAT takes one seasonal difference: choose another model.")

    def __str__(self):
        return f"REPEAT[{self.differencing.period}]"


class NaiveFit(Fit):
    @property
    def params(self):
        return pd.Series(dtype=float, name="estimate")

    @property
    def residuals(self):
        return pd.Series(self.sample.differences, self.sample.index, name="residual")

    def equation(self):
        y, period = symbol(self.sample)[0], self.spec.differencing.period
        return Equation((f"{y}[t] = {y}[t-{period}] + e[t]",), "", "")

    def _predict(self, horizon, future, rng):
        period, steps, sd = self.spec.differencing.period, np.arange(horizon), self.sigma2**0.5
        return Prediction(
            centre=self.sample.levels[-period:][steps % period],
            spread=sd * np.sqrt(steps // period + 1),
            psi=1.0 * (steps % period == 0),
            shock_sd=np.full(horizon, sd),
        )


class NaiveEstimator:
    def __init__(self, sample, constant):
        self._given = {"sample": sample, "constant": constant}
        self._given |= {"nobs": int(np.isfinite(sample.differences).sum()), "nparams": 1}

    def check(self, spec, method):
        if np.isnan(self._given["sample"].levels[-spec.differencing.period :]).any():
            raise InputError("The last season has a gap: fill it.", "model")

    def fit(self, spec, method, progress):
        return NaiveFit(
            spec=spec, estimated_by=method, loglik=np.nan, converged=True, **self._given
        )


class NaiveFamily(SeriesFamily):
    spec_type = NaiveSpec
    methods = (Method("repeat", "the last season", "REPEAT", takes_gaps=True),)

    def parse(self, text, period):
        found = re.fullmatch(r"REPEAT(?:\[([0-9]{1,3})\])?", squeezed(text))
        return found and NaiveSpec(differencing=Differencing(0, 1, int(found[1] or period)))

    def estimator(self, sample, constant):
        return NaiveEstimator(sample, constant)

    def simulate(self, spec, params, n, seed, sigma2, errors):
        period = spec.differencing.period
        shocks = np.random.default_rng(seed).normal(0, sigma2**0.5, (-(-n // period), period))
        return pd.Series(shocks.cumsum(axis=0).ravel()[:n], pd.RangeIndex(1, n + 1), name="y")
