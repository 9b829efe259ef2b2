import numpy as np
import pytest
from hypothesis import given
from hypothesis.strategies import integers, sampled_from

import tsdash
from tests.support import arma, example, noise, refused, seeds, with_gaps


def test_the_airline_model_is_found_and_explained():
    y = example("air_passengers")
    fit = tsdash.auto(y, transform="log")
    assert fit.model == fit.search.table["model"][0] == "ARIMA(0,1,1)(0,1,1)[12]"
    assert fit.params.equals(tsdash.fit(y, fit.model, transform="log").params)
    assert "so D = 1" in fit.search.decisions[0]
    assert fit.search.reason == f"{fit.model} has the lowest AICC."


@pytest.mark.parametrize(
    ("simulate", "model", "constant"),
    [
        (lambda seed: noise(200, seed), "ARMA(0,0)", "mean"),
        (lambda seed: arma(300, [0.7], seed=seed), "AR(1)", "mean"),
        (lambda seed: arma(300, [1, -0.5], seed=seed), "AR(2)", "mean"),
        (lambda seed: arma(300, ma=[0.6], seed=seed).cumsum(), "ARIMA(0,1,1)", None),
        (lambda seed: (0.5 + noise(200, seed)).cumsum(), "ARIMA(0,1,0)", "drift"),
        (lambda seed: noise(200, seed).cumsum().cumsum(), "ARIMA(0,2,0)", None),
    ],
)
def test_known_processes_are_mostly_found(simulate, model, constant):
    fits = [tsdash.auto(simulate(seed)) for seed in range(20)]
    found = [(fit.model, next(iter(fit.constant.names), None)) for fit in fits]
    assert found.count((model, constant)) >= 12


def test_a_trend_is_not_differenced_away():
    fit = tsdash.auto(example("air_passengers"), trend=1)
    assert (fit.spec.differencing.count, fit.params["trend"] > 0) == (1, True)


def test_units_do_not_matter_and_given_differences_are_kept():
    y = example("nile")
    assert len({tsdash.auto(z).model for z in (y, 1e-8 * y, 1e9 * y, y + 1e9)}) == 1
    assert tsdash.auto(y, d=0).spec.differencing.d == 0


@given(seeds, integers(8, 60), sampled_from([1, 4, 12]), sampled_from([0, 0.15]), integers(0, 2))
def test_any_short_series_gets_a_finite_forecast(seed, length, period, gaps, sums):
    y = noise(length, seed) + 3 * np.sin(np.arange(length) * np.pi / 2)
    for _ in range(sums):
        y = y.cumsum()
    y[6:] = with_gaps(y[6:], gaps, seed)
    assert np.isfinite(tsdash.auto(y, period).forecast(5)).all(axis=None)


def test_bad_input_gets_a_sentence():
    with refused("Nothing varies"):
        tsdash.auto([7] * 30)
    with refused("exact"):
        tsdash.auto(range(50))
    with refused("period must be"):
        tsdash.auto(noise(50), period=0)
