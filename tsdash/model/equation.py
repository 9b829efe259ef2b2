"""Fitted equations as plain text: y[t-1] is a lag, B the backshift and e the shock."""

from collections.abc import Iterable
from dataclasses import dataclass

from tsdash.base.words import number
from tsdash.model.sample import Sample
from tsdash.model.transform import LOG_RETURN, PERCENT_CHANGE
from tsdash.stats.differencing import Differencing

Term = tuple[float, str]  # a coefficient and what it multiplies


@dataclass(frozen=True)
class Equation:
    """A fitted model written out as text."""

    lines: tuple[str, ...]
    written_out: str  # the mean as a recursion; empty if the lines already are one
    note: str  # conventions and derived quantities, in words


def symbol(sample: Sample) -> tuple[str, tuple[str, ...]]:
    """The name of the transformed series, and the lines that define it."""
    transform, lines = sample.transform, []
    name = "y" if transform.power is None else "ln y"
    if transform.power:
        name, lines = "z", [f"z[t] = (y[t]^{transform} - 1) / {transform}"]
    elif transform.name == LOG_RETURN:
        name, lines = "r", ["r[t] = ln y[t] - ln y[t-1]"]
    elif transform.name == PERCENT_CHANGE:
        name, lines = "r", ["r[t] = 100 (y[t] / y[t-1] - 1)"]
    if sample.preparation.window:
        name, lines = "c", [f"c[t] = {name}[t] - average[t]", *lines]
    return name, tuple(lines)


def lag_terms(coefficients: Iterable[float], name: str) -> list[Term]:
    """The terms c_1 name[t-1], c_2 name[t-2], ... for `sum_of`."""
    return [(value, f"{name}[t-{lag}]") for lag, value in enumerate(coefficients, start=1)]


def sum_of(terms: Iterable[Term], digits: int = 4) -> str:
    """The text of a sum of terms. Zero terms are left out, and a factor of 1 is not written."""
    text = ""
    for value, name in terms:
        if value:
            size = "" if abs(value) == 1 and name else number(abs(value), digits)
            size = "1" if abs(value) == 1 and not name else size
            text += f" {'-' if value < 0 else '+'} {size} {name}".replace("  ", " ").rstrip()
    return text.removeprefix(" + ") if text.startswith(" + ") else f"-{text[3:]}"


def factor(coefficients: Iterable[float], period: int = 1) -> str:
    """The text (1 - c_1 B^period - c_2 B^(2 period) - ...); empty without coefficients."""
    terms = [
        (-value, "B" if j * period == 1 else f"B^{j * period}")
        for j, value in enumerate(coefficients, start=1)
    ]
    return f"({sum_of([(1.0, ''), *terms])})" if terms else ""


def differences(differencing: Differencing) -> str:
    """The text of the differencing operator, such as (1 - B)(1 - B^12)."""
    return "".join(
        factor([1.0], lag) + (f"^{count}" if count > 1 else "")
        for lag, count in ((1, differencing.d), (differencing.period, differencing.D))
        if count
    )
