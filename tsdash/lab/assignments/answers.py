"""The answers to one assignment. Each is a new file, so none can overwrite another."""

import secrets
from pathlib import Path
from typing import NamedTuple

from tsdash.base.errors import InputError
from tsdash.lab.assignments.records import not_stored, now, read_record, write_record

MOST_ANSWERS, MOST_ATTEMPTS = 5000, 20  # to an assignment, and from one student


class Answer(NamedTuple):
    student: str
    model: str  # empty if the file is damaged; `student` is then the file's name
    time: str  # in UTC
    attempts: int  # this one and those before it


class Answers:
    """Files named <student's tag>-<attempt>-<random>.json."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def add(self, tag: str, student: str, model: str) -> Answer:
        """Store an answer, and return once it is on the disk."""
        attempt = len(self._files(tag)) + 1
        if attempt > MOST_ATTEMPTS:
            raise InputError(
                f"You have handed in {MOST_ATTEMPTS} answers, which is the limit: the last one "
                "stands, so speak to your lecturer if it should not."
            )
        if len(self._files()) >= MOST_ANSWERS:
            raise InputError(
                f"This assignment is full, with {MOST_ANSWERS:,} answers: ask your lecturer to "
                "set another."
            )
        fields = {"student": student, "model": model, "time": now()}
        try:
            write_record(self._folder / f"{tag}-{attempt:02}-{secrets.token_hex(4)}.json", fields)
        except OSError as error:
            raise not_stored("answer", error) from None
        return Answer(student, model, fields["time"], attempt)

    def last_of(self, tag: str) -> Answer | None:
        files = self._files(tag)
        return _last(files) if files else None

    def last_of_each(self) -> list[Answer]:
        by_tag: dict[str, list[Path]] = {}
        for file in self._files():
            by_tag.setdefault(file.name.partition("-")[0], []).append(file)
        return sorted(map(_last, by_tag.values()), key=lambda answer: answer.student.casefold())

    def _files(self, tag: str = "*") -> list[Path]:
        return sorted(self._folder.glob(f"{tag}-*.json"))


def _last(files: list[Path]) -> Answer:
    fields = read_record(files[-1], {"student": str, "model": str, "time": str})
    if not fields:
        return Answer(files[-1].name, "", "", len(files))
    return Answer(**fields, attempts=len(files))
