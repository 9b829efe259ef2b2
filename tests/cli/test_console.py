"""Every command under encodings that lack our symbols and the user's letters."""

import io
import json
import sys

import pandas as pd
import pytest

from tests.support import arma
from tsdash.cli import main

NAME, OTHER = "Продажи 売上", "Größe 😀"
COMMANDS = [
    ["identify", "--column", NAME],
    ["fit", "--column", NAME, "--model", "AR(1)-GARCH(1,1)", "--horizon", "2"],
    ["fit", "--column", NAME, "--model", "AR(1)", "--regressor", OTHER],
    ["fit", "--model", "VAR(1)"],
    ["auto", "--column", NAME],
    ["grid", "--column", NAME, "--max-p", "1", "--max-q", "1"],
    ["forecast", "--column", NAME],
]


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pd.DataFrame({NAME: arma(80, [0.6]), OTHER: arma(80, [0.3], seed=1)}).to_csv(
        "данные.csv", index=False
    )

    def printed(encoding, command, *flags):
        console = io.TextIOWrapper(io.BytesIO(), encoding)
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", console)
            patch.setattr(sys, "stderr", console)
            try:
                main([command, "данные.csv", *flags])
            except SystemExit as stop:
                console.write(f"status {stop.code}")
        console.flush()
        return console.buffer.getvalue()

    return printed


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "cp932"])
def test_text_is_transliterated_and_json_is_whole(run, encoding):
    for command in COMMANDS:
        assert b"status" not in run(encoding, *command)
        assert json.loads(run(encoding, *command, "--json")) == json.loads(
            run("utf-8", *command, "--json")
        )
    assert OTHER in json.loads(run(encoding, *COMMANDS[2], "--json"))["params"]


def test_names_in_messages_stay_readable(run):
    assert b"Wrote dannye-batch.csv" in run("cp1252", "batch")
    assert b"Wrote dannye-report.html" in run(
        "cp1252", "report", "--column", NAME, "--model", "AR(1)"
    )
    refusal = run("cp1252", "auto").decode("cp1252")
    assert '"Prodazhi MaiShang" or "Größe' in refusal
    assert refusal.endswith("status 2")
