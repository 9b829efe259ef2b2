"""Parses cells as numbers, with any decimal mark, thousands separator, currency or unit.

A column has few shapes (its cells with every digit as 9), so each shape is examined only once.
"""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsdash.base.errors import InputError, quoted
from tsdash.data.dialect import CHOICES, Question
from tsdash.data.files.date_formats import month_of

_MISSING = frozenset(
    (
        *("", "na", "n/a", "n.a.", "n.a", "<na>", "nan", "null", "none", "nd"),
        *(".", "..", "...", "…", ":", "-", "--", "---", "—", "?", "*", "***", "$-", "$ -"),
        *("#n/a", "#na", "#nv", "#div/9!", "#value!", "#ref!", "#num!", "#null!", "#name?"),
    )
)
_SHAPES = str.maketrans(
    "012345678０１２３４５６７８９−–－．，\u00a0\u202f\u2009’％",  # noqa: RUF001
    "9999999999999999999---.,   '%",
)
_CURRENCY = (
    r"(?:US|[ACRS]|NZ|HK)?\$|[€£¥₹₩₽₺₪฿₫₴¢]|USD|EUR|GBP|JPY|CHF|CAD|AUD|CNY|INR|SEK|NOK|DKK|PLN|"
    r"CZK|BRL|MXN|ZAR|kr\.?|Fr\.|Rs\.?|zł|Kč"
)
_UNIT = r"[%‰]|°?[^\W\d_]{1,8}(?:(?<=m)9)?(?:/[^\W\d_]{1,3})?"
_WRITTEN = re.compile(
    rf"'?(?P<lead>[-+(]?) *(?P<before>{_CURRENCY})? *(?P<inner>[-+(]?) *"
    r"(?P<number>(?P<digits>[.,]?9(?:[9.,' ]*9)?[.,]?)(?P<exponent>[eE][-+]?9{1,3})?)"
    rf"(?P<close>[-)]?) *(?P<after>{_CURRENCY}|{_UNIT})?"
    r"(?P<end>[-)]?)(?: ?\*{1,3}| ?\([pPrReE]\))?"
)
_GRAMMARS = {
    name: re.compile(
        rf"9+(?:{mark}9*)?|{mark}9+|"
        rf"(?:9{{1,3}}(?P<group>[{group}' ])999(?:(?P=group)999)*|99?(?:{group}99)+{group}999)"
        rf"(?:{mark}9*)?"
    )
    for name, mark, group in (("point", r"\.", ","), ("comma", ",", r"\."))
}
_SPACES = dict.fromkeys("' \u00a0\u202f\u2009’")  # noqa: RUF001
_TO_PLAIN = {
    name: str.maketrans(_SPACES | dict.fromkeys(groups) | dict.fromkeys(marks, ".") | {"−": "-"})
    for name, marks, groups in (("point", ".．", ",，"), ("comma", ",，", ".．"))  # noqa: RUF001
}
_OTHER = {"point": "comma", "comma": "point"}


class Form(NamedTuple):
    """How the cells of one shape hold a number."""

    place: slice
    sign: float
    unit: str
    decimals: tuple[str, ...]  # the decimal marks under which it is a number
    mark: str  # for a cell such as 1,234, which reads both ways: the mark that it has

    @property
    def has_letters(self) -> bool:
        return any(map(str.isalpha, self.unit)) and not re.fullmatch(_CURRENCY, self.unit)


def shape_of(cell: str) -> str:
    """The cell with every digit as 9, and its signs and spaces in ASCII."""
    return cell.translate(_SHAPES)


def is_missing(cell: str) -> bool:
    return len(cell) < 9 and shape_of(cell).lower() in _MISSING


def has_letters(cell: str) -> bool:
    """Whether the cell is a number with a word after it, such as "10 kg"."""
    form = form_of(shape_of(cell))
    return bool(form and form.has_letters)


@lru_cache(4096)
def form_of(shape: str) -> Form | None:
    """How cells of this shape hold a number; None if they do not."""
    found = _WRITTEN.fullmatch(shape) if len(shape) < 400 else None
    if not found or (found["before"] and found["after"]):
        return None
    signs = "".join(found.group("lead", "inner", "close", "end"))
    digits = found["digits"]
    if digits[-1] != "9" and found["close"] == "-":  # 112,- is a whole amount
        signs = "".join(found.group("lead", "inner", "end"))
    decimals = tuple(name for name, grammar in _GRAMMARS.items() if grammar.fullmatch(digits))
    if signs not in ("", "+", "-", "()") or not decimals:
        return None
    if (after := found["after"]) and (
        month_of(after) or (digits[-1] == "," and not found["close"])
    ):
        return None  # 05-Jan; 12, kg
    mark = "" if len(decimals) == 1 else "point" if "." in digits else "comma" * ("," in digits)
    if mark and found["exponent"]:
        decimals, mark = (mark,), ""
    unit = found["before"] or found["after"] or ""
    return Form(
        slice(*found.span("number")), -1.0 if signs in ("-", "()") else 1.0, unit, decimals, mark
    )


@dataclass(frozen=True, eq=False)
class _Group:
    form: Form | None
    at: np.ndarray  # the positions of its cells


