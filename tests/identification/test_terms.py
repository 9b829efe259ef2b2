"""Several seasons, holidays and the automatic transform."""

import holidays
import numpy as np
import pandas as pd
import pytest
from dateutil.easter import EASTER_ORTHODOX, easter
from pytest import approx

import tsdash
from tests.processes import AIRLINE
from tests.support import arma, example, noise, refused
from tsdash.base import limits
from tsdash.model.calendar_effects import Calendar, Effect

DAYS = pd.date_range("2019-01-01", "2022-02-28")
PAST = 1060


def daily_signal():
    t, dates = np.arange(len(DAYS)), holidays.US(years=range(2018, 2023))
    thanksgiving = pd.DatetimeIndex(dates.get_named("Thanksgiving"))
    days_off = -8.0 * DAYS.isin(pd.DatetimeIndex(list(dates))) + 10 * DAYS.isin(
        thanksgiving + pd.Timedelta(days=1)
    )
    return 100 + 5.0 * (DAYS.day_of_week == 4) + 6 * np.sin(2 * np.pi * t / 365.25) + days_off


DAILY = pd.Series(daily_signal() + arma(len(DAYS), [0.4]), DAYS).iloc[:PAST]


def test_holidays_and_two_seasons_carry_into_the_forecast():
    fit = tsdash.auto(DAILY, country="us", seasons="auto")
    assert fit.params["Thanksgiving Day +1"] == approx(10, abs=2.5)
    assert {"sin3[7]", "sin1[365.25]"} <= set(fit.params.index)
    assert "Thanksgiving Day -1" not in fit.params
    assert np.abs(fit.forecast(len(DAYS) - PAST)["mean"] - daily_signal()[PAST:]).max() < 3
    same = tsdash.fit(DAILY, fit.model, country="US", seasons=[7, 365.25])
    assert same.loglik == approx(fit.loglik)


def test_iterated_gls_reaches_the_joint_maximum(monkeypatch):
    options = {"seasons": [7], "country": "US"}
    quick = tsdash.fit(DAILY[:400], "ARMA(1,1)", **options)
    assert len(quick.params) > limits.MANY_TERMS + 2
    monkeypatch.setattr(limits, "MANY_TERMS", 1000)
    joint = tsdash.fit(DAILY[:400], "ARMA(1,1)", **options)
    assert quick.loglik == approx(joint.loglik, abs=1e-4)
    assert ((quick.params - joint.params).abs() < 0.01 * joint.stderr).all()


def test_terms_without_support_are_dropped_and_named():
    short = tsdash.fit(DAILY[:200], "AR(1)", country="US", seasons="auto")
    assert "Christmas Day" not in short.params
    assert "365.25 is left out" in short.notes[0]
    assert "Christmas Day" in short.notes[1].partition("Dropped")[2]
    differenced = tsdash.fit(DAILY, "ARIMA(1,0,0)(0,1,1)", seasons=[7, 365.25])
    assert "sin1[7]" not in differenced.params
    assert "sin1[7]" in differenced.notes[-1]


def test_a_backtest_copes_with_a_holiday_first_seen_after_an_origin():
    fit = tsdash.fit(DAILY[:190], "AR(1)", country="US", seasons=[7], special_days=["2019-07-06"])
    assert {"Independence Day", "special day"} <= set(fit.params.index)
    assert tsdash.backtest(fit, horizon=7, origins=2).failures == {}


def test_ones_own_dates_share_an_effect_by_name():
    dates = ["2019-02-10", "2019-05-03", "2019-08-20", "2019-10-30"]
    y = pd.Series(noise(300), DAYS[:300]) + 9 * DAYS[:300].isin(pd.DatetimeIndex(dates))
    for given in ({"sale": pd.DatetimeIndex(dates)}, "\n".join(f"{x}, sale" for x in dates)):
        fit = tsdash.fit(y, "ARMA(0,0)", special_days=given)
        assert fit.params["sale"] == approx(9, abs=1.5)
        assert fit.forecast(5)["mean"].idxmax() == pd.Timestamp(dates[-1])


def test_trading_days_and_easter_are_found_in_monthly_data():
    months = pd.period_range("2005-01", periods=192, freq="M")
    weekdays = np.array([len(pd.bdate_range(m.start_time, m.end_time)) for m in months])
    contrast = weekdays - 2.5 * (months.days_in_month.to_numpy() - weekdays)
    eves = pd.DatetimeIndex([easter(year) for year in range(2005, 2021)]) - pd.Timedelta(days=1)
    clean = pd.Series(AIRLINE.simulate(192, 0), months)
    fit = tsdash.auto(
        clean + 0.5 * contrast + 6 * months.isin(eves.to_period("M")), country="DE-BY"
    )
    assert fit.params[["trading days", "Easter[1]"]].to_numpy() == approx([0.5, 6], rel=0.15)
    assert (
        "trading days"
        in tsdash.fit(clean, AIRLINE.model, country="DE").notes[0].partition("Dropped")[2]
    )


