"""Notes on doubtful input, which go to standard error."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import click

from tsdash.base.errors import InputWarning
from tsdash.data.table import Table


def note(sentence: object) -> None:
    click.echo(f"tsdash: note: {sentence}", err=True)


def note_doubts(table: Table, columns: Sequence[str]) -> None:
    """Print what the reader doubts about these columns, with the flag that would settle it."""
    for sentence in table.warnings(columns, "add --{}"):
        note(sentence)


@contextmanager
def warnings_as_notes() -> Iterator[None]:
    """Print each `InputWarning` as one line, without Python's file name and source."""
    usual = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *more: Any, **named: Any) -> None:
        if issubclass(category, InputWarning):
            note(message)
        else:
            usual(message, category, *more, **named)

    with warnings.catch_warnings(action="always", category=InputWarning):
        warnings.showwarning = show
        yield
