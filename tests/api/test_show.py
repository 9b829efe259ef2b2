import io
import re
import sys
import webbrowser
from queue import Queue

import numpy as np
import pandas as pd
import polars as pl
import pytest

import tsdash
from tests.serving import fetch
from tests.support import refused

VALUES = np.random.default_rng(0).normal(size=40)


@pytest.fixture
def shown(capsys):
    def address(y, **options):
        tsdash.show(y, **{"block": False, "browser": False} | options)
        return re.search(r"http://127\.0\.0\.1:\d+/\S+", capsys.readouterr().out)[0]

    return address


def served(address, more=""):
    content = fetch(address.replace("/?", "/_export/series.csv?") + more)
    return pd.read_csv(io.BytesIO(content), index_col=0, dtype=str).astype(float).iloc[:, 0]


@pytest.mark.parametrize(
    "index",
    [
        pd.period_range("2000", periods=40, freq="Q-MAR"),
        pd.date_range("2000", periods=40, freq="ME"),
        pd.date_range("2020-10-24 01:00", periods=40, freq="h", tz="Europe/Berlin"),
        pd.RangeIndex(40),
    ],
)
def test_dates_values_and_names_arrive_as_they_are(shown, index):
    y = pd.Series(VALUES, index, name=" a; <b>é ")
    found = served(shown(y))
    assert (found.name, found.tolist()) == (y.name, y.tolist())
    assert list(found.index) == [str(time).removesuffix(" 00:00:00") for time in index]


def test_frames_and_arrays_are_taken_and_earlier_addresses_keep_working(shown):
    days = pd.date_range("2020", periods=40).date
    with pytest.warns(tsdash.InputWarning, match='leaves out "shop"'):
        first = shown(pl.DataFrame({"day": list(days), "shop": "a", "u": VALUES, "v": -VALUES}))
    second = shown(np.column_stack([VALUES, 2 * VALUES]))
    assert served(second, "&column=x2").tolist() == list(2 * VALUES)
    assert served(first, "&column=v")["2020-01-02"] == -VALUES[1]
    assert b"<title>tsdash</title>" in fetch(first)


def test_a_script_waits_for_ctrl_c_and_a_notebook_does_not(shown, monkeypatch):
    waits, opened = [], Queue()

    class Interrupted:
        def sleep(seconds):
            waits.append(seconds)
            raise KeyboardInterrupt

    monkeypatch.setattr("tsdash.api.dashboard.time", Interrupted)
    monkeypatch.setattr(webbrowser, "open", opened.put)
    assert shown(VALUES, block=None, browser=True) == opened.get(timeout=10)
    assert len(waits) == 1
    monkeypatch.setattr(sys, "ps1", "In : ", raising=False)
    shown(VALUES, block=None)
    assert len(waits) == 1


@pytest.mark.parametrize(
    ("y", "words"),
    [
        ("sales.csv", "one column of numbers"),
        ([], "no numbers"),
        ([np.nan] * 5, "no numbers"),
        ([1, "a"], "is not a number"),
        ([1, np.inf], "too large"),
        ({"a": [1, 2], "b": [1]}, "equal length"),
        (pd.DataFrame([[1, 2]], columns=["a", "a"]), "name of its own"),
    ],
)
def test_bad_input_is_refused(y, words):
    with refused(words):
        tsdash.show(y, block=False, browser=False)
