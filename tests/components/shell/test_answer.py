import queue
import threading

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import tsdash
from components.analysis.changes import state_from
from components.pages.registry import PAGES
from components.runtime import compilation, scheduler
from components.state.page import STEPS
from components.state.shortlist_entries import entry_for, settings_of
from tests.components.asking import PANELS, ask, ask_once, text_of
from tests.support import example, noise
from tsdash.data.catalogue import EXAMPLES
from tsdash.fitting import FAMILIES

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


@pytest.mark.parametrize("data", ["intraday", "dem_gbp"])
def test_the_volatility_page_opens_and_sends_its_measure_to_the_workbench(workspace, data):
    for name in PAGES["volatility"].panels_at(""):
        view = ask(workspace, f"?data={data}&page=volatility&view={name}").view
        assert ("trouble" in view.className) == ((data, name) == ("dem_gbp", "covariance"))
    sent = ask(
        workspace, f"?data={data}&page=volatility", {"measure": "realized", "step": "identify"}
    )
    expected = tsdash.realized(
        sent.analysis.source.table.series(sent.analysis.column)
    ).volatility.iloc[:, 0]
    assert sent.analysis.series.tolist() == expected.tolist()
    assert state_from(sent.analysis.state.query(), workspace) == (sent.analysis.state, [])


def test_log_returns_are_offered_for_prices_only(workspace):
    offered = [
        name
        for name in EXAMPLES
        if "Take log returns" in text_of(ask(workspace, f"?data={name}").view)
    ]
    assert offered == ["sp500"]


def test_prices_get_log_returns_when_identify_is_skipped(workspace):
    assert (
        ask(workspace, "?data=sp500&step=diagnose").analysis.recipe.title
        == "GARCH(1,1), log returns"
    )


def test_compare_does_not_lead_away_from_a_better_model_outside_its_grid(workspace):
    view = ask(workspace, "?data=lynx&transform=log&model=AR(11)&step=compare&max_q=1").view
    assert "Your AR(11), outside this grid" in text_of(view)
    assert text_of(view).count("Check ") == 1


def test_an_undated_batch_takes_a_period_and_hands_it_on(workspace):
    rows = "".join(f"{value},{value + 1}\n" for value in example("air_passengers"))
    upload = workspace.add_file("wide.csv", f"a,b\n{rows}".encode())
    batch = ask(workspace, f"?data={upload}&page=batch&forecaster=arima", {"period": "12"})
    opened = ask(workspace, batch.analysis.state.query(), {"open": "b"}).analysis.state
    assert opened.differencing.period == 12
    assert str(opened.model) in text_of(batch.view)


def test_a_trend_does_not_change_the_unit_root_tests(workspace):
    assert "The tests disagree" in text_of(
        ask(workspace, "?data=lake&view=unit-roots&trend=1").view
    )


@pytest.mark.parametrize(
    ("query", "change", "words"),
    [
        ("data=lake&start=1900", {"end": "1890"}, "ends before it starts"),
        ("data=air_passengers&D=1", {"dummies": 1}, "set D to 0"),
    ],
)
def test_a_refused_term_names_its_real_cause(workspace, query, change, words):
    assert words in ask(workspace, f"?{query}", change).notices["terms"]


def test_a_shortlist_entry_keeps_every_setting_of_its_fit(workspace):
    query = "?data=us_macro&column=gdp&regressor=investment&fourier=1&model=AR(1)&method=burg"
    chosen = ask(workspace, query).analysis
    entry = entry_for(chosen.state)
    later = ask(workspace, query, {"keep": entry}, settings_of("MA(1)~log~none"), {"period": 1})
    assert later.analysis.recipe.title == "MA(1), log, zero mean"
    assert later.analysis.of_entry(entry).fit().params.equals(chosen.fit().params)


def test_auto_in_slices_ends_with_its_model_chosen(workspace, monkeypatch):
    monkeypatch.setattr(scheduler, "SLICE_SECONDS", 0)
    state = ask(workspace, "?data=us_macro&transform=log", {"auto": 1}).analysis.state
    fit = tsdash.auto(example("us_macro", "gdp"), transform="log")
    assert (state.model, state.constant, state.auto) == (fit.spec, "estimate", 0)


def test_refusals_that_have_a_way_out_offer_it(workspace):
    long = workspace.add_file("long.csv", "\n".join(map(str, noise(800))).encode())
    for query, change, words in (
        (f"data={long}", {"model": "ARIMA(3,0,3)(2,0,2)[365]"}, "Use Fourier terms"),
        ("data=us_macro&regressor=investment", {}, "Hold them at their last values"),
        ("data=lake&window=5", {}, "Put the average back"),
    ):
        assert words in text_of(ask(workspace, f"?{query}&step=forecast", change).view)


