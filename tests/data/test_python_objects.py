"""What a program passes gets the care that a file does."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import tsdash
from tests.support import arma, noise, refused, warned

MONTHS = pd.period_range("2015-01", periods=66, freq="M")
X = pd.DataFrame({"x": noise(66, 1)}, MONTHS)
Y = pd.Series(
    arma(60, [0.6]) + 2 * X["x"].to_numpy()[:60] + np.arange(60) / 10, MONTHS[:60], name="y"
)
DATES = list(Y.index.to_timestamp().date)
INDEXES = {
    "years": (pd.Index(range(1950, 2010)), "2010"),
    "years as floats": (pd.Index(np.arange(1950.0, 2010)), "2010"),
    "years as text": (pd.Index(map(str, range(1950, 2010))), "2010"),
    "date objects": (pd.Index(DATES), "2020-01"),
    "ISO text": (pd.Index(map(str, DATES)), "2020-01"),
    "month names": (Y.index.strftime("%b %Y"), "2020-01"),
    "categories": (pd.CategoricalIndex(Y.index.astype(str)), "2020-01"),
    "YYYYMM": (100 * Y.index.year + Y.index.month, "2020-01"),
    "year and month": (pd.MultiIndex.from_arrays([Y.index.year, Y.index.month]), "2020-01"),
    "month and year": (pd.MultiIndex.from_arrays([Y.index.month, Y.index.year]), "2020-01"),
    "tuples": (pd.Index([(m.year, m.month) for m in Y.index], tupleize_cols=False), "2020-01"),
    "intervals": (pd.interval_range(pd.Timestamp("2015-01"), periods=60, freq="MS"), "2020-01"),
    "Unix times": (pd.Index(1_600_000_000 + 3600 * np.arange(60)), "1600216000"),
    "one ticker": (pd.MultiIndex.from_product([["A"], Y.index]), "2020-01"),
}
ORDERS = {"newest first": np.arange(60)[::-1], "shuffled": np.random.default_rng(0).permutation(60)}


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("kind", INDEXES)
def test_a_series_is_sorted_whatever_its_index_holds(kind, order):
    index, following = INDEXES[kind]
    y, rows = Y.set_axis(index), ORDERS[order]
    expected = tsdash.fit(Y.to_numpy(), "AR(1)", regressors=X.to_numpy())
    for regressors in (X.iloc[:60].set_axis(index).iloc[::-1], X.to_numpy()[rows]):
        fit = tsdash.fit(y.iloc[rows], "AR(1)", regressors=regressors)
        np.testing.assert_allclose(fit.params, expected.params)
    assert str(fit.forecast(1, future=[0.0]).index[0]).startswith(following)


def test_row_labels_are_not_times():
    """As after `sort_values`, where the rows are in order and their labels are not."""
    y = pd.Series(Y.to_numpy(), ORDERS["shuffled"])
    assert tsdash.fit(y, "AR(1)").sample.history.tolist() == Y.tolist()


@pytest.mark.parametrize(
    ("y", "sentence"),
    [
        (pd.concat([Y, Y]), "2015-01 appears more than once"),
        (pd.concat([Y.set_axis(DATES)] * 2), "2015-01 appears more than once"),
        (pd.concat([Y.set_axis(range(1950, 2010))] * 2), "1950 appears more than once"),
        (pd.concat([Y.reset_index(drop=True)] * 2), "0 appears more than once.*reset_index"),
        (pd.concat({"a": Y, "b": Y}, names=["shop"]), 'stacks 2 series in its level "shop"'),
        (pd.concat({1: Y, 2: Y}).swaplevel(), "stacks 2 series in its level 1"),
        (Y.iloc[:9].set_axis([f"0{n}/01/2020" for n in range(1, 10)]), "day first or month first"),
        (Y.set_axis([*map(str, DATES[:-1]), "Total"]), '"Total" where a date should be'),
    ],
)
def test_a_stacked_or_unclear_index_is_named(y, sentence):
    with refused(sentence):
        tsdash.fit(y, "AR(1)")


@pytest.mark.parametrize(
    "stamp", [lambda x: x, lambda x: x.to_timestamp(), lambda x: x.rename(str)]
)
@pytest.mark.parametrize(
    "y", [Y, Y.to_timestamp(), Y.to_timestamp(how="end").rename(pd.Timestamp.normalize)]
)
def test_future_values_are_matched_by_date(y, stamp):
    fit = tsdash.fit(y, "AR(1)", regressors=stamp(X.iloc[:60]))
    expected = fit.forecast(5, future=X.to_numpy()[60:])
    for future in (X.iloc[:59:-1], X, X["x"].iloc[58:]):
        pd.testing.assert_frame_equal(fit.forecast(5, future=stamp(future)), expected)
    with refused("no row for 2020-01"):
        fit.forecast(5, future=stamp(X.iloc[61:]))


def test_a_regressor_with_a_few_blanks_costs_those_rows():
    blanks = X.mask(np.isin(np.arange(66), [0, 20, 41])[:, None])
    with warned('no value of "x" in 3 rows, the first at 2015-01'):
        fit = tsdash.fit(Y, "AR(1)", regressors=blanks)
    expected = tsdash.fit(Y.mask(blanks["x"].iloc[:60].isna()), "AR(1)", regressors=X)
    pd.testing.assert_series_equal(fit.params, expected.params)
    assert "counts as missing there" in fit.notes[0]
    assert "counts as missing there" in tsdash.forecast(Y, 6, regressors=blanks).reason
    assert tsdash.auto(Y, regressors=blanks).forecast(6).notna().all(axis=None)
    assert tsdash.backtest(fit, 3, 2).table.notna().any(axis=None)
    with refused('no value of "x" in 30 rows'):
        tsdash.fit(Y, "AR(1)", regressors=X.iloc[30:])


VALUES = [None if n == 7 else value for n, value in enumerate(Y)]
COLUMNS = {"day": DATES[::-1], "y": VALUES[::-1]}


@pytest.mark.parametrize(
    ("y", "following"),
    [
        (pl.Series("y", VALUES), "60"),
        (pa.array(VALUES), "60"),
        (pa.chunked_array([VALUES]), "60"),
        (pl.DataFrame({"y": VALUES}), "60"),
        (pl.DataFrame(COLUMNS), "2020-01"),
        (pl.LazyFrame(COLUMNS), "2020-01"),
        (pa.table(COLUMNS), "2020-01"),
        (pd.DataFrame(COLUMNS), "2020-01"),
        (pd.DataFrame({"d": list(map(str, DATES)), "y": VALUES}), "2020-01"),
        (pd.DataFrame({"year": range(1950, 2010), "y": VALUES}), "2010"),
    ],
    ids=lambda each: type(each).__name__,
)
def test_polars_and_arrow_are_as_pandas(y, following):
    fit = tsdash.fit(y, "AR(1)")
    pd.testing.assert_series_equal(fit.params, tsdash.fit(VALUES, "AR(1)").params)
    assert str(fit.forecast(1).index[0]).startswith(following)


@pytest.mark.parametrize("table", [pl.DataFrame, pa.table])
def test_their_tables_serve_for_regressors_and_systems(table):
    dates = list(MONTHS.to_timestamp())
    x = table({"day": dates, "x": X["x"].tolist()})
    fit = tsdash.fit(table({"day": dates[:60], "y": Y.tolist()}), "AR(1)", regressors=x)
    expected = tsdash.fit(Y, "AR(1)", regressors=X).forecast(6)
    np.testing.assert_allclose(fit.forecast(6, future=x), expected)
    both = {"y": Y.tolist(), "x": X["x"].tolist()[:60]}
    system = tsdash.fit(table({"day": DATES, **both}), "VAR(1)")
    np.testing.assert_allclose(system.params, tsdash.fit(both, "VAR(1)").params)
