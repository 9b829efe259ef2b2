"""Sheets that hold more than one clean table. The numbers are made up."""

import calendar

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tsdash
from tests.data.writing import as_text
from tests.support import no_warning, refused, seeds, warned
from tsdash.data.calendar import describe
from tsdash.data.dialect import Question
from tsdash.data.table import parse_table

MONTHS = pd.period_range("2019-01", periods=36, freq="M")
VALUES = [100.5 + 7 * n % 31 for n in range(36)]
ROWS = [[str(month), value] for month, value in zip(MONTHS, VALUES, strict=True)]
DATED = list(zip(MONTHS, VALUES, strict=True))
YEARS = [[year, 1.5 + year % 7] for year in (2019, 2020, 2021)]
QUARTERS = [[str(q), 9.5 + q.quarter] for q in MONTHS.asfreq("Q").unique()]
HEAD = ["Month", "Sales"]
DETAILS = [["Unit", "Tonnes"], ["Collection month", 1], ["Series start", "2019-01-01"]]
DETAILS += [["No. obs", 36], ["Series ID", "A123X"]]

SHEETS = {
    "details with numbers and dates": [["", "Sales"], *DETAILS, *ROWS],
    "details that a blank row parts": [["Title", "Sales"], DETAILS[0], [], DETAILS[-1], *ROWS],
    "details of unknown kinds": [["", "Sales"], ["Region", "North"], ["Basis", "Net"], *ROWS],
    "a table of details above": [["lat", "lon"], [52.5, 13.4], [48.1, 11.6], [], HEAD, *ROWS],
    "a smaller table above": [["Year", "Cost"], *YEARS, [], ["By month"], HEAD, *ROWS],
    "a longer undated table below": [
        HEAD,
        *ROWS,
        [],
        ["Town", "n"],
        *([f"T{n}", n] for n in range(50)),
    ],
    "a second table without a blank row": [HEAD, *ROWS, ["Year", "Cost"], *YEARS],
    "revisions under the same header": [
        HEAD,
        *ROWS,
        [],
        ["Revisions"],
        HEAD,
        *([m, "R"] for m, _ in ROWS[:3]),
    ],
    "a header on each page": [HEAD, *ROWS[:20], [], ["Page 2"], HEAD, *ROWS[20:]],
    "the heading of a section": [HEAD, *ROWS[:20], [], ["", "Forecast"], *ROWS[20:]],
    "sections under one header": [
        HEAD,
        ["North"],
        *ROWS,
        [],
        ["South"],
        *([m, 1 - v] for m, v in ROWS),
    ],
    "a comment with a comma": [["# Gaps were filled", " as described online"], HEAD, *ROWS],
    "years, quarters and months": [HEAD, *YEARS, *QUARTERS, *ROWS],
    "quarters among the months": [
        HEAD,
        *(row for n, quarter in enumerate(QUARTERS) for row in [*ROWS[3 * n :][:3], quarter]),
    ],
    "fiscal years above the months": [
        HEAD,
        *([f"{y}-{y - 1999}", v] for y, v in YEARS),
        *([m.strftime("%b %Y"), v] for m, v in DATED),
    ],
    "a thirteenth month": [
        ["YYYYMM", "Sales"],
        *(
            r
            for m, v in DATED
            for r in [[m.strftime("%Y%m"), v], *[[f"{m.year}13", 7]] * (m.month == 12)]
        ),
    ],
    "a year written once, with its own row": [
        ["Year", "Month", "Sales"],
        *(
            r
            for m, v in DATED
            for r in [
                *[[m.year, "Annual", 7]] * (m.month == 1),
                ["", calendar.month_abbr[m.month], v],
            ]
        ),
    ],
    "a column that names the frequency": [
        ["freq", *HEAD],
        *(["A", *row] for row in YEARS),
        *(["M", *row] for row in ROWS),
    ],
    "years above their months, with totals": [
        HEAD,
        *(r for m, v in DATED for r in [*[[m.year, 1234]] * (m.month == 1), [m.strftime("%b"), v]]),
    ],
    "the year on January only": [
        HEAD,
        *([m.strftime("%b" if m.month > 1 else "%Y %b"), v] for m, v in DATED),
    ],
    "a block for each year": [
        r for m, v in DATED for r in [*[[], [m.year], HEAD] * (m.month == 1), [m.strftime("%B"), v]]
    ],
    "frequencies across": list(zip(["", "Sales"], *YEARS, *QUARTERS, *ROWS, strict=True)),
    "some months turned into dates": [HEAD, *([m + "-01" * (v > 115), v] for m, v in ROWS)],
}


