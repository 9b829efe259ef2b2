"""The flags that several commands share."""

from collections.abc import Callable
from typing import Any

import click

from tsdash.data.dialect import CHOICES
from tsdash.forecast import INTERVALS
from tsdash.numerics.covariance import STANDARD_ERRORS
from tsdash.sample import CONSTANTS
from tsdash.select.criteria import CRITERIA


def setting(name: str, words: str, **more: Any) -> Callable[..., Any]:
    variable = f"TSDASH_{name.upper().replace('-', '_')}"
    return click.option(f"--{name}", help=words, envvar=variable, show_envvar=True, **more)


def _options(*options: Callable[..., Any]) -> Callable[..., Any]:
    def apply(command: Callable[..., None]) -> Callable[..., None]:
        for option in reversed(options):
            command = option(command)
        return command

    return apply


def _choice(option: str, words: str | None = None) -> Callable[..., Any]:
    return click.option(f"--{option}", type=click.Choice(tuple(CHOICES[option])), help=words)


file_options = _options(
    click.option("--sheet", help="Its name or number."),
    click.option("--encoding", help="Such as utf-8 or cp1250."),
    _choice("separator"),
    _choice("decimal"),
    click.option("--header", type=int, help="The row of names; 0 for none."),
    click.option("--last-row", type=int, help="Where the values end."),
    _choice("layout", "Which way time runs."),
    click.option("--time", help="The column of dates, or none."),
    click.option("--id", help="The column that names the series of a long table, or none."),
    _choice("dates", "The order in 01/02/2024."),
    click.option("--century", type=int, help="Of the earliest two-digit year, such as 1900."),
    _choice("holidays", "Which weekdays without a value are not gaps."),
    _choice("strays", "For words in a column of numbers."),
    _choice("codes", "For a number such as -999, far from the others."),
    _choice("calendar", "A coarser one, to aggregate to."),
    _choice("aggregate", "For that, and for repeated or uneven dates."),
)
transform = click.option(
    "--transform", help="log, a lambda, box-cox, log-return or percent-change."
)
period = click.option("--period", type=int, help="[default: the calendar's]")
series_options = _options(
    click.argument("file"),
    file_options,
    click.option(
        "--column", multiple=True, help="Needed if the file has several; for a VAR, each."
    ),
    click.option("--start", help="The first date to use, such as 1990 or 1990-06."),
    click.option("--end", help="The last date to use."),
    transform,
    period,
    click.option("--trend", default=0, help="The degree of a polynomial in time."),
    click.option("--dummies", is_flag=True, help="Add seasonal dummies."),
    click.option("--fourier", default=0, help="Pairs of Fourier terms."),
    click.option("--cycle", type=float, help="Their period.  [default: the season's]"),
    click.option("--regressor", multiple=True, help="Another column; later rows are its future."),
    click.option("--window", default=0, help="Remove a centred moving average."),
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
report_options = _options(
    click.option("--horizon", type=int, help="Forecast this many steps."),
    click.option("--intervals", type=click.Choice(INTERVALS), default="gaussian"),
    click.option("--seed", default=0, help="For the bootstrap, simulated fans and MCMC."),
    click.option("--returns", is_flag=True, help="Forecast the returns, and not the prices."),
    click.option("--lags", type=int, help="Lags in the residual tests."),
    click.option("--stderr", type=click.Choice(tuple(STANDARD_ERRORS)), help="[default: hessian]"),
)
var_differences = _options(
    click.option("--d", "-d", "d", default=0, help="Differences, for a VAR."),
    click.option("--D", "-D", "D", default=0, help="Seasonal differences, for a VAR."),
)
constant = click.option("--constant", type=click.Choice(CONSTANTS), help="The mean or drift.")
criterion = click.option("--criterion", type=click.Choice(CRITERIA), default="aicc")
