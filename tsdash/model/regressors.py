"""What a series is regressed on: a trend, seasonal terms and regressor columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from tsdash.base import limits
from tsdash.base.errors import InputError, quoted, whole_number
from tsdash.base.words import counted, listed
from tsdash.data.calendar import frequency
from tsdash.data.series import as_columns, place
from tsdash.numerics.compiler import Floats

_TAKEN_NAMES = re.compile(r"mean|drift|omega|(s?ar|s?ma|trend|season|sin|cos|alpha|beta)[0-9]*")


@dataclass(frozen=True)
class Terms:
    """Which regression terms a model has: a trend, seasonal terms and named columns."""

    trend: int = 0  # the degree of a polynomial in t = 1, 2, ...
    dummies: bool = False  # one for each season but the first
    fourier: int = 0  # pairs sin(2 pi k t / cycle), cos(2 pi k t / cycle)
    cycle: float | None = None  # by default the seasonal period
    columns: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "dummies", bool(self.dummies))
        whole_number("trend", self.trend, 0, limits.MAX_TREND)
        whole_number("fourier", self.fourier, 0, limits.MAX_REGRESSORS // 2)
        cycle = 2 if self.cycle is None else self.cycle
        if not isinstance(cycle, Real) or not 2 <= float(cycle) <= limits.MAX_OBSERVATIONS:
            raise InputError(
                f"The cycle cannot be {quoted(cycle)}: give its length in steps, like 365.25.",
                "cycle",
            )

    def __bool__(self) -> bool:
        return bool(self.trend or self.dummies or self.fourier or self.columns)

    @property
    def has_season(self) -> bool:
        return bool(self.dummies or self.fourier)

    @property
    def titles(self) -> list[str]:
        parts = [("linear", "quadratic", "cubic")[self.trend - 1] + " trend"] if self.trend else []
        parts += ["seasonal dummies"] if self.dummies else []
        parts += [counted(self.fourier, "Fourier pair")] if self.fourier else []
        return [*parts, *self.columns]


class Regressors:
    """The values of `terms` over a series, and beyond its end."""

    def __init__(
        self, terms: Terms, series: pd.Series, period: int, table: pd.DataFrame | None
    ) -> None:
        """`table` is on the series' calendar; its rows after the series are future values."""
        self._terms, self._period, self._length = terms, period, len(series)
        self._cycle = terms.cycle or period
        self._check_seasonal_terms()
        self._first_season = _season_of_first_date(series.index, period)
        self.table = table
        self._past = self.future = np.empty((0, 0))
        if terms.columns:
            assert table is not None
            table = table[list(terms.columns)]
            self._past = _values_over(series, table)
            self.future = table[table.index > series.index[-1]].to_numpy()
        self.names = list(self._columns(self._past, 0))
        if len(self.names) > limits.MAX_REGRESSORS:
            raise InputError(
                f"That makes {len(self.names)} regressors, over the limit of "
                f"{limits.MAX_REGRESSORS}: "
                "use a few Fourier terms in place of dummies, or fewer columns.",
                "fourier",
            )

    @property
    def latest(self) -> Floats:
        """The regressor columns' last values."""
        return self._past[-1] if self._terms.columns else np.zeros(0)

    def matrix(self, horizon: int = 0, future: Any = None) -> Floats:
        """The design matrix over the series and `horizon` more steps, a column for each name.

        `future` replaces the regressor columns' own future values.
        """
        table = self._past
        if horizon and self._terms.columns:
            table = np.vstack([table, self._ahead(horizon, future)])
        elif future is not None and horizon:
            raise InputError("The model has no regressors: leave the future values out.", "future")
        columns = list(self._columns(table, self._length + horizon).values())
        return np.array(columns, float).reshape(len(columns), self._length + horizon).T

    def _columns(self, table: Floats, length: int) -> dict[str, Floats]:
        terms, t = self._terms, np.arange(1.0, length + 1)
        columns = {f"trend{k if k > 1 else ''}": t**k for k in range(1, terms.trend + 1)}
        for season in range(1, self._period) if terms.dummies else ():
            columns[f"season{season + 1}"] = (t - 1 + self._first_season) % self._period == season
        for k in range(1, terms.fourier + 1):
            if 2 * k != self._cycle:  # that sine would be zero throughout
                columns[f"sin{k}"] = np.sin(2 * np.pi * (k * t % self._cycle) / self._cycle)
            columns[f"cos{k}"] = np.cos(2 * np.pi * (k * t % self._cycle) / self._cycle)
        for name, values in zip(terms.columns, table.T, strict=True):
            columns[f"{name} (column)" if _TAKEN_NAMES.fullmatch(name) else name] = values
        return columns

    def _ahead(self, horizon: int, future: Any) -> Floats:
        names, values = self._terms.columns, self.future
        if future is not None:
            values = _named(as_columns(future), names)
        known = np.isfinite(values[:horizon]).cumprod(axis=0).sum(axis=0)
        if known.min() < horizon:
            raise InputError(
                f"{quoted(names[int(known.argmin())])} has "
                f"{counted(int(known.min()), 'future value')} and the forecast needs {horizon}: "
                "supply more, or shorten the horizon.",
                "future",
            )
        return values[:horizon]

    def _check_seasonal_terms(self) -> None:
        terms = self._terms
        if (terms.dummies and self._period < 2) or (terms.fourier and self._cycle < 2):
            raise InputError("Seasonal dummies and Fourier terms need a period: set it.", "period")
        if 2 * terms.fourier > self._cycle:
            raise InputError(
                f"A cycle of {self._cycle:g} has room for "
                f"{counted(int(self._cycle // 2), 'Fourier pair')}: use fewer.",
                "fourier",
            )


def _season_of_first_date(index: pd.Index, period: int) -> int:
    """The first date's season, from 0 for January, Q1, Monday or midnight; otherwise 0."""
    calendar, own_period = frequency(index)
    if period != own_period:
        return 0
    date = getattr(index[0], "start_time", index[0])
    if calendar in ("monthly", "quarterly", "half-yearly"):
        return int((date.month - 1) * period // 12)
    return {"daily": date.weekday(), "hourly": date.hour}.get(calendar, 0) if period > 1 else 0


def _values_over(series: pd.Series, table: pd.DataFrame) -> Floats:
    past = table.reindex(series.index)
    lacking = np.argwhere(past.isna().to_numpy() & series.notna().to_numpy()[:, None])
    if lacking.size:
        row, column = lacking[0]
        raise InputError(
            f"{quoted(table.columns[column])} has no value at {place(series.index, row)}: "
            "fill it in, or narrow the range.",
            "regressors",
        )
    return past.ffill().bfill().to_numpy()  # where the series is missing too, any value will do


def _named(frame: pd.DataFrame, names: Sequence[str]) -> Floats:
    if set(names) <= set(frame.columns):
        return frame[list(names)].to_numpy()
    if list(frame.columns) != [f"x{j + 1}" for j in range(len(names))]:
        raise InputError(
            f"The future values do not match: name them {listed(map(quoted, names))}.",
            "future",
        )
    return frame.to_numpy()
