"""`tsdash identify`, `fit`, `auto` and `grid`."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar

import click

from tsdash.api import models as api
from tsdash.base import words
from tsdash.base.errors import InputError
from tsdash.cli import flags, printing, system_printing
from tsdash.cli.notes import note_doubts
from tsdash.cli.waiting import notice_if_slow
from tsdash.data.date_range import within
from tsdash.data.dialect import OPTIONS, Dialect
from tsdash.data.table import read_file
from tsdash.fitting import grids, parse_system
from tsdash.settings.declaration import Stage
from tsdash.settings.table import SETTINGS
from tsdash.stats.distributions import ERRORS

Result = TypeVar("Result")


@click.command()
@flags.series_options
@flags.as_json
def identify(as_json: bool, **options: Any) -> None:
    """Say how to difference FILE, whether it has a trend, and which models to try."""
    with notice_if_slow():
        found = on_file(api.identify, **options)
    document = printing.identification_document(found)
    click.echo(printing.as_json(document) if as_json else printing.identification_text(found))


@click.command()
@click.option("--model", required=True, help='For example "ARMA(1,1)" or "GARCH(1,1)".')
@flags.series_options
@flags.of_stages(Stage.ESTIMATE)
@flags.var_differences
@flags.result_options
@flags.as_json
def fit(**options: Any) -> None:
    """Fit one model to FILE, check its residuals and forecast."""
    _report(partial(api.fit, seed=options["seed"]), **options)


@click.command()
@flags.series_options
@click.option("--d", "-d", "d", type=int, help="Differences.  [default: chosen]")
@click.option("--D", "-D", "D", type=int, help="Seasonal differences.  [default: chosen]")
@flags.flag("criterion")
@flags.result_options
@flags.as_json
def auto(**options: Any) -> None:
    """Choose an ARIMA model for FILE, say why, and report on it as `fit` does."""
    _report(api.auto, **options)


@click.command()
@flags.series_options
@flags.flag("constant")
@click.option("--family", type=click.Choice(tuple(grids())), default="arima")
@flags.of_stages(Stage.GRID)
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
@flags.as_json
def grid(as_json: bool, **options: Any) -> None:
    """Compare every order up to --max-p and --max-q on FILE."""
    with notice_if_slow():
        found = on_file(api.grid, **options)
    click.echo(
        printing.as_json(printing.grid_document(found)) if as_json else printing.grid_text(found)
    )


def on_file(
    function: Callable[..., Result],
    file: str,
    column: Sequence[str],
    start: str | None,
    end: str | None,
    regressor: Sequence[str],
    **options: Any,
) -> Result:
    """Call a function of the API on the series that the flags pick from a file."""
    name = column[-1] if column else None
    table = read_file(file, Dialect(**{option: options.pop(option) for option in OPTIONS}), name)
    if parse_system(options.get("model")):
        frame = within(table.together(column or table.series_names), start, end)
        note_doubts(table, list(frame))
        return function(frame, regressors=regressor or None, **options)
    series = table.series(name)
    regressors = table.regressors(regressor, str(series.name))
    note_doubts(table, [str(series.name), *regressor])
    chosen = within(series, start, end)
    if regressors is not None:
        regressors = regressors.loc[chosen.index[0] :]
    return function(chosen, regressors=regressors, **options)


def _report(
    function: Callable[..., Any],
    as_json: bool,
    seed: int,
    lags: int | None,
    stderr: str | None,
    **options: Any,
) -> None:
    ahead = {name: options.pop(name) for name in flags.names_at(Stage.FORECAST)}
    horizon = ahead.pop("horizon")
    with notice_if_slow():
        fitted = on_file(function, **options)
        if system := parse_system(options.get("model")):
            if stderr or any(value != SETTINGS[name].default for name, value in ahead.items()):
                unused = words.listed((f"--{name}" for name in (*ahead, "stderr")), "or")
                raise InputError(f"A VAR takes no {unused}: leave them out.")
            forecast = None if horizon is None else fitted.forecast(horizon)
            if system[1].forecasts_variance:
                click.echo(system_printing.dcc_output(fitted, forecast, as_json))
            else:
                click.echo(system_printing.var_output(fitted, lags, forecast, as_json))
            return
        forecast = None if horizon is None else fitted.forecast(horizon, seed=seed, **ahead)
    if as_json:
        click.echo(printing.as_json(printing.fit_document(fitted, stderr, lags, forecast)))
    else:
        click.echo(printing.fit_text(fitted, stderr, lags, forecast))
