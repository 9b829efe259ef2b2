import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import tsdash
from components import exchange
from components.changes import state_from
from components.state import STEPS
from tests.components.asking import ask, text_of
from tests.support import example, noise
from tsdash.data.catalogue import EXAMPLES

LINK = (
    "?data=us_macro&column=investment&step=forecast&transform=0.5&constant=estimate&lags=9"
    "&criterion=bic&max_p=2&max_q=3&stderr=opg&horizon=7&d=1&period=4"
    "&model=ARIMA(1,1,0)(0,0,1)%5B4%5D&keep=AR(2)~log~sample"
)


def test_a_released_link_keeps_its_meaning(workspace):
    result = ask(workspace, LINK)
    assert (result.notices, result.analysis.state.query()) == ({}, LINK)
    series = example("us_macro", "investment")
    expected = tsdash.fit(series, "ARIMA(1,1,0)(0,0,1)[4]", transform=0.5, constant="estimate")
    assert result.analysis.fit().params.tolist() == expected.params.tolist()


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_goes_through_every_step(workspace, name):
    for step in STEPS:
        result = ask(workspace, f"?data={name}&step={step}&max_p=1&max_q=1")
        assert result.view.className.split()[1] == step


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("?data=lake&d=7", "d must be a whole number from 0 to 2"),
        ("?data=lake&model=AR(x)", "cannot be read as a model"),
        ("?data=lake&horizon=1e9", "horizon must be"),
        ("?data=lake&keep=AR(1)", "not a shortlist entry"),
    ],
)
def test_a_bad_parameter_is_reported_and_the_rest_opens(workspace, query, words):
    result = ask(workspace, query)
    assert words in result.notices["view"]
    assert "Lake Huron" in text_of(result.view)


def test_an_unknown_series_says_what_to_do(workspace):
    assert "upload the file again" in text_of(ask(workspace, "?data=../lake").view)


def test_a_short_series_caps_its_lags_and_refuses_a_seasonal_difference(workspace):
    upload = workspace.add_file("short.csv", "\n".join(map(str, noise(10))).encode())
    result = ask(workspace, f"?data={upload}&period=12&lags=40", {"D": "1"})
    assert "needs at least 17 values" in result.notices["differencing"]
    assert "too short for 40 lags, so they stop at 9" in text_of(result.view)


def test_work_cut_into_slices_gives_the_same_grid(workspace, monkeypatch):
    monkeypatch.setattr(exchange, "SLICE_SECONDS", 0)
    query = "?data=nile&step=compare&max_p=2&max_q=2&model=ARMA(2,2)"
    assert exchange.answer(query, [], workspace).unfinished.task == "Fitting 9 ARIMA models"
    assert (
        ask(workspace, query).analysis.fit().loglik
        == tsdash.fit(example("nile"), "ARMA(2,2)").loglik
    )


def test_the_first_start_says_that_it_is_compiling(workspace, monkeypatch):
    monkeypatch.setattr(exchange, "SLICE_SECONDS", 0)
    workspace.compiled.clear()
    assert exchange.answer("?data=lake", [], workspace).view
    assert "Compiling" in exchange.answer("?data=lake&step=compare", [], workspace).unfinished.task


SETTINGS = {
    "data": ["lake", "approval", "sunspots", "air_passengers", "nothing"],
    "step": list(STEPS),
    "transform": ["none", "log", "-1", "x"],
    "d": [0, 1, 2],
    "D": [0, 1, 2],
    "period": [1, 4, 12, 70],
    "model": ["", "AR(1)", "ARCH(1)", "ARIMA(0,1,1)(1,0,0)[4]", "?"],
    "q": [0, 2],
    "variance": ["constant", "garch"],
    "constant": ["estimate", "none", "sample"],
    "lags": ["", 1, 500],
    "keep": ["AR(1)~log~none", "ARIMA(0,2,0)~none~sample"],
}
changes = st.sampled_from([{name: value} for name in SETTINGS for value in SETTINGS[name]])


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=25)
@given(st.lists(changes, min_size=6, max_size=12))
def test_any_walk_gives_a_view_and_a_link_that_restores_it(workspace, walk):
    query = "?data=lake&step=diagnose"
    for change in walk:
        result = ask(workspace, query, change, {"max_p": 1, "max_q": 1})
        query = result.analysis.state.query()
        assert "a fault in tsdash" not in text_of(result.view)
        assert state_from(query, workspace) == (result.analysis.state, [])
