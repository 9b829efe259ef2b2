"""The ARFIMA specification and its text."""

import re
from dataclasses import dataclass, replace
from typing import Any

from tsdash.base.errors import InputError, quoted, whole_number
from tsdash.model.spec import Spec
from tsdash.model.text import squeezed
from tsdash.stats.differencing import Differencing

MOST_ORDER = 5
_TEXT = re.compile(r"ARFIMA(?:\(([0-9]{1,3}),(?:([12])\+)?D,([0-9]{1,3})\))?")


@dataclass(frozen=True)
class ArfimaSpec(Spec):
    """ARFIMA(p,d,q), where d is estimated between -1/2 and 1/2, after any whole differences."""

    p: int = 0
    q: int = 0

    def __post_init__(self) -> None:
        whole_number("p", self.p, 0, MOST_ORDER)
        whole_number("q", self.q, 0, MOST_ORDER)
        if self.differencing.D:
            raise InputError("ARFIMA takes no seasonal difference: use seasonal dummies.", "D")

    def __str__(self) -> str:
        whole = f"{self.differencing.d}+" * bool(self.differencing.d)
        return f"ARFIMA({self.p},{whole}d,{self.q})"

    @property
    def names(self) -> list[str]:
        return ["d", *(f"ar{j + 1}" for j in range(self.p)), *(f"ma{j + 1}" for j in range(self.q))]

    @property
    def mean_terms(self) -> int:
        return 1 + self.p + self.q

    @property
    def options(self) -> dict[str, object]:
        return {"p": self.p, "q": self.q}

    def with_option(self, name: str, value: Any) -> Spec:
        return replace(self, **{name: value}) if name in "pq" else super().with_option(name, value)


def parse_arfima(text: str, period: int) -> ArfimaSpec | None:
    if not squeezed(text).startswith("ARFIMA"):
        return None
    if not (found := _TEXT.fullmatch(squeezed(text))):
        raise InputError(
            f"{quoted(text)} cannot be read: keep the letter d for the fractional order, as in "
            "ARFIMA(1,d,0)."
        )
    p, whole, q = (int(part or 0) for part in found.groups())
    return ArfimaSpec(p, q, differencing=Differencing(whole, 0, period))
