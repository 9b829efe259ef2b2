"""Uploaded files, kept under unguessable ids. Nothing lists them: the id is the only key.

Format 1: `uploads/<id>/content` holds the bytes as they came, and `about.json` beside it holds
{"format": 1, "name": the file's name}. Later releases must go on opening it. An optional "owner"
is the SHA-256 of the key that deletes it; without one, anyone who has the id can.
"""

import hashlib
import json
import logging
import math
import os
import re
import secrets
import shutil
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from tsdash.base.errors import InputError
from tsdash.base.paths import move
from tsdash.base.storage import fsync_folder, write_through

_FORMAT = 1
_HOUR = 3600
_LOG = logging.getLogger("tsdash")
_ID = re.compile(r"[0-9a-f]{32}")


class Uploads:
    """The folder of uploaded files, which several processes can share."""

    def __init__(
        self, data_folder: Path, quota: float = math.inf, expiry: float = math.inf
    ) -> None:
        """`quota` is in bytes; `expiry` is in seconds since an upload was last opened."""
        self._folder, self._quota, self._expiry = data_folder / "uploads", quota, expiry

    def save(self, name: str, content: bytes, owner: str = "") -> str:
        """Write a file durably and return its new id. `owner` is the key that can delete it."""
        upload_id = secrets.token_hex(16)
        draft = self._folder / f"{upload_id}.partial"
        about = json.dumps({"format": _FORMAT, "name": name, "owner": _digest(owner)}).encode()
        try:
            draft.mkdir(mode=0o700, parents=True)
            for file_name, data in (("content", content), ("about.json", about)):
                write_through(draft / file_name, data)
            # Counted once written, so that two uploads at the same moment cannot both squeeze in.
            if self.sweep() > self._quota:
                _LOG.warning("An upload was refused: the store is full")
                raise InputError(
                    f"The server's {self._quota / 1e6:,g} MB for uploads are full: delete a file "
                    "of yours on its Data step, or ask whoever runs it for a larger --quota-mb.",
                    "data",
                )
            fsync_folder(draft)
            move(draft, self._folder / upload_id)
            fsync_folder(self._folder)
        except OSError as error:
            raise InputError(
                f"The file could not be stored ({error.strerror}): "
                "free some space, or set TSDASH_DATA_DIR to a folder that can be written.",
                "data",
            ) from None
        finally:
            shutil.rmtree(draft, ignore_errors=True)
        _LOG.info("Stored an upload of %d bytes", len(content))
        return upload_id

    def find(self, name: str, content: bytes, owner: str) -> str | None:
        """The id under which this owner has already stored this very file, if there is one."""
        for folder in self._folder.glob("[0-9a-f]" * 32) if owner else ():
            with suppress(OSError, InputError):
                if (folder / "content").stat().st_size == len(content):
                    is_own = self._about(folder.name).get("owner") == _digest(owner)
                    if is_own and self.load(folder.name) == (name, content):
                        return folder.name
        return None

    def sweep(self) -> int:
        """Remove expired uploads and drafts left by a crash; return the bytes still stored."""
        total, now = 0, time.time()
        for folder in self._folder.glob("[0-9a-f]" * 32 + "*"):
            with suppress(OSError):  # another process was quicker
                is_draft = folder.suffix == ".partial"
                if now - folder.stat().st_mtime > (_HOUR if is_draft else self._expiry + _HOUR):
                    shutil.rmtree(folder.rename(folder.with_suffix(".partial")))
                    _LOG.info(
                        "Removed %s", "an unfinished upload" if is_draft else "an expired upload"
                    )
                else:
                    total += (folder / "content").stat().st_size
        return total

    def note_use(self, name: str) -> None:
        """Record, to within an hour, that an upload was opened; raise if it is gone."""
        if not _ID.fullmatch(name):
            return
        try:
            age = time.time() - (self._folder / name).stat().st_mtime
        except OSError:
            raise _not_found() from None
        if age > _HOUR:
            with suppress(OSError):
                os.utime(self._folder / name)

    def load(self, upload_id: str) -> tuple[str, bytes]:
        """The file's name and its bytes."""
        name = self._about(upload_id)["name"]
        try:
            return name, (self._folder / upload_id / "content").read_bytes()
        except OSError:
            raise _not_found() from None

    def delete(self, upload_id: str, owner: str) -> None:
        """Delete an upload. It takes the owner's key, so that a shared link can only read it."""
        wanted = self._about(upload_id).get("owner")
        if wanted and not secrets.compare_digest(wanted, _digest(owner)):
            raise InputError(
                "Only the browser that uploaded this file can delete it: ask whoever "
                "sent the link.",
                "data",
            )
        trash = self._folder / f"{upload_id}.partial"
        try:
            shutil.rmtree(move(self._folder / upload_id, trash))
        except OSError as error:
            raise InputError(
                f"The file could not be deleted ({error.strerror}): tell whoever runs this server.",
                "data",
            ) from None

    def _about(self, upload_id: str) -> dict[str, Any]:
        if not _ID.fullmatch(upload_id):
            raise _not_found()
        try:
            about = json.loads((self._folder / upload_id / "about.json").read_bytes())
            version, _ = about["format"], about["name"]
        except (OSError, ValueError, KeyError, TypeError):
            raise _not_found() from None
        if version != _FORMAT:
            raise InputError("A newer tsdash stored this file: upgrade to open it.", "data")
        return about


def _digest(owner: str) -> str:
    return owner and hashlib.sha256(owner.encode()).hexdigest()


def _not_found() -> InputError:
    return InputError(
        "This link's series is not on this server: pick an example or upload the file again.",
        "data",
    )
