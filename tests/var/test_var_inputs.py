"""Columns as people bring them, and refusals."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from statsmodels.tsa.api import VAR

import tsdash
from tests.support import noise, refused
from tests.var.systems import GROWTH, MACRO
from tsdash.var.orders import compare_orders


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


def test_a_short_sample_caps_the_order():
    values = noise(100).reshape(25, 4)
    orders = compare_orders(tsdash.fit(values, "VAR(0)").system, 8)
    assert list(orders.table.index) == [0, 1, 2, 3]
    assert "capped at 3" in orders.reason("aicc")
    with refused("cannot carry VAR.8.: use at most VAR.3."):
        tsdash.fit(values, "VAR(8)")
    with refused("too short for VECM.8, rank=1.: use an order of at most 3"):
        tsdash.fit(values, "VECM(8, rank=1)")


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


def test_a_bad_value_is_named_with_its_column():
    with refused('For "b", the value at observation 4'):
        tsdash.fit({"a": noise(9), "b": [1, 2, 3, np.inf, 5, 3, 2, 5, 1]}, "VAR(0)")
