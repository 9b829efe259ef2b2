import json
import socket

import pytest

import tsdash
from tests.support import ROOT, example, example_path
from tsdash.cli import main

SAMPLES = ROOT / "tests" / "data" / "files" / "samples"
LAKE = str(example_path("lake"))


def test_fit_as_json_has_the_numbers_of_the_api(capsys):
    main(["fit", LAKE, "--model", "arma(1,1)", "--horizon", "2", "--json"])
    document, fit = json.loads(capsys.readouterr().out), tsdash.fit(example("lake"), "ARMA(1,1)")
    for name in ("model", "sigma2", "loglik", "aic", "aicc", "bic", "nobs", "flags"):
        assert document[name] == getattr(fit, name)
    assert (document["params"], document["stderr"]) == (fit.params.to_dict(), fit.stderr.to_dict())
    assert document["forecast"][1] == {"time": "1974", **fit.forecast(2).iloc[1]}


def test_fit_prints_the_convention_and_the_kind_of_standard_error(capsys):
    main(["fit", LAKE, "--model", "ARMA(1,1)", "--horizon", "1"])
    text = capsys.readouterr().out
    for part in ("R's sign", "Standard errors: Hessian", "0.74490", "white noise", "9.7333"):
        assert part in text


def test_identify(capsys):
    main(["identify", LAKE, "--json"])
    document, seen = json.loads(capsys.readouterr().out), tsdash.identify(example("lake"))
    for name in ("d", "D", "trend", "candidates", "reason"):
        assert document[name] == getattr(seen, name)
    main(["identify", LAKE])
    assert "1. AR(2)" in capsys.readouterr().out


def test_events_can_be_given_and_found(capsys):
    main(["auto", str(example_path("nile")), "--events", "AO 1913", "--events", "auto", "--json"])
    events = json.loads(capsys.readouterr().out)["events"]
    assert [(each["kind"], each["time"]) for each in events] == [("LS", "1899"), ("AO", "1913")]


def test_a_report_names_the_events_that_were_asked_for(tmp_path):
    output = tmp_path / "nile.html"
    main(["report", str(example_path("nile")), "--events", "auto", "--output", str(output)])
    assert "The search finds a level shift at 1899." in output.read_text("utf-8")


def test_grid(capsys):
    arguments = ["grid", str(example_path("us_macro")), "--column", "gdp", "--transform", "log"]
    main([*arguments, "--d", "1", "--max-p", "2", "--max-q", "1", "--json"])
    document = json.loads(capsys.readouterr().out)
    grid = tsdash.grid(example("us_macro", "gdp"), 2, 1, 1, transform="log")
    assert document["table"] == grid.table.to_dict("records")
    assert document["best"]["model"] == grid.best.model
    main(["grid", LAKE, "--max-p", "1", "--max-q", "1"])
    assert "ARMA(1,1) has the lowest AICC." in capsys.readouterr().out


def refusal(arguments, capsys):
    with pytest.raises(SystemExit) as stop:
        main(arguments)
    output = capsys.readouterr()
    assert (stop.value.code, output.out, output.err.count("\n")) == (2, "", 1)
    return output.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["fit", "absent.csv", "--model", "AR(1)"], "cannot be opened"),
        (["fit", LAKE, "--model", "AR(x)"], "cannot be read as a model"),
        (["fit", LAKE], "--model"),
        (["fit", LAKE, "--model", "AR(1)", "--horizon", "0"], "horizon must be"),
        (["fit", str(example_path("us_macro")), "--model", "AR(1)"], "with --column"),
        (["grid", LAKE, "--max-p", "many"], "--max-p"),
        (["absent.csv", "--no-browser"], "cannot be opened"),
    ],
)
def test_bad_input_is_one_line_and_status_2(capsys, arguments, words):
    assert words in refusal(arguments, capsys)


def test_a_port_in_use_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        assert f"port {port}" in refusal(["--port", port, "--no-browser"], capsys)


