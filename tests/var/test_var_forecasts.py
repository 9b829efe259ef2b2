"""Against simulated paths and statsmodels' Kalman filter."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy.stats import norm
from statsmodels.tsa.api import VAR
from statsmodels.tsa.statespace.kalman_filter import KalmanFilter

import tsdash
from tests.support import noise, refused
from tests.var.systems import GROWTH, MACRO, NAMES, simulated


@pytest.mark.parametrize("options", [{"transform": "log", "d": 1}, {"transform": "log-return"}])
def test_forecasts_in_original_units_match_simulated_paths(options):
    theirs, rng = VAR(GROWTH.to_numpy()).fit(2), np.random.default_rng(0)
    past = [np.tile(row, (40_000, 1)) for row in GROWTH.to_numpy()[-2:]]
    for _ in range(8):
        shocks = rng.multivariate_normal(theirs.intercept, theirs.sigma_u, 40_000)
        past.append(past[-1] @ theirs.coefs[0].T + past[-2] @ theirs.coefs[1].T + shocks)
    ends = MACRO.iloc[-1].to_numpy() * np.exp(sum(past[2:]))
    found = tsdash.fit(MACRO, "VAR(2)", **options).forecast(8).iloc[-1]
    assert str(found.name) == "2011Q3"
    for name, values in zip(NAMES, ends.T, strict=True):
        expected = [values.mean(), *np.quantile(values, [0.025, 0.975])]
        assert found[name][["mean", "lower_95", "upper_95"]].tolist() == approx(
            expected, abs=0.05 * values.std()
        )


def test_the_backtest_sees_no_future_and_rewards_a_real_lead():
    x = noise(151)
    frame = pd.DataFrame({"x": x[1:], "y": x[:-1] + 0.2 * noise(150, 1)})
    found = tsdash.fit(frame, "VAR(1)").backtest(1, 20)["y"]
    assert found.table.index[0] == "VAR(1)"
    assert {"AR(1) alone", "naive"} <= set(found.table.index)
    first = found.forecasts.query("model == 'VAR(1)'").iloc[0]
    assert first["median"] == approx(
        tsdash.fit(frame[:130], "VAR(1)").forecast(1)["y"]["median"].iloc[0]
    )


@pytest.mark.parametrize(
    ("options", "gaps"),
    [
        ({}, [(-2, 0)]),
        ({"d": 1}, [(-2, 0)]),
        ({"d": {"a": 2, "b": 1}}, [(-2, 0), (-3, 0), (-4, 0), (-3, 1), (-9, 1)]),
        ({"D": {"b": 1}, "period": 4}, [(-2, 1), (-6, 1), (-3, 0), (-4, 0)]),
    ],
)
def test_forecasts_after_gaps_agree_with_the_kalman_filter_of_statsmodels(options, gaps):
    frame = simulated(120, 2, 3).cumsum()
    for row, column in gaps:
        frame.iloc[row, column] = np.nan
    fitted, reach = tsdash.fit(frame, "VAR(2)", **options), 6
    weights = np.zeros((reach + 1, 2, 2))
    for i, sample in enumerate(fitted.system.samples):
        for j in range(2):
            own = np.append(i == j, -fitted.regression.lag_matrices[:, j, i])
            product = np.convolve(own, np.append(1, -sample.differencing.polynomial()))
            weights[: len(product), j, i] = product
    peer = KalmanFilter(2, 2 * reach, 2, design=np.eye(2, 2 * reach), tolerance=0)
    peer["transition"] = np.vstack([np.hstack(-weights[1:]), np.eye(2 * reach - 2, 2 * reach)])
    peer["selection"], peer["state_cov"] = np.eye(2 * reach, 2), fitted.residual_covariance
    peer["state_intercept"] = np.append(fitted.params[:, "const"], np.zeros(2 * reach - 2))
    peer.initialize_approximate_diffuse(1e4)
    peer.bind(np.vstack([frame, np.full((5, 2), np.nan)]).copy())
    theirs = peer.filter()
    for i, name in enumerate(frame):
        ours, spread = fitted.forecast(5)[name], np.sqrt(theirs.forecasts_error_cov[i, i, -5:])
        assert_allclose(ours["mean"], theirs.forecasts[i, -5:], rtol=1e-8)
        assert_allclose((ours["upper_95"] - ours["mean"]) / norm.ppf(0.975), spread, rtol=1e-8)


def test_a_season_that_was_never_seen_cannot_be_forecast():
    frame = simulated(121, 2, 3)
    frame.iloc[2::4, 0] = np.nan
    with refused("too many gaps"):
        tsdash.fit(frame, "VAR(0)", D=1, period=4).forecast(4)
