"""What the reader found out about a file, and which of its cells it took as what."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tsdash.data.dialect import CHOICES


class Preview(NamedTuple):
    """Some rows of a file, to show beside the reader's options."""

    rows: dict[int, list[str]]  # by their numbers
    columns: list[int]  # the numbers of those shown
    width: int  # of the whole file


class Listing(NamedTuple):
    """One of a sheet's tables."""

    title: str
    rows: np.ndarray  # their numbers in the file
    times: int  # how many dates it has


@dataclass
class Taken:
    """The cells that were read, by the numbers of their rows and columns in the file."""

    value_rows: np.ndarray = field(default_factory=lambda: np.zeros(0, int))
    value_columns: set[int] = field(default_factory=set)
    time_columns: set[int] = field(default_factory=set)
    id_columns: set[int] = field(default_factory=set)
    has_times_across: bool = False  # the header then holds times, and not names
    # Where one column or one row holds a whole series, its name.
    series_in_column: dict[int, str] = field(default_factory=dict)
    series_in_row: dict[int, str] = field(default_factory=dict)


@dataclass
class Findings:
    """What the reader decided about a file. It is filled in even if the reading then fails."""

    decided: dict[str, str] = field(default_factory=dict)  # by option, the value in effect
    notes: list[str] = field(default_factory=list)  # the decisions worth telling, as phrases
    sheets: list[str] = field(default_factory=list)
    tables: list[Listing] = field(default_factory=list)  # if there are several
    names: dict[int, str] = field(default_factory=dict)  # of all columns, text too, by number
    # Names that the file has outside this reading, and the options that would reach each.
    elsewhere: dict[str, dict[str, str | int]] = field(default_factory=dict)
    preview: Preview | None = None  # only of a file that holds a number
    first_row: int = 0  # of the values
    taken: Taken = field(default_factory=Taken)
    local_times: np.ndarray | None = None  # UTC beside local time, where the clocks change

    def decide(self, option: str, value: object, note: str | None = None) -> None:
        """Record an option's value, with a note: by default the choice's own words."""
        self.decided[option] = str(value)
        self.tell(CHOICES[option][str(value)] if note is None else note)

    def tell(self, note: str) -> None:
        """Add a note for the user, unless it is empty or already there."""
        if note and note not in self.notes:
            self.notes.append(note)
