"""Every mean, variance equation and distribution: against a slow twin, arch and simulations."""

import functools

import numpy as np
import pytest
from arch import arch_model
from arch.univariate import GeneralizedError, Normal, SkewStudent, StudentsT
from hypothesis import given, settings
from hypothesis.strategies import sampled_from
from numpy.testing import assert_allclose
from pytest import approx

import tsdash
from tests import twins
from tests.support import example, garch, noise, refused, seeds, with_gaps
from tsdash.fitting import parse_model
from tsdash.stats.distributions import ERRORS
from tsdash.volatility.garch.spec import KINDS

PEER_DISTRIBUTIONS = {
    "normal": Normal(),
    "t": StudentsT(),
    "ged": GeneralizedError(),
    "skewt": SkewStudent(),
}
RETURNS = 100 * np.diff(np.log(example("sp500").to_numpy()))


@functools.cache
def sp500_fit(model):
    return tsdash.fit(RETURNS, model)


def peer_of(family, errors):
    return arch_model(RETURNS, vol="EGARCH" if family == "EGARCH" else "GARCH", o=1, dist=errors)


@pytest.mark.parametrize("errors", ERRORS)
@pytest.mark.parametrize("family", KINDS)
def test_reported_estimates_give_the_reported_likelihood(family, errors):
    # Latin squares, so that each family meets every mean, order and premium, with gaps and without.
    i, j = list(KINDS).index(family), list(ERRORS).index(errors)
    mean = ["", "AR(2)-", "ARMA(1,1)-"][(i + j) % 3]
    in_mean = ["", "-M", "-MSD"][(2 * i + j) % 3]
    p, q = [(1, 1), (2, 1), (1, 2), (2, 2)][(i + j) % 4]
    gaps, seed = 0.1 * ((i + j // 2) % 2), 4 * i + j
    y = with_gaps(0.1 + garch(150, 0.2, 0.3, 0.5, seed), gaps, seed)
    y /= np.sqrt(np.nanvar(y))  # the twin starts an in-mean term from a variance of 1
    fit = tsdash.fit(y, f"{mean}{family}({p},{q}){in_mean} {errors}")
    premium = np.sqrt if in_mean == "-MSD" else lambda h: h
    means, variances = twins.garch_filter(y, dict(fit.params), family, premium)
    seen = ~np.isnan(y)
    z = ((y - means) / np.sqrt(variances))[seen]
    assert_allclose(fit.volatility[seen] ** 2, variances[seen], rtol=1e-4)
    assert fit.loglik == approx(
        np.log(fit.distribution.pdf(z) / np.sqrt(variances[seen])).sum(), abs=1e-3
    )
    assert parse_model(fit.model) == fit.spec


@pytest.mark.parametrize("errors", ERRORS)
@pytest.mark.parametrize("family", ["GJR", "EGARCH"])
def test_sp500_matches_arch_from_the_same_start(family, errors):
    fit = sp500_fit(f"{family}(1,1) {errors}")
    peer = peer_of(family, errors).fit(
        disp="off", backcast=fit.sigma2, tol=1e-12, cov_type="classic"
    )
    assert fit.loglik == approx(peer.loglikelihood, abs=2e-3)
    assert_allclose(fit.params, peer.params, rtol=2e-3, atol=2e-4)
    assert_allclose(fit.volatility, peer.conditional_volatility, rtol=2e-3)
    if (family, errors) == ("EGARCH", "t"):  # GJR has alpha on its bound; kinks blur arch's mean
        assert_allclose(fit.stderr[2:], peer.std_err[2:], rtol=0.05)


@pytest.mark.parametrize("family", ["GJR", "EGARCH"])
def test_forecasts_and_value_at_risk_match_archs_simulation(family):
    fit = sp500_fit(f"{family}(1,1) skewt")
    distribution, shapes = SkewStudent(seed=1), fit.params.to_numpy()[-2:]
    peer = peer_of(family, "skewt").fix(fit.params.to_numpy())
    drawn = peer.forecast(
        horizon=10, method="simulation", simulations=200_000, rng=distribution.simulate(shapes)
    )
    forecast, paths = fit.forecast(10, [90]), drawn.simulations.values[0]
    assert_allclose(forecast["variance"], drawn.variance.iloc[0], rtol=0.02)
    assert_allclose(
        forecast[["lower_90", "upper_90"]].T, np.quantile(paths, [0.05, 0.95], axis=0), 0.04
    )
    first = fit.params["mean"] + drawn.variance.iloc[0, 0] ** 0.5 * distribution.ppf(0.05, shapes)
    assert (forecast["lower_90"].iloc[0], -fit.value_at_risk(95).loc[95, "var"]) == approx(
        (first,) * 2, 1e-4
    )
    for steps in (1, 10):
        sums = np.sort(paths[:, :steps].sum(axis=1))
        assert_allclose(
            fit.value_at_risk(95, steps).loc[95], [-sums[10_000], -sums[:10_000].mean()], 0.04
        )


BASE = {"omega": 0.05, "alpha1": 0.1, "beta1": 0.85}


@pytest.mark.parametrize(
    ("model", "truth"),
    [
        ("IGARCH(1,1)", BASE | {"beta1": 0.9}),
        ("GARCH(1,1) ged", BASE | {"nu": 1.3}),
        ("GJR(1,1) skewt", BASE | {"alpha1": 0.04, "gamma1": 0.12, "nu": 7, "skew": -0.25}),
        ("EGARCH(1,1) t", {"omega": 0.01, "alpha1": 0.2, "gamma1": -0.1, "beta1": 0.95, "nu": 8}),
        ("ARMA(1,1)-GARCH(1,1)", BASE | {"mean": 1, "ar1": 0.6, "ma1": 0.3}),
        ("GARCH(1,1)-M", BASE | {"mean": 0.1, "delta": 0.4}),
        ("MA(1)-GJR(1,1)-MSD t", BASE | {"ma1": -0.4, "delta": 0.6, "gamma1": 0.05, "nu": 6}),
    ],
)
def test_parameters_are_recovered(model, truth):
    variance = parse_model(model).garch
    shapes = np.array([truth[name] for name in ("nu", "skew") if name in truth])
    shocks = PEER_DISTRIBUTIONS[variance.errors].ppf(
        np.random.default_rng(0).random(10_000), shapes
    )
    premium = np.sqrt if variance.in_mean == "sd" else lambda h: h
    fit = tsdash.fit(twins.simulate_garch(shocks, truth, variance.kind, premium), model)
    expected = [truth.get(name, 0) for name in fit.params.index]
    assert (abs(fit.params - expected) < 3 * fit.stderr).all()
    assert fit.stderr["alpha1"] < 0.02
    assert fit.flags == []


@pytest.mark.parametrize(
    "model", ["AR(1)-GJR(1,1)-M t", "EGARCH(1,1)-MSD ged", "IGARCH(1,1) skewt"]
)
@pytest.mark.parametrize("factor", [0.01, 100])
def test_decimals_and_percent_give_the_same_model_and_bands_that_scale(model, factor):
    fit, scaled = sp500_fit(model), tsdash.fit(factor * RETURNS, model)
    shapes = fit.params.filter(regex="alpha|beta|gamma|nu|ar1").index
    assert_allclose(scaled.params[shapes], fit.params[shapes], rtol=1e-4)
    assert scaled.loglik == approx(fit.loglik - fit.nobs * np.log(factor), abs=1e-5)
    columns = ["mean", "lower_95", "upper_95", "volatility"]
    assert_allclose(scaled.forecast(5)[columns] / factor, fit.forecast(5)[columns], rtol=1e-3)
    omega = factor**2 * fit.params["omega"]
    if "EGARCH" in model:
        omega = fit.params["omega"] + (1 - fit.params["beta1"]) * np.log(factor**2)
    assert scaled.params["omega"] == approx(omega, rel=1e-3)


@given(
    sampled_from([200, 1500]),
    sampled_from([(0, 0), (0.1, 0.85), (0.5, 0)]),
    sampled_from([0, 25]),
    seeds,
)
@settings(max_examples=15)
def test_no_model_scores_below_one_nested_in_it(length, truth, crash, seed):
    y = garch(length, 0.1, *truth, seed)
    y[length // 3] -= crash
    table = (
        tsdash.grid(y, family="volatility")
        .table.set_index(["family", "errors"])["loglik"]
        .unstack()
    )
    for smaller, larger in (("igarch", "garch"), ("garch", "gjr")):
        assert (table.loc[larger] > table.loc[smaller] - 1e-6).all()
    for smaller, larger in (("normal", "t"), ("normal", "ged"), ("t", "skewt")):
        assert (table[larger] > table[smaller] - 1e-6).all()
    for family in ("gjr", "egarch"):
        orders = tsdash.grid(y, 2, 2, family=family).table.set_index(["p", "q"])["loglik"].unstack()
        assert min(np.diff(orders, axis=0).min(), np.diff(orders, axis=1).min()) > -1e-6
        assert orders.loc[1, 1] == table.loc[family, "normal"]


@pytest.mark.parametrize(
    ("family", "truth"),
    [
        ("gjr", {"omega": 0.2, "alpha1": 0.03, "gamma1": 0.12, "beta1": 0.7}),
        ("egarch", {"omega": 0.1, "alpha1": 0.2, "gamma1": -0.1, "beta1": 0.8}),
    ],
)
def test_implied_moments_and_news_impact_match_the_fitted_process(family, truth):
    fit = tsdash.fit(
        twins.simulate_garch(noise(5000), truth, family), f"{family}(1,1)", constant="none"
    )
    long = twins.simulate_garch(noise(300_000, 1), dict(fit.params), family)
    assert fit.long_run_variance == approx(long.var(), rel=0.015)
    assert fit.kurtosis == approx((long**4).mean() / long.var() ** 2, rel=0.015)
    assert fit.persistence**fit.half_life == approx(0.5)
    omega, alpha, gamma, beta = fit.params
    expected = omega + (alpha + gamma) * 4 + beta * fit.sigma2
    if family == "egarch":
        z = 2 / fit.sigma2**0.5
        expected = fit.sigma2**beta * np.exp(omega + alpha * (z - (2 / np.pi) ** 0.5) - gamma * z)
    assert fit.news_impact([-2]).iloc[0] == approx(expected)


def test_garch_kurtosis_matches_bollerslevs_formula_and_exists_only_where_it_does():
    fit = tsdash.fit(example("dem_gbp"), "GARCH(1,1)")
    gap = 1 - fit.persistence**2
    assert fit.kurtosis == approx(3 * gap / (gap - 2 * fit.params["alpha1"] ** 2))
    assert np.isnan(tsdash.fit(example("dem_gbp"), "GARCH(1,1) ged").kurtosis)
    assert np.isnan(sp500_fit("EGARCH(1,1) t").long_run_variance)


def twin_loglik(y, params, fit):
    means, variances = twins.garch_filter(y, params, fit.spec.garch.kind)
    sds = np.sqrt(variances)
    return np.log(fit.distribution.pdf((y - means) / sds) / sds)[~np.isnan(y)].sum()


@pytest.mark.parametrize("model", ["GARCH(1,1)", "GJR(1,1) t", "EGARCH(1,1)", "GARCH(1,1) ged"])
def test_zeros_a_crash_and_gaps_never_pass_for_a_sound_maximum(model):
    base = garch(1000, 0.05, 0.1, 0.85)
    crash = np.where(np.arange(1000) == 500, -40, base)
    for y in (crash, with_gaps(base, 0.2)):
        fit = tsdash.fit(y, model)
        assert np.isfinite(fit.forecast(5)).all(axis=None)
        assert "not converged" not in "".join(fit.flags)
        assert twin_loglik(y, dict(fit.params), fit) == approx(fit.loglik, abs=1e-6)
        for name in fit.stderr.dropna().index.drop("nu", errors="ignore"):
            for step in (-1e-3, 1e-3):
                moved = dict(fit.params) | {name: fit.params[name] + step * fit.stderr[name]}
                if fit.spec.garch.kind == "gjr" and moved["alpha1"] + moved["gamma1"] < 0:
                    continue  # not allowed
                assert twin_loglik(y, moved, fit) < fit.loglik + 1e-5
    stale = tsdash.fit(np.append(base, np.zeros(300)), model)
    assert any(flag.startswith("repeated values") for flag in stale.flags)
    assert any(flag.startswith("not converged") for flag in stale.flags)


def test_forecasts_can_stay_returns():
    fit = tsdash.fit(example("sp500"), "AR(1)-GJR(1,1) t", transform="log-return")
    prices, returns = fit.forecast(3), fit.forecast(3, returns=True)
    assert_allclose(returns.to_numpy(), tsdash.fit(RETURNS / 100, fit.model).forecast(3), rtol=1e-4)
    assert prices["lower_95"].iloc[0] == approx(
        example("sp500").iloc[-1] * np.exp(returns.iloc[0, 4])
    )


@pytest.mark.parametrize(
    ("model", "words"),
    [
        ("AR(1) t", "needs a GARCH-type variance"),
        ("GARCH(1,1) cauchy", "cannot be read as a model"),
        ("IGARCH(1,0)", "IGARCH order must be"),
        ("AR(1)-SV", "SV takes a constant mean"),
        ("ARMA(5,5)-GJR(5,5) skewt", "too many terms"),
    ],
)
def test_bad_models_get_a_sentence(model, words):
    with refused(words):
        tsdash.fit(RETURNS, model)


def test_egarch_after_a_crash_on_the_last_day_is_sensible_or_flagged():
    wild = 0
    for seed in range(12):
        values = garch(300, 0.05, 0.08, 0.88, seed)
        assert not any("unstable" in flag for flag in tsdash.fit(values, "EGARCH(1,1)").flags)
        values[-1] = -(crash := 25 * values.std())
        fit = tsdash.fit(values, "EGARCH(1,1)")
        volatility = fit.forecast(10)["volatility"]
        if not volatility.between(crash / 250, 2 * crash).all():
            wild += 1
            assert any(not flag.harmless for flag in fit.raised_flags)
    assert wild
