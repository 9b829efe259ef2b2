"""How a cell writes a number: its decimal mark, thousands, currency, unit or footnote mark."""

import re
from functools import lru_cache
from typing import NamedTuple

from tsdash.base.errors import InputError
from tsdash.data.files.date_formats import month_of

_MISSING = frozenset(
    (
        *("", "na", "n/a", "n.a.", "n.a", "<na>", "nan", "null", "none", "nd"),
        *(".", "..", "...", "…", ":", "-", "—", "?", "(na)", "(x)", "(d)", "[x]", "[c]", "[z]"),
        *("#n/a", "#na", "#nv", "#div/9!", "#value!", "#ref!", "#num!", "#null!", "#name?"),
    )
)
_DASH = re.compile(r"[$€£]? *[-—] *[$€£]?")
_OTHER_MARKS = re.compile(rf"\*+|--+|{_DASH.pattern}|(?::|\.\.) [a-z@]{{1,3}}")
_FORMULA = re.compile(r"=[-+(']?[\w$(…]")
POWERS = {
    "k": 3,
    "K": 3,
    "m": 6,
    "M": 6,
    "mn": 6,
    "b": 9,
    "B": 9,
    "bn": 9,
    "Bn": 9,
    "T": 12,
    "tn": 12,
}
# Eurostat's letters, and the capitals of other offices: provisional, revised, estimated and so on.
_FLAG_LETTERS = r"[bcdefnprsuz]|[bd][efp]{1,2}|ep|[pP]rov|rev|est|[ACDEFPR]"
_FLAG_MARKS = r"[*#†‡§^¹²³⁴⁾]+|\([A-Za-z]{1,3}\)|\(9\)|\[[\w ,]{1,12}\]"
_SHAPES = str.maketrans(
    "012345678０１２３４５６７８９−–－．，\u00a0\u202f\u2009’％",  # noqa: RUF001
    "9999999999999999999---.,   '%",
)
_CURRENCY = (
    r"(?:US|[ACRS]|NZ|HK)?\$|[€£¥₹₩₽₺₪฿₫₴¢]|USD|EUR|GBP|JPY|CHF|CAD|AUD|CNY|INR|SEK|NOK|DKK|PLN|"
    r"CZK|BRL|MXN|ZAR|kr\.?|Fr\.|Rs\.?|zł|Kč"
)
_UNIT = r"[%‰]|°?[^\W\d_¹²³⁴]{1,8}(?:(?<=m)[9²³])?(?:/[^\W\d_]{1,3})?"
_WRITTEN = re.compile(
    r"(?:'|(?P<flag_before>[pre] |\([pPrReE]\) ?|\* ?))?"
    rf"(?P<lead>[-+(]?) *(?P<before>{_CURRENCY})? *(?P<inner>[-+(]?) *"
    r"(?P<number>(?P<digits>[.,]?9(?:[9.,' ]*9)?[.,]?)(?P<exponent>[eE][-+]?9{1,3})?)"
    rf"(?P<close>[-)]?) *(?P<after>{_CURRENCY}|{_UNIT})?"
    rf"(?P<end>[-)]?)(?P<flag> ?(?:{_FLAG_MARKS})| (?:{_FLAG_LETTERS}))?"
)
_GRAMMARS = {
    name: re.compile(
        rf"9+(?:{mark}9*)?|{mark}9+|"
        rf"(?:9{{1,3}}(?P<group>[{group}' ])999(?:(?P=group)999)*|99?(?:{group}99)+{group}999)"
        rf"(?:{mark}9*)?"
    )
    for name, mark, group in (("point", r"\.", ","), ("comma", ",", r"\."))
}


class Form(NamedTuple):
    """How the cells of one shape hold a number."""

    place: slice
    sign: float
    unit: str
    decimals: tuple[str, ...]  # the decimal marks under which it is a number
    mark: str  # for a cell such as 1,234, which reads both ways: the mark that it has
    suffix: str = ""  # letters after it, if only the whole column can tell what they are
    is_spaced: bool = False  # from its suffix
    flag: str = ""  # a footnote mark
    power: int = 0  # of ten, which the suffix stands for

    @property
    def may_be_flagged(self) -> bool:
        return bool(re.fullmatch(_FLAG_LETTERS, self.suffix))

    def without_suffix(self, flag: str = "", power: int = 0) -> "Form":
        """The form once its suffix is known to be a flag or a multiplier."""
        unit = "" if self.unit == self.suffix else self.unit
        return self._replace(unit=unit, suffix="", flag=flag or self.flag, power=power)

    @property
    def has_letters(self) -> bool:
        return any(map(str.isalpha, self.unit)) and not re.fullmatch(_CURRENCY, self.unit)


def shape_of(cell: str) -> str:
    """The cell with every digit as 9, and its signs and spaces in ASCII."""
    return cell.translate(_SHAPES)


def is_missing(cell: str) -> bool:
    shape = shape_of(cell[:13]).lower()
    return len(cell) < 13 and (shape in _MISSING or bool(_OTHER_MARKS.fullmatch(shape)))


def is_dash(cell: str) -> bool:
    """Whether the cell is a lone dash, which some write for zero and others for missing."""
    return bool(_DASH.fullmatch(shape_of(cell)))


def is_formula(cell: str) -> bool:
    return cell[:1] == "=" and bool(_FORMULA.match(cell))


def unsaved_formula(place: str) -> InputError:
    """The error for a formula without a value; `place` says which cell holds what."""
    return InputError(
        f"{place}, a formula with no saved value: open the file in a spreadsheet, save it, and "
        "bring it again.",
        "column",
    )


def has_letters(cell: str) -> bool:
    """Whether the cell is a number with a word after it, such as "10 kg"."""
    form = form_of(shape_of(cell))
    return bool(form and form.has_letters)


@lru_cache(4096)
def form_of(shape: str) -> Form | None:
    """How cells of this shape hold a number; None if they do not."""
    found = _WRITTEN.fullmatch(shape) if len(shape) < 400 else None
    if not found:
        return None
    suffix = found["after"] or ""
    suffix *= suffix in POWERS or bool(re.fullmatch(_FLAG_LETTERS, suffix))
    if found["before"] and found["after"] and not suffix:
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
    sign = -1.0 if signs in ("-", "()") else 1.0
    flag = (found["flag"] or found["flag_before"] or "").strip()
    is_spaced = bool(suffix) and shape[found.start("after") - 1] == " "
    return Form(slice(*found.span("number")), sign, unit, decimals, mark, suffix, is_spaced, flag)
