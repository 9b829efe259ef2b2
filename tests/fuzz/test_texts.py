"""Models, hypotheses, events and the other texts that people type."""

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tsdash
from tests.fuzz.inputs import attempt, fuzzed, mutated
from tests.support import arma
from tsdash.data.date_range import within
from tsdash.data.future_regressors import parse_future
from tsdash.fitting import parse_model, parse_system

MODELS = [
    *("AR(2)", "ARIMA(1,1,[2])(0,1,1)[12]", "ARMA(1,1)-GJR(1,1)-M skewt", "EGARCH(2,1) ged", "SV"),
    *("ARIMA(0,1,0)-GARCH(1,1)", "ETS(A,Ad,M)[4]", "THETA", "SNAIVE[7]", "CROSTON", "VAR(2)"),
]
INDEXES = [
    pd.RangeIndex(1, 61),
    pd.period_range("2019-01", periods=60, freq="M"),
    pd.period_range("2005Q1", periods=60, freq="Q"),
    pd.bdate_range("2019-12-02", periods=60),
    pd.date_range("2020-03-28", periods=60, freq="h", tz="Europe/Berlin"),
]
SERIES = st.sampled_from([pd.Series(50 + arma(60, [0.5]), index) for index in INDEXES])
TIMES = [
    "30",
    "2020",
    "2020-01",
    "2015Q3",
    "2020-01-06",
    "2020-03-29 05:00",
    "2020-03-29 05:00+02:00",
]
TERMS = {
    "events": [f"{kind} {time}" for kind in ("AO", "LS", "TC") for time in TIMES],
    "seasons": ["7, 365.25", "4; 12", "5"],
    "special_days": ["2020-01-06", "Fair: 2020-01-06, 2020-02-03; Sale: 2020-01-20"],
    "country": ["US", "DE-BY"],
    "transform": ["log", "0.5", "box-cox", "percent-change"],
}


@fuzzed
@given(mutated(MODELS), st.sampled_from([1, 12]))
def test_model_text(text, period):
    if not attempt(parse_system, text) and (spec := attempt(parse_model, text, period)):
        assert parse_model(str(spec), spec.differencing.period) == spec


@pytest.fixture(scope="module")
def fit():
    return tsdash.fit(arma(60, [0.5]), "ARMA(2,1)", regressors={"a + b": arma(60, seed=1)})


@fuzzed
@given(text=mutated(["ar1 + ar2 = 1; ma1 = 0", "2*ar1 - 0.5 ma1 = 1e-3", "mean", "a + b = ar1/2"]))
def test_hypotheses(fit, text):
    table = attempt(fit.wald, text)
    assert table is None or table["pvalue"].between(0, 1).all()


@pytest.mark.parametrize("option", TERMS)
def test_events_and_other_terms(option):
    @fuzzed
    @given(SERIES, mutated(TERMS[option]))
    def check(series, text):
        found = attempt(tsdash.fit, series, "ARMA(0,0)", **{option: text})
        assert found is None or found.params.notna().all()

    check()


@fuzzed
@given(SERIES, mutated(TIMES), st.none() | mutated(TIMES))
def test_the_ends_of_a_range(series, start, end):
    part = attempt(within, series, start, end)
    assert part is None or part.index.isin(series.index).all()


@fuzzed
@given(mutated(["1 2; 3 4", "1.5\n2.5\n−3"]), st.integers(1, 2))
def test_future_values(text, columns):
    values = attempt(parse_future, text, columns)
    assert values is None or values.shape[1] == columns
