"""Prediction intervals that allow for the estimates, the choice of model and the chance of a break.

A model's own variance takes its form and its coefficients as true for ever. Here it is one source
of error among several, whose weights were fitted to real outcomes by `make calibrate`.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsdash.data.schedule import schedule_of
from tsdash.model.events import AO, DECAY, LS
from tsdash.model.fans import StudentFan
from tsdash.model.prediction import Moments, limit_shares
from tsdash.model.sample import Sample
from tsdash.model.transform import PERCENT_CHANGE
from tsdash.numerics.compiler import Floats
from tsdash.stats import naive
from tsdash.stats.smoothing import has_clear_season, interpolate_gaps

_LARGEST_SKEW = 0.6
_LARGEST_EVENT = 8.0  # in one-step sd: a mistyped value says nothing of the next surprise
_SHORTEST_HALF_LIFE, _LATEST_CHANGES = 4, 5


class Sources(NamedTuple):
    """What a forecast's error comes from, at each step. Most are variances in original units."""

    centre: Floats
    model: Floats  # the model's own
    recent: Floats  # the recent squared residuals over all of them
    length: Floats  # of the series
    disagreement: Floats  # between models, and between the readings of an odd last value
    move: Floats  # the squared distance from the present level, in the same season
    slope: Floats  # the square of what the average slope adds up to
    outliers: Floats  # of passing events, at their past rate and size
    shifts: Floats  # of level shifts, likewise
    is_positive: Floats  # whether the series was never negative


class Calibration(NamedTuple):
    """The weights of the `Sources`, and the shape of the errors."""

    model: float
    few_values: float
    recent: float
    disagreement: float
    move: float
    slope: float
    outliers: float
    shifts: float
    skew: float
    df: float

    def parts(self, sources: Sources) -> tuple[Floats, Floats, Floats, Floats]:
        """The variance in four parts: the model's, a common error, outliers and shifts.

        The model's own is multiplied by (model + few_values / T) (1 - w + w recent).
        """
        own = sources.model * (1 - self.recent + self.recent * sources.recent)
        own = own * (self.model + self.few_values / sources.length)
        common = self.disagreement * sources.disagreement
        common = common + self.move * sources.move + self.slope * sources.slope
        return own, common, self.outliers * sources.outliers, self.shifts * sources.shifts

    def fan(
        self,
        sources: Sources,
        correlations: Callable[[], Floats],
        largest_sd: Floats | float = np.inf,
    ) -> StudentFan:
        """The fan. `correlations` gives those of the model's own errors from step to step."""
        parts = self.parts(sources)
        sd = np.minimum(np.sqrt(sum(parts)), largest_sd)
        relative = self.skew * sd / np.maximum(sources.centre, 1e-9 * sd + 1e-300)
        covariance = partial(_covariance, parts, correlations)
        skew = sources.is_positive * np.minimum(relative, _LARGEST_SKEW)
        return StudentFan(sources.centre, sd, skew, self.df, covariance)


def _covariance(parts: tuple[Floats, ...], correlations: Callable[[], Floats]) -> Floats:
    """The errors' covariance: outliers are independent, and shifts add up as in a random walk."""
    own, common, outliers, shifts = (np.outer(part**0.5, part**0.5) for part in parts)
    steps = np.arange(1, len(own) + 1)
    walk = np.sqrt(np.minimum.outer(steps, steps) / np.maximum.outer(steps, steps))
    model = correlations()[: len(steps), : len(steps)]
    return own * model + common + outliers * np.eye(len(steps)) + shifts * walk


ONE_MODEL = Calibration(
    model=1.0,
    few_values=21.0,
    recent=0.75,
    disagreement=0.5,
    move=0.32,
    slope=0.69,
    outliers=0.5,
    shifts=0.5,
    skew=1.1,
    df=4.8,
)
COMBINED = Calibration(
    model=0.77,
    few_values=40.0,
    recent=0.8,
    disagreement=2.0,
    move=0.037,
    slope=0.81,
    outliers=1.0,
    shifts=1.0,
    skew=1.5,
    df=4.1,
)


