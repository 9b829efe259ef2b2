import json
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import tsdash
from components.analysis.analysis import Analysis
from components.analysis.opening import opened_file
from components.exports.files import export
from tests.components.asking import ask, text_of, workspace_in
from tests.data.writing import as_workbook
from tests.support import noise, refused

VERSION_1 = Path(__file__).with_name("analysis_version_1.json").read_bytes()


def test_a_file_in_version_1_opens(workspace):
    """The file is as the first release wrote it. This test stays for good."""
    state = opened_file("old.json", VERSION_1, workspace)
    analysis = Analysis(state, workspace)
    sales = [310, 295, 330, 301, 270, 322, 365, 298, 291, 340, 336, 315]
    prices = [2.5, 2.7, 2.4, 2.9, 3.1, 2.6, 2.2, 2.8, 3.0, 2.3, 2.5, 2.7]
    expected = tsdash.fit(sales, "AR(1)", transform="log", regressors={"Preis": prices})
    assert (analysis.title, str(analysis.series.index[-1])) == ("umsatz.csv", "2024-12")
    assert (
        analysis.forecast()["mean"].tolist()
        == expected.forecast(3, future=[2.7] * 3)["mean"].tolist()
    )
    assert [analysis.of_entry(entry).recipe.title for entry in state.shortlist] == [
        "MA(1), log",
        "AR(1), linear trend",
    ]
    assert "for 2025-03, " in text_of(ask(workspace, state.query()).view)


@pytest.mark.parametrize("source", ["workbook", "lake", "intraday"])
def test_an_analysis_opens_whole_on_another_server(workspace, tmp_path, source):
    query = f"?data={source}"
    if source == "workbook":
        book = as_workbook(
            {"A": [["u"], [1], [2]], "B": [["v"], *([value] for value in noise(40))]}
        )
        query = f"?data={workspace.add_file('b.xlsx', book)}&sheet=B"
    here = ask(workspace, f"{query}&step=data&model=AR(2)&lags=7&keep=MA(1)~none~estimate").analysis
    elsewhere = workspace_in(tmp_path / "elsewhere")
    state = opened_file("renamed", export("analysis.json", here).content, elsewhere)
    assert replace(state, data=here.state.data) == here.state
    assert Analysis(state, elsewhere).series.equals(here.series)


def altered(**parts):
    return json.dumps(json.loads(VERSION_1) | parts).encode()


@pytest.mark.parametrize(
    ("content", "sentence"),
    [
        (VERSION_1[:-40], "damaged .it is cut short"),
        (b"[" * 100_000, "damaged"),
        (altered(version=2), "A newer tsdash saved this analysis"),
        (altered(format="other"), "not a saved analysis"),
        (altered(data={"name": "a", "base64": "@"}), "its data cannot be read"),
        (altered(settings={"horizon": "99999999"}), "damaged .horizon must be"),
        (altered(shortlist=["nonsense"]), "damaged .*not a shortlist entry"),
    ],
    ids=range(7),
)
def test_a_damaged_or_newer_file_is_named_and_leaves_nothing(
    workspace, tmp_path, content, sentence
):
    with refused(sentence):
        opened_file("a.json", content, workspace)
    assert not list(tmp_path.glob("uploads/*"))


JSON = st.recursive(
    st.none() | st.integers() | st.text(max_size=5),
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(
            st.sampled_from(["text", "name", "example", "model", "header", "keep"]), inner
        )
    ),
    max_leaves=5,
)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=150)
@given(st.sampled_from(["version", "data", "settings", "shortlist"]), JSON)
def test_any_value_in_any_part_opens_or_gets_a_sentence(workspace, part, value):
    try:
        outcome = opened_file("a.json", altered(**{part: value}), workspace).query()
    except tsdash.InputError as error:
        outcome = str(error)
    assert outcome.startswith("?data=") or outcome.endswith(".")
