import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tsdash
from tests.support import example, example_path, refused
from tsdash.data.calendar import describe, frequency, future_index, label
from tsdash.data.catalogue import EXAMPLES
from tsdash.data.table import parse_table

CLEAN = "month,sales\n2020-11,1.5\n2020-12,-2.25\n2021-01,30\n2021-02,4\n"
SAME_AS_CLEAN = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces after commas": CLEAN.replace(",", ", "),
    "blank rows around": f"\n\n{CLEAN}\n,\n",
    "no header": CLEAN.partition("\n")[2],
    "newest first": "month,sales\n" + "\n".join(CLEAN.split()[:0:-1]),
    "row numbers from R": '"","month","sales"\n'
    + "\n".join(f'"{n}",{row}' for n, row in enumerate(CLEAN.split()[1:], 1)),
    "month ends": "d,v\n2020-11-30,1.5\n2020-12-31,-2.25\n2021-01-31,30\n2021-02-28,4",
    "day first": "d,v\n01/11/2020,1.5\n01/12/2020,-2.25\n01/01/2021,30\n01/02/2021,4",
    "month names": "d,v\nNov 2020,1.5\nDec 2020,−2.25\nJan 2021,30\nFeb 2021,4",
}


@pytest.mark.parametrize("form", SAME_AS_CLEAN)
def test_ordinary_forms_give_the_same_series(write, form):
    series = tsdash.read(write(SAME_AS_CLEAN[form]))
    assert series.tolist() == [1.5, -2.25, 30, 4]
    assert series.index.equals(pd.period_range("2020-11", periods=4, freq="M"))


@pytest.mark.parametrize(
    ("content", "sentence"),
    [
        ("", "file is empty"),
        ("sales\n", "no column of numbers"),
        ("name\nann\nbob\n", "no column of numbers"),
        ("v\n1\n2\noops\n4\n", 'Row 4 of column "v" holds "oops"'),
        ('v\n"1,200"\n"1,300"\n', "thousands or decimals"),
        ("d,v\n01/02/2020,1\n02/02/2020,2\n03/02/2020,3\n", "day first or month first"),
        ("d,v\n2020-01,1\n2020-02,2\n2020-02,3\n", "2020-02.* appears more than once"),
        ("d,v\n2020-01,1\nsoon,2\n2020-03,3\n", 'Row 3 has "soon" where a date should be'),
        ("d,v\n2020-01,1\n2020-02,2\n2020-13,3\n", 'Row 4 has "2020-13" where a date should be'),
        ("d,v\n2020-01,1\n2020-02,1,200\n2020-03,3\n", "Row 3 has 3 cells where the table has 2"),
        ("a b c\n1 2 3\n2 5\n3 1 4\n4 1 5\n", "Row 3 has 2 cells where the table has 3"),
        ('d,v,note\n2020-01,1,\n2020-02,2,"a\n2020-03,3,\n', "Row 3 opens a quote"),
        ("v\n$5\n$6\n€7\n", 'Row 4 of column "v" holds "€7"'),
        ("v\n5\n6K\n7\n", 'Row 3 of column "v" holds "6K"'),
        ("v\nabout 5\n6\n7\n", 'Row 2 of column "v" holds "about 5"'),
        ("v\n5\n6\noops\n", 'Row 4 of column "v" holds "oops"'),
        ("v\n5\n1e999\n7\n", 'Row 3 of column "v" holds "1e999"'),
        ("d;v\n2001;1,5\n2002;2.5\n2003;3,5\n", "Row 3.*keep to one decimal mark"),
        ("d,v\nJan-30,1\nJan-31,2\nFeb-01,3\nFeb-02,4\n", "have no year"),
        ("<!DOCTYPE html><p>5", "web page"),
        ("d,v\n2020-01-01,1\n2020-01-04,2\n2020-01-12,3\n", "not evenly spaced"),
        ("a,b\n1.5,2.5\n3.5,0.5\n", 'choose the column "a" or "b"'),
        (b"PK\x03\x04rest", "workbook"),
        (b"\x89PNG\x00\x00", "not a text file"),
    ],
)
def test_what_cannot_be_read_is_named(write, content, sentence):
    with refused(sentence):
        tsdash.read(write(content))


def test_a_missing_file_or_column_is_named(tmp_path):
    with refused("cannot be opened"):
        tsdash.read(tmp_path / "absent.csv")
    with refused('no "GDP": choose the column "gdp"'):
        tsdash.read(example_path("us_macro"), "GDP")


@pytest.mark.parametrize("content", ["1\n2\n\n4\n", "v\n1\n2\nNA\n4\n", "t,v\n1,1\n2,2\n4,4\n"])
def test_a_missing_value_keeps_its_place(write, content):
    np.testing.assert_array_equal(tsdash.read(write(content)), [1, 2, np.nan, 4])


def test_blank_cells_and_absent_rows_are_the_same(write):
    rows = example_path("air_passengers").read_text().split()
    blanked = [row.partition(",")[0] + "," if 50 <= n < 53 else row for n, row in enumerate(rows)]
    series = tsdash.read(write("\n".join(blanked)))
    pd.testing.assert_series_equal(series, tsdash.read(write("\n".join(rows[:50] + rows[53:]))))
    assert describe(series) == "141 values, monthly, 1949-01 to 1960-12, 3 missing"


@pytest.mark.parametrize(
    ("name", "calendar", "period", "following"),
    [
        ("lake", "yearly", 1, "1973"),
        ("approval", "quarterly", 4, "1975Q1"),
        ("inflation", "monthly", 12, "1991-01"),
        ("sp500", "business-daily", 5, "2019-01-01"),
        ("overshorts", "undated", 1, "58"),
    ],
)
def test_calendars(name, calendar, period, following):
    index = example(name).index
    assert frequency(index) == (calendar, period)
    assert label(future_index(index, 1)[0]) == following


def test_holidays_are_not_gaps_and_friday_is_followed_by_monday():
    prices = example("sp500")
    assert not prices.isna().any()
    assert label(future_index(prices.index[:-1], 1)[0]) == "2018-12-31"


@pytest.mark.parametrize("name", [name for name in EXAMPLES if not EXAMPLES[name].simulate])
def test_examples_read_as_pandas_reads_them(name):
    expected = pd.read_csv(example_path(name), index_col=0)
    np.testing.assert_allclose(tsdash.read_table(example_path(name)), expected, rtol=1e-12)


@given(st.lists(st.floats(-1e12, 1e12), min_size=1, max_size=30))
def test_numbers_are_read_exactly(values):
    content = "value\n" + "\n".join(map(repr, values))
    assert parse_table(content.encode()).series().tolist() == values


def test_a_year_column_need_not_come_first(write):
    series = tsdash.read(write("tons,Year\n3,2001\n1,2002\n4,2003"))
    assert describe(series) == "3 values, yearly, 2001 to 2003"
