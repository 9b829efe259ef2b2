"""File operations that behave alike on Linux, macOS and Windows."""

import time
from pathlib import Path

_TRIES, _PAUSE = 10, 0.05  # seconds


def is_same_file(first: Path, second: Path) -> bool:
    """Whether two paths lead to one file, also where names ignore case."""
    try:
        return first.samefile(second)
    except (OSError, ValueError):
        return False


def move(source: Path, target: Path) -> Path:
    """Rename a file or a folder. On Windows that fails while a virus scanner has it open."""
    for _ in range(_TRIES - 1):
        try:
            return source.replace(target)
        except PermissionError:
            time.sleep(_PAUSE)
    return source.replace(target)
