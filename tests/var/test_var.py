"""Against statsmodels' VAR, its Johansen test, and identities of the theory."""

import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pytest import approx
from scipy.stats import norm
from statsmodels.tsa.api import VAR
from statsmodels.tsa.coint_tables import c_sjt
from statsmodels.tsa.statespace.kalman_filter import KalmanFilter
from statsmodels.tsa.stattools import ccf
from statsmodels.tsa.vector_ar.vecm import coint_johansen

import tsdash
from tests.support import example_path, holds_its_size, noise, refused, seeds
from tsdash.cli import main
from tsdash.var.integration import Integration, johansen, trace_pvalues
from tsdash.var.leads import CrossCorrelogram
from tsdash.var.orders import compare_orders

MACRO = tsdash.read_table(example_path("us_macro"))
GROWTH = np.log(MACRO).diff().dropna()
NAMES = list(MACRO)


def simulated(length, count, seed):
    rng = np.random.default_rng(seed)
    weights = rng.uniform(-0.9, 0.9, (count, count)) / count
    values = rng.standard_normal((length, count)) @ (np.eye(count) + weights)
    for t in range(1, length):
        values[t] += weights @ values[t - 1]
    return pd.DataFrame(values + 3, columns=list("abcde"[:count]))


def as_array(table, steps, count):
    """[step, response, shock], as statsmodels has it."""
    return table["estimate"].to_numpy().reshape(count, count, steps + 1).T


@pytest.fixture(scope="module")
def fit():
    return tsdash.fit(MACRO, "var (2)", transform="log", d=1)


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


def test_each_column_has_its_own_treatment():
    ours = tsdash.fit(MACRO, "VAR(1)", transform={"gdp": "log"}, d={"gdp": 1}, D={"investment": 1})
    by_hand = MACRO.assign(gdp=np.log(MACRO["gdp"]).diff(), investment=MACRO["investment"].diff(4))
    theirs = VAR(by_hand.dropna().to_numpy()).fit(1)
    assert ours.loglik == approx(theirs.llf)
    step = theirs.forecast(by_hand.to_numpy()[-1:], 1)[0]
    expected = [
        MACRO["gdp"].iloc[-1] * np.exp(step[0]),
        step[1],
        MACRO["investment"].iloc[-4] + step[2],
    ]
    assert ours.forecast(1).xs("median", axis="columns", level=1).iloc[0].tolist() == approx(
        expected
    )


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


@pytest.mark.parametrize("order", [2, 4])
def test_johansen_agrees_with_statsmodels(order):
    ours = tsdash.fit(MACRO, f"VAR({order})", transform="log").cointegration()
    theirs = coint_johansen(np.log(MACRO).to_numpy(), 0, order - 1)
    assert_allclose(ours["statistic"], np.real(theirs.lr1), rtol=1e-7)


@pytest.mark.parametrize("trends", range(1, 9))
def test_trace_pvalues_match_the_tables_of_mackinnon_haug_and_michelis(trends):
    assert trace_pvalues(c_sjt(trends, 0), np.array(trends)) == approx([0.1, 0.05, 0.01], rel=0.15)


def test_integrated_levels_are_warned_of_with_their_cointegration():
    walks = noise(900).reshape(-1, 3).cumsum(axis=0)
    tied = np.column_stack([walks[:, 0], walks[:, 0] + noise(300, 5)])
    systems = [tsdash.fit(values, "VAR(0)").system for values in (tied, walks[:, :2], GROWTH)]
    warnings = [Integration(system).warning for system in systems]
    assert "1 cointegrating relation" in warnings[0]
    assert "no cointegration" in warnings[1]
    assert warnings[2] == ""
    assert johansen(systems[0], 1)["pvalue"][0] < 0.001


@pytest.mark.parametrize("columns", [["x", "y"], ["y", "x"]])
@pytest.mark.parametrize("error", [0, 0.5])
def test_the_leader_is_named_whatever_the_order_of_the_columns(columns, error):
    x = noise(203)
    frame = pd.DataFrame({"x": x[3:], "y": x[:-3] + error * noise(200, 1)})[columns]
    fitted = tsdash.fit(frame, "VAR(0)")
    assert "x leads y by 3 steps" in CrossCorrelogram.of(fitted.system).sentence
    found = fitted.cross_correlations(5)["y", "x"]
    assert_allclose(found.loc[0:], ccf(frame["y"], frame["x"], adjusted=False, nlags=6))
    assert_allclose(found.loc[:0][::-1], ccf(frame["x"], frame["y"], adjusted=False, nlags=6))
    assert fitted.orders()["bic"].idxmin() == (3 if error else 0)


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


