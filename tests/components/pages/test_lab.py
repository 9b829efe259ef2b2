import ast
import re
from urllib.parse import urlencode

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from statsmodels.tsa.stattools import acf

import tsdash
from components.analysis.changes import state_from
from components.analysis.opening import opened_file
from components.exports.files import export
from components.pages.lab.explorer import frame
from components.pages.lab.tour_texts import TEXTS
from components.state.lab import EXPERIMENTS, LAB_PARAMETERS, Lab
from components.state.tour_stops import TOURS
from tests.components.asking import ask, text_of
from tests.support import ROOT

ROOMY = settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=60)
PROCESSES = [
    "ARMA(0,0)",
    "ARMA(4,4)",
    "ARIMA(2,2,1)(1,1,1)[12]",
    "AR(1)-GJR(1,1)",
    "MA(1)-EGARCH(1,1)",
]


@ROOMY
@given(
    st.sampled_from(PROCESSES),
    st.sampled_from(["normal", "ged", "skewt"]),
    st.sampled_from([20, 5000]),
    st.data(),
)
def test_the_explorer_draws_wherever_its_sliders_are(workspace, process, law, length, data):
    query = urlencode({"page": "lab", "process": process, "law": law, "T": length})
    sliders = state_from(query, workspace)[0].lab.sliders
    values = {
        name: data.draw(st.sampled_from([s.low, s.high, s.usual])) for name, s in sliders.items()
    }
    result = ask(workspace, f"{query}&{urlencode(values)}")
    assert not result.notices
    assert "Long-run multiplier" in text_of(result.view)
    assert result.analysis.state.lab.coefficients == values


@ROOMY
@given(
    st.dictionaries(
        st.sampled_from([*LAB_PARAMETERS, "tour", "stop"]),
        st.sampled_from(
            ["0", "2", "0.5", "-1", "nan", "30", "AR(2)", "MA(1);AR(1)", "t", "hard", "lake", "SV"]
        ),
        max_size=6,
    ),
    st.sampled_from(["", "quiz", "tours"]),
)
def test_any_link_to_the_lab_opens_and_reads_back(workspace, parameters, view):
    result = ask(workspace, urlencode({"page": "lab", "view": view, **parameters}))
    link = result.analysis.state.query()
    assert "fault in tsdash" not in text_of(result.view)
    assert ask(workspace, link).analysis.state.query() == link


def test_a_sent_series_is_the_one_shown_and_survives_in_a_link_and_a_file(workspace):
    shown = ask(workspace, "page=lab&process=ARIMA(0,0,1)(0,1,0)[4]&ma1=-0.5&sigma=2&T=80&seed=9")
    link = ask(workspace, shown.analysis.state.query(), {"send": "explorer"}).analysis.state.query()
    there = ask(workspace, link).analysis
    expected = tsdash.simulate("ARIMA(0,0,1)(0,1,0)[4]", {"ma1": -0.5}, 80, seed=9, sigma2=4)
    assert (there.series.equals(expected), there.state.differencing.period) == (True, 4)
    assert opened_file("a.json", export("analysis.json", there).content, workspace).query() == link
    names = {}
    exec(export("analysis.py", shown.analysis).content, names)
    assert names["y"].equals(expected)


@pytest.mark.parametrize("experiment", EXPERIMENTS)
def test_each_experiment_runs_and_its_link_holds_the_seed(workspace, experiment):
    result = ask(
        workspace, f"page=lab&view=experiments&experiment={experiment}&replications=20&size=40"
    )
    assert "20 replications" in text_of(result.view)
    assert f"seed={Lab().seed}" in result.analysis.state.query()
    assert b"20 replications" in export("report.html", result.analysis).content


def test_the_tours_have_a_text_for_each_stop_and_no_typed_number():
    assert {name: len(texts) for name, texts in TEXTS.items()} == {
        n: len(t.stops) for n, t in TOURS.items()
    }
    tree = ast.parse((ROOT / "components/pages/lab/tour_texts.py").read_text("utf-8"))
    texts = [
        n.value for n in ast.walk(tree) if isinstance(n, ast.Constant) and isinstance(n.value, str)
    ]
    prose = " ".join(text for text in texts if " " in text)
    assert not re.findall(r"\d", re.sub(r"[A-Z]+\([\d,]+\)|ma1", "", prose))


@pytest.mark.parametrize("name", TOURS)
def test_every_stop_of_a_tour_opens_without_a_notice(workspace, name):
    tour = TOURS[name]
    for stop in range(1, len(tour.stops) + 1):
        result = ask(workspace, "?page=lab&view=tours", {"visit": f"{name} {stop}"})
        assert text_of(result.banner).startswith(f"{tour.title}, {stop} of")
        assert (result.notices, "trouble" in result.view.className) == ({}, False)


def test_a_tours_numbers_are_the_references(workspace):
    """Brockwell and Davis's overshorts; Ruppert and Matteson's inflation."""
    for query, words in (
        ("tour=overshorts&stop=3", "ma1 is -0.82"),
        ("tour=inflation&stop=3", "AIC stops at q = 3"),
        ("tour=inflation&stop=4", "BIC stops at q = 2"),
    ):
        assert words in text_of(ask(workspace, query).banner)


def test_a_model_of_the_variance_shows_its_volatility_and_squares(workspace):
    state, _ = state_from("page=lab&process=GARCH(1,1)&alpha1=0.1&beta1=0.8&T=60", workspace)
    drawn = frame(state.lab).figures
    y, sd = (np.array(drawn[name]["data"][0]["y"]) for name in ("path", "volatility"))
    assert_allclose(sd[1:] ** 2, 0.05 + 0.1 * y[:-1] ** 2 + 0.8 * sd[:-1] ** 2, rtol=1e-5)
    *bars, theory = (t for t in drawn["squares"]["data"] if t["type"] == "bar" or "marker" in t)
    shown = {lag: r for bar in bars for lag, r in zip(bar["x"], bar["y"], strict=True)}
    assert_allclose([shown[lag] for lag in (1, 2, 3)], acf(y**2, nlags=3)[1:], atol=1e-5)
    assert_allclose(theory["y"][:2], [0.14, 0.126])


def test_the_quiz_gives_the_reason_for_its_credit(workspace):
    shown = text_of(ask(workspace, "page=lab&view=quiz&difficulty=hard&seed=1&guesses=AR(3)").view)
    assert "✓ Fair: you said AR(3)" in shown
    assert "its PACF cuts off after lag 3" in shown
