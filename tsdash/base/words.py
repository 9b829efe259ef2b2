"""Numbers and lists as they appear in sentences and tables."""

import math
import re
from collections.abc import Iterable


def number(value: float, digits: int = 4) -> str:
    """Format a number to `digits` significant digits, or more if its whole part has them."""
    if math.isnan(value):
        return "–"
    if value == 0 or not 1e-5 <= abs(value) < 1e15:
        return f"{value:.{digits}g}"
    return f"{value:.{max(0, digits - 1 - math.floor(math.log10(abs(value))))}f}"


def precise(value: float, uncertainty: float, digits: int = 3) -> str:
    """Format `value` to the place of the `digits`-th significant digit of its uncertainty."""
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
    """Put commas between the thousands of a formatted number with five whole digits or more."""
    return re.sub(r"(?<![\d.])\d{5,}", lambda digits: f"{int(digits[0]):,}", text)


def without_end_zeros(text: str) -> str:
    """Drop trailing decimal zeros from the numbers in a text: "0.7000 y" becomes "0.7 y"."""
    return re.sub(r"(\.\d*[1-9])0+\b|\.0+\b", r"\1", text)


def p_value(value: float) -> str:
    if math.isnan(value):
        return "–"
    return "< 0.001" if value < 0.001 else f"{value:.3f}"


def p_is(value: float) -> str:
    """A p-value as a phrase: "p = 0.032" or "p < 0.001"."""
    text = p_value(value)
    return f"p {text}" if text.startswith("<") else f"p = {text}"


def listed(items: Iterable[object], joiner: str = "and") -> str:
    """Join the items as in a sentence: "a, b and c"."""
    *most, last = (str(item) for item in items)
    return f"{', '.join(most)} {joiner} {last}" if most else last


def counted(count: int, noun: str) -> str:
    """A count with its noun, plural if need be: "1 value", "3 values"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def distinct(names: Iterable[str]) -> list[str]:
    """Make the names unique by adding a star to each repeat."""
    found: list[str] = []
    for name in names:
        while name in found:
            name += "*"
        found.append(name)
    return found


def capitalised(text: str) -> str:
    """The text with a capital first letter, and the rest as it was."""
    return text[:1].upper() + text[1:]
