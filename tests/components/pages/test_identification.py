"""The one verdict, events and Auto's decisions, as the page shows them."""

import json

import numpy as np
import pytest

import tsdash
from components.exports.files import export
from components.figures.series import times
from components.ui.widgets import descendants, figure_of
from tests.components.asking import ask, text_of
from tests.identification.test_terms import DAILY
from tests.processes import TEN
from tests.support import column_file, example


def changes_in(view):
    buttons = (part for part in descendants(view) if hasattr(part, "data-change"))
    return {
        getattr(x, "aria-label", text_of(x)): json.loads(getattr(x, "data-change")) for x in buttons
    }


def press(workspace, result, button):
    return ask(workspace, result.analysis.state.query(), changes_in(result.view)[button])


@pytest.mark.parametrize("number", range(len(TEN)))
def test_identify_unit_roots_auto_and_python_agree(workspace, number):
    truth = TEN[number]
    y = truth.simulate(100, number).round(5)
    seen, upload = tsdash.identify(y, truth.period), workspace.add_file("y.csv", column_file(y))
    query = f"?data={upload}&period={truth.period}"
    assert f"Fit {seen.candidates[0]}" in text_of(ask(workspace, query).view)
    assert f"The verdict is d = {seen.d}" in text_of(
        ask(workspace, f"{query}&view=unit-roots").view
    )
    for link in ("step=diagnose", "auto=1&off=transform,events"):
        state = ask(workspace, f"{query}&{link}").analysis.state
        assert (state.differencing, state.trend) == (seen.differencing, seen.trend)


def test_found_events_go_into_the_link_and_onto_every_time_plot(workspace):
    found = press(workspace, ask(workspace, "?data=nile"), "Find events")
    assert found.analysis.state.events == ("LS 1899",)
    assert "a level shift at 1899" in found.notices["hint"]
    for place in (
        "data",
        "identify",
        "diagnose",
        "diagnose&view=tests",
        "forecast",
        "forecast&view=holdout",
    ):
        view = ask(workspace, f"?data=nile&events=LS 1899&step={place}").view
        traces = [
            t for part in descendants(view) if figure_of(part) for t in figure_of(part)["data"]
        ]
        assert [t["text"] for t in traces if t.get("name") == "events"] == [["LS"]]


def test_a_click_adds_the_likeliest_event_and_another_removes_it(workspace):
    click = {"point": float(times(example("nile").index)[28])}
    added = ask(workspace, "?data=nile", click).analysis.state
    assert added.events == ("LS 1899",)
    assert ask(workspace, added.query(), click).analysis.state.events == ()


def test_a_bad_event_is_refused_beside_its_control(workspace):
    result = ask(workspace, "?data=nile&events=LS 1899", {"events": "AO 2030"})
    assert result.analysis.state.events == ("LS 1899",)
    assert "runs from 1871 to 1970" in result.notices["terms"]


def test_each_decision_of_auto_can_be_switched_off_and_on(workspace):
    first = ask(workspace, "?data=nile&auto=1&step=forecast")
    assert (first.analysis.state.events, first.analysis.fit().model) == (("LS 1899",), "ARMA(0,0)")
    off = press(workspace, first, "Events by Auto")
    assert off.analysis.state.events == ()
    assert off.analysis.fit().model == tsdash.auto(example("nile")).model
    assert press(workspace, off, "Events by Auto").analysis.state == first.analysis.state


def test_auto_keeps_what_a_person_set_and_chooses_its_own_anew(workspace):
    state = ask(workspace, "?data=air_passengers&auto=1").analysis.state
    assert (str(state.transform), state.decided) == ("log", ("model", "transform"))
    own = ask(workspace, state.query(), {"transform": "0.5"}, {"auto": 1}).analysis.state
    assert (str(own.transform), "transform" in own.decided) == ("0.5", False)
    assert ask(workspace, state.query(), {"p": 2}).analysis.state.decided == ("transform",)


def test_daily_data_are_asked_for_their_country(workspace):
    upload = workspace.add_file("y.csv", DAILY[:400].rename("y").to_csv().encode())
    asked = ask(workspace, f"?data={upload}&auto=1&step=forecast&off=events")
    assert "Which country" in text_of(asked.view)
    page = ask(workspace, asked.analysis.state.query(), {"auto-country": "US"}).analysis
    assert "Thanksgiving Day" in page.fit().params
    assert page.fit().loglik == pytest.approx(page.auto().loglik)
    assert b"From the US calendar" in export("report.html", page).content


def test_an_odd_last_value_shows_both_forecasts(workspace):
    upload = workspace.add_file("y.csv", column_file(np.append(TEN[2].simulate(80, 0), 12)))
    result = ask(workspace, f"?data={upload}&auto=1&step=forecast")
    assert "If a shift" in text_of(result.view)
    assert "If an outlier" in text_of(press(workspace, result, "Take it as a level shift").view)


def test_auto_leaves_room_for_garch(workspace):
    returns = ask(workspace, "?data=dem_gbp&auto=1&step=compare&view=auto")
    assert (returns.analysis.state.events, "calls for GARCH" in text_of(returns.view)) == ((), True)
    nile = ask(workspace, "?data=nile&auto=1").analysis.state
    garch = ask(workspace, nile.query(), {"model": "ARCH(1)"})
    assert (garch.analysis.state.events, garch.notices) == ((), {})


def test_a_narrower_range_keeps_those_of_autos_events_that_lie_in_it(workspace):
    query = ask(workspace, "?data=nile&auto=1").analysis.state.query()
    assert ask(workspace, query, {"end": "1950"}).analysis.state.events == ("LS 1899",)
    assert ask(workspace, query, {"start": "1910"}).analysis.state.events == ()


def test_a_backtest_seeks_autos_events_again_at_each_origin(workspace):
    result = ask(workspace, "?data=nile&auto=1&step=forecast&view=backtest&origins=75&horizon=1")
    nile = example("nile")
    honest, hindsight = (
        f"{tsdash.backtest(tsdash.fit(nile, 'ARMA(0,0)', events=x), 1, 75).table['rmse'].min():.1f}"
        for x in ("auto", "LS 1899")
    )
    assert honest != hindsight
    assert honest in text_of(result.view)
    assert b"events=['auto']" in export("analysis.py", result.analysis).content


def test_a_backtest_leaves_out_an_entry_whose_event_is_out_of_range(workspace):
    link = "?data=nile&step=forecast&view=backtest&start=1910&model=MA(1)&origins=2"
    view = ask(workspace, link, {"keep": "AR(1)~none~estimate~events=LS+1899"}).view
    assert "AR(1), LS 1899 is left out" in text_of(view)


def test_an_event_does_not_hide_the_advice_to_take_logs(workspace):
    assert "take logs" in text_of(ask(workspace, "?data=air_passengers&events=AO 1960-03").view)
