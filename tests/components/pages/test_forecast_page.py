"""The Forecast page, and replacing the data."""

import io
import json

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest
from numpy.testing import assert_allclose

import tsdash
from components.analysis.combined import combined, member_settings, record
from components.analysis.opening import opened_file
from components.exports.files import export
from components.figures.template import as_json
from components.state.page import STEPS
from components.ui.widgets import descendants, figure_of
from tests.components.asking import PANELS, ask, query_for, text_of, workspace_in
from tests.support import example, noise
from tsdash.base.errors import OWN_FAULT

AIR = example("air_passengers")


def uploaded(workspace, table):
    return workspace.add_file("sales.csv", table.to_csv(index_label="date").encode())


def test_the_nile_is_forecast_from_its_first_step_with_all_that_stands_behind_it(workspace):
    first = ask(workspace, "?data=nile&step=data")
    button = next(x for x in descendants(first.view) if getattr(x, "children", "") == "Forecast")
    result = ask(workspace, first.analysis.state.query(), json.loads(vars(button)["data-change"]))
    words, own = text_of(result.view), tsdash.forecast(example("nile"))
    assert f"the median forecast is {own.table['median'].iloc[0]:.0f}" in words
    assert f"expected total is  {own.total()['mean']:,.0f}" in words
    assert "% below the naive forecast's" in words
    for figure in filter(None, map(figure_of, descendants(result.view))):
        go.Figure(json.loads(as_json(figure)))


def test_prices_get_the_volatility_and_no_total(workspace):
    words = text_of(ask(workspace, "?data=sp500&start=2017&page=forecast").view)
    assert "random walk" in words
    assert "Volatility of the returns" in words
    assert "total" not in words


def test_its_record_is_the_whole_procedure_run_again_at_each_origin(workspace):
    rows = record(ask(workspace, "?data=air_passengers&end=1952&page=forecast").analysis).forecasts
    origin = rows["origin"].iloc[0]
    first = rows[(rows["origin"] == origin) & (rows["model"] == "this forecast")]
    assert_allclose(first["upper_95"], tsdash.forecast(AIR[:origin], len(first)).table["upper_95"])


def launched_shop():
    y = AIR[:48].copy()
    y.iloc[:10], y.iloc[30] = 0, 900
    return y, ""


def daily_shop():
    days = pd.date_range("2023-10-01", periods=100)
    y = 100 + 10.0 * (days.day_of_week == 5) - 30 * (days == "2023-12-25") + noise(100)
    return pd.Series(y, days, name="sales"), "&country=US"


@pytest.mark.parametrize("shop", [launched_shop, daily_shop])
def test_each_member_opens_in_the_workbench_with_the_same_numbers(workspace, shop):
    y, more = shop()
    link = f"?data={uploaded(workspace, y)}&page=forecast&transform=log&d=1&trend=2{more}"
    analysis = ask(workspace, link, {"page": "workbench"}).analysis.with_settings(page="forecast")
    for member in combined(analysis).models:
        opened = ask(workspace, analysis.state.query(), member_settings(analysis, member))
        again = ask(workspace, opened.analysis.state.query()).analysis
        assert not opened.notices
        assert_allclose(again.fit().forecast(), member.fit.forecast(), rtol=1e-6)


def test_bounds_a_threshold_and_a_span_reach_the_view_and_the_exports(workspace):
    link = "?data=air_passengers&end=1951&page=forecast&horizon=6&floor=150&cap=200&threshold=200"
    result = ask(workspace, f"{link}&total_from=1952-02&total_to=1952-03")
    assert "From 1952-02 to 1952-03, " in text_of(result.view)
    assert "going above 200 at least once is  under 1 %" in text_of(result.view)
    table = pd.read_csv(io.BytesIO(export("forecast.csv", result.analysis).content), index_col=0)
    assert (table.min(axis=None), table.max(axis=None)) == (150, 200)
    names = {"__name__": "script"}
    exec(export("analysis.py", result.analysis).content, names)
    assert_allclose(names["main"]().table, table)
    assert "floor is above the cap" in ask(workspace, link, {"floor": "300"}).notices["view"]
    assert "must lie within the forecast" in text_of(ask(workspace, f"{link}&total_to=1960").view)


def test_replacing_the_data_keeps_the_analysis_and_judges_the_old_forecast(workspace, tmp_path):
    old, new = uploaded(workspace, AIR.mask(AIR.index > "1960-06")), uploaded(workspace, AIR)
    link = f"?data={old}&transform=log&model=ARIMA(0,1,1)(0,1,1)&events=AO 1960-03&step=diagnose"
    result = ask(workspace, link, {"replace": new})
    fit = tsdash.fit(AIR[:-6], "ARIMA(0,1,1)(0,1,1)", transform="log", events="AO 1960-03")
    bias = (AIR[-6:] - fit.forecast(6)["median"]).mean()
    assert result.analysis.recipe == ask(workspace, link).analysis.recipe
    assert "For 1961-01" in text_of(result.view)
    sentence = "from 1960-06 held 6 of the 6 new values in its 95 % fan. On average they came in "
    sentence += f"{abs(bias):.3g}"
    assert sentence in text_of(result.view)

    elsewhere = workspace_in(tmp_path / "elsewhere")
    state = opened_file("a.json", export("analysis.json", result.analysis).content, elsewhere)
    assert sentence in text_of(ask(elsewhere, state.query()).view)
    assert "no value after 1960-06" in text_of(ask(workspace, link, {"replace": old}).view)
    yearly = uploaded(workspace, example("nile").rename("passengers"))
    on_page = ask(workspace, f"?data={old}&page=forecast", {"replace": yearly})
    assert "does not carry on" in text_of(on_page.view)
    other = uploaded(workspace, pd.DataFrame({"a": AIR, "b": AIR}))
    assert "has no column" in ask(workspace, link, {"replace": other}).notices["data"]


@pytest.mark.parametrize("model", ["ETS&events=AO 1950-03", "THETA", "CROSTON"])
def test_every_panel_shows_a_smoothing_method_or_says_why_not(workspace, model):
    link = f"data=air_passengers&end=1952&model={model}&max_p=1&max_q=1&origins=2"
    for section, name in (panel for panel in PANELS if panel[0] in STEPS[2:]):
        result = ask(workspace, f"{query_for(section, name)}&{link}&keep=DRIFT~none~estimate")
        assert OWN_FAULT not in text_of(result.view), (section, name)
        assert name or "trouble" not in result.view.className
    names = {"__name__": "script"}
    exec(export("analysis.py", result.analysis.with_settings(view="")).content, names)
    assert np.allclose(names["main"]()[1], result.analysis.with_settings(view="").forecast())


def test_taking_a_difference_leaves_a_smoothing_method_behind(workspace):
    state = ask(workspace, "?data=nile&model=THETA", {"d": 1}).analysis.state
    assert (state.model, state.differencing.d) == (None, 1)


def test_batch_combines_by_default_but_a_link_with_a_transform_keeps_its_arima(workspace):
    link = "?data=lake&end=1900&transform=log"
    assert "Auto's models" in text_of(ask(workspace, f"{link}&page=batch").view)
    moved = ask(workspace, link, {"page": "batch"}).analysis.state.query()
    assert "Combined forecasts" in text_of(ask(workspace, moved).view)
