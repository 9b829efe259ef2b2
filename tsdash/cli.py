"""The command line."""

import importlib
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import click

from tsdash import api, printing
from tsdash.data.dialect import CHOICES, OPTIONS, Dialect, Question
from tsdash.data.span import within
from tsdash.data.table import read_file
from tsdash.errors import InputError
from tsdash.fitted import Fit
from tsdash.forecast import INTERVALS
from tsdash.method import DRAWS, METHODS
from tsdash.model_text import var_order
from tsdash.numerics.covariance import STANDARD_ERRORS
from tsdash.sample import CONSTANTS
from tsdash.select.criteria import CRITERIA
from tsdash.spec import ERRORS
from tsdash.var.fit import VarFit

Result = TypeVar("Result")
_HELP = ("-h", "--help")


@click.group(context_settings={"help_option_names": _HELP, "show_default": True})
@click.version_option(package_name="tsdash")
def _commands() -> None:
    """Identify, fit, check and forecast time-series models.

    With no command, `tsdash [FILE] [--host H] [--port N] [--no-browser]` serves the dashboard.
    """


@_commands.command()
@click.argument("file", required=False)
@click.option("--host", default="127.0.0.1", help="The address to listen on.")
@click.option("--port", type=click.IntRange(0, 65535), help="[default: 8050, or any free one]")
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
def serve(file: str | None, host: str, port: int | None, no_browser: bool) -> None:
    """Serve the dashboard, opened on FILE if given."""
    # By name: the Dash side is slow to import, and joins this package only when installed.
    server = importlib.import_module("tsdash.components.server")
    server.serve(Path(file) if file else None, host, port, open_browser=not no_browser)


def _options(*options: Callable[..., Any]) -> Callable[..., Any]:
    def apply(command: Callable[..., None]) -> Callable[..., None]:
        for option in reversed(options):
            command = option(command)
        return command

    return apply


def _choice(option: str, words: str | None = None) -> Callable[..., Any]:
    return click.option(f"--{option}", type=click.Choice(tuple(CHOICES[option])), help=words)


_file_options = _options(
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
    _choice("calendar", "A coarser one, to aggregate to."),
    _choice("aggregate", "For that, and for repeated or uneven dates."),
)
_series_options = _options(
    click.argument("file"),
    _file_options,
    click.option(
        "--column", multiple=True, help="Needed if the file has several; for a VAR, each."
    ),
    click.option("--start", help="The first date to use, such as 1990 or 1990-06."),
    click.option("--end", help="The last date to use."),
    click.option("--transform", help="log, a lambda, box-cox, log-return or percent-change."),
    click.option("--period", type=int, help="[default: the calendar's]"),
    click.option("--trend", default=0, help="The degree of a polynomial in time."),
    click.option("--dummies", is_flag=True, help="Add seasonal dummies."),
    click.option("--fourier", default=0, help="Pairs of Fourier terms."),
    click.option("--cycle", type=float, help="Their period.  [default: the season's]"),
    click.option("--regressor", multiple=True, help="Another column; later rows are its future."),
    click.option("--window", default=0, help="Remove a centred moving average."),
)
_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
_report_options = _options(
    click.option("--horizon", type=int, help="Forecast this many steps."),
    click.option("--intervals", type=click.Choice(INTERVALS), default="gaussian"),
    click.option("--seed", default=0, help="For the bootstrap, simulated fans and MCMC."),
    click.option("--returns", is_flag=True, help="Forecast the returns, and not the prices."),
    click.option("--lags", type=int, help="Lags in the residual tests."),
    click.option("--stderr", type=click.Choice(tuple(STANDARD_ERRORS)), help="[default: hessian]"),
)
_constant = click.option("--constant", type=click.Choice(CONSTANTS), help="The mean or drift.")
_criterion = click.option("--criterion", type=click.Choice(CRITERIA), default="aicc")


@_commands.command()
@click.option("--model", required=True, help='For example "ARMA(1,1)" or "GARCH(1,1)".')
@_series_options
@_constant
@click.option("--method", type=click.Choice(tuple(METHODS)), default="ml")
@click.option("--m", "-m", "m", type=int, help="The lags that the method draws on.")
@click.option("--draws", default=DRAWS, help="Of MCMC, for SV.")
@click.option("--d", "-d", "d", default=0, help="Differences, for a VAR.")
@click.option("--D", "-D", "D", default=0, help="Seasonal differences, for a VAR.")
@_report_options
@_json
def fit(**options: Any) -> None:
    """Fit one model to FILE, check its residuals and forecast."""
    _report(partial(api.fit, seed=options["seed"]), **options)


@_commands.command()
@_series_options
@click.option("--d", "-d", "d", type=int, help="Differences.  [default: chosen]")
@click.option("--D", "-D", "D", type=int, help="Seasonal differences.  [default: chosen]")
@_criterion
@_report_options
@_json
def auto(**options: Any) -> None:
    """Choose an ARIMA model for FILE, say why, and report on it as `fit` does."""
    _report(api.auto, **options)


