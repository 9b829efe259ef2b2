"""Transfer functions, on Box and Jenkins's sales and on simulated series."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pytest import approx
from scipy import signal
from statsmodels.tsa.ar_model import AutoReg

import tsdash
from tests.support import arma, example_path, noise, refused
from tsdash.model.transfer import Transfer
from tsdash.stats.prewhitening import prewhitened

TABLE = tsdash.read_table(example_path("sales"))
SALES, LEAD = TABLE["sales"], TABLE[["lead"]]


@pytest.fixture(scope="module")
def fit():
    return tsdash.fit(
        SALES, "ARIMA(0,1,1)", regressors=LEAD, transfer="delay 3 decay", constant="estimate"
    )


def test_the_sales_example_agrees_with_r(fit):
    """R's arima, maximised over the decay of the filtered input."""
    expected = {"ma1": -0.415775, "drift": 0.020939, "lead[t-3]": 4.702359, "lead decay": 0.727062}
    assert fit.params.to_dict() == approx(expected, abs=1e-4)
    assert fit.loglik == approx(3.13315, abs=1e-4)
    assert fit.aic == approx(-2 * fit.loglik + 2 * 5)


def test_the_delay_and_the_decay_are_found():
    found = tsdash.fit(SALES, "ARIMA(0,1,1)", regressors=LEAD, transfer="auto")
    assert found.notes == ["lead acts after 3 steps, and then fades."]
    assert found.cross_correlations()["lead"].idxmax() == 3


def test_a_delay_needs_no_future_values_until_it_has_passed(fit):
    ahead = fit.forecast(3)["mean"]
    assert_allclose(fit.forecast(5, future=[13.0, 14.0])["mean"].iloc[:3], ahead)
    moved = (
        fit.forecast(5, future=[14.0, 14.0])["mean"] - fit.forecast(5, future=[13.0, 14.0])["mean"]
    )
    gain, decay = fit.params[["lead[t-3]", "lead decay"]]
    assert_allclose(moved, [0, 0, 0, gain, gain * decay], atol=1e-9)
    with refused("forecast needs 2"):
        fit.forecast(5)


def test_prewhitening_agrees_with_statsmodels():
    x, y = (TABLE[name].diff().dropna().to_numpy() for name in ("lead", "sales"))
    x, y = x - x.mean(), y - y.mean()
    ours = prewhitened(x, y, 6)
    weights = AutoReg(x, ours.order, trend="n", hold_back=12).fit().params
    a, b = (signal.lfilter([1, *-weights], [1], z)[ours.order :] for z in (x, y))
    full = np.correlate(b - b.mean(), a - a.mean(), "full") / len(a) / a.std() / b.std()
    assert_allclose(ours.correlations, full[len(a) - 7 : len(a) + 6], atol=1e-10)


@given(st.integers(0, 6), st.floats(0.2, 0.85), st.integers(0, 999))
def test_a_known_response_is_recovered(delay, decay, seed):
    x = arma(200, [0.5], seed=seed)
    y = signal.lfilter([0] * delay + [3], [1, -decay], x - x[0]) + 0.3 * noise(200, seed + 1)
    transfer = {"x": {"delay": delay, "decay": True}}
    found = tsdash.fit(y, "ARMA(0,0)", regressors=pd.DataFrame({"x": x}), transfer=transfer)
    assert found.params["x decay"] == approx(decay, abs=5 * found.stderr["x decay"])
    assert found.stderr["x decay"] < 0.02


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"transfer": "delay 3"}, "needs a regressor"),
        ({"transfer": "price: delay 3", "regressors": LEAD}, "no such regressor"),
        ({"transfer": "soon", "regressors": LEAD}, "not a transfer function"),
        ({"transfer": "delay 300", "regressors": LEAD}, "delay"),
    ],
)
def test_bad_input_gets_a_sentence(keywords, cause):
    with refused(cause):
        tsdash.fit(SALES, "ARIMA(0,1,1)", **keywords)


def test_the_correlograms_are_of_what_the_best_decay_leaves(fit):
    unfitted = fit.sample.with_terms(transfers=(Transfer("lead", 3, has_decay=True),))
    assert np.std(unfitted.adjusted) == approx(np.std(fit.sample.adjusted), rel=0.01)
