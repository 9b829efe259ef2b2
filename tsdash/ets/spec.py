"""The error, trend and season of an ETS model, and their text."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from tsdash.arima.adjusted_fit import UndifferencedSpec, without_period
from tsdash.base import limits
from tsdash.base.errors import InputError, quoted

OPEN = "Z"  # a part that AICC chooses
_TEXT = re.compile(r"ETS(?:\(([AMZ]),?(N|Z|[AM]D?),?([NAMZ])\))?")
_LONGEST_CHOSEN_SEASON = 24  # beyond it the starting values are too many to be worth a try


@dataclass(frozen=True)
class EtsSpec(UndifferencedSpec):
    """ETS(error, trend, season): each is none (N), additive (A) or multiplicative (M)."""

    error: str = OPEN
    trend: str = OPEN  # with a d if it is damped
    season: str = OPEN

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.season in "AM" and not 2 <= self.differencing.period <= limits.LONG_PERIOD:
            raise InputError(
                f"The season of {self} needs a period from 2 to {limits.LONG_PERIOD}: set one, or "
                "write N for the season.",
                "period",
            )

    def __str__(self) -> str:
        parts = (self.error, self.trend, self.season)
        return "ETS" if set(parts) == {OPEN} else f"ETS({','.join(parts)})"

    @property
    def is_multiplicative(self) -> bool:
        """Whether any part is, so that the values must be above zero."""
        return "M" in self.error + self.trend + self.season

    @property
    def seasons(self) -> int:
        return self.differencing.period if self.season in "AM" else 0

    @property
    def smoothing_names(self) -> list[str]:
        has = {"alpha": True, "beta": self.trend not in "NZ", "gamma": self.seasons}
        return [name for name in has if has[name]] + ["phi"] * self.trend.endswith("d")

    @property
    def state_names(self) -> list[str]:
        """The names of the starting values. The first season is that of the first value."""
        seasons = [f"initial_season{j + 1}" for j in range(self.seasons)]
        return ["initial_level", *["initial_trend"] * (self.trend not in "NZ"), *seasons]

    @property
    def estimated(self) -> int:
        """The number of free parameters, less the variance. The seasons have a fixed sum."""
        return len(self.smoothing_names) + len(self.state_names) - bool(self.seasons)

    @property
    def mean_terms(self) -> int:
        return len(self.smoothing_names)

    def forms(self, may_multiply: bool) -> Iterator["EtsSpec"]:
        """The models that it leaves to choose from, the simplest first.

        No choice leads to a multiplicative trend, or to additive errors with a multiplicative
        season: those can explode.
        """
        kinds = "AM"[: 1 + may_multiply]
        has_season = 2 <= self.differencing.period <= _LONGEST_CHOSEN_SEASON
        for season, trend, error in itertools.product(
            "N" + kinds * has_season if self.season == OPEN else self.season,
            ("N", "A", "Ad") if self.trend == OPEN else (self.trend,),
            kinds if self.error == OPEN else self.error,
        ):
            if (error, season) != ("A", "M") or (self.error, self.season) == ("A", "M"):
                yield replace(self, error=error, trend=trend, season=season)


def parse_ets(text: str, period: int) -> EtsSpec | None:
    if not text.strip().upper().startswith("ETS"):
        return None
    name, differencing = without_period(text, period)
    if not (found := _TEXT.fullmatch(name)):
        raise InputError(
            f"{quoted(text)} cannot be read: write ETS alone, or like ETS(A,Ad,M), with A or M for "
            "the error, N, A, Ad, M or Md for the trend, and N, A or M for the season."
        )
    error, trend, season = found.groups(OPEN)
    return EtsSpec(error, trend.capitalize(), season, differencing=differencing)
