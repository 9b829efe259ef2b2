"""ETS against statsmodels, and against R's forecast 8.20.

r_forecast.json holds ets(AirPassengers, ...) and its forecast 1 and 24 steps ahead. The likelihoods
have the constant that R leaves out.
"""

import json
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pytest import approx
from statsmodels.tsa.exponential_smoothing.ets import ETSModel

import tsdash
from tests.support import example, noise, quarterly, refused, seeds, with_gaps

AIR, GAS = example("air_passengers"), quarterly("gas")
IN_R = json.loads(Path(__file__).with_name("r_forecast.json").read_text())


def at_r_parameters(model):
    """Our fit, with R's estimates put in. R lists the seasons backwards, without the first."""
    fit, found = tsdash.fit(AIR, model), IN_R[model]
    par, total = found["par"], 12 * model.endswith("M)")
    later = [par[f"s{j}"] for j in range(10, -1, -1) if "s0" in par]
    smoothing = [par["alpha"], par.get("beta", 0), par.get("gamma", 0), par.get("phi", 1)]
    vector = [*smoothing, par["l"] - fit.units.centre, par.get("b", 0), total - sum(later), *later]
    return replace(fit, standardised=vector / fit.units.factors, variance=found["sigma2"])


@pytest.mark.parametrize("model", IN_R)
def test_the_recursions_and_the_intervals_are_rs_and_the_maximum_is_no_lower(model):
    theirs, found = at_r_parameters(model), IN_R[model]
    sizes = (AIR - theirs.residuals) if model.startswith("ETS(M") else 1 + 0 * AIR
    variance = ((theirs.residuals / sizes) ** 2).mean()
    loglik = -72 * np.log(2 * np.pi * np.e * variance) - np.log(sizes).sum()
    assert loglik == approx(found["loglik"], abs=1e-5)
    assert tsdash.fit(AIR, model).loglik > found["loglik"] - 1e-3
    table = theirs.forecast(24).iloc[[0, -1]]
    if "Md" not in model and model != "ETS(A,Ad,M)":  # R simulates those
        # With a multiplicative season R's mean and variance are exact, and ours of first order.
        tolerance = 3e-3 if model.endswith("M)") else 1e-7
        assert_allclose(table["mean"], found["mean"], rtol=tolerance)
        assert_allclose(table["upper_95"], found["upper"], rtol=tolerance)


def test_simple_smoothing_of_the_nile_has_rs_estimates():
    fit = tsdash.fit(example("nile"), "ets(a, n, n)")
    assert fit.params.tolist() == approx([0.24553, 1110.687], rel=2e-3)


@pytest.mark.parametrize("model", ["A,N,N", "A,Ad,N", "M,A,N", "A,A,A", "M,Ad,A", "M,M,N"])
def test_statsmodels_agrees_at_our_estimates_and_finds_no_better(model):
    fit, (error, trend, season) = tsdash.fit(GAS, f"ETS({model})"), model.split(",")
    kinds = {"A": "add", "M": "mul", "N": None}
    twin = ETSModel(
        pd.Series(GAS.to_numpy()), kinds[error], kinds[trend[0]], "d" in trend, kinds[season], 4
    )
    states = fit.params.filter(like="initial_season")
    vector = [*fit.params.drop(states.index), *states[::-1]]
    theirs = twin.smooth(vector)
    assert fit.loglik == approx(theirs.llf, abs=1e-6)
    assert_allclose(fit.forecast(9)["mean"], theirs.forecast(9), rtol=1e-8)
    if error == "A":
        limits = theirs.get_prediction(len(GAS), len(GAS) + 8).pred_int()
        assert_allclose(fit.forecast(9)[["lower_95", "upper_95"]], limits, rtol=1e-6)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert fit.loglik > twin.fit(disp=False).llf - 0.02


def test_alone_it_is_the_form_with_the_lowest_aicc():
    forms = [f"ETS({e},{t},{s})" for e in "AM" for t in ("N", "A", "Ad") for s in "NAM"]
    fits = [tsdash.fit(GAS, form) for form in forms if (form[4], form[-2]) != ("A", "M")]
    best, chosen = min(fits, key=lambda fit: fit.aicc), tsdash.fit(GAS, "ETS")
    assert (chosen.model, chosen.aicc) == (best.model, best.aicc)
    assert tsdash.backtest(chosen, 2, origins=2).forecasts["model"].iloc[0] == "ETS"


def test_estimates_and_standard_errors_recover_a_known_process():
    truth = {"alpha": 0.4, "beta": 0.1, "phi": 0.9, "initial_level": 50, "initial_trend": 1}
    fit = tsdash.fit(tsdash.simulate("ETS(A,Ad,N)", truth, 3000, seed=1), "ETS(A,Ad,N)")
    assert ((fit.params - pd.Series(truth)).abs() < 3 * fit.stderr).all()
    assert fit.stderr["alpha"] < 0.03


@given(seeds, st.sampled_from(["ETS", "ETS(A,Ad,M)", "THETA", "DRIFT"]), st.floats(-9, 9))
@settings(max_examples=12)
def test_no_result_depends_on_the_units_or_fails_at_gaps(seed, model, power):
    y = with_gaps(GAS.to_numpy()[-48:] * np.exp(0.05 * noise(48, seed)), 0.08, seed)
    one, other = (tsdash.fit(y * x, model, period=4).forecast(6) / x for x in (1, 10**power))
    assert np.isfinite(one).all(axis=None)
    assert_allclose(one, other, rtol=1e-3)


@pytest.mark.parametrize("model", ["ETS", "THETA", "SNAIVE"])
def test_an_event_is_estimated_first_and_leaves_the_forecast_alone(model):
    spoiled = AIR.where(AIR.index != "1957-03", 10 * AIR)
    fit = tsdash.fit(spoiled, model, events="auto")
    assert "1957-03" in fit.events["time"].astype(str).tolist()
    assert_allclose(
        fit.forecast()["median"], tsdash.fit(AIR, model).forecast()["median"], rtol=0.07
    )


def test_what_it_cannot_do_is_refused_in_a_sentence():
    with refused("needs values above zero"):
        tsdash.fit(noise(50), "ETS(M,N,N)")
    with refused("needs a period from 2 to 60"):
        tsdash.fit(noise(50), "ETS(A,N,A)")
    with refused("write ETS alone, or like"):
        tsdash.fit(AIR, "ETS(N,A)")
    with refused("too short for ETS.A,A,A."):
        tsdash.fit(AIR[:20], "ETS(A,A,A)")
    with refused('"initial_level" is missing'):
        tsdash.simulate("ETS(A,N,N)", {"alpha": 0.5})
