"""The columns that tell the series of a long table apart."""

import numpy as np
import pandas as pd

from tsdash.base.errors import InputError, quoted
from tsdash.base.words import listed
from tsdash.data.dialect import NONE, Dialect
from tsdash.data.files.body import Body
from tsdash.data.files.cells import Kind, filled_down, sample_rows
from tsdash.data.files.column_names import is_id_name, is_remark_name, is_time_name

_SHORTEST, _SHORTEST_UNDATED = 3, 10  # rows in the average series


def id_columns(body: Body, index: pd.Index | None, dialect: Dialect) -> list[int]:
    """The columns that identify the series of a long table; empty if it is not long.

    A table is long if many of its times repeat, and labels account for nearly all of that.
    """
    if dialect.id not in (None, NONE):
        if dialect.id not in body.names:
            choices = listed(map(quoted, body.names[:12] or [NONE]), "or")
            raise InputError(f"There is no id column {quoted(dialect.id)}: choose {choices}.", "id")
        return [body.names.index(dialect.id)]
    if dialect.id == NONE or (index is not None and index.is_unique):
        return []
    if index is None:
        return [at for at in _candidates(body) if _is_undated_id(body, at)][:1]
    keys, distinct = pd.factorize(index)
    repeats = left = len(index) - len(distinct)
    if repeats < len(index) / 5:
        return []
    chosen: list[int] = []
    series = np.zeros(len(index), np.int64)
    for at in _candidates(body):
        codes = pd.factorize(_labels(body.text[:, at]))[0]
        finer_series, finer_keys = _combined(series, codes), _combined(keys, codes)
        fewer = len(index) - finer_keys.max() - 1
        if fewer < 0.9 * left and _SHORTEST * (finer_series.max() + 1) <= len(index):
            chosen, series, keys, left = [*chosen, at], finer_series, finer_keys, fewer
        if left <= repeats / 20:
            return chosen
    return []


def _is_undated_id(body: Body, at: int) -> bool:
    """Whether a column of an undated table is named like an id, with each label in one run."""
    if not is_id_name(body.names[at]):
        return False
    codes = pd.factorize(_labels(body.text[:, at]))[0]
    return bool((np.diff(codes) >= 0).all() and 1 < codes[-1] + 1 <= len(codes) / _SHORTEST_UNDATED)


def _candidates(body: Body) -> list[int]:
    """The possible id columns: words first, then whole numbers if a column of values is left."""
    places = [at for at, name in enumerate(body.names) if not is_remark_name(name)]
    words = [at for at in places if body.kinds[at] == Kind.WORD]
    numeric = [at for at in places if body.kinds[at] == Kind.NUMBER]
    sample = sample_rows(body.text)
    codes = [
        at
        for at in numeric
        if all(cell.isdigit() for cell in sample[:, at]) and not is_time_name(body.names[at])
        if len(numeric) > 1 and (is_id_name(body.names[at]) or at == numeric[0])
    ]
    return (words + codes)[:40]


def _labels(cells: np.ndarray) -> np.ndarray:
    """A column's labels, filled down if each is written only once."""
    written = cells[cells != ""]
    return filled_down(cells) if cells[0] and len(set(written)) == len(written) else cells


def _combined(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return pd.factorize(first * (second.max() + 1) + second)[0]


def labels_of(cells: np.ndarray) -> tuple[np.ndarray, list[str]]:
    """Each row's series, and the name of each series."""
    codes = np.zeros(len(cells), np.int64)
    for column in cells.T:
        codes = _combined(codes, pd.factorize(_labels(column))[0])
    firsts = np.unique(codes, return_index=True)[1]
    return codes, [" / ".join(filter(None, row)) or "(blank)" for row in cells[firsts]]
