"""A column of text cells as numbers."""

import pandas as pd

from tsdash.errors import InputError, quoted

_MISSING = ("", "na", "n/a", "#n/a", "nan", "null", "none", ".", "-")
_NUMBER = r"[+\-−]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?"
_MAYBE_THOUSANDS = r"[+\-−]?[1-9][0-9]{0,2}[.,][0-9]{3}"


def is_missing(cells: pd.Series) -> pd.Series:
    return cells.str.lower().isin(_MISSING)


def is_number(cells: pd.Series) -> pd.Series:
    return cells.str.fullmatch(_NUMBER)


def is_mostly_numbers(cells: pd.Series) -> bool:
    """Also true of "$1,200" and "5 %", so that such a column is refused and not passed over."""
    present = cells[~is_missing(cells)].iloc[:1000]
    return len(present) > 0 and present.str.fullmatch(r"\W*[0-9][0-9\W]*(?:[eE].*)?").mean() >= 0.5


def parse_numbers(cells: pd.Series, name: str, separator: str) -> pd.Series:
    """Takes a decimal point or comma, and refuses where it could be a thousands separator."""
    present = cells[~is_missing(cells)]
    stray = ~is_number(present)
    if stray.any():
        raise _refusal(present[stray], name, "which is not a plain number: correct or blank it")

    commas, points = (present[present.str.contains(mark, regex=False)] for mark in ",.")
    if len(commas) and len(points):
        rarer = min(commas, points, key=len)
        raise _refusal(rarer, name, "but other rows use the other decimal mark: keep to one")
    unexpected = points if separator == ";" else commas
    if len(unexpected) and unexpected.str.fullmatch(_MAYBE_THOUSANDS).all():
        raise _refusal(
            unexpected,
            name,
            "which could be thousands or decimals: save the file with commas between "
            "the columns, decimal points and no thousands separators",
        )
    plain = present.str.replace(",", ".").str.replace("−", "-")
    return plain.astype(float).reindex(cells.index)


def _refusal(culprits: pd.Series, name: str, complaint: str) -> InputError:
    return InputError(
        f"Row {culprits.index[0]} of column {quoted(name)} holds {quoted(culprits.iloc[0])}, "
        f"{complaint}.",
        "column",
    )
