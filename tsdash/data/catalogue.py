"""The bundled examples, with their sources."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import resources

import pandas as pd

from tsdash.data.dialect import AUTOMATIC, Dialect
from tsdash.data.files.values import Values
from tsdash.data.findings import Findings
from tsdash.data.simulated import intraday_prices
from tsdash.data.table import Table, parse_table


@dataclass(frozen=True)
class Example:
    """A bundled data set, with its source and what it teaches."""

    name: str
    title: str
    description: str
    source: str
    lesson: str
    simulate: Callable[[], pd.DataFrame] | None = None  # in place of a file

    def content(self) -> bytes:
        """The bytes of the example's CSV file. A simulated example has none."""
        return (resources.files("tsdash.data") / "examples" / f"{self.name}.csv").read_bytes()

    def table(self, dialect: Dialect = AUTOMATIC, findings: Findings | None = None) -> Table:
        if self.simulate:
            return Table(Values(dict(self.simulate().items())), dialect)
        return parse_table(self.content(), dialect, findings)


_ALL = (
    Example(
        "air_passengers",
        "Air passengers",
        "International airline passengers, in thousands.",
        "Box and Jenkins, series G, by way of R's datasets::AirPassengers",
        "Logs and two differences turn a growing seasonal swing into the airline model.",
    ),
    Example(
        "lake",
        "Lake Huron",
        "The level of Lake Huron, in feet above 570.",
        "Brockwell and Davis, by way of R's datasets::LakeHuron",
        "AR(2) and ARMA(1,1) fit almost equally well: criteria can tie.",
    ),
    Example(
        "overshorts",
        "Fuel tank overshorts",
        "The daily gap between the measured and the expected fuel in a tank, in gallons.",
        "Brockwell and Davis, by way of statsmodels",
        "An ACF that cuts off after one lag is the mark of an MA(1).",
    ),
    Example(
        "dow_jones_utilities",
        "Dow Jones Utilities",
        "The Dow Jones Utilities index on 78 trading days of 1972.",
        "Brockwell and Davis, by way of statsmodels",
        "An ACF that fades slowly calls for a difference.",
    ),
    Example(
        "inflation",
        "US inflation",
        "One-month inflation in the United States, in percent a year.",
        "Mishkin (1992), by way of R's Ecdat::Mishkin",
        "AIC and BIC disagree, because BIC charges more for each term.",
    ),
    Example(
        "sunspots",
        "Sunspots",
        "Yearly sunspot numbers.",
        "R's datasets::sunspot.year",
        "Complex AR roots make a cycle, seen as a wave in the ACF.",
    ),
    Example(
        "lynx",
        "Canadian lynx",
        "Lynx trapped in Canada each year.",
        "R's datasets::lynx",
        "Logs make a spiky cycle symmetric, and keep its forecasts above zero.",
    ),
    Example(
        "nile",
        "Nile flow",
        "The yearly flow of the Nile at Aswan.",
        "R's datasets::Nile",
        "A single shift in level can pass for long memory.",
    ),
    Example(
        "nile_minima",
        "Nile minima",
        "The lowest level of the Nile at the Roda gauge in each year, 622 to 1284.",
        "Toussoun (1925) and Beran (1994), by way of R's waveslim::nile",
        "An ACF that fades too slowly for ARMA is the mark of long memory.",
    ),
    Example(
        "sales",
        "Sales and a leading indicator",
        "Sales, and an indicator that moves before them.",
        "Box and Jenkins, series M, by way of R's datasets::BJsales",
        "With lead as a regressor, a transfer function shows how and when it acts.",
    ),
    Example(
        "approval",
        "Presidential approval",
        "Approval of the US president, in percent, with six quarters missing.",
        "Gallup, by way of R's datasets::presidents",
        "Gaps keep their place, and exact likelihood needs no filling in.",
    ),
    Example(
        "us_macro",
        "US economy",
        "Real GDP, consumption and investment in the United States.",
        "FRED, by way of statsmodels' macrodata",
        "Steady growth is a drift in the differenced logs.",
    ),
    Example(
        "bmw",
        "BMW returns",
        "Daily log returns of BMW shares, 1973 to 1996.",
        "R's evir::bmw",
        "Returns can be nearly uncorrelated while their squares are not.",
    ),
    Example(
        "dem_gbp",
        "Mark/pound returns",
        "Daily returns on the German mark against the pound, in percent, 1984 to 1991.",
        "Bollerslev and Ghysels (1996), by way of R's AER::MarkPound",
        "The published benchmark for GARCH(1,1).",
    ),
    Example(
        "sp500",
        "S&P 500",
        "The daily close of the S&P 500 index.",
        "Yahoo Finance, by way of the arch package",
        "Logs and one difference turn prices into returns, whose volatility clusters.",
    ),
    Example(
        "intraday",
        "Intraday prices (simulated)",
        "Three made-up stocks, by the minute, on 500 trading days.",
        "simulated by tsdash",
        "Prices within the day measure that day's volatility.",
        intraday_prices,
    ),
)
EXAMPLES = {example.name: example for example in _ALL}
