"""Turns predictions of the transformed series into a table in the original units."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import linalg, special

from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError, quoted
from tsdash.data.calendar import future_index
from tsdash.data.series import place
from tsdash.model.sample import Sample
from tsdash.model.transform import LOG_RETURN, PERCENT_CHANGE, Transform
from tsdash.numerics.compiler import Floats
from tsdash.numerics.resampling import latin_hypercube

CALIBRATED = "calibrated"
INTERVALS = ("gaussian", "bootstrap", CALIBRATED)
IF_SHIFT, IF_OUTLIER = "median_if_shift", "median_if_outlier"
_SIMULATED_PATHS = 5000
_MOST_LEAN = 3  # a wide fan in logs has an upper half that would swamp any measure of its width
_SAFE_POWER = 0.45


@dataclass(frozen=True, eq=False)
class Prediction:
    """Forecasts of `Sample.levels`: the mean (`centre`) and sd (`spread`) at each step."""

    centre: Floats
    spread: Floats
    psi: Floats  # the response to one shock
    shock_sd: Floats  # of each future shock
    columns: dict[str, Floats] = field(default_factory=dict)
    simulated: Floats | None = None  # paths in rows, where the distribution is not normal
    is_skewed: bool = False  # whether their median differs from `centre`

    @cached_property
    def loadings(self) -> Floats:
        """The matrix L with forecast errors = L z, for independent shocks z of unit variance.

        Each row is scaled to the exact `spread`, which in a short series also includes uncertainty
        about the final state.
        """
        rows = np.tril(linalg.toeplitz(self.psi)) * self.shock_sd
        return rows * (self.spread / np.linalg.norm(rows, axis=1))[:, None]

    def paths(self, shocks: Floats) -> Floats:
        """A future path for each row of unit-variance shocks."""
        return self.centre + shocks @ self.loadings.T


class Moments(NamedTuple):
    """A model's forecast in the original units, as a combination takes it."""

    median: Floats
    sd: Floats  # half the distance between the quantiles that are one sd from a normal's centre
    prediction: Prediction
    paths: Floats | None  # in rows, if the model simulates its fan

    @classmethod
    def of(cls, sample: Sample, prediction: Prediction, rng: np.random.Generator) -> "Moments":
        with np.errstate(over="ignore", invalid="ignore"):
            low, median, high = _normal(sample, prediction, special.ndtr([-1, 0, 1]), rng)[1]
            sd = np.fmin((high - low) / 2, _MOST_LEAN * (median - low))
            drawn = prediction.simulated
            paths = None if drawn is None else _back_transformed(sample, drawn)
        return cls(median, sd, prediction, paths)

    def correlations(self) -> Floats:
        """The correlations between the errors at different steps."""
        prediction = self.prediction
        rows = np.tril(linalg.toeplitz(prediction.psi)) * (prediction.shock_sd + 1e-150)
        rows /= np.linalg.norm(rows, axis=1)[:, None]
        return rows @ rows.T


def limit_shares(levels: list[float]) -> dict[str, float]:
    """The share of the distribution below each limit, by the name of its column."""
    sides = {"lower": -1, "upper": 1}
    return {f"{x}_{level:g}": 0.5 + sides[x] * level / 200 for level in levels for x in sides}


def check_undoable(sample: Sample) -> None:
    """Raise `InputError` if the sample's preparation cannot be undone in a forecast."""
    if sample.preparation.window:
        raise InputError(
            "A centred moving average needs values from the future, so its removal cannot be "
            "undone in a forecast: use a trend or differences in its place.",
            "window",
        )


def as_returns(sample: Sample) -> Sample:
    """The sample without its returns transform, so that forecasts are left as returns."""
    if not sample.transform.takes_changes:
        raise InputError(
            "The model is not of returns: use the transform log-return or percent-change.",
            "returns",
        )
    return replace(sample, history=sample.series, transform=Transform())


