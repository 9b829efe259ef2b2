"""A series made ready to model: checked, transformed, differenced and measured for scale."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from tsdash import limits
from tsdash.errors import InputError, one_of
from tsdash.identify.transform import Transform
from tsdash.numerics.compiler import Floats
from tsdash.spec import Differencing
from tsdash.words import counted

CONSTANTS = ("estimate", "none", "sample")
_SMALLEST_SCALE = 1e-100


@dataclass(frozen=True, eq=False)
class Sample:
    series: pd.Series  # in the user's units, on its calendar
    transform: Transform
    differencing: Differencing
    reference: float  # a central value of the series
    levels: Floats  # the transformed series, less the transformed reference
    differences: Floats  # the levels, differenced
    scale: float  # the standard deviation of the differences

    @property
    def origin(self) -> float:
        """What `differences` lacks of the true values; differencing removes it."""
        return 0.0 if self.differencing.count else self.transform.of(self.reference)

    @cached_property
    def prepared(self) -> pd.Series:
        """The transformed and differenced series, on its calendar."""
        index = self.series.index[self.differencing.lost :]
        return pd.Series(self.differences + self.origin, index, name=self.series.name)


@dataclass(frozen=True)
class Constant:
    """How the mean of the differenced series is treated."""

    kind: str  # one of CONSTANTS
    name: str  # "mean", or "drift" after a difference
    fixed: float  # the mean of `Sample.differences`, unless it is estimated
    steps: int  # time steps in one difference: a drift is reported for each step

    @classmethod
    def of(cls, sample: Sample, kind: str | None) -> "Constant":
        differencing = sample.differencing
        if kind is None:
            kind = "none" if differencing.count else "estimate"
        kind = one_of("constant", kind, CONSTANTS)
        if kind != "none" and differencing.count > 1:
            raise InputError(
                "After two differences a constant would be a curving trend: set it to none.",
                "constant",
            )
        fixed = -sample.origin if kind == "none" else float(np.nanmean(sample.differences))
        name = "drift" if differencing.count else "mean"
        return cls(kind, name, fixed, max(differencing.lost, 1))

    @property
    def is_estimated(self) -> bool:
        return self.kind == "estimate"


def prepare(series: pd.Series, transform: Transform, differencing: Differencing) -> Sample:
    """`series` comes from `as_series` or the reader."""
    values = series.to_numpy()
    observed = values[~np.isnan(values)]
    _check_length(len(values), len(observed), differencing)
    transform.check(series)
    if np.ptp(observed) == 0:
        raise InputError(
            f"Nothing varies: every value is {observed[0]:g}, so choose a series that changes.",
            "data",
        )
    reference = float(observed.mean())
    levels = transform.deviations(values, reference)
    differences = differencing.apply(levels)
    present = differences[~np.isnan(differences)]
    if len(present) < limits.MIN_OBSERVATIONS:
        raise InputError(
            f"The gaps leave only {counted(len(present), 'difference')}: lower d or D.", "d"
        )
    # What rounding alone can leave of an exact line, or of exact growth under the log.
    slope = 1.0 if transform.power is None else reference ** (transform.power - 1)
    size = np.nanmax(np.abs(levels)) + abs(reference) * slope
    if np.ptp(present) <= 4 * 2**differencing.count * np.finfo(float).eps * size:
        after = " after differencing" if differencing.count else ""
        raise InputError(
            f"Nothing varies{after}: the series follows an exact pattern, "
            "so choose one with some noise to model.",
            "d" if differencing.count else "data",
        )
    scale = float(present.std())
    if not _SMALLEST_SCALE < scale < 1 / _SMALLEST_SCALE:
        raise InputError("The values are too extreme to model: change their units.", "data")
    return Sample(series, transform, differencing, reference, levels, differences, scale)


def _check_length(length: int, observed: int, differencing: Differencing) -> None:
    if not observed:
        raise InputError("The series is empty: choose a column that holds numbers.", "data")
    if observed < limits.MIN_OBSERVATIONS:
        raise InputError(
            f"The series is too short, with {counted(observed, 'value')}: "
            f"bring at least {limits.MIN_OBSERVATIONS}.",
            "data",
        )
    if length > limits.MAX_OBSERVATIONS:
        raise InputError(
            f"The series has {length:,} observations and the limit is "
            f"{limits.MAX_OBSERVATIONS:,}: keep its latest part, or aggregate it.",
            "data",
        )
    needed = differencing.lost + limits.MIN_OBSERVATIONS
    if observed < needed:
        what, letter = ("Differencing", "d")
        if differencing.D:
            what, letter = (f"Seasonal differencing at period {differencing.period}", "D")
        raise InputError(
            f"{what} needs at least {needed} values and the series has {observed}: "
            f"lower {letter} or bring more data.",
            letter,
        )
