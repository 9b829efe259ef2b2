"""`tsdash.forecast`: its table, paths, totals and chances, and what it finds."""

import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pytest import approx

import tsdash
from tests.support import arma, example, noise, refused, seeds, with_gaps
from tsdash.base.errors import InputError
from tsdash.combination.decomposition import components
from tsdash.theta.family import ThetaEstimator

AIR = example("air_passengers")
COLUMNS = ["mean", "median", "lower_80", "upper_80", "lower_95", "upper_95"]


@pytest.fixture(scope="module")
def air():
    return tsdash.forecast(AIR, 24)


def test_it_has_a_fits_table_and_says_what_it_did(air):
    own = tsdash.fit(AIR, "ARIMA(0,1,1)(0,1,1)", transform="log").forecast(24)
    assert list(air.table) == COLUMNS
    assert air.table.index.equals(own.index)
    assert_allclose(air.table["median"][:12], own["median"][:12], rtol=0.07)
    assert air.members["weight"].sum() == approx(1)
    assert all(model in air.reason for model in air.members["model"])
    assert "a rising trend, a season of 12 steps and swings that grow" in air.reason
    assert list(air.events) == ["kind", "time", "size", "stderr", "t"]


def test_the_median_is_the_members_weighted_mean_at_any_horizon(air):
    medians = [each.weight * each.fit.forecast(24)["median"] for each in air.models]
    assert_allclose(air.table["median"], sum(medians))
    assert_allclose(tsdash.forecast(AIR, 2).table, air.table[:2])


@pytest.mark.parametrize("name", ["air_passengers", "nile", "sp500", "demand"])
def test_paths_totals_and_chances_agree_with_the_table(name):
    demand = np.random.default_rng(0).poisson(0.6, 80) * 3
    found = tsdash.forecast(demand if name == "demand" else example(name)[-400:], 6)
    table, paths = found.table, found.paths(20_000)
    width = (table["upper_95"] - table["lower_95"]).to_numpy()
    assert paths.index.equals(table.index)
    for column, share in (("median", 0.5), ("lower_80", 0.1), ("upper_95", 0.975)):
        assert (abs(paths.quantile(share, axis=1) - table[column]) <= 0.04 * width).all()
    assert (abs(paths.mean(axis=1) - table["mean"]) < 0.01 * width).all()
    limit = table["upper_80"].iloc[2]
    assert_allclose(found.chance(above=limit), (paths > limit).mean(axis=1), atol=0.012)
    total, sums = found.total(2, 5), paths.iloc[1:5].sum()
    assert list(total.index) == COLUMNS
    assert total["mean"] == approx(table["mean"].iloc[1:5].sum())
    assert total["upper_80"] == approx(sums.quantile(0.9), abs=0.15 * width[0])
    assert found.paths(5).equals(found.paths(5))


def test_a_total_is_named_by_dates_or_steps_and_stays_within_the_forecast(air):
    assert air.total("1962", "1962").equals(air.total(13, 24))
    assert air.total(1961, 1961).equals(air.total(end=pd.Period("1961-12")))
    assert_allclose(air.total(3, 3), air.table.iloc[2])
    for span in (("1960", None), (None, "1963"), (5, 2), ("soon", None), (0, 3)):
        with refused("must lie within the forecast, from 1961-01 to 1962-12"):
            air.total(*span)


def test_a_chance_may_be_below_or_between(air):
    low, high = air.table.iloc[0][["lower_80", "upper_80"]]
    assert air.chance(below=low).iloc[0] == approx(0.1, abs=1e-3)
    assert air.chance(low, high).iloc[0] == approx(0.8, abs=1e-3)
    with refused("needs a threshold"):
        air.chance()


def test_limits_and_totals_cover_a_known_process():
    held = []
    for seed in range(30):
        y = 50 + arma(66, [0.7], seed=seed).cumsum() * (seed % 2) + arma(66, [0.5], seed=99 + seed)
        found, later = tsdash.forecast(y[:60], 6), y[60:]
        limits, total = found.table.to_numpy().T, found.total()
        inside = [np.mean((limits[j] <= later) & (later <= limits[j + 1])) for j in (2, 4)]
        held.append([*inside, total["lower_80"] <= later.sum() <= total["upper_80"]])
    assert np.mean(held, axis=0) == approx([0.8, 0.95, 0.8], abs=0.1)
    assert np.mean(held, axis=0)[1] > 0.92


