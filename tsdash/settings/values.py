"""The types of value that a setting can have, with their limits."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from tsdash.base.errors import InputError, one_of, whole_number
from tsdash.model.seasons import parse_seasons
from tsdash.model.transform import Transform

_LONGEST_TEXT = 4000


def integer(name: str, value: object, low: int, high: int) -> int:
    """A whole number within the bounds, from a number or from its digits."""
    text = str(value)
    is_digits = text.isascii() and text.isdigit() and len(text) < 11
    return whole_number(name, int(text) if is_digits else value, low, high)


class Value(ABC):
    @abstractmethod
    def read(self, name: str, given: Any) -> Any:
        """The value that a link or a control gives, or else an `InputError` about `name`."""

    @property
    def choices(self) -> Mapping[str, str]:
        """The title of each value by its text in a link, if values are picked and not typed."""
        return {}

    def as_keyword(self, value: Any) -> Any:
        """The value as a Python program would pass it."""
        return value

    def as_text(self, value: Any) -> Any:
        """The value as a link or a control holds it."""
        return value


@dataclass(frozen=True)
class Whole(Value):
    low: int
    high: int
    titles: tuple[str, ...] = ()  # for each value from `low` up, if they are to be picked by name

    @property
    def choices(self) -> Mapping[str, str]:
        return {str(value): title for value, title in enumerate(self.titles, self.low)}

    def read(self, name: str, given: Any) -> int:
        return integer(name, given, self.low, self.high)


@dataclass(frozen=True)
class Switch(Whole):
    """0 or 1 in a link, False or True in Python."""

    low: int = 0
    high: int = 1
    titles: tuple[str, ...] = ("No", "Yes")

    def as_keyword(self, value: Any) -> bool:
        return bool(value)


@dataclass(frozen=True)
class Decimal(Value):
    low: float
    high: float
    check: Callable[[Any], Any]  # of the number, or of the text if it is none

    def read(self, name: str, given: Any) -> Any:
        try:
            given = float(given)
        except (TypeError, ValueError):
            given = str(given)
        return self.check(given)


@dataclass(frozen=True)
class Choice(Value):
    """One of several names. They come from a function where other modules can add to them."""

    options: Mapping[str, str] | Callable[[], Mapping[str, str]]  # each name's title

    @property
    def choices(self) -> Mapping[str, str]:
        return self.options() if callable(self.options) else self.options

    def read(self, name: str, given: Any) -> str:
        return one_of(name, given, tuple(self.choices))


@dataclass(frozen=True)
class Text(Value):
    parse: Callable[[Any], Any] | None = None  # gives the value, and refuses bad text
    syntax: str = ""  # what may be written, for the help of its flag

    def read(self, name: str, given: Any) -> Any:
        if self.parse:
            return self.parse(given)
        if len(str(given)) > _LONGEST_TEXT:
            raise InputError(f"The text is over {_LONGEST_TEXT:,} characters long: shorten it.")
        return str(given).strip()


@dataclass(frozen=True)
class TransformText(Text):
    parse: Callable[[Any], Any] | None = Transform.parse
    syntax: str = "log, auto, a lambda, box-cox, log-return or percent-change"

    def as_keyword(self, value: Transform) -> float | str:
        return value.power or str(value)


@dataclass(frozen=True)
class Entries(Text):
    """A list of short texts. A link holds them between semicolons; a command may repeat a flag."""

    def as_keyword(self, value: tuple[str, ...]) -> list[str]:
        return list(value)

    def as_text(self, value: tuple[str, ...]) -> str:
        return "; ".join(value)


@dataclass(frozen=True)
class SeasonsText(Text):
    parse: Callable[[Any], Any] | None = parse_seasons
    syntax: str = "lengths such as 7,365.25, or auto"

    def as_keyword(self, value: tuple[float, ...] | str) -> list[float] | str:
        return value if isinstance(value, str) else list(value)

    def as_text(self, value: tuple[float, ...] | str) -> str:
        return (
            value if isinstance(value, str) else ",".join(repr(x).removesuffix(".0") for x in value)
        )


@dataclass(frozen=True)
class Several(Value):
    """Any of a few names, which a link holds between commas."""

    options: tuple[str, ...]

    def read(self, name: str, given: Any) -> tuple[str, ...]:
        words = given if isinstance(given, list | tuple) else str(given).split(",")
        chosen = {one_of(name, word, self.options) for word in words if word}
        return tuple(option for option in self.options if option in chosen)

    def as_text(self, value: tuple[str, ...]) -> str:
        return ",".join(value)


@dataclass(frozen=True)
class Names(Value):
    """Names of columns. A link and a command repeat the parameter for each."""

    def read(self, name: str, given: Any) -> tuple[str, ...]:
        names = given if isinstance(given, list | tuple) else [given]
        return tuple(dict.fromkeys(map(str, names)))
