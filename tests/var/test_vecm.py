"""The VECM and the cointegration tests, against statsmodels."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pytest import approx
from statsmodels.tsa.coint_tables import c_sja, c_sjt
from statsmodels.tsa.stattools import coint
from statsmodels.tsa.vector_ar.vecm import VECM, coint_johansen

import tsdash
from tests.support import example_path, noise, refused
from tests.var.systems import MACRO
from tsdash.var.reduced_rank import rank_pvalues

LOGS = np.log(MACRO)
SALES = tsdash.read_table(example_path("sales"))
CASES = {
    "n": ("", {"constant": "none"}),
    "ci": (", restricted", {}),
    "co": ("", {}),
    "coli": (", restricted", {"trend": 1}),
    "colo": ("", {"trend": 1}),
}


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize(("order", "rank"), [(1, 1), (2, 1), (3, 2)])
def test_every_deterministic_case_agrees_with_statsmodels(case, order, rank):
    restricted, keywords = CASES[case]
    ours = tsdash.fit(LOGS, f"VECM({order}, rank={rank}{restricted})", **keywords)
    theirs = VECM(LOGS.to_numpy(), k_ar_diff=order - 1, coint_rank=rank, deterministic=case).fit()
    assert ours.loglik == approx(theirs.llf, abs=1e-5)
    assert_allclose(ours.beta.iloc[:3], theirs.beta, rtol=1e-5, atol=1e-9)
    assert_allclose(ours.alpha, theirs.alpha, rtol=1e-5)
    # With a restricted term and two relations, statsmodels has the same values in other places.
    free = np.sort(ours.beta_stderr.iloc[rank:], axis=None)
    assert_allclose(free, np.sort(theirs.stderr_coint[rank:], axis=None), rtol=1e-5)
    errors = [[ours.stderr[name, f"{term}[t-1]"] for term in ours.alpha] for name in LOGS]
    assert_allclose(errors, theirs.stderr_alpha, rtol=1e-5)
    forecast = ours.forecast(6, levels=[95])
    for column, expected in zip(
        ("mean", "lower_95", "upper_95"), theirs.predict(6, alpha=0.05), strict=True
    ):
        assert_allclose(forecast.xs(column, axis="columns", level=1), expected, rtol=1e-7)
    responses = ours.responses(5)["estimate"].loc["consumption", "investment"]
    at = list(LOGS).index
    expected = theirs.orth_ma_rep(5)[:, at("investment"), at("consumption")]
    assert_allclose(responses, expected, rtol=1e-5)


def test_the_maximum_eigenvalue_test_agrees_with_statsmodels():
    ours = tsdash.fit(SALES, "VECM(3, rank=1)")
    theirs = coint_johansen(SALES.to_numpy(), 0, 2)
    assert_allclose(ours.cointegration("maximum")["statistic"], theirs.lr2, rtol=1e-7)
    assert_allclose(ours.cointegration()["statistic"], theirs.lr1, rtol=1e-7)


@pytest.mark.parametrize("trends", range(1, 9))
@pytest.mark.parametrize(("case", "degree"), [(0, -1), (2, 0), (4, 1)])
def test_pvalues_match_the_tables_of_mackinnon_haug_and_michelis(trends, case, degree):
    for test, table in (("trace", c_sjt), ("maximum", c_sja)):
        found = rank_pvalues(table(trends, degree), np.full(3, trends), case, test)
        # The gamma law has too light a tail for the maximum's 1 % point: see docs/var.md.
        levels = [0.1, 0.05, 0.01][: 3 if test == "trace" else 2]
        assert found[: len(levels)] == approx(levels, rel=0.15)


def test_pvalues_of_the_restricted_cases_match_the_same_authors_five_percent_points():
    points = {
        (1, "trace"): [9.16, 20.26, 35.19],
        (1, "maximum"): [9.16, 15.89, 22.30],
        (3, "trace"): [12.52, 25.87, 42.92],
        (3, "maximum"): [12.52, 19.39, 25.82],
    }
    for (case, test), values in points.items():
        found = rank_pvalues(np.array(values), np.arange(1, 4), case, test)
        assert found == approx([0.05] * 3, rel=0.1)


@pytest.mark.parametrize("trend", [0, 1])
def test_engle_granger_agrees_with_statsmodels(trend):
    ours = tsdash.fit(LOGS, "VAR(1)", trend=trend).engle_granger()
    for name in LOGS:
        theirs = coint(LOGS[name], LOGS.drop(columns=name), trend="ct" if trend else "c")
        assert list(ours.loc[name, ["statistic", "pvalue"]]) == approx(theirs[:2], abs=1e-6)


def tied(length, seed):
    walk, gap = noise(2 * length, seed).reshape(2, -1)
    return pd.DataFrame({"a": 5 + 2 * walk.cumsum() + gap, "b": walk.cumsum()})


def test_the_relation_is_put_in_words():
    fit = tsdash.fit(tied(20_000, 1), "VECM(1, rank=1)")
    assert fit.relations == [
        "In the long run a = 2.00 b + 4.99. When a is one unit above that, a falls by 1.0 in the "
        "next step."
    ]
    assert fit.equilibrium_errors["ec1"].std() == approx(1, abs=0.02)
    assert fit.is_stable
    assert not fit.flags


@given(st.integers(0, 999), st.floats(1e-3, 1e6), st.floats(-1e3, 1e3))
def test_the_units_of_a_series_change_only_its_weight(seed, scale, shift):
    frame = tied(80, seed)
    plain = tsdash.fit(frame, "VECM(2, rank=1)")
    moved = tsdash.fit(frame.assign(b=(frame["b"] + shift) * scale), "VECM(2, rank=1)")
    assert moved.beta.iloc[1, 0] * scale == approx(plain.beta.iloc[1, 0], rel=1e-6)
    assert_allclose(moved.cointegration(), plain.cointegration(), rtol=1e-6, atol=1e-9)


@pytest.mark.parametrize(
    ("model", "keywords", "cause"),
    [
        ("VECM(2)", {}, "like VECM"),
        ("VECM(0, rank=1)", {}, "like VECM"),
        ("VECM(2, rank=2)", {}, "rank"),
        ("VECM(2, rank=1)", {"trend": 2}, "linear trend"),
    ],
)
def test_bad_input_gets_a_sentence(model, keywords, cause):
    with refused(cause):
        tsdash.fit(SALES, model, **keywords)
