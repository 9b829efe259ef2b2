"""Tables as CSV and Excel files, in which no text can act as a formula."""

import io
import math
from collections.abc import Mapping
from numbers import Real

import pandas as pd

from tsdash.base.errors import InputError
from tsdash.data.calendar import label

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\uff1d")
_MOST_SHEET_ROWS = 2**20 - 1


def _flat(table: pd.DataFrame) -> pd.DataFrame:
    """The table with a named index turned into its first columns."""
    if table.index.names[0] is None:
        return table
    if isinstance(table.index, pd.DatetimeIndex | pd.PeriodIndex):
        table = table.rename(index=label)
    return table.reset_index(allow_duplicates=True)


def _inert(cell: object) -> object:
    """The cell, with a quote before any text that a spreadsheet would run as a formula."""
    return (
        f"'{cell}"
        if isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS)
        else cell
    )


def csv(table: pd.DataFrame) -> str:
    """The table as CSV text, with a byte-order mark only if Excel needs one for its letters."""
    flat = _flat(table)
    safe = flat.apply(lambda column: column if column.dtype.kind in "fiu" else column.map(_inert))
    text = safe.to_csv(index=False, header=list(map(_inert, flat)), lineterminator="\n")
    return text if text.isascii() else f"\ufeff{text}"


def workbook(tables: Mapping[str, pd.DataFrame]) -> bytes:
    """The bytes of an Excel workbook with a sheet for each named table."""
    import xlsxwriter  # here, so that other commands start sooner

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for name, table in tables.items():
            if len(table) > _MOST_SHEET_ROWS:
                raise InputError("The table has more rows than a sheet can hold: save it as CSV.")
            sheet, flat = book.add_worksheet(name), _flat(table)
            for column, head in enumerate(flat):
                sheet.write_string(0, column, str(head), bold)
            for row, cells in enumerate(flat.itertuples(index=False), start=1):
                for column, cell in enumerate(cells):
                    if isinstance(cell, Real) and math.isfinite(cell):
                        sheet.write_number(row, column, cell)
                    elif not pd.isna(cell):
                        sheet.write_string(row, column, str(cell))
            sheet.set_column(0, flat.shape[1], 16)
            sheet.freeze_panes(1, 0)
    return file.getvalue()
