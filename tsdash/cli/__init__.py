"""The command line."""

import gc
import sys
from collections.abc import Sequence
from typing import NoReturn

import click

from tsdash.base.errors import InputError
from tsdash.cli import assignment, batch, forecast, models, report, serve
from tsdash.cli.console import tolerate_any_encoding
from tsdash.cli.notes import warnings_as_notes
from tsdash.data.dialect import Question

_HELP = ("-h", "--help")


@click.group(
    commands=[
        serve.serve,
        forecast.forecast,
        models.identify,
        models.fit,
        models.auto,
        models.grid,
        report.report,
        batch.batch,
        assignment.assignment,
    ],
    context_settings={"help_option_names": _HELP, "show_default": True},
)
@click.version_option(package_name="tsdash")
def _commands() -> None:
    """Identify, fit, check and forecast time-series models.

    With no command, `tsdash [FILE]` serves the dashboard; `tsdash serve --help` lists its flags.
    """


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command line. Bad input ends in one line on standard error and exit status 2."""
    tolerate_any_encoding()
    if arguments is None:
        gc.freeze()  # or Python would end by collecting every module: a quarter of a short command
    given = list(sys.argv[1:] if arguments is None else arguments)
    if not given or given[0] not in (*_commands.commands, *_HELP, "--version"):
        given.insert(0, "serve")
    try:
        with warnings_as_notes():
            _commands.main(given, "tsdash", standalone_mode=False)
    except Question as question:
        _refuse(question.asking(f"add --{question.about}"))
    except InputError as error:
        _refuse(f"{str(error)[:-1]}, with --column." if error.about == "choice" else str(error))
    except click.UsageError as error:
        message = error.format_message()
        hint = ": put a value with spaces in quotes." * ("extra argument" in message)
        _refuse(f"{message}{hint} See tsdash --help.")
    except click.Abort as abort:
        if isinstance(abort.__cause__, EOFError):  # no key was pressed, so it must not look so
            raise abort.__cause__ from None
        sys.exit(130)


def _refuse(message: str) -> NoReturn:
    click.echo(f"tsdash: {' '.join(message.split())}", err=True)
    sys.exit(2)
