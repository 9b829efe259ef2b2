"""Identify, fit, check and forecast time-series models. Only `__all__` is public."""

from tsdash.api import auto, backtest, fit, grid, read, read_table
from tsdash.errors import InputError
from tsdash.fitted import Fit
from tsdash.select.backtest import Backtest
from tsdash.select.grid import Grid

__all__ = [
    "Backtest",
    "Fit",
    "Grid",
    "InputError",
    "auto",
    "backtest",
    "fit",
    "grid",
    "read",
    "read_table",
]
