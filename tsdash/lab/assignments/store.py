"""The assignments in a data folder, under unguessable ids. They never expire."""

import os
import re
import secrets
import shutil
from collections.abc import Iterable
from pathlib import Path

from tsdash.base.errors import InputError, quoted, whole_number
from tsdash.base.paths import move
from tsdash.base.storage import fsync_folder, usual_data_folder
from tsdash.base.words import listed
from tsdash.fitting import parse_model
from tsdash.lab.assignments.answers import Answers
from tsdash.lab.assignments.assignment import Assignment, digest_of
from tsdash.lab.assignments.draw import MODELS, PERIOD
from tsdash.lab.assignments.records import not_stored, now, read_record, write_record
from tsdash.lab.assignments.students import tidy

MOST_ASSIGNMENTS, LONGEST_TITLE = 500, 80
LENGTHS, USUAL_LENGTH = (50, 2000), 300
_ID, _SECRET = re.compile("[0-9a-f]{16}"), re.compile("[0-9a-f]{64}")
_FILE = "assignment.json"
_FIELDS = {"title": str, "models": list, "length": int, "secret": str, "key": str}


class Assignments:
    """The assignments of a data folder, which several processes can share.

    data_dir: by default the server's, which is TSDASH_DATA_DIR or else the user's data folder.
    """

    def __init__(self, data_dir: str | Path | None = None) -> None:
        folder = data_dir or os.environ.get("TSDASH_DATA_DIR") or usual_data_folder()
        self._folder = Path(folder) / "assignments"

    def create(
        self, models: Iterable[str], length: int = USUAL_LENGTH, title: str = ""
    ) -> tuple[Assignment, str]:
        """A new assignment, and the key of its private link. Only the key's digest is stored."""
        key = secrets.token_hex(16)
        fields = {
            "title": _checked_title(title),
            "models": _checked_models(models),
            "length": whole_number("The length", length, *LENGTHS),
            "secret": secrets.token_hex(32),
            "key": digest_of(key),
            "created": now(),
        }
        if len(list(self._folder.glob(f"{'?' * 16}/{_FILE}"))) >= MOST_ASSIGNMENTS:
            raise InputError(
                f"There are already {MOST_ASSIGNMENTS} assignments here: delete an old one from "
                "its private link."
            )
        folder = self._folder / secrets.token_hex(8)
        try:
            folder.mkdir(mode=0o700, parents=True)
            (folder / "answers").mkdir()
            write_record(folder / _FILE, fields)
        except OSError as error:
            shutil.rmtree(folder, ignore_errors=True)
            raise not_stored("assignment", error) from None
        fsync_folder(self._folder)
        fsync_folder(self._folder.parent)
        return self.open(folder.name), key

    def open(self, assignment_id: str) -> Assignment:
        """The assignment with this id."""
        folder = self._folder / str(assignment_id)
        if not (_ID.fullmatch(str(assignment_id)) and os.path.isfile(folder / _FILE)):  # noqa: PTH113
            raise InputError(
                "There is no such assignment here: check that its link or id is whole, or ask "
                "the lecturer for it again.",
                "data",
            )
        fields = read_record(folder / _FILE, _FIELDS)
        if not (fields and fields["models"] and _SECRET.fullmatch(fields["secret"])):
            raise InputError(
                "This assignment's file is damaged: have it restored from a backup.", "data"
            )
        return Assignment(
            folder.name,
            fields["title"],
            fields["length"],
            tuple(fields["models"]),
            bytes.fromhex(fields["secret"]),
            fields["key"],
            Answers(folder / "answers"),
        )

    def unlock(self, assignment_id: str, key: str) -> Assignment:
        """As `open`, but only for whoever has the lecturer's key."""
        assignment = self.open(assignment_id)
        if not assignment.has_key(key):
            raise InputError(
                "This is not the assignment's private link: check that it was copied whole.", "data"
            )
        return assignment

    def delete(self, assignment_id: str) -> None:
        """Delete an assignment with its answers."""
        folder = self._folder / self.open(assignment_id).id
        try:
            shutil.rmtree(move(folder, folder.with_suffix(".partial")))
        except OSError as error:
            raise InputError(
                f"The assignment could not be deleted ({error.strerror}): tell whoever runs tsdash."
            ) from None


def _checked_title(given: object) -> str:
    title = tidy(str(given or ""))
    if len(title) > LONGEST_TITLE:
        raise InputError(f"The title has over {LONGEST_TITLE} characters: shorten it.", "title")
    return title or "Assignment"


def _checked_models(given: object) -> list[str]:
    texts = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    models = list(dict.fromkeys(str(parse_model(text, PERIOD)) for text in texts))
    if not models:
        raise InputError("No process was chosen: choose at least one.", "models")
    if others := [model for model in models if model not in MODELS]:
        raise InputError(
            f"An assignment cannot use {quoted(others[0])}: choose among {listed(MODELS)}.",
            "models",
        )
    return models
