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

from tsdash import api, flags, printing
from tsdash.batch.outcome import Plan, task_for
from tsdash.batch.run import files_for, run_batch
from tsdash.batch.tables import sentence
from tsdash.data.dialect import OPTIONS, Dialect, Question
from tsdash.data.span import within
from tsdash.data.table import read_file
from tsdash.errors import InputError
from tsdash.fitted import Fit
from tsdash.forecast import INTERVALS
from tsdash.method import DRAWS, METHODS
from tsdash.model_text import var_order
from tsdash.select.criteria import CRITERIA
from tsdash.spec import ERRORS
from tsdash.var.fit import VarFit
from tsdash.words import listed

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
@flags.setting("host", "The address to listen on.", default="127.0.0.1")
@flags.setting("port", "[default: 8050, or any free one]", type=click.IntRange(0, 65535))
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
@flags.setting("data-dir", "Where uploads are kept.  [default: the user's data folder]")
@flags.setting("prefix", "The path under which a proxy shows it, such as /tsdash.")
@flags.setting("password", "Asked for on every route, with any user name.")
@flags.setting("quota-mb", "Room for uploads.  [default: 5000]")
@flags.setting("expiry-days", "Delete uploads not opened for this long.  [default: never]")
@flags.setting("cache-mb", "Memory for files and fits.  [default: 300]")
@flags.setting("log-level", "debug, info, warning or error.  [default: info]")
def serve(
    file: str | None, host: str, port: int | None, no_browser: bool, **options: str | None
) -> None:
    """Serve the dashboard, opened on FILE if given."""
    # By name: the Dash side is slow to import, and joins this package only when installed.
    server = importlib.import_module("tsdash.components.server")
    server.serve(Path(file) if file else None, host, port, not no_browser, options)


@_commands.command()
@click.option("--model", required=True, help='For example "ARMA(1,1)" or "GARCH(1,1)".')
@flags.series_options
@flags.constant
@click.option("--method", type=click.Choice(tuple(METHODS)), default="ml")
@click.option("--m", "-m", "m", type=int, help="The lags that the method draws on.")
@click.option("--draws", default=DRAWS, help="Of MCMC, for SV.")
@click.option("--d", "-d", "d", default=0, help="Differences, for a VAR.")
@click.option("--D", "-D", "D", default=0, help="Seasonal differences, for a VAR.")
@flags.report_options
@flags.as_json
def fit(**options: Any) -> None:
    """Fit one model to FILE, check its residuals and forecast."""
    _report(partial(api.fit, seed=options["seed"]), **options)


@_commands.command()
@flags.series_options
@click.option("--d", "-d", "d", type=int, help="Differences.  [default: chosen]")
@click.option("--D", "-D", "D", type=int, help="Seasonal differences.  [default: chosen]")
@flags.criterion
@flags.report_options
@flags.as_json
def auto(**options: Any) -> None:
    """Choose an ARIMA model for FILE, say why, and report on it as `fit` does."""
    _report(api.auto, **options)


@_commands.command()
@flags.series_options
@flags.constant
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
@click.option("--threads", type=int, help="[default: one for each core]")
@flags.criterion
@flags.as_json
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
@flags.series_options
@flags.constant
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


@_commands.command()
@click.argument("file")
@click.option(
    "--output", "-o", help="A .csv or .xlsx file.  [default: FILE's name with -batch.csv]"
)
@flags.file_options
@click.option("--column", multiple=True, help="A series to take.  [default: all]")
@click.option("--horizon", default=12, help="Forecast this many steps.")
@flags.transform
@flags.period
@flags.criterion
@click.option("--workers", type=int, help="Processes.  [default: one for each core]")
@click.option("--scheduler", help="The address of a Dask scheduler, to work there.")
def batch(
    file: str,
    output: str | None,
    column: Sequence[str],
    workers: int | None,
    scheduler: str | None,
    **options: Any,
) -> None:
    """Choose, check and forecast a model for every series of FILE. Run again, it resumes."""
    target = Path(output or f"{Path(file).stem}-batch.csv")
    if Path(file).resolve() in [each.resolve() for each in files_for(target)]:
        raise InputError("The results would overwrite their own data: give another --output.")
    table = read_file(file, Dialect(**{option: options.pop(option) for option in OPTIONS}))
    tasks = [task_for(table, name) for name in dict.fromkeys(column or table.series_names)]
    with click.progressbar(
        length=len(tasks), show_pos=True, file=sys.stderr, hidden=not sys.stderr.isatty()
    ) as bar:
        seen: list[int] = []

        def report(done: int) -> None:
            if done and not seen:
                click.echo(f"Resuming: {done:,} of {len(tasks):,} are done.", err=True)
            bar.update(done - (seen.pop() if seen else 0))
            seen.append(done)

        outcomes = run_batch(tasks, Plan(**options), target, workers, scheduler, report)
    click.echo(f"{sentence(outcomes)} Wrote {listed(files_for(target))}.")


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
