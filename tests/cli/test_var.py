import json

import pytest

import tsdash
from tests.support import example_path
from tests.var.systems import MACRO
from tsdash.cli import main


@pytest.fixture(scope="module")
def fit():
    return tsdash.fit(MACRO, "VAR(2)", transform="log", d=1)


def test_a_report_follows_the_same_flags(fit, tmp_path, capsys):
    target = tmp_path / "report.html"
    given = ["report", str(example_path("us_macro")), "--model", "VAR(2)", "-o", str(target)]
    main([*given, "--transform", "log", "-d", "1"])
    assert f"{fit.loglik:.2f}" in target.read_text("utf-8")
    with pytest.raises(SystemExit):
        main([*given, "--constant", "none"])
    assert "cannot take that --constant" in capsys.readouterr().err


def test_the_command_line(fit, capsys):
    given = [
        "fit",
        str(example_path("us_macro")),
        "--model",
        "VAR(2)",
        "--transform",
        "log",
        "-d",
        "1",
    ]
    main([*given, "--horizon", "2", "--json"])
    document = json.loads(capsys.readouterr().out)
    assert document["params"]["gdp"] == fit.params["gdp"].to_dict()
    assert document["forecast"]["gdp"][1]["mean"] == fit.forecast(2)["gdp"]["mean"].iloc[1]
    main([*given, "--column", "investment", "--column", "gdp", "--horizon", "2"])
    assert 'VAR(2) for "investment" (log, 1 difference) and "gdp"' in capsys.readouterr().out