def test_auto_says_what_it_tried_and_forecasts(capsys):
    arguments = ["auto", str(example_path("air_passengers")), "--transform", "log"]
    main([*arguments, "--horizon", "2", "--intervals", "bootstrap", "--json"])
    document = json.loads(capsys.readouterr().out)
    fit = tsdash.auto(example("air_passengers"), transform="log")
    assert document["search"]["table"] == fit.search.table.to_dict("records")
    assert document["forecast"][1]["upper_95"] == fit.forecast(2, intervals="bootstrap").iloc[1, -1]
    main(arguments)
    assert fit.search.reason in capsys.readouterr().out


def test_a_range_leaves_the_later_rows_as_the_regressors_future(capsys):
    arguments = ["fit", str(example_path("us_macro")), "--column", "consumption", "--json"]
    arguments += ["--model", "AR(1)", "--method", "burg", "--regressor", "gdp", "--horizon", "4"]
    main([*arguments, "--start", "1970", "--end", "2005"])
    document, y = json.loads(capsys.readouterr().out), example("us_macro", "consumption")
    fit = tsdash.fit(
        y["1970":"2005"], "AR(1)", method="burg", regressors=example("us_macro", "gdp")
    )
    assert (document["nobs"], document["params"]) == (144, fit.params.to_dict())
    assert document["forecast"][3] == {"time": "2006Q4", **fit.forecast(4).iloc[3]}
    assert "write it like 1959Q1" in refusal([*arguments, "--end", "soon"], capsys)


def test_an_ambiguous_file_names_the_flag_that_settles_it(capsys, write):
    path = write("d,v\n" + "".join(f"{n}/3/2024,{n * n % 7}\n" for n in range(1, 13)))
    arguments = ["fit", str(path), "--model", "AR(1)", "--horizon", "1"]
    assert "month first: add --dates day-first or month-first." in refusal(arguments, capsys)
    main([*arguments, "--dates", "day-first", "--json"])
    assert json.loads(capsys.readouterr().out)["forecast"][0]["time"] == "2024-03-13"


def test_report_on_a_table_and_on_a_saved_analysis(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    main(["report", str(example_path("air_passengers")), "--transform", "log"])
    assert "Auto chose ARIMA(0,1,1)(0,1,1)[12]" in (
        tmp_path / "air_passengers-report.html"
    ).read_text("utf-8")
    main(
        [
            "report",
            str(ROOT / "tests/components/analysis/analysis_version_1.json"),
            "--horizon",
            "5",
            "-o",
            "a.html",
        ]
    )
    report = (tmp_path / "a.html").read_text("utf-8")
    assert "For 2025-01, the median forecast" in report
    assert "; for 2025-05, " in report
    capsys.readouterr()
    assert "with --column" in refusal(["report", str(example_path("us_macro"))], capsys)
    assert "horizon must be" in refusal(["report", LAKE, "--horizon", "0"], capsys)
    assert "cannot be written" in refusal(["report", LAKE, "-o", "absent/a.html"], capsys)


@pytest.mark.parametrize(
    "command", [["forecast"], ["fit", "--model", "AR(1)"], ["batch", "-o"], ["report", "-o"]]
)
def test_a_suspected_code_gets_one_note_that_names_its_flag(capsys, tmp_path, command):
    command = command + [str(tmp_path / f"out.{'csv' if 'batch' in command else 'html'}")] * (
        "-o" in command
    )
    main([*command, str(SAMPLES / "missing_code.csv")])
    notes = [line for line in capsys.readouterr().err.splitlines() if "note:" in line]
    assert len(notes) == 1
    assert "-200 lies far from the other values" in notes[0]
    assert notes[0].endswith("add --codes numbers or missing.")


def test_other_tables_are_offered_by_flag(capsys):
    arguments = ["fit", str(SAMPLES / "mixed_frequencies.csv"), "--model", "AR(1)", "--json"]
    main(arguments)
    assert "add --table 2 (quarterly, 12 dates)" in capsys.readouterr().err
    main([*arguments, "--table", "quarterly"])
    printed = capsys.readouterr()
    assert (json.loads(printed.out)["nobs"], printed.err) == (12, "")
