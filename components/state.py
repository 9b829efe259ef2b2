"""The whole analysis as one frozen value, which the URL's query holds.

Links are kept for good: a parameter may be added, but never renamed or given another meaning.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple
from urllib.parse import parse_qs, urlencode

from tsdash import limits
from tsdash.errors import InputError, one_of, quoted, whole_number
from tsdash.fitted import STANDARD_ERRORS
from tsdash.identify.transform import Transform
from tsdash.model_text import parse_model
from tsdash.sample import CONSTANTS
from tsdash.select.criteria import CRITERIA
from tsdash.spec import Differencing, Spec

STEPS = ("data", "identify", "compare", "diagnose", "forecast")
MAX_SHORTLIST = 8


class Candidate(NamedTuple):
    """A shortlisted model, with everything else that decides its fit."""

    model: Spec
    transform: Transform
    constant: str

    def __str__(self) -> str:
        return f"{self.model}~{self.transform}~{self.constant}"

    @classmethod
    def parse(cls, text: str, period: int) -> "Candidate":
        if text.count("~") != 2:
            raise InputError(f"{quoted(text)} is not a shortlist entry: add the model again.")
        model, transform, constant = text.split("~")
        kind = one_of("constant", constant, CONSTANTS)
        return cls(parse_model(model, period), Transform.parse(transform), kind)


@dataclass(frozen=True)
class State:
    """None means the default for the series. A model always has the state's differencing."""

    data: str
    column: str | None = None
    step: str = "identify"
    transform: Transform = field(default_factory=Transform)
    differencing: Differencing = field(default_factory=Differencing)
    model: Spec | None = None
    constant: str | None = None
    lags: int | None = None
    criterion: str = "aicc"
    max_p: int = 5
    max_q: int = 5
    stderr: str = "hessian"
    horizon: int | None = None
    shortlist: tuple[Candidate, ...] = ()

    def query(self) -> str:
        blank = State(self.data, step="")
        pairs: list[tuple[str, object]] = [("data", self.data)]
        pairs += [
            (name, getattr(self, name))
            for name in PLAIN_SETTINGS
            if getattr(self, name) != getattr(blank, name)
        ]
        differencing = self.differencing
        pairs += [
            (name, getattr(differencing, name)) for name in "dD" if getattr(differencing, name)
        ]
        pairs.append(("period", differencing.period))
        pairs += [("model", self.model)] if self.model else []
        pairs += [("keep", candidate) for candidate in self.shortlist]
        return "?" + urlencode(pairs, safe="(),")

    def with_model(self, model: Spec | None) -> "State":
        differencing = model.differencing if model else self.differencing
        return replace(self.with_differencing(differencing), model=model)

    def with_differencing(self, differencing: Differencing) -> "State":
        """The model follows. A mean and a drift are different things, so the constant resets."""
        model = self.model and replace(self.model, differencing=differencing)
        same = differencing.count == self.differencing.count
        constant = self.constant if same else None
        return replace(self, differencing=differencing, model=model, constant=constant)


def integer(name: str, value: object, low: int, high: int) -> int:
    text = str(value)
    is_digits = text.isascii() and text.isdigit() and len(text) < 10
    return whole_number(name, int(text) if is_digits else value, low, high)


# Settings that depend on no other, each with the function that checks it.
PLAIN_SETTINGS: dict[str, Callable[[Any], Any]] = {
    "column": str,
    "step": lambda value: one_of("step", value, STEPS),
    "transform": Transform.parse,
    "constant": lambda value: one_of("constant", value, CONSTANTS) if value else None,
    "lags": lambda value: (
        None if value in ("", None) else integer("lags", value, 1, limits.MAX_LAGS)
    ),
    "criterion": lambda value: one_of("criterion", value, CRITERIA),
    "max_p": lambda value: integer("max_p", value, 0, limits.MAX_GRID_ORDER),
    "max_q": lambda value: integer("max_q", value, 0, limits.MAX_GRID_ORDER),
    "stderr": lambda value: one_of("stderr", value, tuple(STANDARD_ERRORS)),
    "horizon": lambda value: integer("horizon", value, 1, limits.MAX_HORIZON),
}
# In the order they are read: each may reset those after it, and none those before.
_PARAMETERS = ("data", "period", "d", "D", "model", *PLAIN_SETTINGS, "keep")


def settings_in(query: str) -> list[tuple[str, str]]:
    """The known parameters of a query, in the order in which to apply them."""
    given = parse_qs(query.removeprefix("?"), errors="replace")
    return [
        (name, value)
        for name in _PARAMETERS
        for value in given.get(name, [])[: MAX_SHORTLIST if name == "keep" else 1]
    ]
