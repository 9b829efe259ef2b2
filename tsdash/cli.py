"""The command line."""

import importlib
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NoReturn

import click

from tsdash import api, printing
from tsdash.errors import InputError
from tsdash.fitted import STANDARD_ERRORS
from tsdash.sample import CONSTANTS
from tsdash.select.criteria import CRITERIA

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


def _series_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in (
        click.option("--json", "as_json", is_flag=True, help="Print JSON."),
        click.option("--constant", type=click.Choice(CONSTANTS), help="The mean or drift."),
        click.option("--transform", help="log, or a Box-Cox lambda."),
        click.option("--column", help="Needed if the file has several."),
        click.argument("file"),
    ):
        command = option(command)
    return command


@_commands.command()
@click.option("--model", required=True, help='For example "ARMA(1,1)" or "GARCH(1,1)".')
@_series_options
@click.option("--method", type=click.Choice(api.METHODS), default="ml")
@click.option("--horizon", type=int, help="Forecast this many steps.")
@click.option("--lags", type=int, help="Lags in the residual tests.")
@click.option("--stderr", type=click.Choice(tuple(STANDARD_ERRORS)), default="hessian")
def fit(
    file: str,
    column: str | None,
    as_json: bool,
    stderr: str,
    lags: int | None,
    horizon: int | None,
    **options: Any,
) -> None:
    """Fit one model to FILE, check its residuals and forecast."""
    with _notice_if_slow():
        fitted = api.fit(api.read(file, column), **options)
    if as_json:
        click.echo(printing.as_json(printing.fit_document(fitted, stderr, lags, horizon)))
    else:
        click.echo(printing.fit_text(fitted, stderr, lags, horizon))


@_commands.command()
@_series_options
@click.option("--max-p", default=5)
@click.option("--max-q", default=5)
@click.option("--d", "-d", "d", default=0, help="Differences.")
@click.option("--D", "-D", "D", default=0, help="Seasonal differences.")
@click.option("--P", "-P", "P", default=0, help="Seasonal AR order.")
@click.option("--Q", "-Q", "Q", default=0, help="Seasonal MA order.")
@click.option("--period", type=int, help="[default: the calendar's]")
@click.option("--family", type=click.Choice(api.FAMILIES), default="arima")
@click.option("--criterion", type=click.Choice(CRITERIA), default="aicc")
def grid(file: str, column: str | None, as_json: bool, **options: Any) -> None:
    """Compare every order up to --max-p and --max-q on FILE."""
    with _notice_if_slow():
        found = api.grid(api.read(file, column), **options)
    click.echo(
        printing.as_json(printing.grid_document(found)) if as_json else printing.grid_text(found)
    )


@contextmanager
def _notice_if_slow() -> Iterator[None]:
    notice = "Working. The first run also compiles the engine, which takes about half a minute."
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
    except InputError as error:
        _refuse(f"{str(error)[:-1]}, with --column." if error.about == "choice" else str(error))
    except click.UsageError as error:
        _refuse(f"{error.format_message()} See tsdash --help.")
    except click.Abort:
        sys.exit(130)


def _refuse(message: str) -> NoReturn:
    click.echo(f"tsdash: {' '.join(message.split())}", err=True)
    sys.exit(2)
