"""`tsdash batch`."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from tsdash.base.errors import InputError
from tsdash.base.paths import is_same_file
from tsdash.base.words import listed
from tsdash.batch.outcome import Plan, task_for
from tsdash.batch.run import files_for, run_batch
from tsdash.batch.tables import sentence
from tsdash.cli import flags
from tsdash.cli.notes import note_doubts
from tsdash.data.dialect import OPTIONS, Dialect
from tsdash.data.table import read_file


@click.command()
@click.argument("file")
@click.option(
    "--output", "-o", help="A .csv or .xlsx file.  [default: FILE's name with -batch.csv]"
)
@flags.file_options
@click.option("--column", multiple=True, help="A series to take.  [default: all]")
@flags.flag("horizon", default=12)
@click.option(
    "--combined", is_flag=True, help="Use the combined forecast, and not one ARIMA model."
)
@flags.flag("transform")
@flags.period
@flags.flag("criterion")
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
    if any(is_same_file(Path(file), each) for each in files_for(target)):
        raise InputError("The results would overwrite their own data: give another --output.")
    table = read_file(file, Dialect(**{option: options.pop(option) for option in OPTIONS}))
    for name in column:
        table.check_name(name)
    tasks = [task_for(table, name) for name in dict.fromkeys(column or table.series_names)]
    note_doubts(table, [task.name for task in tasks])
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
