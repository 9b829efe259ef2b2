"""Made-up files in the shapes of public downloads, as they come and as people save them again."""

import csv
import io
import json
import re
from pathlib import Path

import numpy as np
import pytest

import tsdash
from tests.data.writing import as_text, as_workbook
from tests.support import refused, warned

SAMPLES = Path(__file__).with_name("samples")
EXPECTED = json.loads((SAMPLES / "expected.json").read_text())


def check(path, expected):
    if "refusal" in expected:
        with refused(expected["refusal"]):
            tsdash.read(path)
        return
    if "warns" in expected:
        with warned(expected["warns"]):
            tsdash.read(path)
        return
    series = tsdash.read(path)
    assert str(series.index[0]).startswith(expected["first"])
    assert not series.isna().any()
    if values := expected.get("values") or expected.get("proportional_to"):
        np.testing.assert_array_equal(series, values)
    assert series.name.startswith(expected.get("name", ""))
    assert series.name not in expected.get("not_name", ())


@pytest.mark.parametrize("name", EXPECTED)
def test_each_sample(name):
    check(SAMPLES / name, EXPECTED[name])


def padded(rows):
    width = max(map(len, rows))
    return [[*row, *[""] * (width - len(row))] for row in rows]


def typed(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


def german(rows):
    return [[re.sub(r"^(-?\d+)\.(?=\d+\D?$)", r"\1,", x) for x in row] for row in rows]


SAVINGS = {
    "padded, as a spreadsheet saves it": lambda rows: as_text(padded(rows), ",", "\r\n"),
    "semicolons and decimal commas": lambda rows: as_text(padded(german(rows)), ";"),
    "tabs in UTF-16": lambda rows: as_text(rows, "\t").encode("utf-16"),
    "a title and a margin": lambda rows: as_text(
        padded([["", "Report"], [], *(["", *r] for r in rows)])
    ),
    "a note below": lambda rows: as_text([*rows, [], ["Source: our own records"]]),
    "a workbook": lambda rows: as_workbook({"Data": [list(map(typed, row)) for row in rows]}),
}


@pytest.mark.parametrize("name", [name for name in EXPECTED if not name.endswith(".xlsx")])
def test_each_sample_saved_again(write, subtests, name):
    text = (SAMPLES / name).read_text()
    if name.endswith(".txt"):
        lines = text.splitlines()
        rows = [line.split() if line.startswith(("2", "Year")) else [line] for line in lines]
    else:
        rows = list(csv.reader(io.StringIO(text), delimiter=";" if ";" in text[:20] else ","))
    for saving, save in SAVINGS.items():
        with subtests.test(saving):
            check(write(save(rows)), EXPECTED[name])
