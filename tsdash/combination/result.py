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
from tsdash.base.errors import InputError, real_number, whole_number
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
class Forecast(Choice):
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
        mean = found[0] + (self._grid - found[0]).mean(axis=0)
        mean = np.where(np.abs(mean - found[0]) < 1e-9 * np.ptp(self._grid, axis=0), found[0], mean)
        mean = found[0] if self.is_naive else mean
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
        return " ".join(
            [
                *(f"Warning: {text}" for text in self.warnings),
                *self.findings,
                *self.method,
                *self.failures,
            ]
        )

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
        given = [x for x in (start, end) if x is not None]
        are_counts = all(isinstance(x, Integral) and 1 <= int(x) <= self.horizon for x in given)
        if are_counts and not (
            self._index.dtype.kind == "i" and self._index.isin(given).sum() == len(set(given))
        ):
            found = range(int(start or 1) - 1, int(end or self.horizon))
        else:
            # With a time on either side, to tell whether the span reaches beyond the forecast.
            ahead = future_index(self.history.index, self.horizon + 1)
            times = self.history.index[-1:].append(ahead)
            ends = (self._index[at] if x is None else x for x, at in ((start, 0), (end, -1)))
            found = range(0)
            with suppress(InputError):
                at = within(pd.Series(np.arange(-1, self.horizon + 1), times), *map(label, ends))
                found = range(at.iloc[0], at.iloc[-1] + 1)
        if not found or found.start < 0 or found.stop > self.horizon:
            raise InputError(
                f"The total must lie within the forecast, from {label(self._index[0])} to "
                f"{label(self._index[-1])}: change its start or its end, or the horizon.",
                "total",
            )
        return found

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
        return f"<forecast: {self.reason}>"
