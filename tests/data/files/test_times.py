"""Times that are written in parts, as ranges, or by era."""

import pandas as pd
import pytest

import tsdash
from tests.data.writing import as_text

DAYS, HOURS = (
    pd.date_range("2019-12-10", periods=60),
    pd.date_range("2019-02-12", periods=60, freq="h"),
)
WEEKS = pd.date_range("2019-11-04", periods=60, freq="7D")
MONTHS, QUARTERS = (pd.period_range("2017-01", periods=60, freq=step) for step in "MQ")
HOUR, REST_OF_WEEK = pd.Timedelta(hours=1), pd.Timedelta(days=6)
VALUES = [100.5 + 7 * n % 31 for n in range(60)]


def era(month):
    if month < pd.Period("2019-05"):
        return f"平成{month.year - 1988}年"
    return f"令和{month.year - 2018 if month.year > 2019 else '元'}年"


FORMS = {
    "day of year": (DAYS, ["year", "Day of year"], lambda t: [t.year, t.day_of_year]),
    "a day past 31": (DAYS, ["year", "day"], lambda t: [t.year, t.day_of_year]),
    "day of year, no header": (DAYS, None, lambda t: [t.year, t.day_of_year]),
    "day of year and hour": (
        HOURS,
        ["YEAR", "DOY", "HR"],
        lambda t: [t.year, t.day_of_year, t.hour],
    ),
    "hours as 930": (
        HOURS,
        ["Year", "DOY", "Time"],
        lambda t: [t.year, t.day_of_year, 100 * t.hour],
    ),
    "a fiscal year": (
        MONTHS + 3,
        ["Year", "Month"],
        lambda m: [f"{(m - 3).year}-{(m - 3).year - 1999}", m.strftime("%b")],
    ),
    "2019-344": (DAYS, ["date"], lambda t: [f"{t:%Y-%j}"]),
    "2019344": (DAYS, ["date"], lambda t: [f"{t:%Y%j}"]),
    "10122019": (DAYS, None, lambda t: [f"{t:%d%m%Y}"]),
    "a decimal year beside": (
        DAYS,
        None,
        lambda t: [t.year, t.month, t.day, f"{t.year + (t.day_of_year - 0.5) / 366:.3f}"],
    ),
    "parts in a comment": (
        HOURS,
        ["#YY", "MM", "DD", "hh", "mm"],
        lambda t: f"{t:%Y %m %d %H %M}".split(),
    ),
    "a range of hours": (HOURS, ["time"], lambda t: [f"{t:%d.%m.%Y %H:%M} - {t + HOUR:%H:%M}"]),
    "a range like an offset": (HOURS, ["time"], lambda t: [f"{t:%Y-%m-%d %H:%M}-{t + HOUR:%H:%M}"]),
    "a range beside the day": (
        HOURS,
        ["day", "time"],
        lambda t: [t.date(), f"{t:%H:%M} - {t.hour + 1:02}:00"],
    ),
    "bare hours": (
        HOURS,
        ["day", "hours"],
        lambda t: [t.date(), f"{t:%H}\u00a0-\u00a0{t + HOUR:%H}"],
    ),
    "dots in the time": (HOURS, ["Date", "Time"], lambda t: [f"{t:%d/%m/%Y}", f"{t:%H}.00.00"]),
    "a range of days": (WEEKS, ["week"], lambda t: [f"{t.date()} - {(t + REST_OF_WEEK).date()}"]),
    "weeks from pandas": (WEEKS, ["week"], lambda t: [t.to_period("W")]),
    "a range with one year": (
        WEEKS,
        ["week"],
        lambda t: [f"{t:%b %d} – {t + REST_OF_WEEK:%b %d, %Y}"],
    ),
    "a range of months": (
        QUARTERS,
        ["period"],
        lambda q: [f"{q.start_time:%b}-{q.end_time:%b %Y}"],
    ),
    "an era": (MONTHS, ["年月"], lambda m: [f"{era(m)}{m.month}月"]),
    "an era and a month": (MONTHS, ["年", "月"], lambda m: [era(m), f"{m.month}月"]),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_of_time(write, form):
    times, head, cells = FORMS[form]
    rows = [[*cells(time), value] for time, value in zip(times, VALUES, strict=True)]
    series = tsdash.read(write(as_text([[*head, "n"], *rows] if head else rows)))
    assert list(series.index) == list(times)
    assert series.tolist() == VALUES
