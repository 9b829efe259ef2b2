"""A student's process and series, from a secret seed.

Series are drawn again and not stored, so a change here needs a new format of assignment.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsdash.arima.polynomials import from_angles
from tsdash.arima.spec import PARTS, ArimaSpec, as_arima
from tsdash.fitting import parse_model
from tsdash.lab.process import Process

PERIOD = 12  # of every assignment, so that it does not tell who has a seasonal process
MODELS = (
    *("ARMA(0,0)", "AR(1)", "AR(2)", "AR(3)", "MA(1)", "MA(2)", "MA(3)", "ARMA(1,1)"),
    *("ARIMA(0,1,0)", "ARIMA(1,1,0)", "ARIMA(0,1,1)", "GARCH(1,1)"),
    *("ARIMA(1,0,0)(1,0,0)[12]", "ARIMA(0,0,1)(0,0,1)[12]", "ARIMA(0,1,1)(0,1,1)[12]"),
)
_WEAKEST, _STRONGEST = 0.4, 0.75  # the sizes of the partial autocorrelations


class Draw(NamedTuple):
    process: Process
    series: pd.Series


def draw(models: Sequence[str], length: int, seed: bytes) -> Draw:
    # All 256 bits are used: a seed of 32 could be found by trying each against the series.
    words = np.frombuffer(seed, "<u4").tolist()
    rng = np.random.default_rng(words)
    spec = as_arima(parse_model(models[int(rng.random() * len(models))], PERIOD))
    process = Process(spec, _coefficients(spec, rng))
    values = process.path(length, *words).round(4)
    return Draw(process, pd.Series(values, pd.RangeIndex(1, length + 1), name="y"))


def _coefficients(spec: ArimaSpec, rng: np.random.Generator) -> dict[str, float]:
    """Drawn as partial autocorrelations, to be stationary and invertible."""
    if spec.forecasts_variance:
        alpha = round(0.2 + 0.1 * rng.random(), 3)
        return {"omega": 0.1, "alpha1": alpha, "beta1": round(0.92 - alpha, 3)}
    params: dict[str, float] = {}
    for order, name in PARTS.items():
        sizes, signs = rng.random((2, getattr(spec, order)))
        partials = (_WEAKEST + (_STRONGEST - _WEAKEST) * sizes) * np.where(signs < 0.5, -1, 1)
        values = from_angles(np.arcsin(partials)) * (-1 if name.endswith("ma") else 1)
        params |= {f"{name}{lag}": round(float(value), 3) for lag, value in enumerate(values, 1)}
    if spec.p and spec.q:  # with opposite signs the factors would nearly cancel
        params["ma1"] = float(np.copysign(params["ma1"], params["ar1"]))
    return params
