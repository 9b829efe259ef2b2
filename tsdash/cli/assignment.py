"""`tsdash assignment`."""

import click

from tsdash.base.errors import InputError
from tsdash.cli import flags
from tsdash.data import spreadsheets
from tsdash.lab.assignments.store import USUAL_LENGTH, Assignments

_data_dir = flags.server_option("data-dir", "The server's.  [default: the user's data folder]")
_id = click.argument("assignment_id", metavar="ID")


@click.group(invoke_without_command=True)
@click.pass_context
def assignment(context: click.Context) -> None:
    """Set a class an assignment, and get its series and marks."""
    if not context.invoked_subcommand:
        raise InputError("tsdash assignment needs a command: add create, series or marks.")


@assignment.command()
@click.argument("models", nargs=-1)
@click.option("--length", default=USUAL_LENGTH, help="Of each student's series.")
@click.option("--title", default="", help="Students see it.")
@_data_dir
def create(models: tuple[str, ...], length: int, title: str, data_dir: str | None) -> None:
    """Create one from MODELS, and print its id and the paths of its links."""
    made, key = Assignments(data_dir).create(models, length, title)
    click.echo(f"id            {made.id}")
    click.echo(f"class link    /assignments/{made.id}")
    click.echo(f"private link  /assignments/{made.id}/{key}")


@assignment.command()
@_id
@click.argument("student")
@_data_dir
def series(assignment_id: str, student: str, data_dir: str | None) -> None:
    """Print a student's series as CSV."""
    values = Assignments(data_dir).open(assignment_id).series(student)
    _print(spreadsheets.csv(values.to_frame().rename_axis("time")))


@assignment.command()
@_id
@_data_dir
def marks(assignment_id: str, data_dir: str | None) -> None:
    """Print the table of marks as CSV."""
    _print(spreadsheets.csv(Assignments(data_dir).open(assignment_id).marks()))


def _print(csv: str) -> None:
    """As UTF-8 whatever the console, so that no name is respelt on its way to a file."""
    click.echo(csv.encode(), nl=False)
