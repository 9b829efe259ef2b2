import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tsdash
from tests.serving import wait_until
from tests.support import arma, example, noise
from tsdash.batch import executors
from tsdash.cli import main


@pytest.fixture
def wide(tmp_path, monkeypatch):
    """Two sound series, of which one starts late, and three that are not."""
    monkeypatch.chdir(tmp_path)
    passengers = example("air_passengers")
    columns = {
        "air": np.log(passengers),
        "=late": np.append([np.nan] * 44, arma(100, [0.5])),
        "flat": 1.0,
        "echo": np.tile(noise(17), 9)[:144] + noise(144, 1) / 10,
        "stray": ["oops" if n == 70 else n % 7 for n in range(144)],
    }
    table = pd.DataFrame(columns, passengers.index).rename_axis("month")
    table.to_csv("wide.csv")
    return table


def test_every_series_is_a_row_with_the_doubtful_first(wide, capsys):
    main(["batch", "wide.csv", "--horizon", "3"])
    assert "5 series: 2 sound, 1 doubtful and 2 failed." in capsys.readouterr().out
    summary = pd.read_csv("wide-batch.csv", index_col=0)
    assert list(summary.index) == ["flat", "stray", "echo", "air", "'=late"]
    assert "oops" in summary["reason"]["stray"]
    assert "still correlated" in summary["reason"]["echo"]
    assert summary["values"]["'=late"] == 100
    forecasts = pd.read_csv("wide-batch-forecasts.csv", index_col=[0, 1])
    alone = tsdash.auto(wide["air"])
    assert summary["model"]["air"] == alone.model
    assert_allclose(forecasts.loc["air"], alone.forecast(3), rtol=1e-6)


def test_a_long_table_gives_a_workbook_with_the_same_numbers(wide):
    sound = wide[["air", "echo"]]
    sound.melt(var_name="id", ignore_index=False).to_csv("long.csv")
    main(["batch", "long.csv", "-o", "out.xlsx"])
    main(["batch", "wide.csv", "--column", "air", "--column", "echo"])
    sheets = pd.read_excel("out.xlsx", sheet_name=None, engine="calamine")
    assert list(sheets) == ["summary", "forecasts"]
    assert_allclose(sheets["forecasts"]["mean"], pd.read_csv("wide-batch-forecasts.csv")["mean"])


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("-o out.txt", "neither .csv nor .xlsx"),
        ("-o wide.csv", "overwrite"),
        ("-o absent/out.csv", "cannot be written"),
        ("--horizon 0", "horizon"),
        ("--workers 0", "workers"),
        ("--column absent", 'has no "absent"'),
    ],
)
def test_a_bad_flag_is_refused_before_any_work(wide, capsys, monkeypatch, flags, cause):
    monkeypatch.setattr(executors, "assess_all", lambda *_: pytest.fail("The work began."))
    with pytest.raises(SystemExit, match="2"):
        main(["batch", "wide.csv", *flags.split()])
    assert cause in capsys.readouterr().err


def test_a_killed_command_resumes(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    pd.DataFrame({f"s{n}": arma(60, [0.6], seed=n) for n in range(60)}).to_csv(
        "many.csv", index=False
    )
    arguments = ["batch", "many.csv", "--workers", "1"]
    journal = tmp_path / "many-batch.csv.progress"
    with subprocess.Popen([sys.executable, "-m", "tsdash", *arguments]) as first:
        wait_until(lambda: journal.exists() and journal.read_text().count("\n") > 3)
        first.kill()
    main(arguments)
    assert capsys.readouterr().err.startswith("Resuming: ")
    assert len(pd.read_csv("many-batch.csv")) == 60
