"""Trends, seasonal terms and other columns, with ARIMA errors."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from statsmodels.tsa.arima.model import ARIMA

import tsdash
from tests.support import arma, example, example_path, noise, refused, with_gaps


def test_lake_around_a_line_matches_r():
    lake = example("lake")
    fit = tsdash.fit(lake, "AR(2)", regressors={"year": lake.index.year - 1920})
    assert_allclose(fit.params, [1.0048, -0.2913, 9.0994, -0.02157], atol=2e-4)
    assert (fit.stderr["year"], fit.loglik) == (
        approx(0.0081, rel=0.01),
        approx(-101.198, abs=5e-4),
    )
    assert tsdash.fit(lake, "AR(2)", trend=1).params["trend"] == approx(fit.params["year"])


@pytest.mark.parametrize(("d", "gaps"), [(0, 0), (1, 0), (0, 0.1), (1, 0.1)])
def test_estimates_and_forecasts_match_statsmodels(d, gaps):
    x = np.column_stack([noise(126, 1), noise(126, 2).cumsum()])
    errors = arma(120, [0.5], [0.3])
    y = with_gaps(x[:120] @ [2, -1] + (errors.cumsum() if d else errors + 5), gaps, seed=5)
    fit = tsdash.fit(y, f"ARIMA(1,{d},1)", regressors=x)
    peer = ARIMA(y, x[:120], (1, d, 1)).fit()
    assert_allclose(fit.params.iloc[2:], peer.params[:-3], atol=2e-3)
    assert fit.loglik == approx(peer.llf, abs=2e-3)
    expected = peer.get_forecast(6, exog=x[120:]).conf_int()
    assert_allclose(fit.forecast(6)[["lower_95", "upper_95"]], expected, atol=5e-3)
    given = tsdash.fit(y, fit.model, regressors=x[:120]).forecast(6, future=x[120:])
    assert_allclose(given, fit.forecast(6))


def test_dummies_are_named_by_the_calendar_and_carry_on_into_the_forecast():
    months = pd.period_range("2001-05", periods=96, freq="M")
    y = pd.Series(10.0 * (months.month == 12) + 0.1 * noise(96), months)
    fit = tsdash.fit(y, "ARMA(0,0)", dummies=True)
    assert fit.params["season12"] == approx(10, abs=0.2)
    assert fit.forecast(12)["mean"].idxmax() == pd.Period("2009-12")
    assert tsdash.fit(y, "ARMA(0,0)", fourier=6).loglik == approx(fit.loglik)


def seasonal(length, period):
    wave = 10 * np.sin(2 * np.pi * np.arange(1, length + 31) / period)
    return wave[:length] + arma(length, [0.5]), wave[length:]


@pytest.mark.parametrize(("length", "period"), [(800, 365), (2000, 168)])
def test_a_long_period_takes_little_memory_or_is_sent_to_fourier_terms(length, period):
    y, ahead = seasonal(length, period)
    tracemalloc.start()
    differenced = tsdash.fit(y, f"ARIMA(1,0,0)(0,1,1)[{period}]").forecast(30)
    chosen = tsdash.auto(y, period)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100e6
    assert_allclose(differenced["mean"], ahead, atol=3)
    assert chosen.params["sin1"] == approx(10, abs=0.4)
    assert_allclose(chosen.forecast(30)["mean"], ahead, atol=1.5)
    with refused("Fourier terms"):
        tsdash.fit(y, f"ARIMA(3,0,3)(2,0,2)[{period}]")


def test_a_cycle_need_not_be_whole():
    fit = tsdash.fit(seasonal(400, 52.18)[0], "AR(1)", fourier=1, cycle=52.18)
    assert_allclose(fit.params[["sin1", "cos1"]], [10, 0], atol=0.4)


def test_regressors_with_dates_are_matched_by_date():
    macro = tsdash.read_table(example_path("us_macro"))
    y, x = macro["consumption"].iloc[8:-4], macro[["gdp"]]
    by_date = tsdash.fit(y, "ARIMA(1,1,0)", regressors=x.iloc[::-1])
    by_row = tsdash.fit(y, "ARIMA(1,1,0)", regressors=x.to_numpy()[8:])
    assert_allclose(by_date.forecast(4), by_row.forecast(4))
    with refused('"gdp" has 4 future values and the forecast needs 5'):
        by_date.forecast(5)


@pytest.mark.parametrize(
    ("model", "options", "words"),
    [
        ("AR(1)", {"regressors": {"a": noise(50, 1), "b": 2 * noise(50, 1)}}, '"b" repeats'),
        ("AR(1)", {"regressors": noise(50)}, "they fit exactly"),
        ("AR(1)", {"regressors": noise(40, 1)}, "40 rows and the series has 50"),
        ("AR(1)", {"regressors": with_gaps(noise(50, 1), 0.4)}, "the first at observation"),
        ("ARIMA(0,2,0)", {"trend": 1}, "is zero after differencing"),
        ("AR(1)", {"dummies": True}, "need a period"),
        ("AR(1)", {"fourier": 3, "period": 4}, "room for 2 Fourier pairs"),
    ],
)
def test_bad_terms_get_a_sentence(model, options, words):
    with refused(words):
        tsdash.fit(noise(50), model, **options)
