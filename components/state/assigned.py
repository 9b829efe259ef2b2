"""An assignment as the `data` of a link, which names it but holds nothing of its processes.

assignment:<id>             for the class
assignment:<id>:<student>   one student's series
marks:<id>:<key>            for the lecturer
"""

from typing import NamedTuple
from urllib.parse import urlencode

from tsdash.data.catalogue import Example
from tsdash.lab.assignments.assignment import Assignment
from tsdash.lab.assignments.students import student_name

from .page import ASSIGNMENTS


class Assigned(NamedTuple):
    id: str
    student: str = ""
    key: str | None = None

    @property
    def data(self) -> str:
        if self.key is not None:
            return f"marks:{self.id}:{self.key}"
        return f"assignment:{self.id}" + (self.student and f":{self.student}")

    @property
    def query(self) -> str:
        return "?" + urlencode({"data": self.data, "page": ASSIGNMENTS})


def assigned_in(data: str) -> Assigned | None:
    """What a `data` parameter says of an assignment; None if it names other data."""
    kind, _, rest = data.partition(":")
    assignment_id, _, last = rest.partition(":")
    if kind == "marks":
        return Assigned(assignment_id, key=last)
    return Assigned(assignment_id, last) if kind == "assignment" else None


def is_students(data: str) -> bool:
    """Whether `data` names a student's series."""
    assigned = assigned_in(data)
    return bool(assigned and assigned.student)


def students_example(assignment: Assignment, student: str) -> Example:
    """A student's series as a Workbench example."""
    name = student_name(student)
    return Example(
        Assigned(assignment.id, name).data,
        f"{assignment.title}: {name}",
        "Your own series. Others in the class have different ones.",
        "simulated by tsdash",
        "Find its model, and then hand it in.",
        lambda: assignment.series(name).to_frame(),
    )
