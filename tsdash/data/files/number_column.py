"""Parses a column of cells as numbers, settling its decimal mark, unit, multipliers and flags.

A column has few shapes (its cells with every digit as 9), so each shape is examined only once.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from tsdash.base.errors import InputError, quoted
from tsdash.data.dialect import CHOICES, Question
from tsdash.data.files.numbers import (
    POWERS,
    Form,
    form_of,
    is_dash,
    is_formula,
    is_missing,
    shape_of,
    unsaved_formula,
)

_SPACES = dict.fromkeys("' \u00a0\u202f\u2009’")  # noqa: RUF001
_TO_PLAIN = {
    name: str.maketrans(_SPACES | dict.fromkeys(groups) | dict.fromkeys(marks, ".") | {"−": "-"})
    for name, marks, groups in (("point", ".．", ",，"), ("comma", ",，", ".．"))  # noqa: RUF001
}
_OTHER = {"point": "comma", "comma": "point"}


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
        order = np.argsort(codes.astype(np.min_scalar_type(len(shapes))), kind="stable")
        parts = dict(zip(shapes, np.split(order, np.cumsum(np.bincount(codes))[:-1]), strict=False))
        self.dashes = np.concatenate([order[:0], *(at for x, at in parts.items() if is_dash(x))])
        self._formulas = [int(at[0]) for shape, at in parts.items() if is_formula(shape)]
        self._groups = [_Group(form_of(x), at) for x, at in parts.items() if not is_missing(x)]
        if any(form.suffix for form, _ in self._numeric):
            self._groups = self._with_suffixes_read()
        self.unit, self.has_letters = self._unit()
        self.decimal = self._evident_decimal()

    @property
    def _numeric(self) -> list[tuple[Form, np.ndarray]]:
        return [(group.form, group.at) for group in self._groups if group.form]

    @property
    def flags(self) -> set[str]:
        """The footnote marks that are taken off the numbers."""
        return {form.flag.replace("9", "1") for form, _ in self._numeric if form.flag}

    @property
    def powers(self) -> set[int]:
        """The powers of ten that suffixes such as K and M stand for."""
        return {form.power for form, _ in self._numeric if form.power}

    @property
    def is_all_formulas(self) -> bool:
        return bool(self._formulas) and not self._numeric

    def _with_suffixes_read(self) -> list[_Group]:
        """The groups, with each suffix settled as a multiplier, a flag, the unit or a stray."""
        numeric, are_multipliers = self._numeric, self._has_multipliers()
        counts = pd.Series([len(at) for _, at in numeric], [form.unit for form, _ in numeric])
        shares = counts.groupby(level=0).sum() / counts.sum()
        has_word = any(f.has_letters and not f.suffix for f, _ in numeric)
        has_bare, has_money = "" in shares, any(f.unit and not f.has_letters for f, _ in numeric)

        def read(form: Form | None) -> Form | None:
            if not form or not form.suffix:
                return form
            if are_multipliers and form.suffix in POWERS:
                return form.without_suffix(power=POWERS[form.suffix])
            is_priced = form.unit != form.suffix
            if not is_priced and shares[form.suffix] >= 0.9:
                return form  # the unit
            # 85p beside £1.20 is pence, and 30 s beside 2 min is seconds.
            is_clear = is_priced or (not has_word and not has_money and has_bare)
            return form.without_suffix(form.suffix) if form.may_be_flagged and is_clear else None

        return [_Group(read(group.form), group.at) for group in self._groups]

    def _has_multipliers(self) -> bool:
        """Whether K, M and B stand for thousands, millions and billions, and not for units."""
        scaled = [(form, at) for form, at in self._numeric if form.suffix in POWERS]
        bare = [(form, at) for form, at in self._numeric if not form.suffix]
        suffixes = {form.suffix for form, _ in scaled}
        if not scaled or any(form.has_letters for form, _ in bare):
            return False
        if len({POWERS[suffix] for suffix in suffixes}) > 1:
            return True
        is_money = any(form.unit != form.suffix for form, _ in scaled)
        if suffixes <= {"m", "b", "T"} and not is_money:  # metres, a break in the series, tonnes
            return False
        if not bare:
            is_kelvin = suffixes == {"K"} and "temp" in self.name.lower()
            return is_money or not (is_kelvin or all(form.is_spaced for form, _ in scaled))
        # Among 5 and 7, 6K may as well be a slip.
        own, others = (
            np.abs(np.concatenate([self._floats(f, at, f.decimals[0]) for f, at in forms]))
            for forms in (scaled, bare)
        )
        is_among = others.min() <= np.median(own) <= others.max()
        return not (is_among and own.min() * 10.0 ** POWERS[min(suffixes)] > 100 * others.max())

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
        votes = dict.fromkeys(_OTHER, 0)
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
        for group in () if self._read_plain(values, decimal) else self._groups:
            form = group.form
            if form and decimal in form.decimals and form.unit in ("", self.unit):
                values[group.at] = self._floats(form, group.at, decimal)
            else:
                strays += group.at.tolist()
        strays += np.flatnonzero(np.isinf(values)).tolist()
        if self._formulas and (self.is_all_formulas or not blank_strays):
            raise unsaved_formula(self._cell(min(self._formulas)))
        if strays and not blank_strays:
            raise self._refusal(min(strays), len(strays), decimal)
        values[strays] = np.nan
        return values, len(strays)

    def _read_plain(self, values: np.ndarray, decimal: str) -> bool:
        """Fill in `values` at one go, if the numbers are as Python writes them; most are."""
        forms = [group.form for group in self._groups]
        if decimal != "point" or not all(f and decimal in f.decimals and not f.unit for f in forms):
            return False
        is_number = np.zeros(len(values), bool)
        for group in self._groups:
            is_number[group.at] = True
        try:
            values[is_number] = np.fromiter(map(float, self._cells[is_number]), float)
        except ValueError:
            return False
        return True

    def _floats(self, form: Form, at: np.ndarray, decimal: str) -> np.ndarray:
        place = form.place
        plain = "\0".join([cell[place] for cell in self._cells[at]]).translate(_TO_PLAIN[decimal])
        numbers = plain.replace("–", "-").replace("\uff0d", "-").split("\0")
        if form.power and "e" not in plain.lower():  # so that 1.36M is exactly 1,360,000
            return form.sign * np.array([float(f"{number}e{form.power}") for number in numbers])
        return form.sign * 10.0**form.power * np.fromiter(map(float, numbers), float, len(at))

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
    if column.unit or column.is_all_formulas:
        return np.full(len(cells), np.nan)
    return column.values(column.decimal or "point", blank_strays=True)[0]
