"""The ETS family: its model text, estimator and simulation."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from tsdash.arima.process import checked_params, checked_variance
from tsdash.base import limits
from tsdash.base.errors import InputError, whole_number
from tsdash.ets.estimator import EtsEstimator
from tsdash.ets.fit import EtsFit, positions
from tsdash.ets.recursion import PHI, SEASONS, Form, future_values
from tsdash.ets.spec import OPEN, EtsSpec, parse_ets
from tsdash.model.family import Estimator, SeriesFamily
from tsdash.model.sample import Constant, Sample
from tsdash.model.spec import Spec


class EtsFamily(SeriesFamily[EtsSpec]):
    spec_type = EtsSpec

    def parse(self, text: str, period: int) -> Spec | None:
        return parse_ets(text, period)

    def estimator(self, sample: Sample, constant: Constant) -> Estimator:
        return EtsEstimator(sample, constant)

    def simulate(
        self, spec: EtsSpec, params: Any, n: int, seed: int, sigma2: float, errors: str | None
    ) -> pd.Series:
        if OPEN in (spec.error, spec.trend, spec.season) or errors not in (None, "normal"):
            raise InputError(
                "Only a whole ETS model with normal errors can be simulated: write it like "
                "ETS(A,N,N).",
                "model",
            )
        at, state = positions(spec), np.eye(1, SEASONS + max(spec.seasons, 1), PHI)[0]
        given = checked_params(params, list(at), "")
        state[list(at.values())] = [given[name] for name in at]
        sd = math.sqrt(checked_variance(sigma2))
        rng = np.random.default_rng(whole_number("seed", seed, 0, limits.MAX_SEED))
        shocks = rng.normal(0, sd, (1, whole_number("n", n, 1, limits.MAX_OBSERVATIONS)))
        values = future_values(Form.of(spec), state, shocks)[0]
        return pd.Series(values, pd.RangeIndex(1, n + 1), name="y")

    def r_code(self, fit: EtsFit, horizon: int, lags: int) -> list[str]:
        spec = fit.spec
        form, damped = spec.error + spec.trend[0] + spec.season, "phi" in fit.own
        return [
            f"# Base R does not fit {spec}. With the package forecast, the nearest is",
            f'# ets(ts(z, frequency = {spec.differencing.period}), "{form}", '
            f"damped = {str(damped).upper()}, restrict = FALSE)",
            "list(w = w)",
        ]

    def warm_up(self, fit: Callable[..., Any]) -> None:
        fit("ETS(A,N,N)").forecast(1)