def assert_sales(series):
    assert series.index.equals(MONTHS)
    assert series.tolist() == VALUES


@pytest.mark.parametrize("sheet", SHEETS)
def test_the_largest_dated_table_is_taken(write, sheet):
    series = tsdash.read(write(as_text(SHEETS[sheet])))
    assert_sales(series)
    assert series.name == "Sales"


def test_the_other_frequencies_are_offered_and_never_summed(write):
    path = write(as_text(SHEETS["years, quarters and months"]))
    with warned(r"taken is 1 \(monthly, 36 dates\).*set table to 2 \(quarterly.* or 3 \(yearly"):
        tsdash.read(path)
    with no_warning():
        assert describe(tsdash.read(path, table=2)) == "12 values, quarterly, 2019Q1 to 2021Q4"
        assert tsdash.read(path, table="annual").tolist() == [value for _, value in YEARS]
    assert tsdash.read(path, calendar="yearly", aggregate="sum").iloc[0] == sum(VALUES[:12])
    with refused('no table "4": choose 1 for "monthly, 36 dates"'):
        tsdash.read(path, table=4)


def test_a_table_is_reached_by_its_number_title_rows_or_column(write):
    path = write(as_text([["By year"], *SHEETS["a smaller table above"]]))
    for way in (
        {"table": 1},
        {"table": "by year"},
        {"header": 2},
        {"last_row": 5},
        {"column": "Cost"},
    ):
        assert tsdash.read(path, **way).tolist() == [value for _, value in YEARS]


def test_a_section_borrows_the_header(write):
    series = tsdash.read(write(as_text(SHEETS["sections under one header"])), table="South")
    assert (series.name, series.iloc[0]) == ("Sales", 1 - VALUES[0])


def test_a_row_of_details_can_name_the_column(write):
    assert_sales(tsdash.read(write(as_text(SHEETS["details with numbers and dates"])), "A123X"))


def test_a_bad_date_does_not_hand_the_choice_to_a_smaller_table(write):
    rows = [HEAD, *ROWS[:9], ["soon", 1], *ROWS[10:], [], ["Quarter", "n"], *QUARTERS]
    with refused('Row 11 has "soon"'):
        tsdash.read(write(as_text(rows)))


def test_each_series_of_a_long_table_keeps_its_own_frequency(write):
    rows = [["id", *HEAD], *(["gdp", *row] for row in QUARTERS), *(["cpi", *row] for row in ROWS)]
    path = write(as_text(rows))
    assert_sales(tsdash.read(path, "cpi"))
    assert len(tsdash.read(path, "gdp")) == 12


def test_files_joined_end_to_end_are_one_long_table(write):
    rows = [row for shop in "NS" for row in [["Shop", *HEAD], *([shop, *row] for row in ROWS)]]
    assert list(tsdash.read_table(write(as_text(rows)))) == ["N", "S"]


def test_years_against_months_may_be_stacked(write):
    rows = [[name, 2019 + n, *VALUES[12 * n :][:12]] for name in ("rain", "sun") for n in range(3)]
    path = write(as_text([["what", "year", *calendar.month_abbr[1:]], *rows]))
    assert_sales(tsdash.read(path, "sun"))
    assert tsdash.read(path, "sun: Feb").tolist() == VALUES[1::12]


BY_PARTS = "".join(f"{m.year} {m.month:4} {v:8}\n" for m, v in DATED)


@pytest.mark.parametrize(
    ("top", "name"),
    [
        ("# Values were checked by hand, as\n# described further online\n", "column 3"),
        ("# Monthly station means\n", "column 3"),
        ("% These are the means.\n%\n% Year, Month, Sales\n\n", "Sales"),
        ('Station "High Hill, 25 m above the sea\nyyyy mm Sales\n   tonnes\n', "Sales"),
        (
            "# A line of many words, to be read by nobody at all.\n" * 300 + "# year month Sales\n",
            "Sales",
        ),
    ],
    ids=["prose", "title", "header", "units", "long"],
)
def test_prose_names_no_column(write, top, name):
    series = tsdash.read(write(top + BY_PARTS))
    assert_sales(series)
    assert series.name == name


