"""Numbers and lists as they appear in sentences and tables."""

import math
import re
from collections.abc import Iterable


def number(value: float, digits: int = 4) -> str:
    """`digits` significant digits, more if the whole part has them; exponents only at extremes."""
    if math.isnan(value):
        return "–"
    if value == 0 or not 1e-5 <= abs(value) < 1e15:
        return f"{value:.{digits}g}"
    return f"{value:.{max(0, digits - 1 - math.floor(math.log10(abs(value))))}f}"


def precise(value: float, uncertainty: float, digits: int = 3) -> str:
    """`value` down to the place of the `digits`-th significant digit of its uncertainty."""
    if not (math.isfinite(value) and 0 < uncertainty < math.inf):
        return number(value)
    places = digits - 1 - math.floor(math.log10(uncertainty))
    if places <= 9 and abs(value) < 1e15:
        return f"{value:z.{max(places, 0)}f}"
    significant = places + 1 + math.floor(math.log10(abs(value) or uncertainty))
    return f"{value:.{min(max(significant, 1), 17)}g}"


def decimals(value: float, places: int = 3) -> str:
    return "–" if math.isnan(value) else f"{value:z.{places}f}"


def grouped(text: str) -> str:
    """A written number, with commas between the thousands if it has five whole digits or more."""
    return re.sub(r"(?<![\d.])\d{5,}", lambda digits: f"{int(digits[0]):,}", text)


def without_end_zeros(text: str) -> str:
    """For round numbers: 0.7000 y becomes 0.7 y."""
    return re.sub(r"(\.\d*[1-9])0+\b|\.0+\b", r"\1", text)


def p_value(value: float) -> str:
    if math.isnan(value):
        return "–"
    return "< 0.001" if value < 0.001 else f"{value:.3f}"


def p_is(value: float) -> str:
    text = p_value(value)
    return f"p {text}" if text.startswith("<") else f"p = {text}"


def listed(items: Iterable[object], joiner: str = "and") -> str:
    """a, b and c."""
    *most, last = (str(item) for item in items)
    return f"{', '.join(most)} {joiner} {last}" if most else last


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def distinct(names: Iterable[str]) -> list[str]:
    """A name that comes again gets a star."""
    found: list[str] = []
    for name in names:
        while name in found:
            name += "*"
        found.append(name)
    return found
