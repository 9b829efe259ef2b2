"""Against statsmodels' VAR, and identities of the theory."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pytest import approx
from statsmodels.tsa.api import VAR

import tsdash
from tests.support import holds_its_size, noise, refused, seeds
from tests.var.systems import GROWTH, NAMES, simulated
from tsdash.var.cross_correlation import CrossCorrelogram
from tsdash.var.orders import compare_orders


def as_array(table, steps, count):
    """[step, response, shock], as statsmodels has it."""
    return table["estimate"].to_numpy().reshape(count, count, steps + 1).T


def test_the_published_values(fit):
    """statsmodels' documentation example: log differences of its macrodata."""
    assert fit.loglik == approx(1962.571, abs=5e-4)
    gdp = [0.001527, -0.279435, 0.675016, 0.033219, 0.008221, 0.290458, -0.007321]
    assert fit.params["gdp"].tolist() == approx(gdp, abs=5e-7)
    assert fit.orders(8)[["aic", "bic", "hq", "fpe"]].idxmin().tolist() == [1, 1, 1, 1]
    step = fit.responses(1).loc["gdp"].xs(1, level="step")["estimate"]
    assert step.tolist() == approx([0.001541, 0.001066, 0.009236], abs=5e-7)
    shares = fit.decomposition(10).loc["investment", 10]
    assert shares.tolist() == approx([0.4607, 0.3312, 0.2081], abs=5e-5)


@given(seeds, st.integers(2, 4), st.integers(1, 3), st.sampled_from(["c", "n", "ct"]))
def test_agreement_with_statsmodels(seed, count, order, trend):
    frame = simulated(90, count, seed)
    constant = "none" if trend == "n" else None
    ours = tsdash.fit(frame, f"VAR({order})", constant=constant, trend=int(trend == "ct"))
    theirs = VAR(frame).fit(order, trend=trend)

    def same(found, expected):
        assert_allclose(np.ravel(found), np.ravel(expected), rtol=1e-8, atol=1e-10)

    same(ours.params, theirs.params.T)
    same(ours.stderr, theirs.stderr.T)
    same([ours.loglik, ours.fpe], [theirs.llf, theirs.fpe])
    same(ours.residuals, theirs.resid)
    same(ours.residual_covariance, theirs.sigma_u)
    same(ours.sigma2, theirs.sigma_u_mle)
    same(np.abs(ours.roots), np.sort(1 / np.abs(theirs.roots))[::-1])
    table = ours.forecast(6, [95])
    for column, expected in zip(
        ("mean", "lower_95", "upper_95"), theirs.forecast_interval(frame.to_numpy(), 6), strict=True
    ):
        same(table.xs(column, axis="columns", level=1), expected)
    irf = theirs.irf(8)
    same(as_array(ours.responses(8, "plain"), 8, count), irf.irfs)
    same(as_array(ours.responses(8), 8, count), irf.orth_irfs)
    same(as_array(ours.responses(8, accumulate=True), 8, count), irf.orth_cum_effects)
    if ours.is_stable:
        same(ours.long_run(), irf.orth_lr_effects.T)
    same(ours.decomposition(8), theirs.fevd(8).decomp)
    whiteness, normality = theirs.test_whiteness(10, adjusted=True), theirs.test_normality()
    for name, test in (("portmanteau", whiteness), ("normality", normality)):
        same(ours.diagnose(10).loc[name], [test.test_statistic, test.df, test.pvalue])
    causality = theirs.test_causality(list(frame)[1:], "a")
    found = ours.granger().loc["a"].iloc[-1]
    same(found[["statistic", "pvalue"]], [causality.test_statistic, causality.pvalue])


def test_orders_share_one_sample_as_in_statsmodels(fit):
    ours, theirs = fit.orders(8), VAR(GROWTH.to_numpy()).select_order(8).ics
    assert_allclose(ours["fpe"], theirs["fpe"], rtol=1e-8)
    for name, theirs_name in (("aic", "aic"), ("bic", "bic"), ("hq", "hqic")):
        assert_allclose(np.diff(ours[name]) / 194, np.diff(theirs[theirs_name]), rtol=1e-7)
    k, n = 3 * 4 + 6, 194  # at order 1, by Bedrick and Tsai's formula
    assert ours["aicc"][1] - ours["aic"][1] == approx(2 * k * (n / (n - 4 - 3 - 1) - 1))


