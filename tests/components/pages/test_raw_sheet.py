"""The Data step shows what each cell was taken as, and a click on it corrects that."""

import json

import pytest
from dash import html

from components.analysis.opening import opened_file
from tests.components.asking import ask, text_of
from tests.support import ROOT

SAMPLES = ROOT / "tests" / "data" / "files" / "samples"


@pytest.fixture
def opened(workspace):
    def open_sample(name, content=None):
        state = opened_file(name, content or (SAMPLES / name).read_bytes(), workspace)
        return ask(workspace, state.query())

    return open_sample


def roles(result):
    cells = [each for each in result.view._traverse() if isinstance(each, html.Td)]
    return {text_of(cell): getattr(cell, "className", "").split(" ")[0] for cell in cells}


def clicked(workspace, result, name):
    buttons = [each for each in result.view._traverse() if isinstance(each, html.Button)]
    button = next(x for x in buttons if getattr(x, "aria-label", text_of(x)).startswith(name))
    return ask(workspace, result.analysis.state.query(), json.loads(getattr(button, "data-change")))


def test_each_cell_has_its_role(opened):
    found = roles(opened("detail_rows.csv")) | roles(opened("row_numbers.csv"))
    cells = ("Retail turnover", "Millions", "2019-01", "100.3", "88804")
    assert [found[cell] for cell in cells] == ["names", "unused", "times", "values", "labels"]


def test_a_click_takes_another_table_header_or_column(workspace, opened):
    weekly = clicked(workspace, opened("several_reports.csv"), "Row 2:")
    assert "6 values, weekly" in text_of(weekly.view)
    assert "table=1" in weekly.analysis.state.query()
    assert len(clicked(workspace, opened("mixed_frequencies.csv"), "Row 5:").analysis.series) == 12
    assert clicked(workspace, opened("detail_rows.csv"), "Row 5:").analysis.column == "X1234567"
    rows = opened("row_numbers.csv")
    assert rows.analysis.column == "Sales"
    assert clicked(workspace, rows, "Column C:").analysis.column == "Postal code"
    undated = clicked(workspace, rows, "Column B:")
    assert "36 values, undated" in text_of(undated.view)
    assert "36 values, monthly" in text_of(clicked(workspace, undated, "Column B:").view)


@pytest.mark.parametrize("page", ["workbench", "forecast", "batch"])
def test_a_far_code_is_asked_about_wherever_a_forecast_rests_on_it(workspace, opened, page):
    asked = ask(workspace, opened("missing_code.csv").analysis.state.query(), {"page": page})
    assert "-200 lies far from the other values" in text_of(asked.view)
    answered = clicked(workspace, asked, "Count it as missing")
    assert "-200 lies far" not in text_of(answered.view)
    assert answered.analysis.series.min() > 0


def test_holidays_that_become_gaps_are_told_of(workspace, opened):
    days = [
        f"2023-01-{d:02},{100 + 40 * (d % 7 == 6) + d % 3}"
        for d in range(2, 32)
        if d % 7 > 1 and d != 17
    ]
    result = opened("sales.csv", "\n".join(["day,sales", *days]).encode())
    assert "holidays count as gaps" in text_of(result.view)
    assert result.analysis.series.isna().sum() == 1
