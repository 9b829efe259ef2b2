import numpy as np
import pandas as pd
import pytest
from pytest import approx
from statsmodels.tsa.arima.model import ARIMA

import tsdash
from tests.processes import AIRLINE, WITH_EVENTS, event_effect
from tests.support import example, noise, quarterly, refused, with_gaps
from tsdash.batch.outcome import Plan, Task, assess_all
from tsdash.diagnose.repairs import repair
from tsdash.diagnose.verdict import verdict

NILE = example("nile")


def test_events_are_regressors_as_in_statsmodels():
    fit = tsdash.fit(NILE, "AR(1)", events=["AO 1913", "ls 1899", "TC 1916"])
    columns = [
        event_effect(kind, at - 1871, 100)
        for kind, at in (("LS", 1899), ("AO", 1913), ("TC", 1916))
    ]
    peer = ARIMA(NILE.to_numpy(), np.transpose(columns), (1, 0, 0)).fit(
        method="innovations_mle", gls=True, cov_type="approx"
    )
    assert list(fit.events) == ["kind", "time", "size", "stderr", "t"]
    assert fit.events["kind"].tolist() == ["LS", "AO", "TC"]
    assert NILE[fit.events["time"][0]] == NILE["1899"]
    assert fit.events["size"].to_numpy() == approx(peer.params[1:4], rel=1e-3)
    assert fit.events["stderr"].to_numpy() == approx(peer.bse[1:4], rel=0.02)
    assert fit.sample.history.equals(NILE)


def test_the_niles_shift_is_found_by_every_verb():
    fits = tsdash.fit(NILE, "AR(1)", events="auto"), tsdash.auto(NILE, events="auto")
    for fit in (*fits, tsdash.grid(NILE, 1, 1, events="auto").best):
        assert -260 < fit.params["LS 1899"] < -235  # Cobb (1978) has a fall of 248
        assert "a level shift at 1899" in fit.notes[0]
    assert tsdash.fit(NILE, "AR(1)").events.empty


@pytest.mark.parametrize("kind", ["AO", "LS"])
def test_six_sigma_events_are_found_with_their_date_and_kind(kind):
    found = []
    for truth in WITH_EVENTS:
        for seed in range(8):
            at = 15 + 15 * seed
            y = truth.simulate(150, seed) + 6 * event_effect(kind, at, 150)
            found.append(f"{kind} {at}" in tsdash.fit(y, truth.model, events="auto").params)
    assert np.mean(found) >= 0.9


def test_clean_series_seldom_get_any():
    fits = [
        tsdash.fit(x.simulate(120, seed), x.model, events="auto")
        for x in WITH_EVENTS
        for seed in range(16)
    ]
    assert np.mean([len(fit.events) > 0 for fit in fits]) <= 0.1


@pytest.mark.parametrize("gaps", [0, 0.05])
def test_a_mistyped_value_does_not_flatten_the_season(gaps):
    clean = example("air_passengers")
    y = pd.Series(with_gaps(clean, gaps, seed=1), clean.index)
    y["1955-06"] = 10 * clean["1955-06"]
    fit = tsdash.auto(y, transform="auto", events="auto")
    assert "AO 1955-06" in fit.params
    expected = tsdash.auto(clean, transform="log").forecast(12)["median"].to_numpy()
    assert fit.forecast(12)["median"].to_numpy() == approx(expected, rel=0.04)


@pytest.mark.parametrize("time", ["1955-06", "1960-12"])
def test_a_batch_names_a_mistyped_value(time):
    y = example("air_passengers")
    y[time] *= 10
    (outcome,) = assess_all([Task("y", y)], Plan())
    assert (outcome["status"], f"an outlier at {time}" in outcome["reason"]) == ("doubtful", True)


def test_an_odd_last_value_gets_both_forecasts():
    y = AIRLINE.simulate(100, 0) + 9 * event_effect("AO", 99, 100)
    fit, shift = (tsdash.fit(y, AIRLINE.model, events=x) for x in ("auto", "LS 99"))
    assert "odd last value" in fit.flags[-1]
    assert "cannot be told" in fit.notes[0]
    as_outlier, as_shift = fit.forecast(3), shift.forecast(3)
    assert as_outlier["median_if_shift"].to_numpy() == approx(as_shift["median"].to_numpy())
    assert as_shift["median_if_outlier"].to_numpy() == approx(as_outlier["median"].to_numpy())


