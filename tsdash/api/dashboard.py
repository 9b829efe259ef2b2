"""`tsdash.show`, which opens the dashboard on a program's data."""

import importlib
import sys
import time
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from tsdash.base import limits
from tsdash.base.errors import InputError, quoted, warn
from tsdash.base.words import listed
from tsdash.data.frames import as_pandas, indexed_by_years
from tsdash.data.series import as_columns, one_column, regular_series, with_times


def show(y: Any, *, block: bool | None = None, browser: bool = True) -> None:
    """Open the dashboard on a series, or on the columns of a DataFrame, and print its address.

    It is served to this machine alone, from this process, until the process ends.

    block: whether to wait for Ctrl+C before returning. By default a script waits, and a notebook
        or a prompt does not.
    browser: whether to open a web browser on it.
    """
    columns = _columns(y)
    # By name: the Dash side is slow to import, and joins this package only when installed.
    address = importlib.import_module("tsdash.components.web.background").serve(columns, browser)
    waits = not _is_interactive() if block is None else block
    with suppress(KeyboardInterrupt):
        until = "Ctrl+C goes on with the program" if waits else "until this Python ends"
        print(f"tsdash is at {address} ({until})", flush=True)
        while waits:
            time.sleep(1)  # on Windows, Ctrl+C does not interrupt a wait on a lock


def _is_interactive() -> bool:
    """IPython and Jupyter set `sys.ps1`, as Python's own prompt does; marimo does not."""
    marimo = sys.modules.get("marimo")
    return bool(
        hasattr(sys, "ps1") or sys.flags.interactive or (marimo and marimo.running_in_notebook())
    )


def _columns(y: Any) -> dict[str, pd.Series]:
    """Each column of numbers by its name, as `tsdash.fit` would take it."""
    frame = _frame(y)
    names = list(map(str, frame.columns))
    if len(set(names)) < len(names) or not all(map(str.strip, names)):
        raise InputError("Each column needs a name of its own: rename them.", "data")
    if len(frame) > limits.MAX_ROWS:
        raise InputError(f"The data have over {limits.MAX_ROWS:,} rows: pass a part.", "data")
    columns, faults = {}, []
    for name, (_, column) in zip(names, frame.items(), strict=True):
        try:
            numbers = as_columns(column).iloc[:, 0].rename(name)
        except InputError as error:
            faults.append(error)
            continue
        if numbers.notna().any():
            columns[name] = _in_order(numbers)
    if not columns:
        nothing = InputError("The data hold no numbers: pass a series that has some.", "data")
        raise faults[0] if faults else nothing
    if others := [quoted(name) for name in names if name not in columns]:
        warn(f"Only columns of numbers are shown, which leaves out {listed(others)}.")
    return columns


def _frame(y: Any) -> pd.DataFrame:
    data = as_pandas(y)
    if isinstance(data, dict) or (isinstance(data, np.ndarray) and data.ndim == 2):
        try:
            frame = pd.DataFrame(data)
        except (TypeError, ValueError):
            raise InputError("The columns must be of equal length: mend them.", "data") from None
        is_named = isinstance(data, dict)
        data = as_pandas(frame if is_named else frame.rename(columns=lambda at: f"x{at + 1}"))
    if isinstance(data, pd.DataFrame):
        is_dated = data.shape[1] < 2 or data.index.dtype.kind not in "iu"
        return with_times(data if is_dated else indexed_by_years(data))
    series = one_column(data)
    return series.to_frame("y" if series.name is None else str(series.name))


def _in_order(series: pd.Series) -> pd.Series:
    try:
        return regular_series(series)
    except InputError as error:
        if error.about != "intraday":
            raise
        return series.sort_index(kind="stable")  # uneven ticks, which the Volatility page takes
