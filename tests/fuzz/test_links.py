"""Links and saved analyses."""

import json
from functools import reduce
from urllib.parse import urlencode

import pytest
from hypothesis import given
from hypothesis import strategies as st

from components.analysis import saved
from components.analysis.changes import state_from
from components.state.state import PARAMETERS
from tests.components.asking import ask, workspace_in
from tests.fuzz.inputs import ODDITIES, attempt, fuzzed, mutated
from tests.fuzz.test_texts import MODELS, TERMS, TIMES
from tests.support import ROOT
from tsdash.data.dialect import CHOICES, OPTIONS

VALUES = mutated(
    [
        *MODELS,
        *TIMES,
        *(text for texts in TERMS.values() for text in texts[:2]),
        *(choice for choices in CHOICES.values() for choice in list(choices)[:2]),
        *("1", "2", "12", "0.5", "0.5,-0.3", "gdp", "lake", "us_macro", "forecast", "lab", "var"),
        *("model=AR(1)&transform=log", "gdp:log:1:0", "compare", "backtest", "realized", "5min"),
    ]
)
NAMES = st.sampled_from([*PARAMETERS, *OPTIONS])
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | ODDITIES,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(NAMES, inner, max_size=2),
    max_leaves=3,
)
ANALYSES = sorted(
    (ROOT / "tests" / "released" / "analyses").glob("*.json"), key=lambda x: x.stat().st_size
)[:4]


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    return workspace_in(tmp_path_factory.mktemp("fuzz"))


@fuzzed
@given(
    data=st.sampled_from(["lake", "us_macro"]), pairs=st.lists(st.tuples(NAMES, VALUES), max_size=4)
)
def test_a_link_gives_a_state_whose_own_link_is_sound(shared, data, pairs):
    query = urlencode([*pairs, ("data", data)], errors="replace")
    state, errors = attempt(state_from, query, shared)
    assert all(str(error).endswith(".") for error in errors)
    assert state_from(state.query(), shared)[0].query() == state.query()


@fuzzed
@given(name=NAMES, value=VALUES | JSON)
def test_a_change_from_the_page_is_made_or_refused(shared, name, value):
    result = attempt(
        ask, shared, "data=lake&step=data", {name: value, "page": "workbench", "step": "data"}
    )
    assert "fault in tsdash" not in str(result.view)


@fuzzed
@given(path=st.sampled_from(ANALYSES), data=st.data())
def test_a_saved_analysis_with_a_part_replaced(shared, path, data):
    document = json.loads(path.read_bytes())
    inner = [
        ("settings", data.draw(NAMES)),
        *(("data", key) for key in ("name", "text", "base64", "example")),
    ]
    *keys, last = data.draw(st.sampled_from([*zip([*document, "before"]), *inner]))
    reduce(dict.get, keys, document)[last] = data.draw(VALUES | JSON)
    content = json.dumps(document).encode()
    state = attempt(
        saved.reopened, content[: data.draw(st.none() | st.none() | st.integers(0, 400))], shared
    )
    assert state is None or state_from(state.query(), shared)[1] == []
