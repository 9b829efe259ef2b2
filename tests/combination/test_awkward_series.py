"""Series on which other programs' forecasts fail or mislead."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import tsdash
from tests.support import arma, example, noise, refused
from tsdash.combination import patterns

T = np.arange(60)


def monthly(values):
    return pd.Series(values, pd.period_range("2015-01", periods=len(values), freq="M"), float)


@pytest.mark.parametrize(
    "whole",
    [[7] * 42, [0] * 42, [1, 2, 3, 4] * 10, 0.1 * T - 3, 2.0**T, T // 5 + T % 5],
    ids=["sevens", "zeros", "repeats", "line", "doubles", "stairs"],
)
def test_an_exact_pattern_continues(whole):
    found = tsdash.forecast(whole[:-12])
    assert_allclose(found.table, np.outer(whole[-12:], np.ones(6)), rtol=1e-9, atol=1e-12)
    assert "without any noise" in found.reason


def test_one_jump_is_no_pattern():
    assert_allclose(tsdash.forecast([1] * 20 + [5] * 20).table["median"], 5)


@pytest.mark.parametrize("values", [[3, 5, 4, 6, 7], [7], [2, np.nan, 7]])
def test_a_few_values_give_the_naive_forecast_and_a_warning(values):
    found = tsdash.forecast(monthly(values))
    assert (found.table["median"] == 7).all()
    assert (found.table["upper_80"] > 7).all()
    assert found.reason.startswith("Warning: ")
    assert found.members["model"].tolist() == ["NAIVE"]


def test_zeros_before_a_launch_are_left_out_but_not_those_of_a_slow_seller():
    sales = 50 + 5 * noise(30)
    found = tsdash.forecast(monthly([0] * 24 + list(sales)))
    assert "The 24 zeros before the launch at 2017-01 are left out." in found.reason
    assert_allclose(found.table, tsdash.forecast(monthly(sales)).table)
    assert patterns.zeros_before_launch(np.array([0, 0, 0, 0, 2, 0, 0, 0, 1, 0, 0, 3.0])) == 0


@pytest.mark.parametrize("seed", range(3))
def test_a_decaying_series_does_not_rebound(seed):
    rng = np.random.default_rng(seed)
    smooth = 100 * 0.9**T
    for y in (
        smooth * rng.lognormal(0, 0.1, 60),
        rng.poisson(smooth),
        (smooth + noise(60, seed)).clip(0),
    ):
        table = tsdash.forecast(monthly(y), 24).table
        assert table["mean"].max() <= max(y[-8:])
        assert table["median"].is_monotonic_decreasing
        assert table.min(axis=None) >= 0


def test_a_cycle_in_its_trough_is_not_taken_for_decay():
    for name in ("lynx", "sunspots"):
        y = example(name).to_numpy()
        assert all(patterns.decayed_level(y[:end], 1) is None for end in range(40, len(y), 3))


def test_small_counts_stay_whole_and_sparse_demand_goes_to_croston():
    rng = np.random.default_rng(1)
    counts = tsdash.forecast(monthly(rng.poisson(3, 60)))
    assert counts.paths(50).map(float.is_integer).all(axis=None)
    assert counts.table["mean"].iloc[0] == approx(3, abs=0.7)
    sparse = tsdash.forecast(monthly(rng.poisson(0.4, 60)))
    assert sparse.members["model"].tolist() == ["CROSTON"]


def test_zeros_that_come_with_the_season_are_forecast_as_a_season():
    y = np.where(T % 12 < 6, 0, 100 + 8 * noise(60))
    table = tsdash.forecast(monthly(y)).table
    assert not table[:6].any(axis=None)
    assert_allclose(table["median"][6:], 100, atol=12)


def test_prices_are_a_random_walk_whose_fan_follows_the_volatility():
    prices = example("sp500")
    calm, wild = (tsdash.forecast(prices[:end], 5) for end in ("2006-11-01", "2008-11-03"))
    assert "random walk" in calm.reason
    assert (calm.table["median"] == prices["2006-11-01"]).all()
    widths = [(x.table["upper_95"] / x.table["median"] - 1).iloc[0] for x in (calm, wild)]
    assert widths[1] > 4 * widths[0]


def test_a_floor_may_be_set_or_lifted():
    y = (3 + arma(60, [0.8])).clip(0.1)
    assert tsdash.forecast(y, floor=None).table["lower_95"].min() < 0
    assert tsdash.forecast(y, floor=2.5).paths(300).min(axis=None) == 2.5


def test_box_cox_with_zeros_gives_a_sane_mean_or_names_the_zero():
    y = np.random.default_rng(0).poisson(2, 80)
    for power in (0.3, "box-cox"):
        assert tsdash.fit(y, "ARIMA(0,1,1)", transform=power).forecast()["mean"].max() < y.max()
    with refused("the zero at observation 2 lies so far out"):
        tsdash.fit(y, "ARIMA(0,1,1)", transform=0.01).forecast()


def test_stretches_of_prices_are_told_from_series_that_return_to_their_level():
    prices = example("sp500").to_numpy()
    assert np.mean([patterns.is_random_walk(prices[j : j + 500]) for j in range(0, 4500, 90)]) > 0.9
    assert not any(patterns.is_random_walk(50 + arma(500, [0.85], seed=j)) for j in range(50))


def test_one_mistyped_value_is_no_peak_to_decay_from():
    for clean in (100 + 60 * np.sin(T * np.pi / 6), 100 + 3 * T, 100 + 0 * T):
        y = clean + 3 * noise(60)
        y[40] *= 100
        found = tsdash.forecast(monthly(y[:48]))
        assert "dying" not in found.reason
        assert_allclose(found.table["median"], clean[48:], rtol=0.12)
    wild = (np.exp(noise(60, seed)) for seed in range(100))
    assert sum(patterns.decayed_level(y, 12) is not None for y in wild) <= 1


def test_demand_that_has_stopped_begun_or_taken_off_is_not_forecast_as_sparse():
    sparse = [5, 0, 10, 0, 0, 5, 0, 0] * 4
    stopped = tsdash.forecast(monthly(sparse + [0] * 30))
    assert not stopped.table.any(axis=None)
    assert "taken to have stopped" in stopped.warnings[0]
    assert tsdash.forecast(monthly([0] * 40 + [50, 120])).table["mean"].iloc[-1] == 120
    grown = tsdash.forecast(monthly([*sparse, *(25 + 2 * noise(12))]))
    assert grown.table["median"].iloc[0] == approx(25, abs=5)


def test_a_clean_trend_starts_with_a_narrow_fan_and_a_cap_adds_no_doubt():
    first = tsdash.forecast(monthly(110 + 10 * T + noise(60))).table.iloc[0]
    assert first["upper_95"] - first["lower_95"] < 45
    capped = tsdash.forecast(monthly(100 + noise(60)), cap=50)
    assert (capped.table == 50).all(axis=None)
    assert capped.warnings == ("the last value is already over the cap.",)
