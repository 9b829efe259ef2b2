"""What a student sees. Nothing here may depend on their process, but for the series' values."""

from dash import html

from tsdash.lab.assignments.answers import Answer
from tsdash.lab.assignments.assignment import Assignment

from ...analysis.analysis import Analysis
from ...figures.series import series_figure
from ...state.assigned import Assigned
from ...ui.widgets import action, card, download, headline, muted, plot
from .forms import in_line, refusal, screen, submit, text_field


def entrance(assignment: Assignment) -> html.Div:
    return screen(
        headline("Give your name or student number, as your lecturer asked, to get your series."),
        card(
            assignment.title,
            in_line(text_field("student", "Name or number"), submit("Get my series", "enter")),
            refusal("enter"),
            muted("The same name always gives the same series. Capitals and spaces do not matter."),
            name="form",
        ),
    )


def view(analysis: Analysis, assignment: Assignment, student: str) -> html.Div:
    whole, model = analysis.source.table.series(), analysis.state.model
    last = assignment.last_answer(student)
    # The model is left out, since a classmate can type this name too.
    earlier = f"An answer was received at {last.time} UTC." if last and last.time else ""
    return screen(
        headline(
            f"This is your own series of {len(whole):,} values. Find its model, and hand it in.",
            action("Change the name", {"data": Assigned(assignment.id).data}),
            download("Download the series", "series.csv"),
            action(
                "Open it in the Workbench",
                {"step": analysis.state.step},
                "button" if model else "button primary",
            ),
        ),
        plot(analysis.source.title, series_figure(whole, whole.name), "series"),
        card(
            "Your answer",
            in_line(
                text_field("model", "Your model", str(model or ""), placeholder="ARIMA(p,d,q)"),
                submit("Hand it in", "hand-in"),
            ),
            refusal("hand-in"),
            html.P(earlier, id="assignment-receipt", role="status"),
            muted("You can hand in again: the last answer counts."),
            name="form",
        ),
    )


def receipt(answer: Answer) -> str:
    return (
        f"Received from {answer.student}: {answer.model}, at {answer.time} UTC. "
        "The mark goes to your lecturer."
    )