def test_a_short_sample_caps_the_order():
    values = noise(100).reshape(25, 4)
    orders = compare_orders(tsdash.fit(values, "VAR(0)").system, 8)
    assert list(orders.table.index) == [0, 1, 2, 3]
    assert "capped at 3" in orders.reason("aicc")
    with refused("cannot carry VAR.8.: use at most VAR.3."):
        tsdash.fit(values, "VAR(8)")


@pytest.mark.parametrize(
    ("frame", "options", "sentence"),
    [
        (GROWTH.assign(copy=GROWTH["gdp"]), {}, '"gdp" and "copy" are collinear'),
        (GROWTH.assign(z=GROWTH["gdp"] - GROWTH["investment"]), {}, '"gdp", "investment" and "z"'),
        (GROWTH.assign(flat=1.0), {}, 'For "flat", nothing varies'),
        (GROWTH, {"transform": "log"}, 'For "gdp", the transform'),
        (GROWTH, {"d": {"gnp": 1}}, 'no column "gnp"'),
        (GROWTH["gdp"], {}, "2 to 20 series, not 1"),
        (GROWTH[["gdp", "gdp"]], {}, "Two columns are called"),
        ({"a": [1, 2], "b": [1]}, {}, "equal length"),
        ({"a": [1, None], "b": [None, 1]}, {}, "never all have a value"),
    ],
)
def test_refusals_name_the_columns(frame, options, sentence):
    with refused(sentence):
        tsdash.fit(frame, "VAR(1)", **options)


def test_different_starts_and_gaps_are_aligned_with_a_note():
    frame = GROWTH.copy()
    frame.iloc[:10, 1] = frame.iloc[50, 0] = frame.iloc[-2:, 2] = np.nan
    fitted = tsdash.fit(frame, "VAR(1)")
    assert fitted.notes == [
        '10 rows before 1961Q4 left out, for lack of "consumption".',
        '2 rows after 2009Q1 left out, for lack of "investment".',
        "1 row with a gap left out, with the rows that depend on them.",
    ]
    rows = pd.concat([frame.shift(), frame], axis="columns").dropna().to_numpy()
    expected = np.linalg.lstsq(np.column_stack([np.ones(len(rows)), rows[:, :3]]), rows[:, 3:])[0]
    assert_allclose(fitted.params, expected.T.ravel(), rtol=1e-8)
    assert str(fitted.forecast(1).index[0]) == "2009Q2"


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


def test_a_report_follows_the_same_flags(fit, tmp_path, capsys):
    target = tmp_path / "report.html"
    given = ["report", str(example_path("us_macro")), "--model", "VAR(2)", "-o", str(target)]
    main([*given, "--transform", "log", "-d", "1"])
    assert f"{fit.loglik:.2f}" in target.read_text("utf-8")
    with pytest.raises(SystemExit):
        main([*given, "--constant", "none"])
    assert "cannot take that --constant" in capsys.readouterr().err


def test_the_command_line(fit, capsys):
    given = [
        "fit",
        str(example_path("us_macro")),
        "--model",
        "VAR(2)",
        "--transform",
        "log",
        "-d",
        "1",
    ]
    main([*given, "--horizon", "2", "--json"])
    document = json.loads(capsys.readouterr().out)
    assert document["params"]["gdp"] == fit.params["gdp"].to_dict()
    assert document["forecast"]["gdp"][1]["mean"] == fit.forecast(2)["gdp"]["mean"].iloc[1]
    main([*given, "--column", "investment", "--column", "gdp", "--horizon", "2"])
    assert 'VAR(2) for "investment" (log, 1 difference) and "gdp"' in capsys.readouterr().out


def test_johansen_allows_for_the_seasons_and_the_trend():
    """gretl 2022c: johansen 2 gdp consumption investment --seasonals, and with --ct as well."""
    for trend, statistics, pvalues in (
        (0, [29.179, 11.450, 2.6126], [0.0593, 0.1878, 0.1060]),
        (1, [27.931, 9.3260, 2.4163], [0.2390, 0.5542, 0.1201]),
    ):
        fitted = tsdash.fit(MACRO, "VAR(2)", transform="log", dummies=True, trend=trend)
        assert fitted.cointegration()["statistic"].tolist() == approx(statistics, rel=1e-4)
        assert fitted.cointegration()["pvalue"].tolist() == approx(pvalues, abs=1e-4)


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


def test_a_bad_value_is_named_with_its_column():
    with refused('For "b", the value at observation 4'):
        tsdash.fit({"a": noise(9), "b": [1, 2, 3, np.inf, 5, 3, 2, 5, 1]}, "VAR(0)")
