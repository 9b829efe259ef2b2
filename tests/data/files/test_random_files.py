"""A series written in any dialect reads back equal, and any bytes give a series or a sentence."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tsdash
from tests.data import writing
from tests.support import seeds
from tsdash.data.dialect import CHOICES, Dialect
from tsdash.data.table import parse_table

MONTHS = pd.date_range("1995-03-01", periods=70, freq="MS")
DAYS = pd.bdate_range("2020-02-20", periods=70)


def values_of(seed, count=70):
    rng = np.random.default_rng(seed)
    return np.round(10 ** rng.uniform(1, 6) * (rng.normal(size=count) + rng.choice([0, 5])), 2)


def assert_same(series, values, dates):
    np.testing.assert_allclose(series, values, rtol=1e-12)
    if dates is None:
        assert list(series.index) == list(range(1, len(values) + 1))
    else:
        assert series.index.equals(dates.to_period("M") if dates is MONTHS else dates)


@pytest.mark.parametrize(
    ("dates", "form"),
    [
        *(pytest.param(MONTHS, f, id=f"monthly {name}") for name, f in writing.MONTH_FORMS.items()),
        *(pytest.param(DAYS, f, id=f"daily {name}") for name, f in writing.DAY_FORMS.items()),
    ],
)
def test_each_form_of_date(dates, form):
    values = values_of(0)
    rows = [("date", "v"), *zip(map(form, dates), values, strict=True)]
    assert_same(parse_table(writing.as_text(rows).encode()).series(), values, dates)


@pytest.mark.parametrize("form", writing.NUMBER_FORMS)
@pytest.mark.parametrize("mark", [str, writing.with_decimal_commas])
def test_each_form_of_number(form, mark):
    values = np.array([1234567.5, -2345.25, 0.5, -12, 999.99])
    rows = [["v"], *([mark(writing.NUMBER_FORMS[form](value))] for value in values)]
    assert_same(parse_table(writing.as_text(rows, ";").encode()).series(), values, None)


@st.composite
def untidy_tables(draw):
    """Rows of text, and the values and dates that they hold."""
    dates, values = draw(st.sampled_from([MONTHS, DAYS, None])), values_of(draw(seeds))
    number = writing.NUMBER_FORMS[draw(st.sampled_from(list(writing.NUMBER_FORMS)))]
    mark = draw(st.sampled_from([str, writing.with_decimal_commas]))
    total, cells = mark(number(values.sum())), [mark(number(value)) for value in values]
    for at in draw(st.sets(st.integers(1, 68), max_size=3)):
        values[at], cells[at] = np.nan, draw(st.sampled_from(writing.MISSING))
    head, rows, foot = ["Umsätze"], [[cell] for cell in cells], [f"Total {total}"]
    if dates is not None:
        forms = writing.MONTH_FORMS if dates is MONTHS else writing.DAY_FORMS
        form = forms[draw(st.sampled_from(list(forms)))]
        rows = [[form(date), *row] for date, row in zip(dates, rows, strict=True)]
        rows = rows[:: draw(st.sampled_from([1, -1]))]
        rows[9:9] = [[]] * draw(st.integers(0, 1))
        head, foot = ["Date", *head], ["Total", total]
    needs_name = dates is None or form is forms["Unix"] or form is forms.get("%m.%Y")
    titles = [
        [],
        [["Sales, by period; 2020 edition"], []],
        [["Source", "Shop"], ["Rows", "70"], []],
    ]
    top = [*draw(st.sampled_from(titles)), *[head] * (needs_name or draw(st.booleans()))]
    feet = [
        [],
        [foot],
        [[], ["Note: figures are provisional, see page 4"]],
        [foot, [], ["Source: us"]],
    ]
    margin = [""] * draw(st.integers(0, 1))
    return [margin + row for row in (*top, *rows, *draw(st.sampled_from(feet)))], values, dates


@settings(max_examples=250)
@given(
    untidy_tables(),
    st.sampled_from(",;\t|"),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
)
def test_a_random_dialect_reads_back_equal(table, separator, line_end, encoding):
    rows, values, dates = table
    text = writing.as_text(rows, separator, line_end)
    content = (text.replace("−", "-") if encoding == "cp1252" else text).encode(encoding)
    assert_same(parse_table(content).series(), values, dates)


@given(untidy_tables(), st.sampled_from(["xlsx", "xls", "ods"]))
def test_the_same_as_text_in_a_workbook(table, kind):
    rows, values, dates = table
    assert_same(parse_table(writing.as_workbook({"Data": rows}, kind)).series(), values, dates)


def series_or_sentence(content, dialect=None):
    """Check whichever comes, and return the number of values: 0 for a sentence."""
    try:
        table = parse_table(content, dialect or Dialect())
        series = table.series(table.first_readable)
    except tsdash.InputError as error:
        message = str(error)
    else:
        assert series.dtype == float
        assert series.index.is_monotonic_increasing
        return len(series)
    assert message.endswith(".")
    assert "\n" not in message
    return 0


STARTS = [b"", b"\xff\xfe", b"\xef\xbb\xbf", b"PK\x03\x04", b"\x1f\x8b", b"a,b\n1,", b"1\n2\n"]


@settings(max_examples=300)
@given(st.sampled_from(STARTS), st.binary(max_size=200))
def test_random_bytes_give_a_series_or_a_sentence(start, content):
    series_or_sentence(start + content)


CELLS = st.sampled_from(
    [
        *("", "1", "2", "3", "2.5", "3,5", "1,234", "x", "NA", '"', "(5)", "5%", "Total", "# a"),
        *("2020", "2021", "2022", "2020.5", "20200131", "43831", "99999999999999999999", "12:30"),
        *("2020-01", "2020-02", "1/2/2020", "2020Q1", "Jan", "Jan-20", "2020-01-05T10:00+01:00"),
        *("t", "year", "month", "date", "id", "0001-01-01", "9999-12-31", "2020-W53", "²"),
    ]
)
OPTIONS = st.dictionaries(
    st.sampled_from([*CHOICES, "header", "last_row", "time", "id"]), st.integers(0, 5), max_size=2
)


def dialect_of(options):
    names = ["none", "t", "column 1", "column 2", "date", "x"]
    choices = {**CHOICES, "time": names, "id": names, "header": range(6), "last_row": range(1, 7)}
    return Dialect(**{key: list(choices[key])[n % len(choices[key])] for key, n in options.items()})


@settings(max_examples=300)
@given(st.lists(st.lists(CELLS, max_size=5), max_size=8), st.sampled_from(",;\t "), OPTIONS)
def test_random_cells_give_a_series_or_a_sentence(rows, separator, options):
    series_or_sentence("\n".join(map(separator.join, rows)).encode(), dialect_of(options))


def test_a_sound_table_with_a_few_random_cells_gives_a_series_or_a_sentence():
    """Wholly random cells seldom get as far as the calendar."""
    lengths = []

    @settings(max_examples=200)
    @given(
        st.sampled_from(list(writing.MONTH_FORMS)),
        st.permutations(range(8)) | st.just(range(8)),
        st.lists(st.tuples(st.integers(0, 8), st.integers(0, 1), CELLS), min_size=1, max_size=2),
        OPTIONS,
    )
    def read(form, order, changes, options):
        rows = [["date", "x"], *([writing.MONTH_FORMS[form](MONTHS[n]), n + 0.5] for n in order)]
        for row, column, cell in changes:
            rows[row][column] = cell
        lengths.append(series_or_sentence(writing.as_text(rows).encode(), dialect_of(options)))

    read()
    assert np.mean(np.array(lengths) >= 3) > 0.2


@settings(max_examples=20)
@given(st.sampled_from(["xlsx", "xls", "ods"]), seeds)
def test_a_damaged_workbook_gives_a_series_or_a_sentence(kind, seed):
    content = bytearray(writing.as_workbook({"Data": [["v"], [1], [2], [3]]}, kind))
    rng = np.random.default_rng(seed)
    for at in rng.integers(8, len(content), 6):
        content[at] = rng.integers(256)
    series_or_sentence(bytes(content))
