import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tsdash
from tests.support import example_path, noise, refused
from tsdash.data.calendar import describe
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


@given(st.lists(st.floats(-1e12, 1e12), min_size=1, max_size=30))
def test_numbers_are_read_exactly(values):
    content = "value\n" + "\n".join(map(repr, values))
    assert parse_table(content.encode()).series().tolist() == values


def test_a_year_column_need_not_come_first(write):
    series = tsdash.read(write("tons,Year\n3,2001\n1,2002\n4,2003"))
    assert describe(series) == "3 values, yearly, 2001 to 2003"


def dated(dates, values=None):
    values = noise(len(dates)) if values is None else values
    return "when,v\n" + "".join(f"{date},{v}\n" for date, v in zip(dates, values, strict=True))


def test_a_date_and_a_time_in_two_columns(write):
    times = pd.date_range("2021-01-13", periods=100, freq="30min")
    assert tsdash.read(write("day," + dated(times.strftime("%d/%m/%Y,%H:%M")))).index.equals(times)


@pytest.mark.parametrize(
    ("content", "last"),
    [
        ('y,v\n2001,"1,200"\n2002,"1,300"', 1300),
        ("y;v\n2001;1,200\n2002;1,300", 1.3),
        ("y;v\n2001;950\n2002;970\n2003;990\n2004;1.020", 1020),
        ("y\tv\tw\n2001\t1.200\t0,5\n2002\t1.300\t0,7", 1300),
        ("y\tv\n2001\t0,200\n2002\t1,300", 1.3),
    ],
)
def test_the_rest_of_the_file_tells_thousands_from_decimals(write, content, last):
    assert tsdash.read(write(content), "v").iloc[-1] == last
