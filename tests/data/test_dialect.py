"""The questions that a file can raise, and the options that answer them."""

import pytest

import tsdash
from tests.support import example_path, refused
from tsdash.data.calendar import label
from tsdash.data.table import parse_table


@pytest.mark.parametrize(
    ("content", "asked", "answer", "described"),
    [
        (
            "d,v\n01/02/2020,1\n02/02/2020,2\n03/02/2020,3",
            "dates to day-first or month-first",
            {"dates": "month-first"},
            "2020-03: 3",
        ),
        (
            "d\tv\n2001\t1,200\n2002\t1,300\n2003\t1,400",
            "decimal to point or comma",
            {"decimal": "."},
            "2003: 1400",
        ),
        ("4,5\n7,25\n3,5", "separator to comma or none", {"separator": "none"}, "3: 3.5"),
        (
            "year,v\n2001,1\n2002,2\n2003,3\n2003,4",
            "aggregate to sum, mean or last",
            {"aggregate": "mean"},
            "2003: 3.5",
        ),
        ("y,v\n2001,1\n2002,tbc\n2003,3", "strays to missing", {"strays": "missing"}, "2003: 3"),
        ("y,v\n2001-01,1\nsoon,2\n2001-03,3", "time to none", {"time": "none"}, "3: 3"),
        ("Sales\ntons\n1\n2\n3", "header to 1 or 2", {"header": 2}, "3: 3"),
    ],
)
def test_a_question_names_the_option_that_settles_it(write, content, asked, answer, described):
    with refused(f"set {asked}"):
        tsdash.read(write(content))
    series = tsdash.read(write(content), **answer)
    assert f"{label(series.index[-1])}: {series.iloc[-1]:g}" == described


def test_bad_options_are_named():
    for options, sentence in (
        ({"calendar": "daily", "aggregate": "sum"}, "is yearly, so it cannot be made daily"),
        ({"decimal": "dot"}, "use point or comma"),
        ({"encoding": "zip"}, "no encoding"),
        ({"header": 500}, "cannot be the header"),
        ({"time": "when"}, 'no column "when"'),
    ):
        with refused(sentence):
            tsdash.read(example_path("lake"), **options)


def test_the_decisions_are_told():
    content = "Report\n\nDatum;Wert\n31.01.2021;3,5\n31.12.2020;2,5\n30.11.2020;1,5\nSumme;7,5"
    assert parse_table(content.encode()).notes("Wert") == [
        *("semicolons", "1 title row left out", "day first"),
        *("totals or notes after row 6 left out", "decimal comma", "newest first"),
    ]
