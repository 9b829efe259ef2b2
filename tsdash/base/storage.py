"""Where data are kept, and writes that survive a kill or a power cut."""

import os
from contextlib import suppress
from pathlib import Path

import platformdirs

from tsdash.base.paths import move


def usual_data_folder() -> Path:
    return Path(platformdirs.user_data_dir("tsdash", False))


def write_through(path: Path, content: bytes) -> None:
    """Write a file, and return once it is on the disk."""
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def write_atomically(path: Path, content: bytes) -> None:
    """Write a file that is whole or absent. A kill may leave a draft, ending in .partial."""
    draft = path.with_suffix(".partial")
    try:
        write_through(draft, content)
        move(draft, path)
    finally:
        with suppress(OSError):
            draft.unlink()
    fsync_folder(path.parent)


def fsync_folder(folder: Path) -> None:
    """Flush a folder, so that a new name in it survives a power cut. Windows has no need."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