def test_an_exact_line_is_not_tested_for_a_unit_root(workspace):
    line = workspace.add_file("line.csv", "\n".join(["y", *map(str, range(1, 60, 2))]).encode())
    view = ask(workspace, f"?data={line}&view=unit-roots").view
    assert "an exact line: the unit-root test does not apply" in text_of(view)


def test_an_unknown_series_says_what_to_do(workspace):
    assert "upload the file again" in text_of(ask(workspace, "?data=../lake").view)


def test_a_short_series_caps_its_lags_and_refuses_a_seasonal_difference(workspace):
    upload = workspace.add_file("short.csv", "\n".join(map(str, noise(10))).encode())
    result = ask(workspace, f"?data={upload}&period=12&lags=40", {"D": "1"})
    assert "needs at least 17 values" in result.notices["differencing"]
    assert "too short for 40 lags, so they stop at 9" in text_of(result.view)
    assert "T = 10" in text_of(ask(workspace, f"?data={upload}").view)


def test_work_cut_into_slices_gives_the_same_grid(workspace, monkeypatch):
    monkeypatch.setattr(scheduler, "SLICE_SECONDS", 0)
    query = "?data=nile&step=compare&max_p=2&max_q=2&model=ARMA(2,2)"
    assert ask_once(workspace, query, []).unfinished.task == "Fitting 9 ARIMA models"
    assert (
        ask(workspace, query).analysis.fit().loglik
        == tsdash.fit(example("nile"), "ARMA(2,2)").loglik
    )


def test_the_first_start_says_that_it_is_compiling(workspace, monkeypatch):
    monkeypatch.setattr(scheduler, "SLICE_SECONDS", 0)
    turns, compiled = threading.Semaphore(0), queue.Queue()

    def compile_when_told(family):
        compiled.put(family)
        turns.acquire()

    def task(query):
        unfinished = ask_once(workspace, query).unfinished
        return unfinished.task if unfinished else ""

    monkeypatch.setattr(compilation, "compile_family", compile_when_told)
    workspace.compilation = compilation.Compilation()
    workspace.compilation.start()
    assert ask_once(workspace, "?data=lake").view
    assert "Compiling" in task("?data=lake&step=diagnose&model=AR(1)")
    turns.release()
    assert [compiled.get(timeout=20) for _ in range(2)] == FAMILIES[:2]
    assert "Compiling" not in task("?data=lake&step=diagnose&model=AR(1)")
    assert "Compiling" in task("?data=bmw&step=diagnose&model=GARCH(1,1)")
    turns.release(len(FAMILIES))
    assert workspace.compilation.wait(None, 20)


WALKED = {
    "data": ["lake", "approval", "sunspots", "air_passengers", "nothing"],
    "step": list(STEPS),
    "transform": ["none", "log", "-1", "x", "box-cox", "log-return"],
    "d": [0, 1, 2],
    "D": [0, 1, 2],
    "period": [1, 4, 12, 70],
    "model": ["", "AR(1)", "ARCH(1)", "ARIMA(0,1,1)(1,0,0)[4]", "?", "AR([1,3])"],
    "q": [0, 2],
    "variance": ["constant", "garch", "egarch"],
    "errors": ["t"],
    "page": ["volatility"],
    "constant": ["estimate", "none", "sample"],
    "lags": ["", 1, 500],
    "keep": ["AR(1)~log~none", "ARIMA(0,2,0)~none~sample", "AR(1)~none~none~dummies=1&period=4"],
    "view": [name for _, name in PANELS if name not in ("", "backtest")],
    "start": ["1900", "x"],
    "trend": [1],
    "fourier": [2],
    "window": [4],
    "method": ["burg", "css"],
    "auto": [1],
}
changes = st.sampled_from([{name: value} for name in WALKED for value in WALKED[name]])


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=25)
@given(st.lists(changes, min_size=6, max_size=12))
def test_any_walk_gives_a_view_and_a_link_that_restores_it(workspace, walk):
    query = "?data=lake&step=diagnose"
    for change in walk:
        result = ask(workspace, query, change, {"max_p": 1, "max_q": 1})
        query = result.analysis.state.query()
        assert "a fault in tsdash" not in text_of(result.view)
        assert state_from(query, workspace) == (result.analysis.state, [])
