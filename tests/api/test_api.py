import numpy as np
import pandas as pd
import pytest

import tsdash
from tests.support import example, noise, refused


@pytest.mark.parametrize(
    ("values", "model", "options", "sentence"),
    [
        ([7] * 30, "AR(1)", {}, "Nothing varies: every value is 7"),
        (range(1, 51), "ARIMA(0,1,1)", {}, "Nothing varies after differencing"),
        (0.1 * np.arange(50), "ARIMA(0,1,0)", {}, "Nothing varies after differencing"),
        (1.1 ** np.arange(50), "ARIMA(0,1,0)", {"transform": "log"}, "Nothing varies after"),
        ([1, 2, 4], "AR(1)", {}, "too short, with 3 values"),
        ([], "AR(1)", {}, "series is empty"),
        ([np.nan] * 9, "AR(1)", {}, "series is empty"),
        (noise(8), "ARMA(3,3)", {}, "too short for ARMA.3,3., which needs 10 values"),
        ([1, 2, "n.a.", 4, 5, 6], "AR(1)", {}, '"n.a." at observation 3 is not a number'),
        ([1, 2, np.inf, 4, 5, 6], "AR(1)", {}, "observation 3 is inf"),
        (np.ones((9, 2)), "AR(1)", {}, "one column of numbers"),
        ("lake.csv", "AR(1)", {}, "one column of numbers"),
        (noise(50), "ARMAA(1,1)", {}, "the nearest is ARMA.p,q."),
        (noise(50), "ARIMA(1,1)", {}, "wrong number of orders"),
        (noise(50), "ARMA(1 1)", {}, "lacks a comma"),
        (noise(50), "ARMA(1,1", {}, "cannot be read as a model"),
        (noise(50), "AR(-1)", {}, "cannot be read as a model"),
        (noise(50), "AR(99)", {}, "from 0 to 40"),
        (noise(50), "ARIMA(0,0,1)(0,1,1)", {}, "needs a period"),
        (noise(50), None, {}, "No model was given"),
        (noise(500), "ARMA(30,30)", {}, "too many terms"),
        (noise(50), "AR(1)", {"transform": "sqrt"}, "not a transform"),
        (noise(50), "AR(1)", {"constant": "yes"}, "estimate, none or sample"),
        (noise(50), "AR(1)", {"method": "guess"}, "method cannot be"),
        (noise(50), "ARIMA(0,2,1)", {"constant": "estimate"}, "two differences"),
    ],
)
def test_bad_input_gets_a_sentence(values, model, options, sentence):
    with refused(sentence):
        tsdash.fit(values, model, **options)


def test_bad_arguments_to_a_fit_get_a_sentence():
    fit = tsdash.fit(noise(50), "AR(1)")
    with refused("horizon must be a whole number from 1"):
        fit.forecast(0)
    with refused("give it in percent"):
        fit.forecast(3, levels=[0.95])
    with refused("lags must be"):
        fit.diagnose(lags=2.5)
    assert issubclass(tsdash.InputError, ValueError)


def test_lists_arrays_and_series_give_the_same_fit_and_are_left_alone():
    lake = example("lake")
    expected, before = tsdash.fit(lake, "AR(2)"), lake.copy()
    dated = lake.set_axis(pd.date_range("2001-01-31", periods=98, freq="ME"))
    for form in (lake.tolist(), lake.to_numpy(), lake.to_frame(), lake.astype("Float64"), dated):
        assert tsdash.fit(form, "AR(2)").loglik == expected.loglik
    assert tsdash.fit(dated, "AR(2)").forecast(1).index[0] == pd.Timestamp("2009-03-31")
    pd.testing.assert_series_equal(lake, before)


def test_forecast_columns_follow_the_levels():
    fit = tsdash.fit(noise(50), "AR(1)")
    expected = ["mean", "median", "lower_80", "upper_80", "lower_95", "upper_95"]
    assert list(fit.forecast(12, levels=(80, 95)).columns) == expected
    assert list(fit.forecast(1, levels=[99.5]).columns[2:]) == ["lower_99.5", "upper_99.5"]
