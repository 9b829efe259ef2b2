import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import tsdash
from tests.support import example, noise, refused

DAILY_SDS = 0.01 * np.exp(0.4 * noise(60))


def minute_prices(opening="09:30:00", noise_sd=0.0):
    """Two assets whose returns have correlation 0.6, with a jump of 5 % each night."""
    first, other = noise((2, 60, 391), 1)
    steps = (
        np.stack([first, 0.6 * first + 0.8 * other], axis=2) * (DAILY_SDS / 390**0.5)[:, None, None]
    )
    steps[:, 0] = 0.05
    days = pd.bdate_range("2024-01-01", periods=60).to_numpy()
    times = np.add.outer(days, pd.timedelta_range(opening, periods=391, freq="min").to_numpy())
    logs = steps.reshape(-1, 2).cumsum(axis=0) + noise_sd * noise((60 * 391, 2), 2)
    return pd.DataFrame(np.exp(logs), times.ravel(), ["a", "b"])


@pytest.mark.parametrize("opening", ["09:30:00", "22:00:00"])
def test_the_integrated_variance_is_recovered_without_the_nights(opening):
    found = tsdash.realized(minute_prices(opening), "1min")
    ratios = found.variance["a"] / DAILY_SDS**2
    assert (ratios.mean(), ratios.std()) == (approx(1, abs=0.03), approx((2 / 390) ** 0.5, rel=0.3))
    assert_allclose(found.overnight.iloc[1:], 0.05)
    assert found.mean_correlation.loc["a", "b"] == approx(0.6, abs=0.02)


def test_uneven_ticks_with_blanks_match_a_plain_loop():
    prices = minute_prices().iloc[: 391 * 4].sample(frac=0.4, random_state=0).sort_index()
    prices.iloc[5::7, 1] = np.nan
    found = tsdash.realized(prices, "7min")
    for day, ticks in prices.groupby(prices.index.normalize()):
        grid = pd.date_range(ticks.index[0], ticks.index[-1], freq="7min").union(ticks.index[-1:])
        returns = np.diff(np.log(ticks.ffill().bfill().reindex(grid, method="ffill")), axis=0)
        products = returns.T @ returns
        assert_allclose(found.covariance.loc[day], products)
        assert found.correlation.loc[day].iloc[0, 1] == approx(
            products[0, 1] / np.diag(products).prod() ** 0.5
        )
        assert found.standardized.loc[day, "a"] == approx(
            returns[:, 0].sum() / products[0, 0] ** 0.5
        )


def test_the_signature_shows_the_bias_that_noise_adds():
    signature = tsdash.realized(minute_prices(noise_sd=5e-4)).signature["a"]
    expected = (DAILY_SDS**2).mean() + 2 * 390 / signature.index[:5] * 5e-4**2
    assert_allclose(signature.iloc[:5] ** 2, expected, rtol=0.06)


def test_daily_prices_or_returns_give_whole_months():
    prices = example("sp500").loc[:"2018-12-05"]
    returns = np.log(prices).diff()
    found = tsdash.realized(prices).variance["close"]
    assert found["2008-10"] == approx((returns.loc["2008-10"] ** 2).sum())
    assert str(found.index[-1]) == "2018-11"
    assert_allclose(tsdash.realized(returns).variance["close"], found)


def test_an_intraday_file_is_read_and_is_not_taken_for_an_even_series(write):
    prices = minute_prices().iloc[: 391 * 3]
    read = tsdash.read_table(write(prices.iloc[::-1].to_csv(index_label="time")))
    assert_allclose(tsdash.realized(read).variance, tsdash.realized(prices).variance)
    with refused("measure their realized volatility"):
        tsdash.fit(read["a"], "AR(1)")


def test_bad_input_gets_a_sentence():
    prices = minute_prices()
    with refused("write it like 30s, 5min or 1h"):
        tsdash.realized(prices, "often")
    with refused("these are monthly"):
        tsdash.realized(example("air_passengers"))
    prices.iloc[3, 0] = 0
    with refused('"a" is 0 at 2024-01-01 09:33'):
        tsdash.realized(prices)
