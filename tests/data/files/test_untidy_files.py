"""Habits of people and of their programs, one small file for each. The numbers are made up."""

import calendar

import pandas as pd
import pytest

import tsdash
from tests.data.writing import as_text
from tests.support import refused

MONTHS = pd.period_range("2019-04", periods=36, freq="M")
HOURS = pd.date_range("2021-03-01", periods=72, freq="h")
VALUES = [100.0 + 7 * n % 31 for n in range(72)]
ROWS = [[str(month), value] for month, value in zip(MONTHS, VALUES, strict=False)]
DATED = list(zip(MONTHS, VALUES, strict=False))
MONTHLY = {
    "release dates first": [
        ["Released", "Month", "n"],
        *([str(m + 2), str(m), v] for m, v in DATED),
    ],
    "footnoted dates": [["Month", "n"], *([f"{m}{'*' * (m.month == 3)}", v] for m, v in DATED)],
    "a second table": [["Month", "n"], *ROWS, [], ["Month", "cost"], *([m, 1] for m, _ in ROWS)],
    "yearly totals": [
        ["Month", "n"],
        *(r for m, v in DATED for r in [[str(m), v], *[[m.year, 1234]] * (m.month == 12)]),
    ],
    "a fiscal year": [
        ["Fiscal year", "Month", "n"],
        *([(m - 3).year, calendar.month_abbr[m.month], v] for m, v in DATED),
    ],
    "parts with long names": [
        ["order_year", "order_month", "n"],
        *([m.year, m.month, v] for m, v in DATED),
    ],
    "whole amounts": [["Month", "n"], *([m, f"{v:.0f},-"] for m, v in ROWS)],
    "cubic metres": [["Month", "n"], *([m, f"{v} m3"] for m, v in ROWS)],
}
HOURLY = {
    "hours as digits": [[f"{t:%Y%m%d%H}", v] for t, v in zip(HOURS, VALUES, strict=True)],
    "each day once": [
        [f"{t:%Y-%m-%d}" * (t.hour == 0), f"{t:%H:%M}", v]
        for t, v in zip(HOURS, VALUES, strict=True)
    ],
}


@pytest.mark.parametrize("habit", MONTHLY)
def test_monthly_habits(write, habit):
    series = tsdash.read(write(as_text(MONTHLY[habit])))
    assert series.index.equals(MONTHS)
    assert series.tolist() == VALUES[:36]


@pytest.mark.parametrize("habit", HOURLY)
def test_hourly_habits(write, habit):
    head = ["Date", "Time"][: len(HOURLY[habit][0]) - 1]
    series = tsdash.read(write(as_text([[*head, "n"], *HOURLY[habit]])))
    assert list(series.index) == list(HOURS)
    assert series.tolist() == VALUES


def test_tables_side_by_side_keep_their_own_dates(write):
    rows = [["Date", "a", "", "Date", "b"], *([str(m), v, "", str(m + 5), -v] for m, v in DATED)]
    assert tsdash.read(write(as_text(rows)), "b").index.equals(MONTHS + 5)


def test_a_label_written_once_holds_for_the_rows_below(write):
    rows = [
        [shop * (m == "2019-04"), m, sign * v]
        for shop, sign in (("N", 1), ("S", -1))
        for m, v in ROWS
    ]
    table = tsdash.read_table(write(as_text([["Shop", "Month", "n"], *rows])))
    assert table["N"].tolist() == (-table["S"]).tolist() == VALUES[:36]


def test_months_by_their_initials(write):
    rows = [["Year", *"JFMAMJJASOND"], *([2020 + n, *VALUES[12 * n :][:12]] for n in range(3))]
    assert tsdash.read(write(as_text(rows))).tolist() == VALUES[:36]


def test_a_column_called_week_holds_weeks(write):
    rows = [["Week", "n"], *([f"2021-{n:02}", VALUES[n]] for n in range(1, 11))]
    assert tsdash.read(write(as_text(rows))).index[1] == pd.Timestamp("2021-01-11")


def test_one_value_under_a_thousand_tells_what_the_mark_means(write):
    assert tsdash.read(write("n\n1.012\n987\n1.104\n1.230\n")).tolist() == [1012, 987, 1104, 1230]


def test_percentages_among_plain_numbers_are_named(write):
    with refused('Row 4 .* "5.2%"'):
        tsdash.read(write("rate\n0.051\n0.049\n5.2%\n0.05\n"))


def test_days_without_a_year_are_asked_about(write):
    rows = [["Date", "n"], *([f"{day:02}-Jan", VALUES[day]] for day in range(20, 0, -1))]
    with refused('"20-Jan" where a date should be'):
        tsdash.read(write(as_text(rows)))


@pytest.mark.parametrize("code", [-999, -99.99, 9999])
def test_a_code_of_nines_is_missing_only_on_request(write, code):
    values = [*VALUES[:10], code, *VALUES[10:20], code]
    path = write(as_text([["n"], *zip(values)]))
    assert tsdash.read(path).tolist() == values
    assert tsdash.read(path, codes="missing").isna().tolist() == [x == code for x in values]


def test_nines_near_the_other_values_are_no_code(write):
    values = [*VALUES[:20], 99]
    assert tsdash.read(write(as_text([["n"], *zip(values)])), codes="missing").tolist() == values
