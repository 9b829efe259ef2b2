"""The form on which a lecturer sets an assignment."""

import dash_mantine_components as dmc
from dash import html

from tsdash.lab.assignments.draw import MODELS
from tsdash.lab.assignments.store import USUAL_LENGTH

from ...ui.widgets import card, headline, muted
from .forms import in_line, refusal, screen, submit, text_field

_USUAL = ["AR(1)", "AR(2)", "MA(1)", "MA(2)", "ARMA(1,1)"]
_TITLES = {"ARMA(0,0)": "White noise", "ARIMA(0,1,0)": "Random walk"}


def view() -> html.Div:
    boxes = [dmc.Checkbox(label=_TITLES.get(model, model), value=model) for model in MODELS]
    processes = dmc.CheckboxGroup(
        html.Div(boxes, className="processes"),
        id="assignment-models",
        label="Processes",
        value=_USUAL,
    )
    return screen(
        headline(
            "Pick processes and a length, and get one link for the class. Each student's name or "
            "number gives them a series of their own, and you get their answers, marked."
        ),
        card(
            "A new assignment",
            processes,
            muted("Each student gets one of these at random, with coefficients of their own."),
            in_line(
                text_field("title", "Title, which students see", placeholder="Assignment"),
                text_field("length", "Length T", str(USUAL_LENGTH), className="narrow"),
                submit("Create the links", "create"),
            ),
            refusal("create"),
            name="form",
        ),
    )
