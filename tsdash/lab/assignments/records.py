"""The JSON files of an assignment, each with its format. docs/assignments.md describes them."""

import json
from collections.abc import Mapping
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from tsdash.base.errors import InputError
from tsdash.base.storage import write_atomically

FORMAT = 1


def now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%d %H:%M:%S")


def write_record(path: Path, fields: Mapping[str, object]) -> None:
    write_atomically(path, json.dumps({"format": FORMAT, **fields}, indent=2).encode())


def read_record(path: Path, kinds: Mapping[str, type]) -> dict[str, Any] | None:
    """The fields named in `kinds`, or None if the file is damaged. A later format is refused."""
    try:
        record = json.loads(path.read_bytes())
        is_later = record["format"] > FORMAT
    except (OSError, ValueError, KeyError, TypeError):
        return None
    if is_later:
        raise InputError("A newer tsdash stored this assignment: upgrade to open it.", "data")
    is_whole = all(isinstance(record.get(name), kind) for name, kind in kinds.items())
    return {name: record[name] for name in kinds} if is_whole else None


def not_stored(what: str, error: OSError) -> InputError:
    return InputError(
        f"The {what} could not be stored ({error.strerror}): tell whoever runs tsdash to free "
        "some space or to choose another data folder, and try again."
    )