@_commands.command()
@_series_options
@_constant
@click.option("--family", type=click.Choice(api.GRIDS), default="arima")
@click.option("--max-p", default=5)
@click.option("--max-q", default=5)
@click.option("--d", "-d", "d", default=0, help="Differences.")
@click.option("--D", "-D", "D", default=0, help="Seasonal differences.")
@click.option("--P", "-P", "P", default=0, help="Seasonal AR order.")
@click.option("--Q", "-Q", "Q", default=0, help="Seasonal MA order.")
@click.option("--max-P", "max_P", default=2, help="For the seasonal family.")
@click.option("--max-Q", "max_Q", default=2, help="For the seasonal family.")
@click.option("--p", "-p", "p", default=0, help="AR order, for all families but arima.")
@click.option("--q", "-q", "q", default=0, help="MA order, for all families but arima.")
@click.option("--errors", type=click.Choice(tuple(ERRORS)), default="normal")
@_criterion
@_json
def grid(as_json: bool, **options: Any) -> None:
    """Compare every order up to --max-p and --max-q on FILE."""
    with _notice_if_slow():
        found = _on_file(api.grid, **options)
    click.echo(
        printing.as_json(printing.grid_document(found)) if as_json else printing.grid_text(found)
    )


@_commands.command()
@click.option("--model", help="[default: the saved one, or else Auto's]")
@click.option("--output", "-o", help="[default: FILE's name with -report.html, in this folder]")
@_series_options
@_constant
@click.option("--method", type=click.Choice(tuple(METHODS)))
@click.option("--horizon", type=int, help="[default: two seasons, or 12]")
@click.option("--intervals", type=click.Choice(INTERVALS))
@click.option("--lags", type=int, help="In the correlograms and the residual tests.")
@click.option("--criterion", type=click.Choice(CRITERIA))
def report(file: str, output: str | None, **options: Any) -> None:
    """Write an HTML report on FILE, which is a table or a saved analysis."""
    source = click.get_current_context().get_parameter_source
    given: dict[str, Any] = {
        name: int(value) if isinstance(value, bool) else value
        for name, value in options.items()
        if source(name) != click.core.ParameterSource.DEFAULT
    }
    if columns := given.pop("column", None):
        given |= (
            {"series": columns}
            if var_order(given.get("model")) is not None
            else {"column": columns[-1]}
        )
    target = Path(output or f"{Path(file).stem}-report.html")
    with _notice_if_slow():
        importlib.import_module("tsdash.components.reporting").write_report(
            Path(file), given, target
        )
    click.echo(f"Wrote {target}")


def _on_file(
    function: Callable[..., Result],
    file: str,
    column: Sequence[str],
    start: str | None,
    end: str | None,
    regressor: Sequence[str],
    **options: Any,
) -> Result:
    name = column[-1] if column else None
    table = read_file(file, Dialect(**{option: options.pop(option) for option in OPTIONS}), name)
    if var_order(options.get("model")) is not None:
        frame = within(table.together(column or table.series_names), start, end)
        return function(frame, regressors=regressor or None, **options)
    series = table.series(name)
    others = table.others(regressor, str(series.name))
    chosen = within(series, start, end)
    if others is not None:
        others = others.loc[chosen.index[0] :]
    return function(chosen, regressors=others, **options)


def _report(
    function: Callable[..., Fit | VarFit],
    as_json: bool,
    horizon: int | None,
    intervals: str,
    seed: int,
    returns: bool,
    lags: int | None,
    stderr: str | None,
    **options: Any,
) -> None:
    with _notice_if_slow():
        fitted, forecast = _on_file(function, **options), None
        if isinstance(fitted, VarFit):
            if intervals != "gaussian" or returns or stderr:
                raise InputError(
                    "A VAR takes no --intervals, --returns or --stderr: leave them out."
                )
            forecast = None if horizon is None else fitted.forecast(horizon)
            click.echo(printing.var_output(fitted, lags, forecast, as_json))
            return
        if horizon is not None:
            forecast = fitted.forecast(horizon, intervals=intervals, seed=seed, returns=returns)
    if as_json:
        click.echo(printing.as_json(printing.fit_document(fitted, stderr, lags, forecast)))
    else:
        click.echo(printing.fit_text(fitted, stderr, lags, forecast))


@contextmanager
def _notice_if_slow() -> Iterator[None]:
    notice = "Working. The first run also compiles the engine, which takes up to a minute."
    timer = threading.Timer(3, click.echo, [notice], {"err": True})
    if sys.stderr.isatty():
        timer.start()
    try:
        yield
    finally:
        timer.cancel()


def main(arguments: Sequence[str] | None = None) -> None:
    """Bad input ends in one line on standard error and exit status 2."""
    given = list(sys.argv[1:] if arguments is None else arguments)
    if not given or given[0] not in (*_commands.commands, *_HELP, "--version"):
        given.insert(0, "serve")
    try:
        _commands.main(given, "tsdash", standalone_mode=False)
    except Question as question:
        _refuse(question.asking(f"add --{question.about}"))
    except InputError as error:
        _refuse(f"{str(error)[:-1]}, with --column." if error.about == "choice" else str(error))
    except click.UsageError as error:
        _refuse(f"{error.format_message()} See tsdash --help.")
    except click.Abort:
        sys.exit(130)


def _refuse(message: str) -> NoReturn:
    click.echo(f"tsdash: {' '.join(message.split())}", err=True)
    sys.exit(2)
