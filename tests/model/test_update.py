"""`Fit.update` keeps the coefficients and moves the origin."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.statespace.sarimax import SARIMAX

import tsdash
from tests.support import arma, example, garch, noise, refused

AIR = example("air_passengers")
AIRLINE = "ARIMA(0,1,1)(0,1,1)"


@pytest.mark.parametrize(
    ("model", "options"),
    [
        (AIRLINE, {"transform": "box-cox", "events": "LS 1953-06"}),
        ("ARIMA(1,1,0)", {"constant": "estimate", "fourier": 2}),
        ("AR(2)", {"method": "burg", "trend": 1}),
        ("ETS", {"events": "AO 1951-05"}),
        ("THETA", {"transform": "log"}),
        ("SNAIVE", {}),
        ("DRIFT", {}),
        ("CROSTON", {}),
    ],
)
def test_later_values_that_were_forecast_change_nothing(model, options):
    fit = tsdash.fit(AIR, model, **options)
    ahead = fit.forecast(6)["median"]
    moved = fit.update(pd.concat([AIR, ahead[:2]]))
    assert moved.params.equals(fit.params)
    assert moved.coefficients().equals(fit.coefficients())
    assert_allclose(fit.update(AIR).forecast(), fit.forecast(), rtol=1e-8)
    assert moved.forecast(4).index.equals(ahead.index[2:])
    if model != "CROSTON":
        assert_allclose(moved.forecast(4)["median"], ahead[2:], rtol=1e-8)


def test_it_is_statsmodels_filter_at_the_same_coefficients():
    x = noise(130, 1)
    y = 5 + 2 * x[:120] + arma(120, [0.6], [0.3])
    fit = tsdash.fit(y[:80], "ARMA(1,1)", regressors=x[:80])
    own = [*fit.params[["mean", "x1", "ar1", "ma1"]], fit.sigma2]
    columns = np.column_stack([np.ones(130), x])
    twin = SARIMAX(y, columns[:120], (1, 0, 1)).filter(own).get_forecast(10, exog=columns[120:])
    table = fit.update(y, regressors=x).forecast(10)
    assert_allclose(table[["lower_95", "upper_95"]], twin.conf_int(), rtol=1e-7)


def test_a_variance_model_goes_on_filtering():
    y = garch(600, 0.1, 0.15, 0.8)
    for fit in (tsdash.fit(y[:500], "GARCH(1,1)"), tsdash.fit(y[:500], "SV", draws=1000)):
        expected = fit.one_step_ahead(np.append(y[500:], np.nan))[1][-1]
        moved = fit.update(y)
        assert_allclose(moved.params, fit.params)
        tolerance = 0.05 if fit.posterior else 1e-9  # the draws of SV's parameters differ
        assert_allclose(moved.forecast(1)["volatility"], expected, rtol=tolerance)


def test_dated_values_may_be_the_new_ones_alone_in_any_form():
    fit = tsdash.fit(AIR[:-3], AIRLINE)
    whole = fit.update(AIR).forecast().to_numpy()
    for later in (AIR[-3:], AIR[-20:].to_timestamp(), AIR.tolist()):
        assert_allclose(fit.update(later).forecast(), whole)
    assert_allclose(fit.update(AIR[-3:-2]).update(AIR[-2:]).forecast(), whole)


def test_values_that_do_not_continue_the_series_are_refused():
    fit = tsdash.fit(AIR, AIRLINE)
    with refused("end before the series does"):
        fit.update([500, 510])
    with refused("on another calendar"):
        fit.update(example("nile"))
    with refused("fit the model again"):
        fit.update(AIR).forecast(intervals="bootstrap")
