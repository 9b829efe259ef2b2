"""Identify, fit, check and forecast time-series models. Only `__all__` is public."""

from tsdash.api.dashboard import show
from tsdash.api.evaluation import backtest, backtest_risk, realized
from tsdash.api.files import read, read_table
from tsdash.api.forecasts import forecast
from tsdash.api.models import auto, fit, grid, identify, simulate
from tsdash.base.errors import InputError, InputWarning
from tsdash.combination.result import Forecast
from tsdash.dcc.fit import DccFit
from tsdash.identification.verdict import Identification
from tsdash.lab.assignments.store import Assignments
from tsdash.lab.process import Process
from tsdash.model.backtest import Backtest
from tsdash.model.fit import Fit
from tsdash.select.grid import Grid
from tsdash.select.risk import RiskBacktest
from tsdash.var.fit import VarFit
from tsdash.var.vecm_fit import VecmFit
from tsdash.volatility.realized import Realized

__all__ = [
    "Assignments",
    "Backtest",
    "DccFit",
    "Fit",
    "Forecast",
    "Grid",
    "Identification",
    "InputError",
    "InputWarning",
    "Process",
    "Realized",
    "RiskBacktest",
    "VarFit",
    "VecmFit",
    "auto",
    "backtest",
    "backtest_risk",
    "fit",
    "forecast",
    "grid",
    "identify",
    "read",
    "read_table",
    "realized",
    "show",
    "simulate",
]
