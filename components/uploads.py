"""Uploaded files, kept under unguessable ids. Nothing lists them: the id is the only key.

Format 1: `uploads/<id>/content` holds the bytes as they came, and `about.json` beside it holds
{"format": 1, "name": the file's name}. Later releases must go on opening it. An optional "owner"
is the SHA-256 of the key that deletes it; without one, anyone who has the id can.
"""

import hashlib
import json
import os
import re
import secrets
import shutil
from pathlib import Path
from typing import Any

import platformdirs

from tsdash.errors import InputError

_FORMAT = 1
_ID = re.compile(r"[0-9a-f]{32}")


def default_folder() -> Path:
    return Path(os.environ.get("TSDASH_DATA_DIR") or platformdirs.user_data_dir("tsdash", False))


class Uploads:
    def __init__(self, data_folder: Path) -> None:
        self._folder = data_folder / "uploads"

    def save(self, name: str, content: bytes, owner: str = "") -> str:
        upload_id = secrets.token_hex(16)
        draft = self._folder / f"{upload_id}.partial"
        about = json.dumps({"format": _FORMAT, "name": name, "owner": _digest(owner)}).encode()
        try:
            draft.mkdir(mode=0o700, parents=True)
            for file_name, data in (("content", content), ("about.json", about)):
                with (draft / file_name).open("wb") as file:
                    file.write(data)
                    file.flush()
                    os.fsync(file.fileno())
            draft.rename(self._folder / upload_id)
        except OSError as error:
            shutil.rmtree(draft, ignore_errors=True)
            raise InputError(
                f"The file could not be stored ({error.strerror}): "
                "free some space, or set TSDASH_DATA_DIR to a folder that can be written.",
                "data",
            ) from None
        return upload_id

    def load(self, upload_id: str) -> tuple[str, bytes]:
        """The file's name and its bytes."""
        name = self._about(upload_id)["name"]
        try:
            return name, (self._folder / upload_id / "content").read_bytes()
        except OSError:
            raise _unknown() from None

    def delete(self, upload_id: str, owner: str) -> None:
        """A link lets others see a file, but not destroy it."""
        wanted = self._about(upload_id).get("owner")
        if wanted and not secrets.compare_digest(wanted, _digest(owner)):
            raise InputError(
                "Only the browser that uploaded this file can delete it: ask whoever "
                "sent the link.",
                "data",
            )
        doomed = self._folder / f"{upload_id}.partial"
        try:
            shutil.rmtree((self._folder / upload_id).rename(doomed))
        except OSError as error:
            raise InputError(
                f"The file could not be deleted ({error.strerror}): tell whoever runs this server.",
                "data",
            ) from None

    def _about(self, upload_id: str) -> dict[str, Any]:
        if not _ID.fullmatch(upload_id):
            raise _unknown()
        try:
            about = json.loads((self._folder / upload_id / "about.json").read_bytes())
            version, _ = about["format"], about["name"]
        except (OSError, ValueError, KeyError, TypeError):
            raise _unknown() from None
        if version != _FORMAT:
            raise InputError("A newer tsdash stored this file: upgrade to open it.", "data")
        return about


def _digest(owner: str) -> str:
    return owner and hashlib.sha256(owner.encode()).hexdigest()


def _unknown() -> InputError:
    return InputError(
        "This link's series is not on this server: pick an example or upload the file again.",
        "data",
    )
