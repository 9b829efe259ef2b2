import json

import pytest

import tsdash
from tests.support import dcc_returns, example_path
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


def test_a_vecm_is_printed_with_its_relation_and_tests(capsys):
    given = ["fit", str(example_path("sales")), "--model", "VECM(3, rank=1)", "--horizon", "2"]
    main(given)
    text = capsys.readouterr().out
    for part in ("maximum test at order 3", "Engle and Granger", "In the long run sales ="):
        assert part in text
    main([*given, "--json"])
    document = json.loads(capsys.readouterr().out)
    assert document["beta"]["ec1"]["lead"] == pytest.approx(-18.169, abs=1e-3)


def test_dcc_is_printed_and_reported(tmp_path, capsys):
    returns, path = dcc_returns(400, 0.08, 0.88)[0], tmp_path / "returns.csv"
    returns.to_csv(path, index=False)
    given = [str(path), "--model", "DCC"]
    main(["fit", *given, "--horizon", "1", "--json"])
    document, fit = json.loads(capsys.readouterr().out), tsdash.fit(tsdash.read_table(path), "DCC")
    assert document["correlations"][-1]["a and b"] == pytest.approx(fit.correlations.iloc[-1, 0])
    main(["fit", *given, "--horizon", "1"])
    assert 'Forecast of "c"' in capsys.readouterr().out
    main(["report", *given, "-o", str(tmp_path / "report.html")])
    assert fit.reason in (tmp_path / "report.html").read_text("utf-8")


def test_a_transfer_function_is_found_from_a_flag(capsys):
    given = ["--column", "sales", "--regressor", "lead", "--transfer", "auto", "--json"]
    main(["fit", str(example_path("sales")), "--model", "ARIMA(0,1,1)", *given])
    assert json.loads(capsys.readouterr().out)["params"]["lead[t-3]"] == pytest.approx(
        4.7, abs=0.02
    )