def calibrated_limits(
    table: pd.DataFrame, sources: Sources, moments: Moments, levels: list[float]
) -> dict[str, Floats]:
    """One model's calibrated limits by column. None lies inside its own, which `table` has."""
    shares = limit_shares(levels)
    with np.errstate(over="ignore", invalid="ignore"):
        found = ONE_MODEL.fan(sources, moments.correlations).quantiles(np.array([*shares.values()]))
    found = np.where(sources.is_positive, np.maximum(found, 0), found)
    return {
        name: (np.fmin if shares[name] < 0.5 else np.fmax)(table[name].to_numpy(), limit)
        for name, limit in zip(shares, found, strict=True)
    }


def recent_share(standardised: Floats, period: int) -> float:
    """The recent mean square of the residuals over that of all; weights halve each season."""
    squares = standardised[np.isfinite(standardised)] ** 2
    if not squares.sum() > 0:
        return 1.0
    weights = 0.5 ** np.minimum(np.arange(len(squares)) / max(period, _SHORTEST_HALF_LIFE), 60)
    return float(weights @ squares[::-1] / weights.sum() / squares.mean())


def sources_of(
    sample: Sample,
    sizes: pd.Series,
    centre: Floats,
    variance: Floats,
    recent: float,
    disagreement: Floats | float = 0.0,
) -> Sources:
    """The sources of error of a forecast of `sample`. `sizes` has its events' estimates by name."""
    values, period = without_outliers(sample), sample.differencing.period
    length, steps = len(values), np.arange(1.0, len(centre) + 1)
    period = period if length >= 2 * period else 1
    first, latest = values[:period].mean(), values[-period:].mean()
    slope = (latest - first) / (length - period)
    if 0 < latest < first:  # a fall slows as it nears zero
        slope = latest * np.log(latest / first) / (length - period)
    period = period if has_clear_season(values, period) else 1
    # Part of the way from the same season's last value has been gone already.
    before, seasons = naive.latest_values(values, period, len(steps))
    growth = np.median((values[period:] - values[:-period])[-_LATEST_CHANGES:])
    before = before + growth * (seasons - steps / period)
    # An event's size is in transformed units, which count for more at a higher level.
    power = sample.transform.power
    units = np.ones(len(steps)) if power is None else np.maximum(centre, 1e-300) ** (1 - power)
    if sample.transform.takes_changes:
        units = np.abs(centre) * (0.01 if sample.transform.name == PERCENT_CHANGE else 1)
    largest = _LARGEST_EVENT * np.sqrt(variance[0]) / max(units[0], 1e-300)
    outliers, shifts, last = 0.0, 0.0, 0.0
    for event in sample.regressors.events:
        square = min(abs(sizes[str(event)]), largest) ** 2
        shifts += square * (event.kind == LS)
        outliers += square * {AO: 1, LS: 0}.get(event.kind, 1 / (1 - DECAY**2))
        last += square * (event == sample.last_event)
    return Sources(
        *np.broadcast_arrays(
            centre,
            variance,
            recent,
            float(sample.history.count()),
            disagreement + last * units**2 / 4,
            (centre - before) ** 2,
            (slope * steps) ** 2,
            outliers / length * units**2,
            shifts / length * steps * units**2,
            float(sample.history.min() >= 0),
        )
    )


def without_outliers(sample: Sample) -> Floats:
    """The series from its first value on, with its gaps and its outliers filled in."""
    values = sample.history.loc[sample.history.first_valid_index() :].copy()
    index = sample.series.index
    odd = [index[at] for event, at in sample.regressors.events.items() if event.kind == AO]
    if odd:
        values[odd] = np.nan
    period = sample.differencing.period
    if period > 1 and sample.history.hasnans and schedule_of(values.index):
        # A line would give a holiday the level of the weekdays beside it.
        values = values.groupby(np.arange(len(values)) % period).ffill()
    return pd.Series(interpolate_gaps(values.to_numpy())).ffill().bfill().to_numpy()
