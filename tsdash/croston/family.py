"""CROSTON: the sizes of the demands and the waits between them are smoothed apart."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import pandas as pd

from tsdash.arima.adjusted_fit import (
    AdjustedEstimator,
    AdjustedFit,
    UndifferencedSpec,
    without_period,
)
from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError
from tsdash.model.family import Estimator, SeriesFamily
from tsdash.model.method import UNFITTED, Method
from tsdash.model.prediction import Prediction
from tsdash.model.sample import Constant, Sample
from tsdash.model.spec import Spec
from tsdash.model.transform import Transform
from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import Progress
from tsdash.numerics.resampling import path_count

ALPHA = 0.1
_CORRECTION = 1 - ALPHA / 2
_RECENT_DEMANDS = 40
_LATENT = 2.0  # normal values must be about this much more correlated than the demands they decide


@dataclass(frozen=True)
class CrostonSpec(UndifferencedSpec):
    takes_regressors: ClassVar[bool] = False

    def __str__(self) -> str:
        return "CROSTON"


def smoothed_demands(values: Floats) -> pd.DataFrame:
    """The smoothed size and wait after each demand, by its position. A gap is no wait.

    Each starts at its first value, and moves by alpha times its error.
    """
    at = np.flatnonzero(values > 0)
    waits = np.diff(np.cumsum(~np.isnan(values))[at], prepend=0)
    return (
        pd.DataFrame({"size": values[at], "wait": waits}, at).ewm(alpha=ALPHA, adjust=False).mean()
    )


def _errors(values: Floats) -> Floats:
    smoothed = smoothed_demands(values).reindex(range(len(values))).ffill().shift()
    return values - _CORRECTION * (smoothed["size"] / smoothed["wait"]).to_numpy()


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class CrostonFit(AdjustedFit):
    """Its mean is (1 - alpha / 2) size / wait at every step."""

    @cached_property
    def _latest(self) -> tuple[float, float]:
        size, wait = smoothed_demands(self.adjustment.values).iloc[-1]
        return float(size), float(wait)

    @property
    def _errors(self) -> Floats:
        return _errors(self.adjustment.values)

    def _ahead(self, steps: int, rng: np.random.Generator) -> Prediction:
        """A step has a demand with the chance that gives that mean, and a recent size.

        Recent sizes count as the smoothing weighs them.
        """
        (size, wait), values = self._latest, self.adjustment.values
        mean, sizes = _CORRECTION * size / wait, values[values > 0][::-1][:_RECENT_DEMANDS]
        weights = (1 - ALPHA) ** np.arange(len(sizes))
        weights *= min(mean / (weights @ sizes), 1 / weights.sum())
        order = np.argsort(sizes)
        outcomes = np.append(0.0, sizes[order])
        below = np.cumsum(np.append(1 - weights.sum(), weights[order]))[:-1]
        # The rate is known only from about 2 / alpha demands, so a path's steps err together.
        shared = min(_LATENT / min(self.nobs, 2 * wait / ALPHA), 1)
        normal = rng.standard_normal((path_count(steps), steps + 1))
        latent = normal[:, :1] * shared**0.5 + normal[:, 1:] * (1 - shared) ** 0.5
        shares = (latent.argsort(axis=0).argsort(axis=0) + 0.5) / len(latent)
        paths = outcomes[np.searchsorted(below, shares)]
        sd = np.full(steps, math.sqrt(max(float(weights @ sizes**2) - mean**2, 0.0)))
        psi = np.eye(1, steps)[0]
        return Prediction(np.full(steps, mean), sd, psi, sd, simulated=paths, is_skewed=True)

    def _recursion(self, name: str) -> tuple[list[str], str]:
        size, wait = self._latest
        return [f"{name}[t] = {_CORRECTION:g} size[t-1] / wait[t-1] + e[t]"], (
            f"Each demand moves the size and the wait by {ALPHA:g} of their errors. They now "
            f"stand at {size:.4g} and {wait:.4g}."
        )


class CrostonEstimator(AdjustedEstimator):
    def check(self, spec: CrostonSpec, method: Method) -> None:
        preparation = self._sample.preparation
        if preparation.transform != Transform() or preparation.window:
            raise InputError("CROSTON needs the demands themselves: use no transform.", "transform")
        if self._sample.series.min() < 0:
            raise InputError(
                "CROSTON is for demand, which is never negative: choose another model.", "model"
            )

    def fit(self, spec: CrostonSpec, method: Method, progress: Progress) -> CrostonFit:
        values = self._adjustment.values
        errors = _errors(values)
        variance = np.nanmean(errors**2) if np.isfinite(errors).any() else np.nanvar(values)
        return CrostonFit(
            **self._fields(spec, method, 0), own={"alpha": ALPHA}, variance=float(variance)
        )


class CrostonFamily(SeriesFamily[CrostonSpec]):
    spec_type = CrostonSpec
    methods = (UNFITTED,)

    def parse(self, text: str, period: int) -> Spec | None:
        name, differencing = without_period(text, period)
        return CrostonSpec(differencing=differencing) if name == "CROSTON" else None

    def estimator(self, sample: Sample, constant: Constant) -> Estimator:
        return CrostonEstimator(sample, constant)
