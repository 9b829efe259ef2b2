"""`tsdash report`."""

import importlib
from pathlib import Path
from typing import Any

import click

from tsdash.cli import flags
from tsdash.cli.waiting import notice_if_slow
from tsdash.forecast import INTERVALS
from tsdash.method import METHODS
from tsdash.model_text import var_order
from tsdash.select.criteria import CRITERIA


@click.command()
@click.option("--model", help="[default: the saved one, or else Auto's]")
@click.option("--output", "-o", help="[default: FILE's name with -report.html, in this folder]")
@flags.series_options
@flags.constant
@flags.var_differences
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
    with notice_if_slow():
        importlib.import_module("tsdash.components.reporting").write_report(
            Path(file), given, target
        )
    click.echo(f"Wrote {target}")
