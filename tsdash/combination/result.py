"""`Forecast`, the result of `tsdash.forecast`."""

import math
from contextlib import suppress
from dataclasses import dataclass
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsdash.base import limits
from tsdash.base.caching import cached_property
from tsdash.base.display import Displayed
from tsdash.base.errors import InputError, real_number, whole_number
from tsdash.base.words import counted
from tsdash.combination.choice import Choice
from tsdash.data.calendar import future_index, label
from tsdash.data.date_range import within
from tsdash.model.events import events_table
from tsdash.model.fans import GRID
from tsdash.model.prediction import limit_shares
from tsdash.numerics.compiler import Floats
from tsdash.numerics.resampling import path_count


class Bounds(NamedTuple):
    """What every quantile and path must respect."""

    floor: float = -math.inf
    cap: float = math.inf
    are_whole: bool = False

    def applied(self, values: Floats) -> Floats:
        return (values.round() if self.are_whole else values).clip(self.floor, self.cap) + 0.0


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Forecast(Choice, Displayed):
    """A combined forecast, from `tsdash.forecast`."""

    history: pd.Series  # the values that it rests on
    horizon: int
    levels: tuple[float, ...]
    seed: int
    bounds: Bounds

    @cached_property
    def table(self) -> pd.DataFrame:
        """The mean, the median, and lower_L and upper_L for each level L, at each step."""
        shares = {"median": 0.5, **limit_shares(list(self.levels))}
        found = self.bounds.applied(self.fan.quantiles(np.array(list(shares.values()))))
        median, grid = found[0], self._grid
        lean = 0 * median if self.is_naive else (grid - median).mean(axis=0)
        lean[np.abs(lean) < 1e-9 * np.ptp(grid, axis=0)] = 0  # a symmetric fan, but for rounding
        mean = (median + lean).clip(self.bounds.floor, self.bounds.cap)
        return pd.DataFrame({"mean": mean, **dict(zip(shares, found, strict=True))}, self._index)

    @property
    def members(self) -> pd.DataFrame:
        """Each model with its weight, and a description that names its transform and terms."""
        rows = [(str(x.recipe.spec), x.weight, x.recipe.title) for x in self.models]
        return pd.DataFrame(rows, columns=["model", "weight", "description"])

    @property
    def events(self) -> pd.DataFrame:
        """The outliers and shifts that were found, as `Fit.events` gives them."""
        return self.leader.events if self.leader else events_table(self.history.index, {}, None)

    @property
    def reason(self) -> str:
        """What was found and done, in a few sentences."""
        warnings = (f"Warning: {text}" for text in self.warnings)
        return " ".join([*warnings, *self.findings, *self.method, *self.failures])

    def paths(self, n: int = 1000) -> pd.DataFrame:
        """Simulated futures, with a row for each step and a column for each of the n paths."""
        n = whole_number("n", n, 1, limits.MAX_PATH_VALUES // self.horizon)
        drawn = self.fan.draw(n, np.random.default_rng(self.seed))
        return pd.DataFrame(self.bounds.applied(drawn).T, self._index)

    def total(self, start: Any = None, end: Any = None) -> pd.Series:
        """The table's columns for the sum of the steps from `start` to `end`, both included.

        Each is a time of the table, such as "2025" or "2025-06", or a count of steps ahead from 1.
        """
        steps = self.steps(start, end)
        if len(steps) == 1:
            return self.table.iloc[steps[0]].rename("total")
        shares = {"median": 0.5, **limit_shares(list(self.levels))}
        found = np.quantile(
            self.many_paths[steps].sum(axis=0), list(shares.values()), method="inverted_cdf"
        )
        mean = self.table["mean"].iloc[steps].sum()
        return pd.Series([mean, *found], ["mean", *shares], float, "total")

    def chance(self, above: float | None = None, below: float | None = None) -> pd.Series:
        """The probability at each step of a value above `above`, below `below`, or between them."""
        if above is None and below is None:
            raise InputError("A chance needs a threshold: give above, below or both.", "above")
        low = -math.inf if above is None else real_number("above", above)
        high = math.inf if below is None else real_number("below", below)
        if not low < high:
            raise InputError("No value is both above and below those: swap them.", "above")
        inside = (self._grid > low) & (self._grid < high)
        return pd.Series(inside.mean(axis=0), self._index, name="chance")

    def steps(self, start: Any = None, end: Any = None) -> range:
        """The positions in the table from `start` to `end`, which are as for `total`."""
        given = {x for x in (start, end) if isinstance(x, Integral)}
        are_counts = all(x is None or isinstance(x, Integral) for x in (start, end))
        are_labels = self._index.dtype.kind == "i" and given <= set(self._index)
        if are_counts and given <= set(range(1, self.horizon + 1)) and not are_labels:
            found = range(int(start or 1) - 1, int(end or self.horizon))
        else:
            found = self._between(start, end)
        if not found or found.start < 0 or found.stop > self.horizon:
            raise InputError(
                f"The total must lie within the forecast, from {label(self._index[0])} to "
                f"{label(self._index[-1])}: change its start or its end, or the horizon.",
                "total",
            )
        return found

    def _between(self, start: Any, end: Any) -> range:
        """The positions of a span of times. It has -1 or the horizon if it reaches beyond them."""
        past = self.history.index
        times = past[-1:].append(future_index(past, self.horizon + 1))
        times = times.tz_localize(None) if isinstance(times, pd.DatetimeIndex) else times
        ends = (times[1] if start is None else start, times[-2] if end is None else end)
        with suppress(InputError):
            at = within(pd.Series(np.arange(-1, self.horizon + 1), times), *map(label, ends))
            return range(at.iloc[0], at.iloc[-1] + 1)
        return range(0)

    @cached_property
    def _index(self) -> pd.Index:
        return future_index(self.history.index, self.horizon)

    @cached_property
    def _grid(self) -> Floats:
        return self.bounds.applied(self.fan.quantiles(GRID))

    @cached_property
    def many_paths(self) -> Floats:
        """The paths that totals are taken over, as an array."""
        return self.paths(path_count(self.horizon)).to_numpy()

    def __repr__(self) -> str:
        steps, models = counted(self.horizon, "step"), counted(len(self.models), "model")
        return f"<forecast of {steps} from {label(self._index[0])}, by {models}>"
