"""Which holidays, days beside them, trading days and Easter effects a series supports."""

import numpy as np

from tsdash.base.errors import InputError
from tsdash.base.words import counted, listed
from tsdash.identification.selection import Selection
from tsdash.model.calendar_effects import (
    EASTERS,
    IN_LIEU,
    LEAP_YEAR,
    ON_WEEKEND,
    TRADING_DAYS,
    WEEKDAYS,
    WORKING_DAYS,
    Calendar,
    Effect,
)
from tsdash.model.sample import Sample
from tsdash.numerics.compiler import Floats

_REACH = 3  # days on either side of a holiday
_UNSEEN = "Dropped as no value falls on them, and so forecast like any other time"
_MOST_NAMES = 60
# For months and quarters: each is a choice of one row or none.
_ALTERNATIVES = {
    TRADING_DAYS: [[TRADING_DAYS], [WORKING_DAYS], list(WEEKDAYS)],
    LEAP_YEAR: [[LEAP_YEAR]],
    "Easter": [[name] for name in EASTERS],
}


class CalendarChoice:
    """The candidate effects of a calendar on one series, and the choice among them."""

    def __init__(self, plain: Sample, calendar: Calendar) -> None:
        index, self._calendar = plain.series.index, calendar
        dated = calendar.on(index)
        self._is_coarse = dated.step_days > 27
        if dated.step_days > 300 and not plain.preparation.is_refit:
            raise InputError(
                "Every year has the same holidays, so they explain nothing in yearly data: leave "
                "out the country and the special days.",
                "country",
            )
        own, self._observed = calendar.own_names, plain.series.notna().to_numpy()
        self._names = [
            name
            for name, dates in dated.dates.items()
            if name in own or not self._is_coarse or _moves(dates)
        ][:_MOST_NAMES]
        reach = 0 if self._is_coarse else _REACH if dated.step_days == 1 else 1
        effects = [Effect(n, offset) for n in self._names for offset in range(-reach, reach + 1)]
        self._groups = _ALTERNATIVES if self._is_coarse and calendar.country else {}
        effects += [Effect(name) for rows in self._groups.values() for row in rows for name in row]
        self._shared = [Effect(ON_WEEKEND), Effect(IN_LIEU)] * bool(
            calendar.country and dated.step_days == 1
        )
        effects += self._shared
        self.candidates: dict[Effect, list[Floats]] = {e: [dated.values(e)] for e in effects}
        self._is_daily = dated.step_days == 1

    def chosen(self, others: Selection) -> tuple[Effect, ...]:
        """A person's own days, and then whatever lowers AICC, or BIC if it is one of many."""
        own = self._calendar.own_names
        found = others
        for name in (name for name in self._names if name in own):
            found = larger if (larger := found.adding([Effect(name)])).aicc < np.inf else found
        for rows in self._groups.values():
            found = min([found, *(found.adding(map(Effect, row)) for row in rows)], key=_aicc)
        public = [Effect(name) for name in self._names if name not in own]
        if self._is_daily and (together := found.adding(public)).aicc < found.aicc:
            found = together
        for effect in (*public, *self._shared):
            found = min(found, found.adding([effect]), key=_bic)
        for name in self._names:
            for side in (-1, 1):
                for effect in (Effect(name, side * step) for step in range(1, _REACH + 1)):
                    if effect not in self.candidates or not found.adding([effect]).bic < found.bic:
                        break
                    found = found.adding([effect])
        return tuple(sorted(found.chosen[len(others.chosen) :], key=list(self.candidates).index))

    def sentence(self, chosen: tuple[Effect, ...]) -> str:
        days = [str(e) for e in chosen if not e.offset and e not in self._shared]
        beside = sum(bool(effect.offset) for effect in chosen)
        kept = (
            days
            if len(days) < 4 or self._is_coarse
            else [counted(len(days), "named day" if self._calendar.special_days else "holiday")]
        )
        step = "day" if self._is_daily else "week"
        kept += [f"{counted(beside, step)} beside them"] * bool(beside)
        dropped = [
            group
            for group, rows in self._groups.items()
            if not any(Effect(row[0]) in chosen for row in rows)
        ]
        shown = self._calendar.own_names if self._is_coarse else self._names
        left = [name for name in self._names if name in shown and Effect(name) not in chosen]
        unseen = [
            name for name in left if not self.candidates[Effect(name)][0][self._observed].any()
        ]
        dropped += [name for name in left if name not in unseen]
        taken = f"the model takes {listed(kept)}" if kept else "the data support no term"
        parts = [f"From the {listed(self._calendar.titles)}, {taken}."]
        if dropped:
            parts.append(f"Dropped for want of support: {listed(dropped)}.")
        if unseen:
            parts.append(f"{_UNSEEN}: {listed(unseen)}.")
        return " ".join(parts)


def _moves(dates: np.ndarray) -> bool:
    """Whether a holiday falls in different months in different years, and not just in lieu."""
    months = dates.astype("datetime64[M]").astype(int) % 12
    day_of_year = (dates - dates.astype("datetime64[Y]")).astype(int)
    return len(set(months)) > 1 and bool(np.ptp((day_of_year + 10) % 365) > 14)


def _aicc(selection: Selection) -> float:
    return selection.aicc


def _bic(selection: Selection) -> float:
    return selection.bic
