"""An axis's range, and the mapping from its values to pixels."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

_FAR = 1e4  # pixels; browsers misdraw a path that runs much further out


@dataclass(frozen=True)
class Scale:
    """Maps `low` to the pixel `start` and `high` to `end`. On a log axis they are logarithms."""

    axis: dict[str, Any]
    low: float
    high: float
    start: float = 0
    end: float = 1

    @classmethod
    def of(cls, axis: dict[str, Any], values: Sequence[Any], padding: float) -> "Scale":
        """The axis's own range, or else one that holds `values` with a share of `padding`."""
        if "range" in axis and np.isfinite(axis["range"]).all() and np.ptp(axis["range"]):
            return cls(axis, *map(float, axis["range"]))
        found = _linear(axis, np.concatenate([[], *values]))
        found = found[np.isfinite(found)]
        if axis.get("rangemode") == "tozero" or not len(found):
            found = np.append(found, 0)
        low, high = float(found.min()), float(found.max())
        if math.isclose(low, high, rel_tol=1e-13):
            half = max(1, abs(high) / 1e6)
            return cls(axis, low - half, high + half)
        room = padding * (high - low)
        from_zero = low == 0 and axis.get("rangemode") == "tozero"
        return cls(axis, low - room * (not from_zero), high + room)

    @property
    def length(self) -> float:
        return abs(self.end - self.start)

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    def pixels(self, values: Any) -> np.ndarray:
        shares = (_linear(self.axis, values) - self.low) / (self.high - self.low)
        found = np.where(np.isfinite(shares), shares, np.nan) * (self.end - self.start)
        return np.clip(self.start + found, -_FAR, _FAR)


def _linear(axis: dict[str, Any], values: Any) -> np.ndarray:
    numbers = np.asarray(values, float)
    if axis.get("type") != "log":
        return numbers
    return np.log10(np.where(numbers > 0, numbers, np.nan))
