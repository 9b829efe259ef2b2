"""What the private link shows: the links, the answers and their marks."""

from typing import Any

import pandas as pd
from dash import html

from tsdash.base.errors import InputError
from tsdash.base.words import counted, listed
from tsdash.fitting import parse_model
from tsdash.lab.assignments.answers import Answer
from tsdash.lab.assignments.assignment import Assignment
from tsdash.lab.assignments.draw import PERIOD
from tsdash.lab.assignments.marks import marks_table
from tsdash.numerics.jobs import Job, Work

from ...analysis.analysis import Analysis
from ...runtime.workspace import Workspace
from ...state.assigned import Assigned, assigned_in
from ...ui.widgets import action, beside, card, download, explained, headline, muted, prose, table
from .forms import in_line, link_to_copy, refusal, screen, submit


def unlocked(workspace: Workspace, data: str) -> Assignment:
    """The assignment in a link's `data`; raises `InputError` unless that has the key."""
    assigned = assigned_in(data)
    if not assigned or assigned.key is None:
        raise InputError("This is for the lecturer alone: open the assignment's private link.")
    return workspace.assignments.unlock(assigned.id, assigned.key)


def marks(analysis: Analysis) -> pd.DataFrame:
    """The table of marks. Raises `Unfinished` until every answer is marked."""
    cached = analysis.workspace.cached
    assignment = unlocked(analysis.workspace, analysis.state.data)
    answers = tuple(assignment.answers.last_of_each())
    if not answers:
        return marks_table([])

    def row(answer: Answer) -> dict[str, object]:
        return cached((assignment.id, "mark", answer), lambda: assignment.marked(answer))

    def marking() -> Work[pd.DataFrame]:
        rows = []
        for done, answer in enumerate(answers):
            yield done / len(answers)
            rows.append(row(answer))
        return marks_table(rows)

    models = {*assignment.models, *(answer.model for answer in answers if answer.model)}
    progress = analysis.progress("Marking the answers", [parse_model(x, PERIOD) for x in models])
    return cached((assignment.id, "marks", answers), lambda: Job(marking())).result(progress)


def view(analysis: Analysis, key: str) -> html.Div:
    assignment, found = unlocked(analysis.workspace, analysis.state.data), marks(analysis)
    path = f"assignments/{assignment.id}"
    for_class = card(
        "The link for the class",
        link_to_copy("class", path),
        muted("It reveals nothing of the processes."),
        html.P(
            "This address works on this computer only: set the assignment on a server that the "
            "class can reach.",
            className="notice hint on-loopback",
        ),
        name="links",
    )
    private = card(
        "Your private link",
        link_to_copy("private", f"{path}/{key}"),
        muted("Keep it: it is the only way back here. Do not share it, or this page's address."),
        name="links",
    )
    about = f"{listed(assignment.models, 'or')}; T = {assignment.length:,}"
    answers = _table(assignment, found) if len(found) else muted("There are none yet.")
    return screen(
        _headline(assignment, found),
        beside(for_class, private),
        card("Answers and marks", answers, name="marks", aside=about),
        html.Details(
            [
                html.Summary("Delete this assignment"),
                in_line(
                    html.Span("Its answers are removed for good, and its links stop working."),
                    submit("Delete it", "delete"),
                ),
                refusal("delete"),
            ]
        ),
    )


def _headline(assignment: Assignment, found: pd.DataFrame) -> html.Div:
    refresh = action("Refresh", {"view": ""})
    if found.empty:
        return headline(
            f"{assignment.title} is ready. Save your private link, and send the class theirs.",
            refresh,
        )
    return headline(
        f"{assignment.title}: {counted(len(found), 'student')} handed in, and "
        f"{found['mark'].sum()} got the mark.",
        refresh,
        download("Download the marks", "marks.csv", "button primary"),
    )


def _table(assignment: Assignment, found: pd.DataFrame) -> html.Div:
    def cells(student: str, row: Any) -> list[Any]:
        opening: dict[str, object] = {"data": Assigned(assignment.id, student).data, "step": "data"}
        return [
            action(student, opening, "link", data_tip="Open this series in the Workbench."),
            row["answer"],
            explained(row["true model"], row["coefficients"] or "It has no coefficients."),
            row["mark"],
            prose(row["reason"]),
            row["handed in (UTC)"],
            row["attempts"],
        ]

    head = [
        "Student",
        "Answer",
        "True model",
        "Mark",
        prose("Reason"),
        "Handed in, UTC",
        "Attempts",
    ]
    return table(head, (cells(*each) for each in found.to_dict("index").items()), "marks", found)
