"""A student's name or number: as it is shown, and as it is compared."""

import unicodedata
from numbers import Integral

from tsdash.base.errors import InputError

LONGEST_NAME = 80


def tidy(text: str) -> str:
    """The text on one line, without invisible characters or runs of spaces."""
    words = unicodedata.normalize("NFKC", text).split()
    return " ".join("".join(filter(str.isprintable, " ".join(words))).split())


def student_name(given: object) -> str:
    """The name or number as it is shown; raises `InputError` if it is empty or too long."""
    name = tidy(str(given)) if isinstance(given, str | Integral) else ""
    if not name:
        raise InputError("No student was named: give a name or a student number.", "student")
    if len(name) > LONGEST_NAME:
        raise InputError(
            f"The name has over {LONGEST_NAME} characters: give a shorter one, or a number.",
            "student",
        )
    return name


def identity(student: object) -> str:
    """What all spellings of a name share, whatever their case, spaces and Unicode form."""
    return unicodedata.normalize("NFKC", student_name(student).casefold()).replace(" ", "")