def test_events_are_sought_before_residuals_are_called_heteroskedastic():
    fit = tsdash.fit(quarterly("gas"), "ARIMA(0,1,1)(0,1,1)", transform="log")
    assert "clusters" not in verdict(fit, fit.checks())
    assert "AO 1970Q3" in repair(fit, fit.checks(), "clustering").changes["events"]


@pytest.mark.parametrize(
    ("index", "text"),
    [
        (pd.date_range("2019-01-31", periods=40, freq="ME"), "2020-04"),
        (pd.date_range("2019-01-01", periods=40, freq="MS"), "2020-04-20"),
        (pd.period_range("2016Q3", periods=40, freq="Q"), "2020Q2"),
        (pd.date_range("2020-01-05", periods=40, freq="W"), "2020-04-15"),
        (pd.period_range("2020-01-05", periods=40, freq="W"), "2020-04-15"),
        (pd.date_range("2020-04-01", periods=40, tz="Europe/Berlin"), "2020-04-16"),
        (pd.date_range("2020-04-01 09:00", periods=40, freq="h"), "2020-04-02 00:00"),
        (
            pd.date_range("2020-10-24 12:00", periods=40, freq="h", tz="Europe/Berlin"),
            "2020-10-25 02:00+01:00",
        ),
        (pd.RangeIndex(1990, 2030), "2005"),
    ],
)
def test_a_time_is_read_and_written_on_any_calendar(index, text):
    y = pd.Series(noise(40) + 12 * event_effect("AO", 15, 40), index)
    given, found = (tsdash.fit(y, "ARMA(0,0)", events=x) for x in ([f"AO {text}"], "auto"))
    assert given.events["time"].tolist() == found.events["time"].tolist() == [index[15]]


def test_a_backtest_copes_with_an_event_or_a_dummy_after_an_origin():
    dummy = {"strike": np.arange(100) == 95}
    fits = [
        tsdash.fit(NILE, "AR(1)", events=["LS 1899", "LS 1960", "AO 1964"]),
        tsdash.fit(NILE, "MA(1)", regressors=dummy),
        tsdash.auto(NILE, events=["AO 1964"]),
    ]
    result = tsdash.backtest(fits, horizon=2, origins=10)
    assert (result.failures, len(result.table)) == ({}, 4)


@pytest.mark.parametrize(
    ("model", "events", "words"),
    [
        ("AR(1)", ["LS 2020"], "runs from 1871 to 1970"),
        ("AR(1)", ["XX 1899"], "is not an event"),
        ("AR(1)", ["AO 03/04/1899"], "write it like AO 1921"),
        ("AR(1)", ["LS 1871"], "no value before it"),
        ("AR(1)", ["AO 1970", "LS 1970"], "repeats"),
        ("SV", "auto", "takes no events"),
    ],
)
def test_bad_events_get_a_sentence(model, events, words):
    with refused(words):
        tsdash.fit(NILE, model, events=events)


def test_an_outlier_needs_one_value_that_exists():
    with refused("any of 12 values"):
        tsdash.fit(example("air_passengers"), "AR(1)", events="AO 1955")
    with refused("has no value"):
        tsdash.fit(example("approval"), "AR(1)", events="AO 1948Q3")


def test_a_shift_on_a_closed_day_starts_on_the_next_and_a_table_can_be_passed_back():
    y = pd.Series(noise(60), pd.bdate_range("2024-01-01", periods=60))
    events = tsdash.fit(y, "AR(1)", events="LS 2024-02-03").events
    assert events["time"].tolist() == [pd.Timestamp("2024-02-05")]
    assert tsdash.fit(y, "AR(1)", events=events).events.equals(events)
    with refused("between two values: use 2024-02-02 or 2024-02-05"):
        tsdash.fit(y, "AR(1)", events="AO 2024-02-03")
