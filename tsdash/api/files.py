"""The public functions that read files."""

import os
from dataclasses import replace
from typing import Unpack

import pandas as pd

from tsdash.base.errors import warn
from tsdash.data.dialect import Dialect, FileOptions
from tsdash.data.table import read_file


def read(
    path: str | os.PathLike[str], column: str | None = None, **options: Unpack[FileOptions]
) -> pd.Series:
    """One series of a text file or a workbook, on its calendar. Name it if there are several.

    The `options` overrule what the reader would decide, or answer what it has to ask: sheet,
    table, encoding, separator, decimal, header, last_row, layout, time, id, dates, century,
    holidays, strays, codes and dashes. `calendar` and `aggregate` ("sum", "mean" or "last") make
    the series coarser. An `InputWarning` tells of any choice that could be wrong.
    """
    table = read_file(path, Dialect(**options), column)
    series = table.series(column)
    for sentence in table.warnings([str(series.name)]):
        warn(sentence)
    return series


def read_table(path: str | os.PathLike[str], **options: Unpack[FileOptions]) -> pd.DataFrame:
    """Every series of a file, on one calendar. The `options` are those of `read`.

    A table of years against months keeps its columns, unless layout is "seasons".
    """
    dialect = Dialect(**options)
    table = read_file(path, dialect)
    if table.findings.decided["layout"] == "seasons" and not dialect.layout:
        table = read_file(path, replace(dialect, layout="columns"))
    frame = table.together(table.columns)
    for sentence in table.warnings(table.columns):
        warn(sentence)
    return frame
