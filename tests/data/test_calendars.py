"""Calendars, gaps and aggregation."""

import numpy as np
import pandas as pd
import pytest

import tsdash
from tests.support import example, example_path, noise
from tsdash.data.calendar import describe, frequency, future_index, label
from tsdash.data.table import parse_table


def dated(dates, values=None):
    values = noise(len(dates)) if values is None else values
    return "when,v\n" + "".join(f"{date},{v}\n" for date, v in zip(dates, values, strict=True))


@pytest.mark.parametrize(
    ("step", "calendar", "period"),
    [
        ("YE", "yearly", 1),
        ("QE", "quarterly", 4),
        ("BME", "monthly", 12),
        ("2W", "fortnightly", 26),
        ("W-SUN", "weekly", 52),
        ("D", "daily", 7),
        ("6h", "every 6 hours", 4),
        ("h", "hourly", 24),
        ("15min", "every 15 minutes", 96),
        ("min", "every minute", 60),
    ],
)
def test_an_absent_date_is_a_gap_on_every_calendar(write, step, calendar, period):
    series = tsdash.read(write(dated(pd.date_range("2001-01-01", periods=40, freq=step).delete(9))))
    assert frequency(series.index) == (calendar, period)
    assert np.flatnonzero(series.isna()).tolist() == [9]


@pytest.mark.parametrize("start", ["2021-03-27", "2021-10-30"])
@pytest.mark.parametrize("form", ["%Y-%m-%dT%H:%M:%S%z", "%d.%m.%Y %H:%M %Z"])
def test_hours_run_evenly_through_a_change_of_the_clocks(write, start, form):
    times = pd.date_range(start, periods=72, freq="h", tz="Europe/Berlin")
    series = tsdash.read(write(dated(times.strftime(form))))
    assert series.index.equals(times.tz_convert(None))
    np.testing.assert_array_equal(series, noise(72))


def test_blank_cells_and_deleted_rows_give_the_same_fit(write):
    rows = example_path("lake").read_text().split()
    blanked = [
        row.partition(",")[0] + "," if n in (9, 30, 31) else row for n, row in enumerate(rows)
    ]
    both = [
        tsdash.read(write("\n".join(lines)))
        for lines in (blanked, [r for r in blanked if r[-1] != ","])
    ]
    assert all(describe(series).endswith("3 missing") for series in both)
    assert tsdash.fit(both[0], "AR(2)").params.equals(tsdash.fit(both[1], "AR(2)").params)


@pytest.mark.parametrize(
    ("end", "following"), [("2024-03-04", "2024-03-05"), ("2024-03-08", "2024-03-11")]
)
def test_weekdays_with_holidays(write, end, following):
    days = pd.bdate_range("2023-12-01", end).drop(pd.to_datetime(["2023-12-25", "2024-01-01"]))
    table = parse_table(dated(days.date).encode())
    assert table.series().index.equals(days)
    assert "2 holidays skipped" in table.notes("v")
    assert label(tsdash.fit(table.series(), "AR(1)").forecast(1).index[0]) == following
    assert tsdash.read(write(dated(days.date)), holidays="none").isna().sum() == 2


def test_blank_weekdays_can_be_holidays(write):
    path = write(
        dated(pd.bdate_range("2024-01-08", periods=10).date, [1, 2, 3, 4, 5, ".", 7, 8, 9, 10])
    )
    assert (len(tsdash.read(path)), len(tsdash.read(path, holidays="blank"))) == (10, 9)


@pytest.mark.parametrize("how", ["sum", "mean", "last"])
def test_a_coarser_calendar_agrees_with_pandas(how):
    months = example("air_passengers")
    found = tsdash.read(example_path("air_passengers"), calendar="quarterly", aggregate=how)
    expected = months.to_timestamp().resample("QE").agg(how).to_period("Q")
    pd.testing.assert_series_equal(found, expected)


def test_a_sum_needs_its_whole_period(write):
    days = pd.date_range("2020-01-20", "2020-05-10").drop([pd.Timestamp("2020-03-05")])
    path = write(dated(days.date, np.ones(len(days))))
    sums = tsdash.read(path, calendar="monthly", aggregate="sum")
    assert label(sums.index[0]) == "2020-02"
    np.testing.assert_array_equal(sums, [29, np.nan, 30])
    assert tsdash.read(path, calendar="monthly", aggregate="mean").tolist() == [1] * 5


def test_uneven_dates_go_to_the_finest_calendar_that_they_fill(write):
    days = pd.Timestamp("2020-01-01") + pd.to_timedelta(np.cumsum([3, 11, 8, 17] * 12), "D")
    found = tsdash.read(write(dated(days.date)), aggregate="sum")
    expected = pd.Series(noise(48), days).resample("ME").sum()
    assert frequency(found.index)[0] == "monthly"
    np.testing.assert_allclose(found, expected)


def test_blank_cells_and_absent_rows_are_the_same(write):
    rows = example_path("air_passengers").read_text().split()
    blanked = [row.partition(",")[0] + "," if 50 <= n < 53 else row for n, row in enumerate(rows)]
    series = tsdash.read(write("\n".join(blanked)))
    pd.testing.assert_series_equal(series, tsdash.read(write("\n".join(rows[:50] + rows[53:]))))
    assert describe(series) == "141 values, monthly, 1949-01 to 1960-12, 3 missing"


@pytest.mark.parametrize(
    ("name", "calendar", "period", "following"),
    [
        ("lake", "yearly", 1, "1973"),
        ("approval", "quarterly", 4, "1975Q1"),
        ("inflation", "monthly", 12, "1991-01"),
        ("sp500", "business-daily", 5, "2019-01-01"),
        ("overshorts", "undated", 1, "58"),
    ],
)
def test_calendars(name, calendar, period, following):
    index = example(name).index
    assert frequency(index) == (calendar, period)
    assert label(future_index(index, 1)[0]) == following


def test_holidays_are_not_gaps_and_friday_is_followed_by_monday():
    prices = example("sp500")
    assert not prices.isna().any()
    assert label(future_index(prices.index[:-1], 1)[0]) == "2018-12-31"
