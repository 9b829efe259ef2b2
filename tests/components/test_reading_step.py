"""The Data step's questions and decisions, and links of any content."""

from urllib.parse import urlencode

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import tsdash
from components.changes import state_from
from components.opening import opened_file
from components.settings import PLAIN_SETTINGS
from components.workspace import Workspace
from tests.components.asking import ask, text_of
from tests.data.test_layouts import AIR, AIR_LAYOUTS, DOWNLOADS
from tests.data.writing import as_text
from tests.support import refused
from tsdash.data.dialect import OPTIONS
from tsdash.model_text import parse_model

DOUBTFUL = "day,v\n" + "".join(f"{n:02}/03/2024,{n * n % 7}\n" for n in range(1, 13))


def test_a_question_stands_in_for_every_step_until_it_is_answered(workspace):
    query = opened_file("a.csv", DOUBTFUL.encode(), workspace).query()
    for step in ("data", "forecast"):
        assert "Day first Month first" in text_of(ask(workspace, query, {"step": step}).view)
    answered = ask(workspace, query, {"dates": "day-first"})
    assert "12 values, daily, 2024-03-01 to 2024-03-12. Read as: commas, day first." in text_of(
        answered.view
    )
    monthly = ask(workspace, answered.analysis.state.query(), {"dates": "month-first"}).analysis
    assert (str(monthly.series.index[-1]), monthly.state.differencing.period) == ("2024-12", 12)


def test_aggregating_an_example_changes_its_season(workspace):
    asked = ask(workspace, "data=air_passengers&step=data", {"calendar": "quarterly"})
    assert "Sum Mean Last value" in text_of(asked.view)
    summed = ask(workspace, asked.analysis.state.query(), {"aggregate": "sum"}).analysis
    assert (summed.series.iloc[0], summed.state.differencing.period) == (112 + 118 + 132, 4)


def test_a_download_opens_at_its_main_column_and_an_older_link_at_its_first(workspace):
    state = opened_file("a.csv", DOWNLOADS["Yahoo"][0].encode(), workspace)
    assert state.column == "Adj Close"
    assert ask(workspace, f"data={state.data}").analysis.column == "Open"


def test_a_link_to_one_month_of_a_year_by_month_table_still_opens(workspace):
    upload = workspace.add_file("a.csv", as_text(AIR_LAYOUTS["years by months"]).encode())
    analysis = ask(workspace, f"data={upload}&column=Feb&period=1&model=AR(1)").analysis
    assert analysis.fit().sample.history.tolist() == AIR.iloc[1::12].tolist()


def test_only_its_owner_deletes_an_upload(workspace, tmp_path):
    upload = workspace.add_file("a.csv", b"v\n1\n5\n2\n7\n3\n4", owner="key")
    assert "6 values" in text_of(ask(workspace, f"data={upload}&step=data").view)
    with refused("Only the browser that uploaded"):
        workspace.delete(upload, "another key")
    workspace.delete(upload, "key")
    assert not list(tmp_path.glob("uploads/*"))
    assert "not on this server" in text_of(ask(workspace, f"data={upload}&column=v").view)


def test_the_limit_on_rows_holds_for_new_uploads_but_not_for_stored_ones(workspace, tmp_path):
    content = b"1\n2\n" * 1_001_000
    with refused("more than 2,000,000 rows"):
        workspace.add_file("a.csv", content)
    stored = workspace.uploads.save("a.csv", content)
    assert len(Workspace(tmp_path).source(stored).table.series()) == 2_002_000


VALUES = st.sampled_from(
    [
        *("0", "1", "2", "12", "-1", "1e9", "99999999999", "nan", "", "none", "log", "sum", "last"),
        *(
            "yearly",
            "1950",
            "AR(1)",
            "GARCH(1,1)",
            "forecast",
            "compare",
            "data",
            "rows",
            "tab",
            "gdp",
        ),
        *("MA(1)~log~none", "volatility", "tests", "\0", "<b>", "missing"),
    ]
) | st.text(max_size=4)
PARAMETERS = st.sampled_from(
    [*PLAIN_SETTINGS, *OPTIONS, "model", "d", "D", "period", "keep", "measure"]
)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=120)
@given(st.sampled_from(["lake", "us_macro", "x"]), st.dictionaries(PARAMETERS, VALUES, max_size=8))
def test_any_link_shows_something_and_its_state_reads_back_equal(workspace, data, parameters):
    result = ask(workspace, urlencode({"data": data, **parameters}))
    state = result.analysis.state
    assert "fault in tsdash" not in text_of(result.view)
    assert state_from(state.query(), workspace) == (state, [])


PIECES = [
    "AR",
    "MA",
    "IMA",
    "GARCH",
    "GJR",
    "SV",
    "(",
    ")",
    "[",
    "]",
    ",",
    "-",
    "M",
    " t",
    "1",
    "0",
    "12",
]
ORDERS = st.integers(0, 3)
MODELS = st.builds(
    "ARIMA({},{},{}){}{}".format,
    ORDERS | st.just("[1,4]"),
    ORDERS,
    ORDERS,
    st.sampled_from(["", "(1,0,1)[4]", "(0,1,[2])[12]"]),
    st.sampled_from(["", "-ARCH(2)", "-gjr(1,2)-M skewt", "-SV"]),
)


@settings(max_examples=400)
@given(MODELS | st.lists(st.sampled_from(PIECES), max_size=9).map("".join) | st.text(max_size=9))
def test_any_model_text_reads_back_equal_or_gets_a_sentence(text):
    try:
        model = parse_model(text)
    except tsdash.InputError as error:
        sentence = str(error)
        assert sentence.endswith(".")
    else:
        assert parse_model(str(model), model.differencing.period) == model


@pytest.mark.parametrize(
    "setting", ["horizon=1001", "lags=1001", "draws=1000001", "max_p=11", "model=AR(41)"]
)
def test_limits_hold_for_a_link(workspace, setting):
    assert "Part of the link was left out" in ask(workspace, f"data=lake&{setting}").notices["view"]