@pytest.mark.parametrize("first", NAMES)
def test_a_generalized_shock_is_the_orthogonal_one_with_that_series_first(fit, first):
    order = [first, *(name for name in NAMES[::-1] if name != first)]
    assert_allclose(
        fit.responses(9, "generalized").loc[first], fit.responses(9, order=order).loc[first]
    )
    shares = fit.decomposition(9, "generalized")
    assert_allclose(shares[first], fit.decomposition(9, order=order)[first])
    moved = tsdash.fit(GROWTH[order], "VAR(2)")
    expected = fit.responses(9, "generalized")
    assert_allclose(moved.responses(9, "generalized").loc[expected.index], expected)
    assert_allclose(
        moved.responses(9), fit.responses(9, order=order).loc[moved.responses(9).index], atol=1e-15
    )
    assert (shares.sum(axis="columns") > 1.1).all()


def test_units_and_offsets_change_nothing(fit):
    other = tsdash.fit(GROWTH * [1e-8, 1e9, 1] + [0, 0, 1e6], "VAR(2)")
    assert_allclose(other.granger(), fit.granger(), rtol=1e-5)
    assert_allclose(other.diagnose(), fit.diagnose(), rtol=1e-5)
    assert_allclose(other.decomposition(), fit.decomposition(), atol=1e-6)
    bands = [each.responses(3, bands=90, draws=50).loc["gdp", "gdp"] for each in (fit, other)]
    assert_allclose(bands[1], 1e-8 * bands[0], rtol=1e-4)


def test_bootstrap_bands_agree_with_the_asymptotic_ones_in_a_long_sample():
    frame = simulated(2000, 2, 1)
    found = tsdash.fit(frame, "VAR(1)").responses(1, bands=95)
    errors = VAR(frame).fit(1).irf(1).stderr(orth=True).T.ravel()
    assert_allclose(found["upper"] - found["lower"], 2 * 1.96 * errors, rtol=0.12)
    assert ((found["lower"] <= found["estimate"]) & (found["estimate"] <= found["upper"])).all()


def test_the_tests_hold_their_size_with_gaps():
    def pvalues(seed):
        values = noise(600, seed).reshape(-1, 2)
        values[::37, 0] = np.nan
        fitted = tsdash.fit(values, "VAR(1)")
        return [fitted.diagnose(8)["pvalue"]["portmanteau"], fitted.granger()["pvalue"].iloc[0]]

    assert holds_its_size([pvalues(seed) for seed in range(300)])


def test_noise_gets_var_0_which_answers_every_verb():
    values = noise(600, 3).reshape(-1, 3)
    fitted = tsdash.fit(values, "VAR(0)")
    assert compare_orders(fitted.system).best("aicc") == 0
    assert "No series clearly leads" in CrossCorrelogram.of(fitted.system).sentence
    assert fitted.forecast(2)["y2"]["mean"].tolist() == approx([values[:, 1].mean()] * 2)
    assert (fitted.responses(2, bands=90, draws=20).xs(1, level="step") == 0).all(axis=None)
    assert fitted.long_run("plain")["estimate"].tolist() == np.eye(3).ravel().tolist()
    assert fitted.granger()["pvalue"].isna().all()
    assert tsdash.fit(values, "VAR(0)", constant="none").forecast(1)["y1"]["mean"].iloc[
        0
    ] == approx(0)


@pytest.mark.parametrize("shape", [(10, 3), (20, 8), (8, 2)])
def test_the_shortest_samples_have_bands(shape):
    fitted = tsdash.fit(noise(shape[0] * shape[1]).reshape(shape), "VAR(1)")
    assert np.isfinite(fitted.responses(2, bands=90, draws=300)).all(axis=None)


def test_an_order_may_be_any_iterable_of_the_columns():
    fitted = tsdash.fit(GROWTH.set_axis([5, 6, 7], axis="columns"), "VAR(1)")
    found = fitted.responses(order=reversed([5, 6, 7]), bands=90, draws=20)
    assert found["estimate"].equals(fitted.responses(order=["7", "6", "5"])["estimate"])
    with refused("A level cannot be"):
        fitted.responses(bands=[80, 95])
