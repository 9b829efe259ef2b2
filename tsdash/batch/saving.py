"""Writes results to files, whole or not at all."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tsdash.base.errors import InputError, quoted
from tsdash.base.paths import move


@contextmanager
def writing_to(output: Path) -> Iterator[None]:
    """Turn a failure of the file system into an `InputError` about `output`."""
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{quoted(output, 200)} cannot be written ({error.strerror}): close it, or give "
            "another --output."
        ) from None


def write_whole(target: Path, content: bytes) -> None:
    """Write by way of a draft, so that an interruption leaves any earlier file as it was."""
    draft = target.with_name(f"{target.name}.partial")
    try:
        draft.write_bytes(content)
        move(draft, target)
    finally:
        draft.unlink(missing_ok=True)
