"""Every name that version 0.1.0 offered is still offered.

`public_names.json` was written from commit 08d29cb. Names may be added, but none taken away.
"""

import inspect
import json
import re
from pathlib import Path
from urllib.parse import parse_qs

import pytest

import tsdash
from tsdash.cli import main

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "public_names.json").read_bytes())


def assert_takes(function, released):
    """Any call that suits the `released` signature suits `function`, with the same defaults."""
    old = inspect.signature(eval(f"lambda {released[1:-1]}: None")).parameters
    new = inspect.signature(function)
    new.bind(**dict.fromkeys(old))
    for place, (name, before) in enumerate(old.items()):
        now = new.parameters[name]
        assert before.default in (before.empty, now.default), (function, name)
        if before.kind != before.KEYWORD_ONLY:
            assert (now.kind, list(new.parameters)[place]) == (before.kind, name), function


@pytest.fixture(scope="module")
def returns():
    return tsdash.simulate("GARCH(1,1)", {"omega": 0.1, "alpha1": 0.2, "beta1": 0.7}, 300)


@pytest.fixture(scope="module")
def results(returns):
    arima, garch = tsdash.auto(returns), tsdash.fit(returns, "GARCH(1,1)")
    return {
        "arima": arima,
        "search": arima.search,
        "garch": garch,
        "sv": tsdash.fit(returns, "SV", draws=200),
        "grid": tsdash.grid(returns, 1, 1),
        "backtest": tsdash.backtest(garch, 1, 2),
        "risk": tsdash.backtest_risk(garch, 95, 100, 100),
        "realized": tsdash.realized(returns),
        "process": tsdash.Process("ARMA(0,0)"),
        "var": tsdash.fit(returns.to_numpy().reshape(-1, 2), "VAR(1)"),
    }


def test_the_package_has_its_names():
    assert set(RELEASED["all"]) <= set(tsdash.__all__) & set(dir(tsdash))


@pytest.mark.parametrize("name", RELEASED["functions"])
def test_a_function_takes_the_same_calls(name):
    assert_takes(getattr(tsdash, name), RELEASED["functions"][name])


def test_the_shared_keywords_are_taken(returns):
    keywords = RELEASED["series_keywords"]
    tsdash.fit(returns, "AR(1)", **keywords)
    tsdash.grid(returns, 1, 0, **keywords)
    tsdash.auto(returns, **keywords)
    file, options = HERE / "batch" / "shops.csv", dict.fromkeys(RELEASED["reader_keywords"])
    assert tsdash.read(file, "north", **options).equals(tsdash.read_table(file, **options)["north"])


@pytest.mark.parametrize("kinds", RELEASED["members"])
def test_a_result_has_its_members(results, kinds):
    members = RELEASED["members"][kinds]
    for result in (results[kind] for kind in kinds.split()):
        assert set(members["attributes"]) <= set(dir(result))
        for name, signature in members["methods"].items():
            assert_takes(getattr(result, name), signature)


@pytest.mark.parametrize("command", RELEASED["commands"])
def test_a_command_has_its_flags(command, capsys):
    main([command, "--help"])
    text = capsys.readouterr().out
    assert text.startswith(f"Usage: tsdash {command} ")
    listed = re.findall(r"^  (-[\w-]+(?:, -[\w-]+)*)", text, re.MULTILINE)
    assert set(RELEASED["commands"][command]) <= set(", ".join(listed).split(", "))


def assert_opens(client, query):
    """A parameter that is unknown or refused is missing from the link that comes back."""
    reply = client.post("/_answer", json={"query": query, "changes": []}).json
    given = parse_qs(query.removeprefix("?"))
    kept = {"page": [reply["page"]]} | parse_qs(reply["query"].removeprefix("?"))
    assert {name: kept.get(name) for name in given} == given
    return reply


def test_links_keep_every_parameter(client):
    for query in RELEASED["links"]:
        assert_opens(client, query)


def test_links_reach_every_view(client):
    quick = "data=us_macro&end=1975&max_p=1&max_q=1&origins=1&resamples=0&replications=20"
    for place, views in RELEASED["views"].items():
        for view in ("", *views):
            assert_opens(client, f"?{quick}&{place}&view={view}")


def test_links_reach_every_example_and_tour(client):
    for name in RELEASED["examples"]:
        assert "current" in assert_opens(client, f"?data={name}&step=data")["series"]
    for name, stops in RELEASED["tours"].items():
        assert_opens(client, f"?data=lake&step=data&tour={name}&stop={stops}")


def test_a_link_can_leave_the_model_to_auto(client):
    saved = client.get("/_export/analysis.json?data=lake&auto=1").json
    assert saved["settings"]["auto"] == "1"


def test_every_route_is_served(client):
    routes = client.application.url_map.bind("localhost")
    for method, path in map(str.split, RELEASED["routes"]):
        rule, _ = routes.match(path, method, return_rule=True)
        assert rule.rule != "/<path:path>", path  # Dash's own, which matches any address