def percentages(levels: Iterable[float] | float) -> list[float]:
    """Confidence levels as a list of floats, checked to be in percent."""
    given = list(levels) if isinstance(levels, Iterable) else [levels]
    for level in given:
        if not isinstance(level, Real) or not 1 <= float(level) < 100:
            raise InputError(
                f"A level cannot be {quoted(level)}: give it in percent, like 80 or 95.", "levels"
            )
    return [float(level) for level in given]


def forecast_table(
    sample: Sample,
    prediction: Prediction,
    levels: list[float],
    drawn: Floats | None,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """The forecast table in the original units: mean, median, and the limits of each level.

    The limits are quantiles of the bootstrap paths `drawn`, or else of the prediction's simulated
    paths, or else of the normal distribution.
    """
    names = limit_shares(levels)
    shares = np.array(list(names.values()))
    with np.errstate(over="ignore", invalid="ignore"):
        mean, (median, *limits) = _normal(sample, prediction, np.append(0.5, shares), rng)
        if prediction.is_skewed and prediction.simulated is not None:
            median = _quantiles(_back_transformed(sample, prediction.simulated), np.array([0.5]))[0]
        drawn = prediction.simulated if drawn is None else drawn
        if drawn is not None:
            limits = [
                (np.minimum if share < 0.5 else np.maximum)(limit, median)
                for share, limit in zip(
                    shares, _quantiles(_back_transformed(sample, drawn), shares), strict=True
                )
            ]
    _check_zeros(sample, mean, median)
    columns = {"mean": mean, "median": median, **dict(zip(names, limits, strict=True))}
    return pd.DataFrame(columns | prediction.columns, future_index(sample.series.index, len(mean)))


def _check_zeros(sample: Sample, mean: Floats, median: Floats) -> None:
    """Raise `InputError` if zeros, which a small lambda puts far out, have blown up the mean."""
    series, power = sample.series, sample.transform.power
    is_at_risk = power is not None and power < _SAFE_POWER and series.min() == 0
    if is_at_risk and (mean > 2 * np.maximum(series.max(), median)).any():
        raise InputError(
            f"Under {sample.transform.title} the zero at {place(series.index, series.argmin())} "
            "lies so far out that the forecast explodes: use a lambda of 0.5, or no transform.",
            "transform",
        )


def _normal(
    sample: Sample, prediction: Prediction, shares: Floats, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """The back-transformed mean of a normal forecast, and a row of quantiles for each share."""
    transform, reference = sample.transform, sample.reference
    centre, spread = prediction.centre, prediction.spread
    if transform.name == PERCENT_CHANGE:  # a product of normal values has no closed form
        shocks = latin_hypercube(_SIMULATED_PATHS, len(centre), rng)
        paths = _back_transformed(sample, prediction.paths(shocks))
        return paths.mean(axis=0), _quantiles(paths, shares)
    if transform.name == LOG_RETURN:  # their sum is the change in the log
        centre = np.cumsum(centre + reference)
        spread = np.linalg.norm(prediction.loadings.cumsum(axis=0), axis=1)
        transform, reference = Transform(0.0), sample.history.iloc[-1]
    quantiles = centre + np.outer(special.ndtri(shares), spread)
    return transform.mean(centre, spread, reference), transform.invert(quantiles, reference)


def _back_transformed(sample: Sample, paths: Floats) -> Floats:
    values = sample.transform.invert(paths, sample.reference)
    if sample.transform.takes_changes:
        return sample.transform.accumulate(values, sample.history.iloc[-1])
    return values


def _quantiles(paths: Floats, shares: Floats) -> Floats:
    """Quantiles over the paths. Infinity is replaced meanwhile: it would interpolate to NaN."""
    found = np.quantile(
        np.nan_to_num(paths, nan=1e300, posinf=1e300), shares, axis=0, method="hazen"
    )
    return np.where(found > 1e280, np.inf, found)
