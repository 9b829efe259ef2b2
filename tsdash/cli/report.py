"""`tsdash report`."""

import importlib
from pathlib import Path
from typing import Any

import click

from tsdash.cli import flags
from tsdash.cli.waiting import notice_if_slow
from tsdash.fitting import parse_system
from tsdash.settings.declaration import Stage


@click.command()
@click.option("--model", help="[default: the saved one, or else Auto's]")
@click.option("--output", "-o", help="[default: FILE's name with -report.html, in this folder]")
@flags.series_options
@flags.var_differences
@flags.of_stages(Stage.ESTIMATE, Stage.CHECK, Stage.FORECAST)
@flags.flag("criterion")
def report(file: str, output: str | None, **options: Any) -> None:
    """Write an HTML report on FILE, which is a table or a saved analysis."""
    source = click.get_current_context().get_parameter_source
    given: dict[str, Any] = {
        name: int(value) if isinstance(value, bool) else value
        for name, value in options.items()
        if source(name) != click.core.ParameterSource.DEFAULT
    }
    lists = ("events", "seasons", "special_days", "transfer", "enters")
    given |= {name: "; ".join(given[name]) for name in lists if name in given}
    if columns := given.pop("column", None):
        given |= (
            {"series": columns} if parse_system(given.get("model")) else {"column": columns[-1]}
        )
    target = Path(output or f"{Path(file).stem}-report.html")
    with notice_if_slow():
        importlib.import_module("tsdash.components.web.offline").write_report(
            Path(file), given, target
        )
    click.echo(f"Wrote {target}")
