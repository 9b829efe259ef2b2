"""Countries and their regions: holidays, weekends and Easter, from the holidays package.

The package is imported on first use, since most analyses have no country.
"""

import re
from collections import defaultdict
from functools import cache, lru_cache
from typing import Any

import numpy as np
import pandas as pd

from tsdash.base.errors import InputError, quoted
from tsdash.base.words import listed

_IN_LIEU = re.compile(r"\s*\((observed|estimated|in lieu|substituted from)[^)]*\)", re.IGNORECASE)
_ORTHODOX = 2  # dateutil's number for that way to date Easter


@cache
def countries() -> dict[str, str]:
    """Each country's name, by its two-letter code."""
    from holidays.registry import COUNTRIES

    return {
        code: re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name) for name, code, *_ in COUNTRIES.values()
    }


def parse_place(given: object) -> str:
    """The code of a country or of a region in it, such as "US" or "DE-BY"; empty for none."""
    if given is None or not str(given).strip():
        return ""
    from holidays.registry import COUNTRIES

    country, _, region = (part.strip() for part in str(given).partition("-"))
    wanted = country.replace(" ", "").upper()
    code = next((c[1] for c in COUNTRIES.values() if wanted in map(str.upper, c)), None)
    if not code:
        raise InputError(
            f"{quoted(given)} is not a country with known holidays: give a code like US, GB or "
            "DE-BY.",
            "country",
        )
    known = {name.upper(): name for name in regions(code)}
    if region and region.upper() not in known:
        some = listed(f"{code}-{name}" for name in regions(code)[:3]) if known else ""
        raise InputError(
            f"{code} has no region {quoted(region)}: use {code} alone{some and ', or one like '}"
            f"{some}.",
            "country",
        )
    return f"{code}-{known[region.upper()]}" if region else code


def regions(country: str) -> tuple[str, ...]:
    """The codes of a country's regions that have holidays of their own."""
    return tuple(_holidays(country).subdivisions)


def _holidays(place: str, years: range | None = None) -> Any:
    import holidays

    country, _, region = place.partition("-")
    # The language is fixed, so that the terms' names do not depend on the machine.
    return holidays.country_holidays(country, region or None, years, language="en_US")


@lru_cache(64)
def _holidays_in(place: str, first_year: int, last_year: int) -> Any:
    return _holidays(place, range(max(first_year, 1), min(last_year, 9998) + 1))


def days_in_lieu(place: str, first_year: int, last_year: int) -> np.ndarray:
    """The days off that stand in for a holiday on a weekend."""
    found = _holidays_in(place, first_year, last_year)
    days = [day for day in sorted(found) if all("(observed" in x for x in found.get_list(day))]
    return np.array(days, "datetime64[D]")


@lru_cache(64)
def holiday_dates(place: str, first_year: int, last_year: int) -> dict[str, np.ndarray]:
    """The dates of each holiday by its name. A day off in lieu counts as the holiday."""
    found = _holidays_in(place, first_year, last_year)
    dates = defaultdict(list)
    for day in sorted(found):
        for name in found.get_list(day):
            dates[_IN_LIEU.sub("", name)].append(day)
    dates.pop("Sunday", None)  # a holiday by law in some places, and part of the weekly season
    return {name: np.unique(np.array(days, "datetime64[D]")) for name, days in dates.items()}


@cache
def weekmask(place: str) -> tuple[int, ...]:
    """1 for each working day and 0 for the weekend, from Monday."""
    weekend = _holidays(place).weekend
    return tuple(int(day not in weekend) for day in range(7))


@lru_cache(64)
def easter_sundays(place: str, first_year: int, last_year: int) -> np.ndarray:
    """Easter Sunday in each year: the Orthodox one, if the place has more holidays around it."""
    starts = [pd.Timestamp(year, 1, 1) for year in range(first_year, last_year + 1)]
    western, orthodox = (
        np.array([start + easter for start in starts], "datetime64[D]")
        for easter in (pd.offsets.Easter(), pd.offsets.Easter(method=_ORTHODOX))
    )
    days = np.concatenate([western[:0], *holiday_dates(place, first_year, last_year).values()])
    return max(western, orthodox, key=lambda x: np.isin(x[:, None] + [-2, 0, 1], days).sum())
