"""Working weeks, opening hours and clock changes, from a file and from Python."""

import numpy as np
import pandas as pd
import pytest

import tsdash
from tests.support import noise, warned
from tsdash.data.calendar import describe, frequency
from tsdash.data.series import as_series
from tsdash.data.table import parse_table


def open_days(weekmask, count=120):
    return pd.DatetimeIndex(
        pd.bdate_range("2023-01-02", periods=count, freq="C", weekmask=weekmask), freq=None
    )


def as_file(series):
    return series.rename("v").rename_axis("time").to_csv().encode()


def from_file(series):
    return parse_table(as_file(series)).series()


either_way = pytest.mark.parametrize("bring", [from_file, as_series])


@either_way
@pytest.mark.parametrize(
    ("weekmask", "words"),
    [
        ("1111110", "Monday to Saturday"),
        ("1111001", "Sunday to Thursday"),
        ("1010100", "Monday, Wednesday and Friday"),
    ],
)
def test_any_working_week_has_its_own_period_and_skips_its_closed_days(bring, weekmask, words):
    days = open_days(weekmask, 130)
    series = bring(pd.Series(noise(119), days[:120].delete(40)))
    assert frequency(series.index) == ("business-daily", weekmask.count("1"))
    assert words in describe(series)
    assert not series.isna().any()
    assert list(tsdash.fit(series, "AR(1)").forecast(10).index) == list(days[120:])


@either_way
def test_weekend_rows_without_a_value_are_no_gaps(bring):
    days = pd.date_range("2021-03-01", periods=70)
    series = bring(pd.Series(noise(70), days).where(days.day_of_week < 5))
    assert describe(series) == "50 values, business-daily, 2021-03-01 to 2021-05-07"


def test_a_few_weekend_values_are_kept_and_not_forecast():
    days = pd.bdate_range("2023-01-02", periods=120).union(
        pd.to_datetime(["2023-02-04", "2023-06-17"])
    )
    table = parse_table(as_file(pd.Series(noise(122), days)))
    assert table.series().index.equals(days)
    assert "2 values outside the working week kept" in table.notes("v")
    assert tsdash.fit(table.series(), "AR(1)").forecast(1).index[0] == pd.Timestamp("2023-06-19")


def friday_sales(days):
    return pd.Series(100 + 40 * (days.day_of_week == 4) + 3 * noise(len(days)), days)


@pytest.mark.parametrize(
    "forecast",
    [
        lambda y: tsdash.forecast(y, 10).table,
        lambda y: tsdash.auto(y).forecast(10),
        lambda y: tsdash.fit(y, "ARIMA(0,0,0)(0,1,1)").forecast(10),
        lambda y: tsdash.fit(y, "AR(1)", dummies=True).forecast(10),
        lambda y: tsdash.fit(y.iloc[:100], "ETS").update(y).forecast(10),
    ],
)
def test_absent_holidays_leave_the_peak_on_friday(forecast):
    days = pd.bdate_range("2023-01-02", periods=150).delete([20, 55, 56, 90, 141, 147])
    mean = forecast(from_file(friday_sales(days)))["mean"]
    assert set(mean.nlargest(2).index.day_of_week) == {4}
    assert mean.max() == pytest.approx(140, abs=5)


def test_a_weekend_value_gives_way_to_a_weekday_pattern():
    days = pd.bdate_range("2023-01-02", periods=100).union([pd.Timestamp("2023-05-13")])
    with warned("leaves out 1 value on closed days"):
        assert tsdash.auto(friday_sales(days)).forecast(5)["mean"].idxmax().day_of_week == 4


def test_holidays_stay_skipped_where_the_weekdays_are_alike():
    days = pd.bdate_range("2020-01-01", periods=260).delete([30, 31, 100, 200])
    kinds = (np.array, np.cumsum, lambda e: np.exp(np.cumsum(0.01 + 0.02 * e)))
    lengths = [
        len(as_series(pd.Series(kind(noise(256, seed)), days)))
        for kind in kinds
        for seed in range(30)
    ]
    assert set(lengths) == {256}


