"""Each example on each page, and each panel for several kinds of model."""

import json

import plotly.graph_objects as go
import pytest

from components.figures.template import as_json
from components.state.page import STEPS
from components.ui.rendering import description
from components.ui.widgets import descendants, figure_of
from tests.components.asking import PANELS, ask, query_for, text_of
from tsdash.base.errors import OWN_FAULT
from tsdash.data.catalogue import EXAMPLES

SEVERAL = ("us_macro", "sales", "intraday")
QUICK = "max_p=1&max_q=1&origins=2&draws=400&resamples=20&forecaster=arima"


def refusals(workspace, query, panels, check_figures=False):
    """The panels that say why they cannot be shown. None may fail in any other way."""
    refused = set()
    for section, name in panels:
        result = ask(workspace, f"{query_for(section, name)}&{query}&{QUICK}")
        state, words = result.analysis.state, text_of(result.view)
        assert section.rstrip("-") in (state.page, state.step, f"{state.page}-{state.step}")
        assert state.view == name
        assert OWN_FAULT not in words
        if "trouble" in result.view.className:
            refused.add(name or section)
        if check_figures:
            assert all(description(x) == x.to_plotly_json() for x in descendants(result.view))
        for figure in filter(None, map(figure_of, descendants(result.view))):
            if check_figures:
                go.Figure(json.loads(as_json(figure)))  # raises outside Plotly's schema
    return refused


def panels_of(*sections):
    return [(section, name) for section, name in PANELS if section in sections]


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_goes_through_every_page(workspace, name):
    measure = "&measure=realized" if name == "intraday" else ""
    assert not refusals(workspace, f"data={name}{measure}", [(step, "") for step in STEPS])
    # With one series, each VAR step gives the same refusal.
    var_steps = STEPS if name in SEVERAL else ["forecast"]
    pages = [("volatility", ""), ("batch", ""), *((f"var-{step}", "") for step in var_steps)]
    refused = refusals(workspace, f"data={name}", pages)
    assert "batch" not in refused
    assert ("volatility" not in refused) == (name in ("bmw", "sp500", "intraday", "dem_gbp"))
    assert ("var-forecast" not in refused) == (name in SEVERAL)


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_leading_button_takes_every_example_to_a_forecast(workspace, name):
    result = ask(workspace, f"?data={name}&step=data&max_p=2&max_q=2")
    for _ in range(8):
        if result.analysis.state.step != "forecast":
            parts = descendants(result.view)
            button = next(p for p in parts if "primary" in getattr(p, "className", ""))
            change = json.loads(getattr(button, "data-change"))
            result = ask(workspace, result.analysis.state.query(), change)
    assert "95 % interval" in text_of(result.view)
    if name == "lynx":  # R's ar(log(lynx)) also picks order 11
        assert result.analysis.recipe.title == "AR(11), log"


@pytest.mark.parametrize(
    ("query", "refused"),
    [
        ("data=air_passengers&transform=box-cox&model=ARIMA(0,1,1)(0,1,1)", {"transfer"}),
        ("data=approval&model=AR(1)&keep=AR(2)~none~estimate", {"innovations", "transfer"}),
        (
            "data=us_macro&column=gdp&regressor=investment&trend=1&future=last&model=AR([1,3])",
            set(),
        ),
    ],
)
def test_the_panels_of_an_arima_model_open(workspace, query, refused):
    found = refusals(workspace, query, panels_of(*STEPS), check_figures=len(refused) < 2)
    assert found == refused | {"variance", "mcmc", "risk"}


@pytest.mark.parametrize(
    ("model", "refused"), [("MA(1)-EGARCH(1,1)-M skewt", {"mcmc"}), ("SV", set())]
)
def test_the_panels_of_a_variance_model_open(workspace, model, refused):
    query = f"data=sp500&start=2017&transform=log-return&model={model}"
    assert refusals(workspace, query, panels_of("diagnose", "forecast"), True) == refused


@pytest.mark.parametrize(
    ("query", "sections"),
    [
        ("data=intraday", ["volatility"]),
        ("data=us_macro&treat=log,1;log,1;log,1", [f"var-{step}" for step in STEPS]),
        ("process=AR(2)&projector=1&replications=20", ["lab"]),
    ],
)
def test_the_panels_of_the_other_pages_open(workspace, query, sections):
    assert not refusals(workspace, query, panels_of(*sections), check_figures=True)