def test_fixed_widths_part_what_spaces_do_not(write):
    lines = ["Year" + "".join(f"{name:>6}" for name in calendar.month_abbr[1:])]
    lines += [
        f"{2016 + n}" + "".join(f"{v:6}" for v in VALUES[12 * (n % 3) :][:12]) for n in range(6)
    ]
    lines[1] = lines[1][:4] + " " * 12 + lines[1][16:]
    lines[-1] = lines[-1][:-18] + "*" * 18
    assert tsdash.read(write("\n".join(lines))).tolist() == (VALUES * 2)[2:-3]
    joined = "".join(f"{m}  23.4-{v}\n" for m, v in ROWS)
    assert_sales(-tsdash.read(write(f"month  sst anomaly\n{joined}"), "anomaly"))


def test_a_series_that_pandas_saved_without_a_name(write):
    assert_sales(tsdash.read(write(pd.Series(VALUES, MONTHS).to_csv())))
    assert tsdash.read(write(pd.Series(VALUES).to_csv())).tolist() == VALUES


def test_a_wide_table_is_read():
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(8, 2500)), MONTHS[:8])
    table = parse_table(
        frame.add_prefix("a rather long name for the series of number ").to_csv().encode()
    )
    assert len(table.series_names) == 2500
    assert table.series(table.columns[-1]).tolist() == frame[2499].tolist()


PROSE = [["# Monthly means from the hill station."], ["# Gaps were filled", " as described"], ["#"]]
OTHER = [["Visits by channel"], ["Channel", "Visits"], ["Search", 410], ["Direct", 220]]


@st.composite
def wrapped_tables(draw):
    """The rows of a clean monthly table in any mix of awkward shapes, and its values."""

    def some(*options):
        return draw(st.sampled_from(options))

    values = np.round(np.random.default_rng(draw(seeds)).uniform(1, 90, 36), 1)
    cells = [f"{value}" for value in values]
    for at in draw(st.sets(st.integers(0, 35), max_size=4)):
        cells[at] += some("*", "#", " p", " (e)", "†")
    if some(False, False, True):
        cells = [f"{value / 10:.2f}M" if value > 10 else f"{value * 100:.0f}K" for value in values]
        values = np.round(values * 1e5)
    legend = []
    for at in draw(st.sets(st.integers(1, 34), max_size=2)):
        cells[at] = some("****", "..", "-")
        values[at] = 0 if cells[at] == "-" else np.nan
        legend += [["Symbols: - = nil"]] * (cells[at] == "-")
    names, write_month, write_year = some(
        (["Month"], lambda m: [str(m)], lambda y: [y]),
        (["Period"], lambda m: [m.strftime("%Y %b").upper()], lambda y: [y]),
        (["Date"], lambda m: [f"{m}-01 - {m.end_time:%Y-%m-%d}"], None),
        (
            ["Date"],
            lambda m: [f"{'H31' if m.ordinal < 592 else f'R{m.year - 2018}'}.{m.month}.1"],
            None,
        ),
        (["Year", "Period"], lambda m: [m.year, f"M{m.month:02}"], lambda y: [y, "M13"]),
        (
            ["Year", "Month", "Decimal"],
            lambda m: [m.year, m.month, f"{m.year + (m.month - 0.5) / 12:.3f}"],
            None,
        ),
    )
    rows = [[*write_month(month), cell] for month, cell in zip(MONTHS, cells, strict=True)]
    if write_year and some(False, True):
        at = some(0, 12, 36)
        rows[at:at] = [[*write_year(year), value] for year, value in YEARS]
    top = [[*names, "Sales"]]
    if some(False, True):
        top, rows = [["Row", *top[0]]], [[n, *row] for n, row in enumerate(rows, 1)]
    elif len(names) == 1 and some(False, True):
        top = [["", "Sales"], *DETAILS]
    above = some([], PROSE, [*OTHER, []], [["Year", "Cost"], *YEARS, []])
    below = some([], [[], *OTHER], [[], ["By year"], ["Year", "Cost"], *YEARS])
    return [*above, *top, *rows, *below, *[[]] * bool(legend), *legend], values


def test_a_clean_table_in_any_mix_of_shapes_reads_the_same_or_gets_a_question():
    asked = []

    @settings(max_examples=200)
    @given(wrapped_tables(), st.sampled_from(",;\t"), st.booleans())
    def read(table, separator, is_padded):
        rows, values = table
        width = max(map(len, rows)) * is_padded
        text = as_text([[*row, *[""] * (width - len(row))] for row in rows], separator)
        try:
            series = parse_table(text.encode()).series()
        except Question:
            asked.append(text)
        else:
            assert (series.name, list(series.index)) == ("Sales", list(MONTHS))
            np.testing.assert_array_equal(series, values)

    read()
    assert len(asked) < 5, asked[0]
