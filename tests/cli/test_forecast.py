"""`tsdash forecast`, and `tsdash batch --combined`."""

import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tsdash
from tests.support import example, example_path
from tsdash.cli import main

NILE = str(example_path("nile"))


def test_it_prints_or_writes_the_functions_result(capsys, tmp_path):
    own = tsdash.forecast(example("nile"), 3, levels=[50, 90], floor=700)
    flags = ["forecast", NILE, "--horizon", "3", "--levels", "50,90", "--floor", "700"]
    main(flags)
    assert "a level shift at 1899" in " ".join(capsys.readouterr().out.split())
    main([*flags, "--json", "--output", str(tmp_path / "out.csv")])
    printed = json.loads(capsys.readouterr().out)
    assert (printed["reason"], printed["events"][0]["time"]) == (own.reason, "1899")
    assert_allclose(pd.DataFrame(printed["forecast"]).set_index("time"), own.table)
    assert_allclose(pd.read_csv(tmp_path / "out.csv", index_col="time"), own.table)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--output", NILE], "overwrite their own data"),
        (["--output", "out.pdf"], "is not .csv"),
        (["--floor", "low"], "give a number"),
        (["--levels", "wide"], "numbers in percent"),
    ],
)
def test_bad_flags_end_in_one_line(capsys, flags, words):
    with pytest.raises(SystemExit, match="2"):
        main(["forecast", NILE, *flags])
    assert words in capsys.readouterr().err


def test_in_a_combined_batch_only_what_cannot_be_read_fails(write, tmp_path):
    lake = example("lake")[:30].to_numpy()
    columns = {"lake": lake, "flat": 7, "one": [5] + [np.nan] * 29, "words": [*lake[1:], "n.n"]}
    table = pd.DataFrame(columns, pd.period_range("1990", periods=30, freq="Y"))
    source, output = write(table.to_csv(index_label="year")), tmp_path / "out.csv"
    main(["batch", str(source), "--combined", "--workers", "1", "--output", str(output)])
    summary = pd.read_csv(output, index_col="series")
    statuses = {"words": "failed", "one": "doubtful", "lake": "sound", "flat": "sound"}
    assert summary["status"].to_dict() == statuses
    assert_allclose(summary.at["lake", "median"], tsdash.forecast(lake).table["median"].iloc[-1])
