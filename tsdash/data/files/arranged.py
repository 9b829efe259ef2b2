"""The cells of each series in a table, whatever its layout."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsdash.base import limits
from tsdash.base.errors import InputError


class Column(NamedTuple):
    """The cells of one series."""

    cells: np.ndarray
    rows: np.ndarray  # of each cell in the file
    index: pd.Index
    head: str = ""  # the name of the file's column, if it runs down one


@dataclass(frozen=True)
class Arranged:
    """The cells of each series in a file, by name."""

    columns: dict[str, Column] = field(default_factory=dict)
    is_reshaped: bool = True  # blanks at a series' ends are then only the table's padding


def check_count(count: int) -> None:
    if count > limits.MAX_SERIES:
        raise InputError(
            f"The file holds {count:,} series and the limit is {limits.MAX_SERIES:,}: "
            "keep only those that you need.",
            "limit",
        )