def test_easter_is_orthodox_where_the_holidays_are():
    months = pd.period_range("2024-01", periods=12, freq="M")
    at = [
        Calendar(place).on(months).values(Effect("Easter[1]")).argmax() + 1
        for place in ("US", "GR")
    ]
    assert at == [easter(2024).month, easter(2024, EASTER_ORTHODOX).month]


def test_hourly_data_get_a_day_and_a_week():
    hours = pd.date_range("2024-01-01", periods=1008 + 168, freq="h")
    signal = 4 * np.sin(2 * np.pi * hours.hour / 24) + 3 * np.cos(2 * np.pi * np.arange(1176) / 168)
    fit = tsdash.fit(pd.Series(signal + arma(1176, [0.5]), hours)[:1008], "AR(1)", seasons="auto")
    assert np.abs(fit.forecast(168)["mean"] - signal[1008:]).mean() < 0.4


@pytest.mark.parametrize("options", [{"fourier": 1}, {"seasons": "auto"}])
def test_a_year_of_weeks_does_not_drift(options):
    weeks = pd.date_range("2010-01-03", periods=470, freq="W")
    signal = 20 * np.sin(2 * np.pi * 7 * np.arange(470) / 365.25)
    fit = tsdash.fit(pd.Series(signal + noise(470), weeks)[:418], "ARMA(0,0)", **options)
    assert np.abs(fit.forecast(52)["mean"] - signal[418:]).max() < 0.8


def test_an_absent_holiday_does_not_shift_the_weekdays():
    days = pd.bdate_range("2023-01-02", periods=300).delete([20, 77, 130, 200])
    fit = tsdash.fit(
        pd.Series(noise(296) + 8 * (days.day_of_week == 4), days), "AR(1)", seasons=[5]
    )
    assert fit.forecast(5)["mean"].idxmax().day_of_week == 4


@pytest.mark.parametrize(
    ("undo", "powers"),
    [
        (lambda z: z + 30, [None]),
        (lambda z: np.exp(z / 20), [0]),
        (lambda z: (z + 8) ** 2, [0.4, 0.45, 0.5, 0.55, 0.6]),
    ],
)
def test_the_transform_that_made_a_series_is_found_in_any_units(undo, powers):
    found = []
    for seed in range(8):
        y = undo(np.linspace(0, 60, 300) + arma(300, [0.5], seed=seed))
        both = {
            tsdash.fit(x, "ARIMA(0,1,1)", transform="auto").sample.transform.power
            for x in (y, 1e6 * y)
        }
        assert len(both) == 1
        found += both
    assert sum(power in powers for power in found) >= 7


def test_the_airline_series_gets_logs_and_a_zero_gets_none():
    assert tsdash.identify(example("air_passengers"), transform="auto").transform == "log"
    assert "not above zero" in tsdash.fit(example("sunspots"), "AR(2)", transform="auto").notes[0]


@pytest.mark.parametrize(
    ("y", "options", "words"),
    [
        (DAILY, {"country": "Narnia"}, "not a country"),
        (DAILY, {"country": "DE-XX"}, "DE has no region"),
        (DAILY[:500], {"seasons": [7, 365.25]}, "365.25 is longer than half"),
        (DAILY, {"seasons": [1]}, "2 steps or more"),
        (DAILY, {"seasons": "weekly"}, "2 steps or more"),
        (DAILY, {"special_days": ["3/4/2020"]}, "year first"),
        (DAILY[DAYS[:PAST].day_of_week < 5], {"seasons": [7]}, "a week is 5 steps"),
        (noise(100), {"country": "US"}, "Holidays need dates"),
        (example("nile"), {"country": "EG"}, "yearly data"),
    ],
)
def test_bad_input_gets_a_sentence(y, options, words):
    with refused(words):
        tsdash.fit(y, "AR(1)", **options)


def test_a_var_refuses_them():
    with refused("several series takes no events"):
        tsdash.fit(noise(80).reshape(-1, 2), "VAR(1)", events=["AO 3"])


def test_a_daily_peak_keeps_its_hour_when_the_clocks_change():
    hours = pd.date_range("2024-02-20", "2024-03-30", freq="h", tz="America/New_York")
    y = pd.Series(20 * np.cos(2 * np.pi * (hours.hour - 18) / 24) + noise(len(hours)), hours)
    fit = tsdash.fit(y, "ARMA(0,0)", seasons=[24])
    assert (fit.forecast(24)["mean"].idxmax().hour, fit.sigma2 < 1.2) == (18, True)
