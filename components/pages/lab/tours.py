"""The list of tours, and the banner that leads through one on the Workbench."""

from typing import Any

from dash import html

from ...analysis.analysis import Analysis
from ...analysis.changes import state_from
from ...state.tour_stops import TOURS
from ...ui.widgets import action, card, headline, muted, panel
from .tour_texts import TEXTS


def view(analysis: Analysis) -> html.Div:
    """A button that starts each tour."""
    buttons = [
        action(
            [
                html.Strong(tour.title),
                html.Span(tour.question),
                html.Span(f"{len(tour.stops)} steps"),
            ],
            {"visit": f"{name} 1"},
            "example",
        )
        for name, tour in TOURS.items()
    ]
    sentence = (
        "Each tour walks the real Workbench through one classic series, a few sentences a step."
    )
    return panel(
        headline(sentence),
        card("Guided examples", html.Div(buttons, className="gallery tours"), name="tours"),
    )


def side(analysis: Analysis) -> html.Div:
    """The sidebar's note on tours."""
    note = muted("During a tour every control still works. Each step has its own link.")
    return html.Div(note, className="group")


def banner(analysis: Analysis) -> list[Any]:
    """The current stop's text and buttons; empty outside a tour.

    The text describes the stop's own settings, whatever the visitor has changed since.
    """
    name, stop = analysis.state.tour, analysis.state.stop
    if not name:
        return []
    tour = TOURS[name]
    at_stop = Analysis(
        state_from(tour.query(stop), analysis.workspace)[0], analysis.workspace, analysis.slot
    )
    buttons = [action("Back", {"visit": f"{name} {stop - 1}"})] * (stop > 1)
    if stop < len(tour.stops):
        buttons.append(action("Next", {"visit": f"{name} {stop + 1}"}, "button primary"))
    else:
        buttons.append(
            action("Finish", {"tour": "", "page": "lab", "view": "tours"}, "button primary")
        )
    buttons.append(action("×", {"tour": ""}, "remove", aria_label="Leave the tour"))
    lead = html.Strong(f"{tour.title}, {stop} of {len(tour.stops)}. ")
    return [
        html.P([lead, TEXTS[name][stop - 1](at_stop)], role="status"),
        html.Div(buttons, className="actions"),
    ]
