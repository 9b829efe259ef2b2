"""Identify, fit, check and forecast time-series models. Only `__all__` is public."""

from tsdash.api import (
    auto,
    backtest,
    backtest_risk,
    fit,
    grid,
    read,
    read_table,
    realized,
    simulate,
)
from tsdash.errors import InputError
from tsdash.fitted import Fit
from tsdash.process import Process
from tsdash.select.backtest import Backtest
from tsdash.select.grid import Grid
from tsdash.select.risk import RiskBacktest
from tsdash.var.fit import VarFit
from tsdash.volatility.realized import Realized

__all__ = [
    "Backtest",
    "Fit",
    "Grid",
    "InputError",
    "Process",
    "Realized",
    "RiskBacktest",
    "VarFit",
    "auto",
    "backtest",
    "backtest_risk",
    "fit",
    "grid",
    "read",
    "read_table",
    "realized",
    "simulate",
]