@given(seeds, st.integers(1, 60), st.sampled_from([1, 4, 12]), st.integers(0, 4), st.floats(-8, 8))
@settings(max_examples=25)
def test_any_series_gets_an_ordered_finite_fan_within_its_bounds(seed, n, period, kind, power):
    z = noise(n, seed)
    y = [z, z.cumsum(), np.exp(2 * z), np.maximum(z, 0).round(), np.exp(z.cumsum())][kind]
    y = np.append(with_gaps(y, 0.1, seed), y[-1]) * 10**power
    cap = 1.5 * np.nanmax(np.abs(y))
    found = tsdash.forecast(y, 9, period=period, cap=cap)
    ordered = found.table[["lower_95", "lower_80", "median", "upper_80", "upper_95"]]
    assert (np.diff(ordered) >= 0).all()
    for values in (found.table.to_numpy(), found.paths(200).to_numpy()):
        assert (values <= cap).all()
        assert values.min() >= (0 if np.nanmin(y) >= 0 else -1e30)


def test_the_units_do_not_matter(air):
    assert_allclose(tsdash.forecast(AIR * 1e-7, 24).table * 1e7, air.table, rtol=1e-4)


@pytest.mark.parametrize("month", ["1955-03", "1960-12"])
def test_a_value_ten_times_too_large_is_named_and_the_season_survives(air, month):
    found = tsdash.forecast(AIR.where(AIR.index != month, 10 * AIR), 24)
    assert f"an outlier at {month}" in found.reason
    assert_allclose(found.table["median"], air.table["median"], rtol=0.03)
    assert bool(found.warnings) == (month == "1960-12")


def test_a_shift_is_found_and_goes_into_the_trend():
    found = tsdash.forecast(example("nile"))
    assert found.events[["kind", "time"]].astype(str).to_numpy().tolist() == [["LS", "1899"]]
    (trend,) = components(found.leader, found.season)
    assert trend.values.diff().idxmin().year == 1899


def test_daily_seasons_and_holidays_go_into_the_forecast_and_the_decomposition():
    days = pd.date_range("2022-01-01", "2024-01-10")
    truth = 100 + 10.0 * (days.day_of_week == 5) - 30 * ((days.month == 12) & (days.day == 25))
    y = pd.Series(truth + noise(len(days)), days)
    found = tsdash.forecast(y[:"2023-12-13"], 28, country="US")
    assert_allclose(found.table["median"], truth[-28:], atol=3)
    parts = {name: values for name, values, _ in components(found.leader, found.season)}
    assert np.ptp(parts["Season of 7"]) == approx(10, abs=0.6)
    assert parts["Calendar"]["2022-12-25"] == approx(-30, abs=3)


def test_a_regressor_is_used_and_needs_its_future():
    x = noise(66, 1)
    y = 20 + 5 * x[:60] + 0.3 * noise(60)
    assert_allclose(tsdash.forecast(y, 6, regressors=x).table["median"], 20 + 5 * x[60:], atol=0.6)
    with refused("6 future values and the forecast needs 7"):
        tsdash.forecast(y, 7, regressors=x)


def test_a_member_that_fails_is_dropped_and_named(monkeypatch):
    def fail(*_):
        raise InputError("It fell over: try another.")

    monkeypatch.setattr(ThetaEstimator, "fit", fail)
    found = tsdash.forecast(AIR[:60])
    assert "THETA was left out, since it fell over." in found.reason
    assert "THETA" not in found.members["model"].tolist()


def test_bad_arguments_are_refused():
    for words, options in {
        "floor is above the cap": {"floor": 2, "cap": 1},
        'floor cannot be "low"': {"floor": "low"},
        "horizon must be": {"horizon": 0},
        "level cannot be": {"levels": [0.95]},
    }.items():
        with refused(words):
            tsdash.forecast(AIR, **options)
    with refused("is empty"):
        tsdash.forecast([np.nan] * 9)


def test_it_can_cross_processes(air):
    for found in (air, tsdash.forecast([1, 3, 2])):
        assert pickle.loads(pickle.dumps(found)).paths(3).equals(found.paths(3))


def test_a_total_takes_days_of_hours_in_a_time_zone_and_labels_of_an_undated_series():
    hours = pd.date_range("2024-03-01", periods=24, freq="h", tz="Europe/Berlin")
    found = tsdash.forecast(pd.Series(noise(24), hours), 60)
    assert found.total("2024-03-03", "2024-03-03").equals(found.total(25, 48))
    undated = tsdash.forecast(noise(30), 6)
    assert undated.total(31, 33).equals(undated.total(2, 4))