@either_way
@pytest.mark.parametrize(
    "days", [pd.date_range("2023-03-06", periods=30), pd.bdate_range("2023-03-06", periods=30)]
)
def test_opening_hours(bring, days):
    times = pd.DatetimeIndex(
        [day + pd.Timedelta(hours=hour) for day in days for hour in range(9, 18)]
    )
    past = times[:-20]
    y = pd.Series(50 + 20 * (past.hour == 12) + noise(len(past)), past)
    series = bring(y.drop(past[100]))
    assert frequency(series.index) == ("hourly", 9)
    assert "09:00 to 17:00" in describe(series)
    assert np.flatnonzero(series.isna()).tolist() == [100]
    mean = tsdash.forecast(series, 20).table["mean"]
    assert list(mean.index) == list(times[-20:])
    assert set(mean.nlargest(2).index.hour) == {12}


def test_opening_hours_add_up_to_whole_days(write):
    times = pd.date_range("2023-03-06 11:00", "2023-03-24 17:00", freq="h")
    times = times[(times.hour >= 9) & (times.hour <= 17) & (times.day_of_week < 5)]
    sums = tsdash.read(write(as_file(pd.Series(1.0, times))), calendar="daily", aggregate="sum")
    assert (describe(sums), set(sums)) == (
        "14 values, business-daily, 2023-03-07 to 2023-03-24",
        {9},
    )


def evening_load(end):
    times = pd.date_range(end=end, periods=24 * 20, freq="h", tz="Europe/Berlin")
    return pd.Series(100 + 30 * np.exp(-((times.hour - 18.0) ** 2) / 3) + noise(len(times)), times)


@pytest.mark.parametrize("end", ["2023-03-24 23:00", "2023-03-26 23:00", "2023-10-30 23:00"])
@pytest.mark.parametrize(
    "bring",
    [
        lambda y: y,
        from_file,
        lambda y: from_file(y.tz_localize(None)),
        lambda y: y.tz_localize(None),
    ],
    ids=["zone", "offsets in a file", "wall clock in a file", "wall clock"],
)
def test_the_peak_keeps_its_local_hour_through_a_clock_change(bring, end):
    y = bring(evening_load(end))
    if y.index.tz is None and end < "2023-03-26":
        assert y.iloc[-24:].argmax() == 18  # no change is in the data, and none can be foreseen
        return
    for mean in (tsdash.forecast(y, 70).table["mean"], tsdash.auto(y).forecast(70)["mean"]):
        assert set(mean.nlargest(3).index.hour) == {18}


def test_only_the_hour_of_a_clock_change_may_repeat():
    times = pd.date_range("2023-10-25", periods=200, freq="h")
    table = parse_table(as_file(pd.Series(np.arange(201.0), times.insert(98, times[98]))))
    assert table.series()["2023-10-29 02:00"] == 98.5
    assert "the mean in 1 hour that a clock change repeats" in table.notes("v")
    with pytest.raises(tsdash.InputError, match="appears more than once"):
        from_file(pd.Series(np.arange(201.0), times.insert(60, times[60])))


@pytest.mark.parametrize("zone", ["Europe/Berlin", "Europe/London", "America/New_York"])
@pytest.mark.parametrize("bring", [as_series, from_file, lambda y: from_file(y.tz_convert("UTC"))])
def test_midnights_across_a_clock_change_are_daily(bring, zone):
    days = pd.date_range("2023-03-01", periods=60, tz=zone)
    series = bring(pd.Series(noise(59), days.delete(30)))
    assert frequency(series.index) == ("daily", 7)
    assert list(series.index.date) == list(days.date)
    assert np.flatnonzero(series.isna()).tolist() == [30]
    assert str(tsdash.fit(series, "AR(1)").forecast(200).index[-1]).startswith("2023-11-15 00:00")


def test_eight_hours_a_day_are_not_taken_for_nine_to_five():
    times = pd.date_range("2024-01-01", periods=24 * 15, freq="h")
    times = times[(times.hour >= 12) & (times.hour < 20)]
    forecast = tsdash.fit(pd.Series(noise(112), times[:-8]), "AR(1)").forecast(8)
    assert list(forecast.index) == list(times[-8:])
