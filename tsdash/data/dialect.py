"""How a file is to be read, and what has to be asked about it."""

import codecs
from dataclasses import dataclass, fields
from typing import Any, TypedDict

from tsdash.base import limits
from tsdash.base.errors import InputError, one_of, quoted, whole_number
from tsdash.base.words import listed

NONE = "none"  # as the time or id column: there is none; as the table: take the sheet whole
CALENDARS = ("yearly", "quarterly", "monthly", "weekly", "daily", "hourly")
# The values of each option that has a fixed set of them, and their words.
CHOICES = {
    "separator": {
        "comma": "commas",
        "semicolon": "semicolons",
        "tab": "tabs",
        "bar": "bars",
        "spaces": "spaces",
        NONE: "one column",
    },
    "decimal": {"point": "decimal point", "comma": "decimal comma"},
    "layout": {
        "columns": "series in columns",
        "rows": "series in rows",
        "seasons": "years against seasons",
    },
    "dates": {"day-first": "day first", "month-first": "month first", "year-first": "year first"},
    "holidays": {
        "absent": "absent days",
        "blank": "absent or blank days",
        NONE: "none: all are gaps",
    },
    "strays": {"refuse": "refuse them", "missing": "count them as missing"},
    "codes": {"numbers": "keep them as numbers", "missing": "count them as missing"},
    "dashes": {"missing": "count them as missing", "zero": "count them as zero"},
    "calendar": {name: name for name in CALENDARS},
    "aggregate": {"sum": "sum", "mean": "mean", "last": "last value"},
}
BOUNDS = {
    "header": (0, limits.MAX_ROWS),
    "last_row": (1, 2 * limits.MAX_ROWS),
    "century": (0, 2100),
}
_MARKS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar", " ": "spaces", ".": "point"}


class FileOptions(TypedDict, total=False):
    """The keywords of `read` and `read_table`; see `Dialect`."""

    sheet: str | int | None
    table: str | int | None
    encoding: str | None
    separator: str | None
    decimal: str | None
    header: int | None
    last_row: int | None
    layout: str | None
    time: str | None
    id: str | None
    dates: str | None
    century: int | None
    holidays: str | None
    strays: str | None
    codes: str | None
    dashes: str | None
    calendar: str | None
    aggregate: str | None


@dataclass(frozen=True)
class Dialect:
    """The options for reading a file. None leaves a decision to the reader.

    Rows count from 1, as in a spreadsheet.
    """

    sheet: str | int | None = None  # its name or number; in an archive, the file's
    encoding: str | None = None
    separator: str | None = None
    table: str | int | None = None  # its number or name, among the sheet's tables and frequencies
    decimal: str | None = None
    header: int | None = None  # the row of names; 0 if there is none
    last_row: int | None = None
    layout: str | None = None
    time: str | None = None  # the column that marks time
    id: str | None = None  # the column that tells the series of a long table apart
    dates: str | None = None
    century: int | None = None  # of the earliest two-digit year, such as 1900
    holidays: str | None = None
    strays: str | None = None  # words in a column of numbers
    codes: str | None = None  # numbers such as -999, far from the others
    dashes: str | None = None  # cells that hold only -
    calendar: str | None = None  # a coarser one, to aggregate to
    aggregate: str | None = None

    def __post_init__(self) -> None:
        for name, value in self.given.items():
            if name in CHOICES:
                value = one_of(name, _MARKS.get(str(value), value), tuple(CHOICES[name]))
            elif name in BOUNDS:
                value = whole_number(name, value, *BOUNDS[name])
            object.__setattr__(self, name, value if name in BOUNDS else str(value))
        if self.encoding is not None:
            try:
                codecs.lookup(self.encoding)
                b"0000".decode(self.encoding, "replace")  # refuses codecs such as zip
            except (LookupError, ValueError):
                raise InputError(
                    f"There is no encoding called {quoted(self.encoding)}: use one such as utf-8 "
                    "or cp1252.",
                    "encoding",
                ) from None

    @property
    def given(self) -> dict[str, Any]:
        return {name: value for name in OPTIONS if (value := getattr(self, name)) is not None}


OPTIONS = tuple(entry.name for entry in fields(Dialect))
AUTOMATIC = Dialect()


class Question(InputError):
    """The error for an ambiguous file, which the option named in `about` would settle."""

    def __init__(
        self, cause: str, about: str, answers: dict[str, str], otherwise: str = ""
    ) -> None:
        """`answers` holds each value of the option and its words; `otherwise`, a further remedy."""
        self.cause, self.answers, self.otherwise = cause, answers, otherwise
        super().__init__(self.asking(f"set {about} to"), about)

    def asking(self, lead: str) -> str:
        """The error message, with `lead` before the possible answers."""
        remedies = [self.otherwise, f"{lead} {listed(self.answers, 'or')}"]
        return f"{self.cause}: {', or '.join(filter(None, remedies))}."

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.cause, self.about, self.answers, self.otherwise)
