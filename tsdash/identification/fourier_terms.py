"""Which seasons a series has, and how many Fourier pairs each needs."""

import math
from collections import Counter

from tsdash.base.errors import InputError
from tsdash.base.words import listed
from tsdash.data.calendar import days_per_week, frequency, steps_per_day
from tsdash.identification.selection import Selection
from tsdash.model.regressors import season_titles
from tsdash.model.sample import Sample
from tsdash.model.seasons import YEAR, Harmonic, calendar_steps, exact_cycle, length_text
from tsdash.numerics.compiler import Floats

_MOST_PAIRS, _MOST_YEARLY_PAIRS = 42, 20  # the first reaches waves of four hours in a week
_UNASKED = 6.0
_MOST_CELLS = 6_000_000
# For a series without dates, by its period.
_USUAL_SEASONS = {7: (7, YEAR), 24: (24, 168), 48: (48, 336), 52: (YEAR / 7,), 96: (96, 672)}
_USUAL_SEASONS |= {168: (24, 168), 365: (7, YEAR)}


class FourierChoice:
    """The candidate harmonics of the seasons asked for, and the choice among them."""

    def __init__(self, plain: Sample, seasons: tuple[float, ...] | str) -> None:
        index, self._is_auto = plain.series.index, isinstance(seasons, str)
        self._asked = _usual_seasons(plain) if isinstance(seasons, str) else seasons
        self.cycles = [cycle for cycle in self._asked if math.floor(cycle) <= len(index) / 2]
        if self.cycles != list(self._asked) and not (self._is_auto or plain.preparation.is_refit):
            raise InputError(
                f"A season of {length_text(max(self._asked))} is longer than half of the "
                f"{len(index):,} values: leave it out, or bring two whole seasons.",
                "seasons",
            )
        if frequency(index)[0] == "business-daily" and {7, 365, YEAR} & set(self._asked):
            week = days_per_week(index)
            raise InputError(
                f"Without its closed days, a week is {week} steps and a year "
                f"{length_text(YEAR * week / 7)}: use those, or auto.",
                "seasons",
            )
        t = calendar_steps(index)
        self.candidates: dict[Harmonic, list[Floats]] = {}
        for cycle in self.cycles:
            most = _MOST_PAIRS if cycle == int(cycle) and cycle < 5000 else _MOST_YEARLY_PAIRS
            most = min(most, int(cycle // 2), _MOST_CELLS // (2 * len(self.cycles) * len(t)))
            taken = {round(each.k / each.cycle, 12) for each in self.candidates}
            for k in range(1, most + 1):
                if round(k / cycle, 12) not in taken:
                    self.candidates[Harmonic(cycle, k)] = list(Harmonic(cycle, k).waves(t).values())

    @property
    def first_guess(self) -> tuple[Harmonic, ...]:
        return tuple(harmonic for harmonic in self.candidates if harmonic.k <= 3)

    def chosen(self, others: Selection, so_far: tuple[Harmonic, ...]) -> tuple[Harmonic, ...]:
        """The first harmonics of each season in turn, as many as give the lowest AICC.

        A season that nobody asked for must lower it by 6.
        """
        for cycle in self.cycles:
            path = [others.adding(harmonic for harmonic in so_far if harmonic.cycle != cycle)]
            for harmonic in (each for each in self.candidates if each.cycle == cycle):
                path.append(path[-1].adding([harmonic]))
            best = min(path, key=lambda selection: selection.aicc)
            if self._is_auto and best.aicc > path[0].aicc - _UNASKED:
                best = path[0]
            so_far = tuple(sorted(best.chosen[len(others.chosen) :]))
        return so_far

    def sentence(self, chosen: tuple[Harmonic, ...]) -> str:
        pairs = Counter(harmonic.cycle for harmonic in chosen)
        sentences = []
        if chosen:
            seasons, plural = season_titles(pairs)[0], "s" * (len(chosen) > 1)
            sentences.append(
                f"For the {seasons}, AICC takes {listed(pairs.values())} Fourier pair{plural}."
            )
        for cycle in self._asked:
            if cycle not in pairs:
                why = (
                    "the data do not support its terms"
                    if cycle in self.cycles
                    else "it takes two whole ones"
                )
                sentences.append(f"A season of {length_text(cycle)} is left out: {why}.")
        return " ".join(sentences)


def _usual_seasons(plain: Sample) -> tuple[float, ...]:
    """The day, the week and the year, in steps. Months and quarters are left to seasonal ARIMA."""
    index, period = plain.series.index, plain.differencing.period
    name = frequency(index)[0]
    if name == "undated":
        return _USUAL_SEASONS.get(period, ())
    if name in ("weekly", "fortnightly"):
        return (exact_cycle(index, frequency(index)[1]),)
    day, days = steps_per_day(index), days_per_week(index)
    year = YEAR * day if days == 7 else YEAR * day * days / 7
    return tuple(cycle for cycle in (day, days * day, year) if cycle >= 2 and day >= 1)
