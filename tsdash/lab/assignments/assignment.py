"""One assignment: what each student gets, and what they hand in."""

import hashlib
import hmac
from dataclasses import dataclass, field

import pandas as pd

from tsdash.arima.spec import as_arima
from tsdash.base.errors import InputError
from tsdash.fitting import parse_model
from tsdash.lab.assignments.answers import Answer, Answers
from tsdash.lab.assignments.draw import PERIOD, Draw, draw
from tsdash.lab.assignments.marks import marks_table, row_for
from tsdash.lab.assignments.students import identity, student_name

# One much larger answer could hold up the table of marks for minutes.
_MOST_TERMS, _MOST_SEASONAL = 8, 2


@dataclass(frozen=True, eq=False)
class Assignment:
    """An assignment as it is stored. Only its id, title, length and series are for students."""

    id: str
    title: str
    length: int
    models: tuple[str, ...] = field(repr=False)
    secret: bytes = field(repr=False)
    key_digest: str = field(repr=False)
    answers: Answers = field(repr=False)

    def series(self, student: str | int) -> pd.Series:
        """The student's own series, indexed from 1."""
        return self.truth(student).series

    def truth(self, student: str | int) -> Draw:
        """The student's process, and the series that was drawn from it."""
        return draw(self.models, self.length, self._signed("seed", student))

    def hand_in(self, student: str | int, model: str) -> Answer:
        """Store an answer; a student's last one counts.

        It is not marked here, so neither a refusal nor the time taken can hint at the truth.
        """
        name = student_name(student)
        return self.answers.add(self._tag(name), name, _checked_answer(model))

    def last_answer(self, student: str | int) -> Answer | None:
        return self.answers.last_of(self._tag(student))

    def marked(self, answer: Answer) -> dict[str, object]:
        """The answer's row in the table of marks."""
        return row_for(answer, self.truth(answer.student))

    def marks(self) -> pd.DataFrame:
        """A row for each student who has handed in, with the true model and the mark."""
        return marks_table(map(self.marked, self.answers.last_of_each()))

    def has_key(self, key: str) -> bool:
        return hmac.compare_digest(self.key_digest.encode(), digest_of(key).encode())

    def _tag(self, student: str | int) -> str:
        """Stands for the student in file names, which not every name could be part of."""
        return self._signed("tag", student).hex()[:16]

    def _signed(self, purpose: str, student: str | int) -> bytes:
        return hmac.digest(self.secret, f"{purpose}:{identity(student)}".encode(), "sha256")


def _checked_answer(text: str) -> str:
    spec = as_arima(parse_model(text, PERIOD))
    is_too_seasonal = spec.P + spec.Q > _MOST_SEASONAL or spec.differencing.period > PERIOD
    if spec.size > _MOST_TERMS or is_too_seasonal:
        raise InputError(
            f"{spec} is too large to mark: keep the sum of its orders to {_MOST_TERMS}, P + Q to "
            f"{_MOST_SEASONAL}, and the period to {PERIOD}.",
            "model",
        )
    return str(spec)


def digest_of(key: str) -> str:
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()
