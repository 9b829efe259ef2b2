"""The regressors' future values, as a person types or pastes them."""

import math
import re

import numpy as np

from tsdash.base.errors import InputError, quoted
from tsdash.base.words import counted
from tsdash.numerics.compiler import Floats


def parse_future(text: str, columns: int) -> Floats:
    """Parse typed future values into a matrix with a row for each step.

    A new line or a semicolon ends a row; a lone regressor may have all its values on one line.

    A comma separates values only before a space: between digits it could be a decimal mark.
    """
    lines = [re.split(r",?\s+", line.strip()) for line in re.split(r"[;\n]", text) if line.strip()]
    rows = [[_number(word) for word in line] for line in lines]
    if columns == 1:
        rows = [[value] for row in rows for value in row]
    for number, row in enumerate(rows, start=1):
        if len(row) != columns:
            raise InputError(
                f"Line {number} of the future values has {counted(len(row), 'number')}: "
                f"give one for each of the {columns} regressors.",
                "future",
            )
    return np.array(rows).reshape(-1, columns)


def _number(word: str) -> float:
    try:
        value = float(word.replace("−", "-").removesuffix(","))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(
            f"The future value {quoted(word)} is not a number: use a decimal point, and spaces "
            "or new lines between values.",
            "future",
        )
    return value
