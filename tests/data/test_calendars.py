"""Calendars, aggregation, and the questions that a file can raise."""

import numpy as np
import pandas as pd
import pytest

import tsdash
from tests.support import example, example_path, noise, refused
from tsdash.data.calendar import describe, frequency, label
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


def test_a_date_and_a_time_in_two_columns(write):
    times = pd.date_range("2021-01-13", periods=100, freq="30min")
    assert tsdash.read(write("day," + dated(times.strftime("%d/%m/%Y,%H:%M")))).index.equals(times)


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


@pytest.mark.parametrize(
    ("content", "asked", "answer", "described"),
    [
        (
            "d,v\n01/02/2020,1\n02/02/2020,2\n03/02/2020,3",
            "dates to day-first or month-first",
            {"dates": "month-first"},
            "2020-03: 3",
        ),
        (
            "d\tv\n2001\t1,200\n2002\t1,300\n2003\t1,400",
            "decimal to point or comma",
            {"decimal": "."},
            "2003: 1400",
        ),
        ("4,5\n7,25\n3,5", "separator to comma or none", {"separator": "none"}, "3: 3.5"),
        (
            "year,v\n2001,1\n2002,2\n2003,3\n2003,4",
            "aggregate to sum, mean or last",
            {"aggregate": "mean"},
            "2003: 3.5",
        ),
        ("y,v\n2001,1\n2002,tbc\n2003,3", "strays to missing", {"strays": "missing"}, "2003: 3"),
        ("y,v\n2001-01,1\nsoon,2\n2001-03,3", "time to none", {"time": "none"}, "3: 3"),
        ("Sales\ntons\n1\n2\n3", "header to 1 or 2", {"header": 2}, "3: 3"),
    ],
)
def test_a_question_names_the_option_that_settles_it(write, content, asked, answer, described):
    with refused(f"set {asked}"):
        tsdash.read(write(content))
    series = tsdash.read(write(content), **answer)
    assert f"{label(series.index[-1])}: {series.iloc[-1]:g}" == described


@pytest.mark.parametrize(
    ("content", "last"),
    [
        ('y,v\n2001,"1,200"\n2002,"1,300"', 1300),
        ("y;v\n2001;1,200\n2002;1,300", 1.3),
        ("y;v\n2001;950\n2002;970\n2003;990\n2004;1.020", 1020),
        ("y\tv\tw\n2001\t1.200\t0,5\n2002\t1.300\t0,7", 1300),
        ("y\tv\n2001\t0,200\n2002\t1,300", 1.3),
    ],
)
def test_the_rest_of_the_file_tells_thousands_from_decimals(write, content, last):
    assert tsdash.read(write(content), "v").iloc[-1] == last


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


def test_bad_options_are_named():
    for options, sentence in (
        ({"calendar": "daily", "aggregate": "sum"}, "is yearly, so it cannot be made daily"),
        ({"decimal": "dot"}, "use point or comma"),
        ({"encoding": "zip"}, "no encoding"),
        ({"header": 500}, "cannot be the header"),
        ({"time": "when"}, 'no column "when"'),
    ):
        with refused(sentence):
            tsdash.read(example_path("lake"), **options)


def test_the_decisions_are_told():
    content = "Report\n\nDatum;Wert\n31.01.2021;3,5\n31.12.2020;2,5\n30.11.2020;1,5\nSumme;7,5"
    assert parse_table(content.encode()).notes("Wert") == [
        *("semicolons", "1 title row left out", "day first"),
        *("totals or notes after row 6 left out", "decimal comma", "newest first"),
    ]
