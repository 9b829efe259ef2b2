"""The definition of the Assignments page. The link's `data` says whose view it shows."""

from typing import NoReturn

from dash import html

from tsdash.base.errors import InputError

from ...analysis.analysis import Analysis
from ...state.assigned import assigned_in
from ...state.page import ASSIGNMENTS, Page, Panel
from ...ui.widgets import muted
from . import callbacks, lecturer, setting, student


def _view(analysis: Analysis) -> html.Div:
    assigned = assigned_in(analysis.state.data)
    if not assigned:
        return setting.view()
    if assigned.key is not None:
        return lecturer.view(analysis, assigned.key)
    assignment = analysis.workspace.assignments.open(assigned.id)
    if not assigned.student:
        return student.entrance(assignment)
    return student.view(analysis, assignment, assigned.student)


def _side(analysis: Analysis) -> html.Div:
    if assigned_in(analysis.state.data):
        return html.Div(html.A("Set a new assignment", href="assignments"), className="group")
    note = muted("You get two links: one for the class, and a private one that shows the marks.")
    return html.Div(note, className="group")


def _no_report(_: Analysis) -> NoReturn:
    """A report is made to be sent on, and the lecturer's would hold the key."""
    raise InputError("This page has no report: open a series in the Workbench for one.")


ASSIGNMENTS_PAGE = Page(
    ASSIGNMENTS,
    "Assignments",
    (Panel(_view),),
    shows=(),
    side=_side,
    takes_all_series=True,  # so its files are named after the page, and not after a column
    report=_no_report,
    tables={"marks": lecturer.marks},
    register=callbacks.register,
    parent="lab",
)