class NumberColumn:
    """A column of cells to be parsed as numbers, with one unit and one decimal mark."""

    def __init__(self, name: str, cells: np.ndarray, rows: np.ndarray) -> None:
        """`rows` holds each cell's row in the file."""
        self.name, self._cells, self._rows = name, cells, rows
        joined = shape_of("\0".join(cells))
        codes, shapes = pd.factorize(np.array(joined.split("\0")[: len(cells)], object))
        parts = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
        self._groups = [
            _Group(form_of(shape), at)
            for shape, at in zip(shapes, parts, strict=False)
            if not is_missing(shape)
        ]
        self._numeric = [(group.form, group.at) for group in self._groups if group.form]
        self.unit, self.has_letters = self._unit()
        self.decimal = self._evident_decimal()

    def _unit(self) -> tuple[str, bool]:
        """The column's unit, and whether it is a word, which must be in nearly every cell."""
        counts: dict[tuple[str, bool], int] = {}
        for form, at in self._numeric:
            key = form.unit, form.has_letters
            counts[key] = counts.get(key, 0) + len(at)
        least = 0.9 * sum(counts.values())
        allowed = [key for key in counts if key[0] and (not key[1] or counts[key] >= least)]
        unit = max(allowed, key=counts.__getitem__, default=("", False))
        if unit[0] == "%" and counts[unit] < counts.get(("", False), 0):
            return "", False  # a spreadsheet holds 5.2 % as 0.052, so the two may not be mixed
        return unit

    def _evident_decimal(self) -> str | None:
        votes = dict.fromkeys(_GRAMMARS, 0)
        for form, at in self._numeric:
            if len(form.decimals) == 1:
                votes[form.decimals[0]] += len(at)
        if any(votes.values()):
            return max(votes, key=votes.__getitem__)
        ambiguous = [(form, at) for form, at in self._numeric if form.mark]
        for form, at in ambiguous:
            if any(cell[form.place][0] == "0" for cell in self._cells[at]):
                return form.mark
        if len({form.mark for form, _ in ambiguous}) != 1:
            return None
        # Beside 987, 1,034 is a thousand and more.
        mark = ambiguous[0][0].mark
        bare = [self._floats(f, at, mark) for f, at in self._numeric if not f.mark]
        sizes = np.unique(np.abs(np.concatenate([[], *bare])))
        least = min(np.abs(self._floats(form, at, mark)).min() for form, at in ambiguous)
        is_next_to = len(sizes) > 0 and sizes[-1] < 1000 and np.median(sizes) > 32 * least
        # One such value could be a code like 999, unless it is a fair share of the column.
        is_next_to = is_next_to and (len(sizes) > 2 or 5 * len(sizes) >= len(self._cells))
        return _OTHER[mark] if is_next_to else None

    def decimal_among(self, others: set[str], separator: str) -> str:
        """The decimal mark: its own, or else the other columns', or else the separator's usual."""
        ambiguous = [(form, at) for form, at in self._numeric if form.mark]
        if self.decimal or not ambiguous:
            return self.decimal or "point"
        if len(others) == 1:
            return next(iter(others))
        usual = "comma" if separator == "semicolon" else "point"
        unusual = [at[0] for form, at in ambiguous if form.mark != usual]
        if separator == "comma" or not unusual:
            return usual
        if usual == "point" and self.unit.endswith(("$", "£")):
            return usual
        raise Question(
            f"{self._cell(min(unusual))}, which could be thousands or decimals",
            "decimal",
            CHOICES["decimal"],
        )

    @property
    def has_marks(self) -> bool:
        """Whether any number in the column is written with a point or a comma."""
        return any(form.mark or len(form.decimals) == 1 for form, _ in self._numeric)

    def values(self, decimal: str, blank_strays: bool) -> tuple[np.ndarray, int]:
        """The numbers, and how many stray cells were blanked."""
        values = np.full(len(self._cells), np.nan)
        strays: list[int] = []
        for group in self._groups:
            form = group.form
            if form and decimal in form.decimals and form.unit in ("", self.unit):
                values[group.at] = self._floats(form, group.at, decimal)
            else:
                strays += group.at.tolist()
        strays += np.flatnonzero(np.isinf(values)).tolist()
        if strays and not blank_strays:
            raise self._refusal(min(strays), len(strays), decimal)
        values[strays] = np.nan
        return values, len(strays)

    def _floats(self, form: Form, at: np.ndarray, decimal: str) -> np.ndarray:
        place = form.place
        plain = "\0".join([cell[place] for cell in self._cells[at]]).translate(_TO_PLAIN[decimal])
        numbers = plain.replace("–", "-").replace("\uff0d", "-").split("\0")
        return form.sign * np.fromiter(map(float, numbers), float, len(at))

    def _cell(self, at: int) -> str:
        return f"Row {self._rows[at]} of column {quoted(self.name)} holds {quoted(self._cells[at])}"

    def _refusal(self, at: int, count: int, decimal: str) -> InputError:
        form = form_of(shape_of(self._cells[at]))
        if form and decimal not in form.decimals:
            return InputError(
                f"{self._cell(at)}, but it is read with a {CHOICES['decimal'][decimal]}: "
                "keep to one decimal mark.",
                "column",
            )
        more = f", nor are {count - 1:,} more cells" if count > 2 else ""
        more = ", nor is one more cell" if count == 2 else more
        answers = {"missing": "count such cells as missing"}
        return Question(
            f"{self._cell(at)}, which is not a number{more}", "strays", answers, "correct it"
        )


def plain_numbers(cells: np.ndarray) -> np.ndarray:
    """Parse cells as numbers without a unit, with NaN for any that is not one."""
    column = NumberColumn("", cells, np.zeros(len(cells)))
    if column.unit:
        return np.full(len(cells), np.nan)
    return column.values(column.decimal or "point", blank_strays=True)[0]
