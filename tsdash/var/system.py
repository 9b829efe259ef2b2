"""Several series made ready to model together: each transformed its own way, and all aligned."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from tsdash.base import limits
from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError, quoted
from tsdash.base.words import counted, listed
from tsdash.data.calendar import time_phrase
from tsdash.model.preparation import Preparation
from tsdash.model.regressors import Regressors, Terms
from tsdash.model.sample import Sample, prepare
from tsdash.model.transform import Transform
from tsdash.numerics.compiler import Floats
from tsdash.stats.differencing import Differencing


@dataclass(frozen=True)
class ColumnTransform:
    """The transform and the differences applied to one series of a VAR."""

    transform: Transform = field(default_factory=Transform)
    d: int = 0
    D: int = 0

    @property
    def title(self) -> str:
        parts = [self.transform.title] * (self.transform != Transform())
        parts += [counted(self.d, "difference")] * bool(self.d)
        parts += [counted(self.D, "seasonal difference")] * bool(self.D)
        return ", ".join(parts) or "as it is"


@dataclass(frozen=True)
class SystemOptions:
    """The options of a VAR other than its order: transforms, period and deterministic terms."""

    column_transforms: tuple[ColumnTransform, ...]
    period: int = 1
    terms: Terms = field(default_factory=Terms)
    has_constant: bool = True


@contextmanager
def naming(column: str) -> Iterator[None]:
    """Prefix any `InputError` raised inside with the name of the series that it is about."""
    try:
        yield
    except InputError as error:
        cause = str(error)
        raise InputError(f"For {quoted(column)}, {cause[0].lower()}{cause[1:]}") from None


class System:
    """The transformed, differenced and aligned series of a VAR.

    `values` has a column for each series, and NaN at gaps, which keep their place.
    """

    def __init__(self, frame: pd.DataFrame, options: SystemOptions) -> None:
        """`frame` is on a calendar, and `options` has a transform for each of its columns."""
        if not 2 <= frame.shape[1] <= limits.MAX_VAR_SERIES:
            raise InputError(
                f"This model takes 2 to {limits.MAX_VAR_SERIES} series, not {frame.shape[1]}: "
                "choose that many columns.",
                "several",
            )
        complete = np.flatnonzero(frame.notna().all(axis="columns"))
        if not len(complete):
            raise InputError("The series never all have a value at once: choose other columns.")
        self.options, self.names = options, list(frame.columns)
        self._given = frame
        self.history = frame.iloc[complete[0] : complete[-1] + 1]
        self.samples = [
            self._sample(*each) for each in zip(self.names, options.column_transforms, strict=True)
        ]
        self.index = min((sample.index for sample in self.samples), key=len)
        self.values: Floats = np.column_stack(
            [sample.differences[-len(self.index) :] + sample.origin for sample in self.samples]
        )
        self._regressors = Regressors(options.terms, self.frame.iloc[:, 0], options.period, None)

    def _sample(self, name: str, column_transform: ColumnTransform) -> Sample:
        with naming(name):
            differencing = Differencing(column_transform.d, column_transform.D, self.options.period)
            return prepare(
                self.history[name], Preparation(column_transform.transform), differencing
            )

    @cached_property
    def frame(self) -> pd.DataFrame:
        return pd.DataFrame(self.values, self.index, self.names)

    @property
    def fixed_names(self) -> list[str]:
        return ["const"] * self.options.has_constant + self._regressors.names

    def fixed_terms(self, horizon: int = 0) -> Floats:
        """The deterministic regressors (constant, trend, season), extended by `horizon` rows."""
        terms = self._regressors.matrix(horizon)
        return np.column_stack([np.ones((len(terms), int(self.options.has_constant))), terms])

    @cached_property
    def _runs(self) -> np.ndarray:
        """The length of the run of complete rows that ends at each row."""
        steps = np.arange(len(self.values))
        return steps - np.maximum.accumulate(np.where(np.isnan(self.values).any(axis=1), steps, -1))

    def rows_for(self, order: int) -> np.ndarray:
        """The indices of the rows that are complete and whose `order` lags are too."""
        return np.flatnonzero(self._runs > order)

    @cached_property
    def highest_order(self) -> int:
        """The highest order that leaves AICC a positive denominator and a design that fits."""
        count, fixed = len(self.names), len(self.fixed_names)
        for order in range(limits.MAX_ORDER + 1):
            rows, terms = len(self.rows_for(order)), count * order + fixed
            if rows < terms + count + 2 or (order and rows * terms > limits.MAX_VAR_CELLS):
                if not order:
                    raise InputError(
                        f"{count} series need {terms + count + 2} complete rows and have {rows}: "
                        "choose fewer columns, or bring more data."
                    )
                return order - 1
        return limits.MAX_ORDER

    @property
    def notes(self) -> list[str]:
        """Sentences on the rows that were left out to align the series."""
        notes, known = [], self._given.notna()
        first, last = self.history.index[[0, -1]]
        for side, end, outside in (
            ("before", first, known[known.index < first]),
            ("after", last, known[known.index > last]),
        ):
            if rows := int(outside.any(axis="columns").sum()):
                short = listed(map(quoted, outside.all().loc[lambda full: ~full].index))
                notes.append(
                    f"{counted(rows, 'row')} {side} {time_phrase(end)} left out, "
                    f"for lack of {short}."
                )
        if gaps := int(self.history.isna().any(axis="columns").sum()):
            notes.append(
                f"{counted(gaps, 'row')} with a gap left out, with the rows that depend on them."
            )
        return notes
