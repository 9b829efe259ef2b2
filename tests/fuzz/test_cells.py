"""Dates and numbers in a file, and whole files with a line changed."""

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from tests.data import writing
from tests.fuzz.inputs import attempt, fuzzed, mutated
from tests.support import ROOT
from tsdash.data.calendar import describe
from tsdash.data.table import parse_table

MONTHS = pd.date_range("2019-03-01", periods=8, freq="MS")
DATES = [form(MONTHS[0]) for form in writing.MONTH_FORMS.values()]
DATES += ["2019Q1", "2019-W09", "R1.5.1", "令和元年5月", "2019-060", "Jan 1 - Jan 7, 2019"]
DATES += ["01.02.2019 00:00 - 01.02.2019 01:00", "2019-03-01T10:00:00.5+01:00", "1/3/19 9pm EST"]
NUMBERS = [form(-1234.5) for form in writing.NUMBER_FORMS.values()]
NUMBERS += ["1.4M", "$2bn", "7.2 p", "143.9#", "28:30", "1 day, 4:30:00", "****", "=A1", "1.234,5"]
SAMPLES = sorted((ROOT / "tests" / "data" / "files" / "samples").glob("*.[ct][sx][vt]"))


def opened(content):
    table = parse_table(content)
    series = table.series(table.opening)
    assert describe(series)
    assert series.index.is_monotonic_increasing
    assert not np.isinf(series).any()


def read(text):
    attempt(opened, text.encode("utf-8", "replace"))


@fuzzed
@given(st.sampled_from(list(writing.MONTH_FORMS)), st.lists(mutated(DATES), min_size=1, max_size=8))
def test_dates(form, cells):
    dates = [*map(writing.MONTH_FORMS[form], MONTHS[len(cells) :]), *cells]
    read(writing.as_text([["date", "v"], *zip(dates, range(8), strict=True)]))


@fuzzed
@given(st.lists(mutated(NUMBERS), min_size=1, max_size=6), st.sampled_from(",;\t "))
def test_numbers(cells, separator):
    read(writing.as_text([["year", "v"], *enumerate([*cells, *cells[:1] * 3], 2001)], separator))


@fuzzed
@given(st.sampled_from(SAMPLES), st.data())
def test_a_sample_with_lines_changed(path, data):
    lines = path.read_text("utf-8").split("\n")
    for at in data.draw(st.lists(st.integers(0, len(lines) - 1), max_size=3)):
        lines[at : at + data.draw(st.sampled_from([0, 1, 20]))] = [data.draw(mutated(lines[:12]))]
    read("\n".join(lines))
