"""Links of any content, and the files that they open."""

from urllib.parse import urlencode

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from components.analysis.changes import state_from
from components.analysis.opening import opened_file
from tests.components.asking import ask, text_of, workspace_in
from tests.data.test_layouts import AIR, AIR_LAYOUTS, DOWNLOADS
from tests.data.writing import as_text
from tests.support import refused
from tsdash.data.dialect import OPTIONS
from tsdash.settings.table import SETTINGS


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
    assert len(workspace_in(tmp_path).source(stored).table.series()) == 2_002_000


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
    [
        *SETTINGS,
        "column",
        "step",
        "page",
        "view",
        *OPTIONS,
        "model",
        "d",
        "D",
        "period",
        "keep",
        "measure",
    ]
)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=120)
@given(st.sampled_from(["lake", "us_macro", "x"]), st.dictionaries(PARAMETERS, VALUES, max_size=8))
def test_any_link_shows_something_and_its_state_reads_back_equal(workspace, data, parameters):
    result = ask(workspace, urlencode({"data": data, **parameters}))
    state = result.analysis.state
    assert "fault in tsdash" not in text_of(result.view)
    assert state_from(state.query(), workspace) == (state, [])


@pytest.mark.parametrize(
    "setting", ["horizon=1001", "lags=1001", "draws=1000001", "max_p=11", "model=AR(41)"]
)
def test_limits_hold_for_a_link(workspace, setting):
    assert "Part of the link was left out" in ask(workspace, f"data=lake&{setting}").notices["view"]
