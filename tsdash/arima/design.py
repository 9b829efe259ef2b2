"""A sample as the filters need it: standardised, with the constant as a column beside it."""

from dataclasses import dataclass

import numpy as np

from tsdash.arima.kalman import DiffuseStart, diffuse_start
from tsdash.arima.likelihood import Orders, Problem
from tsdash.errors import InputError
from tsdash.numerics.compiler import Floats
from tsdash.sample import Constant, Sample


@dataclass(frozen=True, eq=False)
class Design:
    levels: Floats  # standardised, less the fixed constant
    start: DiffuseStart  # for `levels`
    white_noise: Problem

    def problem(self, orders: Orders) -> Problem:
        return self.white_noise._replace(orders=orders)


def constant_column(length: int, sample: Sample, constant: Constant) -> Floats:
    """The path whose differences are all 1: flat for a mean, a ramp for a drift."""
    if sample.differencing.count:
        return (np.arange(length) - len(sample.levels) / 2) / constant.steps
    return np.ones(length)


def design(sample: Sample, constant: Constant) -> Design:
    differencing = sample.differencing
    path = constant_column(len(sample.levels), sample, constant)
    levels = (sample.levels - constant.fixed * path) / sample.scale
    observed = ~np.isnan(levels)
    start = diffuse_start(differencing.polynomial(), observed)
    if len(start.times) < differencing.lost:
        raise InputError(
            "One season is missing in nearly every cycle, so it cannot be differenced: set D to 0.",
            "D",
        )

    first, last = np.flatnonzero(observed)[[0, -1]]
    has_gaps = not observed[first:last].all()
    columns = np.column_stack([levels, path] if constant.is_estimated else [levels])
    if not has_gaps:
        columns = differencing.apply(columns[first : last + 1])
    nobs = int(observed.sum()) - differencing.lost
    period = int(differencing.period)
    return Design(levels, start, Problem(columns, has_gaps, start, nobs, period, (0, 0, 0, 0)))
