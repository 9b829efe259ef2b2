"""A sample as volatility models take it: standardised returns, and the way back to its levels."""

import math
from dataclasses import dataclass

import numpy as np

from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError
from tsdash.model.flags import REPEATED_VALUES, Flag, TooLittleDataError
from tsdash.model.sample import Constant, Sample
from tsdash.model.spec import Spec
from tsdash.numerics.compiler import Floats

_FEWEST_VALUES = 20
_LONG_RUN, _LARGE_SHARE = 10, 0.15


@dataclass(frozen=True, eq=False)
class Returns:
    """A sample's differences, centred and scaled to a mean square of 1."""

    sample: Sample
    constant: Constant
    values: Floats  # the differences up to the last known level, less the fixed constant
    scale: float  # by which they were divided
    nobs: int

    @classmethod
    def of(cls, sample: Sample, constant: Constant, scale: float | None = None) -> "Returns":
        """The returns of a sample; a `scale` that is given is kept."""
        known = int(np.flatnonzero(~np.isnan(sample.levels))[-1]) + 1
        values = sample.differences[: known - sample.differencing.lost] - constant.fixed
        seen = values[~np.isnan(values)]
        scale = scale or math.sqrt(seen @ seen / len(seen))
        return cls(sample, constant, values / scale, scale, len(seen))

    def check(self, spec: Spec, terms: int) -> None:
        """Raise `TooLittleDataError` if there are too few returns for this many terms."""
        if self.nobs < _FEWEST_VALUES + terms:
            raise TooLittleDataError(spec, _FEWEST_VALUES + terms, self.nobs)

    @property
    def centre(self) -> float:
        """The return, in the user's units, that a standardised 0 stands for."""
        return self.constant.fixed + self.sample.origin

    @property
    def trailing(self) -> int:
        """How many values are missing at the end of the sample."""
        return len(self.sample.differences) - len(self.values)

    @cached_property
    def are_zero(self) -> np.ndarray:
        return np.abs(self.values + self.centre / self.scale) < 1e-9

    @property
    def flags(self) -> list[Flag]:
        """A flag if many returns are exactly zero, or a long run of them is."""
        edges = np.flatnonzero(np.diff(self.are_zero, prepend=False, append=False))
        run, share = np.diff(edges)[::2].max(initial=0), self.are_zero.sum() / self.nobs
        if run < _LONG_RUN and share < _LARGE_SHARE:
            return []
        reason = (
            f"{100 * share:.0f} % of the values are exactly zero, up to {run} in a row, which a "
            "continuous law cannot describe, so blank any that are not real"
        )
        return [Flag(REPEATED_VALUES, reason, harmless=True)]

    def levels(self, values: Floats) -> Floats:
        """Turn each row of future standardised returns into future `Sample.levels`."""
        weights = self.sample.differencing.polynomial()[::-1]
        order, end = len(weights), len(self.sample.levels) - self.trailing
        last = self.sample.levels[end - order : end]
        if np.isnan(last).any():
            raise InputError(
                f"A gap among the last {order} values leaves no level to forecast from: "
                "fill it, or use an ARIMA model.",
                "model",
            )
        rows = np.atleast_2d(self.constant.fixed + self.scale * values)
        levels = np.vstack([np.tile(last[:, None], len(rows)), rows.T])
        for step in range(rows.shape[1] if order else 0):
            levels[order + step] += weights @ levels[step : order + step]
        return levels[order:].T.reshape(values.shape)
