"""The shapes of tables and downloads. The numbers are made up."""

import calendar
import gzip
import io
import zipfile

import numpy as np
import pandas as pd
import pytest

import tsdash
from tests.data.writing import as_text, as_workbook
from tests.support import example, refused
from tsdash.base import limits
from tsdash.data.calendar import describe
from tsdash.data.table import parse_table

AIR = example("air_passengers")
GRID = AIR.to_numpy().astype(int).reshape(12, 12).tolist()
YEARS, MONTHS = range(1949, 1961), list(calendar.month_abbr)[1:]
LONG = [(date.year, date.month, int(value)) for date, value in AIR.items()]
BY_YEAR = [[year, *row] for year, row in zip(YEARS, GRID, strict=True)]
AIR_LAYOUTS = {
    "years by months": [["Year", *MONTHS], *BY_YEAR],
    "with totals": [
        ["Passengers"],
        ["", *MONTHS, "Total"],
        *([*row, sum(row[1:])] for row in BY_YEAR),
        ["Mean", *np.mean(GRID, axis=0).tolist()],
    ],
    "numbered months": [["year", *range(1, 13)], *BY_YEAR],
    "without a header": BY_YEAR,
    "months by years": [["Month", *YEARS], *zip(MONTHS, *GRID, strict=True)],
    "year and month": [["Year", "Month", "n"], *LONG],
    "month first": [["n", "Monat", "Jahr"], *(row[::-1] for row in LONG)],
    "year and month, no header": LONG,
    "month names": [["year", "month", "n"], *([y, MONTHS[m - 1], v] for y, m, v in LONG)],
    "the year once": [["year", "month", "n"], *([y if m == 1 else "", m, v] for y, m, v in LONG)],
    "year, month and day": [["year", "month", "day", "n"], *([y, m, 1, v] for y, m, v in LONG)],
    "subtotals": [
        ["month", "n"],
        *(r for y, m, v in LONG for r in [[f"{y}-{m:02}", v], *[[f"Total {y}", 9]] * (m == 12)]),
    ],
    "two header rows": [
        ["When", "Traffic"],
        ["month", "n"],
        ["", "(thousands)"],
        *([f"{y}-{m}", v] for y, m, v in LONG),
    ],
    "across": [["", *map(str, AIR.index)], ["n", *AIR]],
    "two-digit years": [[date.strftime("%b-%y"), value] for date, value in AIR.items()],
}


@pytest.mark.parametrize("layout", AIR_LAYOUTS)
@pytest.mark.parametrize("save", [as_text, lambda rows: as_workbook({"Sheet1": rows})])
def test_layouts_give_the_same_series(write, layout, save):
    series = tsdash.read(write(save(AIR_LAYOUTS[layout])))
    pd.testing.assert_series_equal(series, AIR, check_names=False)


def test_a_table_as_r_prints_it(write):
    lines = [" ".join(map(str, row)) for row in [["    ", *MONTHS], *BY_YEAR]]
    assert tsdash.read(write("\n".join(lines))).equals(AIR)


def test_a_year_by_month_table_still_offers_its_columns(write):
    path = write(as_text(AIR_LAYOUTS["years by months"]))
    assert tsdash.read(path, "Feb").tolist() == AIR.iloc[1::12].tolist()
    assert list(tsdash.read_table(path)) == MONTHS
    assert tsdash.read_table(path, layout="seasons").shape == (144, 1)


WORLD_BANK = (
    '\ufeff"Data Source","World Development Indicators",\n\n"Last Updated Date","2025-07-01",\n\n'
    '"Country Name","Country Code","Indicator Name","Indicator '
    'Code","2018","2019","2020","2021","2022",\n'
    '"Aruba","ABW","GDP (current US$)","NY.GDP.MKTP.CD","","7","8","9","",\n'
    '"Korea, Rep.","KOR","GDP (current US$)","NY.GDP.MKTP.CD","","1.5","2.5","3.5","",\n'
)
EUROSTAT = (
    "freq,unit,geo\\TIME_PERIOD\t2020-Q1 \t2020-Q2 \t2020-Q3 \t2020-Q4 \n"
    "Q,PC,AT\t: \t7 \t8 b\t9 p\nQ,PC,BE\t1.5 \t2.5 e\t3.5 \t: c\n"
)
QUARTERS, YEARLY = "quarterly, 2020Q1 to 2020Q3", "yearly, 2019 to 2021"
BUSINESS = "business-daily, 2024-03-07 to 2024-03-12"
DOWNLOADS = {
    "FRED": (
        "observation_date,GDP\n2020-01-01,1.5\n2020-04-01,2.5\n2020-07-01,3.5\n",
        None,
        QUARTERS,
    ),
    "FRED, as text": (
        "Title:      Gross product\nSeries ID:  GDP\nDate Range: 2020-01-01 to 2020-07-01\n"
        "Notes:      In billions, at an annual rate.\n\nDATE         VALUE\n"
        "2020-01-01     1.5\n2020-04-01     2.5\n2020-07-01     3.5\n",
        None,
        QUARTERS,
    ),
    "Yahoo": (
        "Date,Open,High,Low,Close,Adj Close,Volume\n2024-03-07,1,4,1,2,1.5,100\n"
        "2024-03-08,1,4,1,2,2.5,200\n2024-03-12,1,4,1,2,3.5,300\n",
        None,
        BUSINESS,
    ),
    "Yahoo, pasted": (
        "Date\tOpen\tHigh\tLow\tClose\tVolume\nMar 12, 2024\t1\t4\t1\t3.50\t1,300,000\n"
        "Mar 8, 2024\t1\t4\t1\t2.50\t1,200\nMar 7, 2024\t1\t4\t1\t1.50\t900\n",
        None,
        BUSINESS,
    ),
    "yfinance": (
        "Price,Close,Close,Volume,Volume\nTicker,AAA,BBB,AAA,BBB\nDate,,,,\n"
        "2024-03-07 00:00:00-05:00,7,1.5,1,1\n2024-03-08 00:00:00-05:00,8,2.5,1,1\n"
        "2024-03-12 00:00:00-04:00,9,3.5,1,1\n",
        "Close BBB",
        BUSINESS,
    ),
    "Eurostat": (EUROSTAT, "Q,PC,BE", QUARTERS),
    "Eurostat, packed": (gzip.compress(EUROSTAT.encode()), "Q,PC,BE", QUARTERS),
    "Eurostat, SDMX": (
        "DATAFLOW,LAST UPDATE,freq,unit,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG\n"
        + "".join(
            f"ESTAT:X(1.0),06/02/26 23:00:00,A,PC,{geo},{2019 + n},{first + n},{'p' * (n == 2)}\n"
            for geo, first in (("AT", 7), ("BE", 1.5))
            for n in range(3)
        ),
        "BE",
        YEARLY,
    ),
    "Eurostat, workbook": (
        as_workbook(
            {
                "Summary": [["Unemployment"], ["Last update", "06/02/2026 23:00"]],
                "Sheet 1": [
                    ["Data extracted on 07/02/2026 10:00:00"],
                    ["Time frequency", "", "Annual"],
                    [],
                    ["TIME", "2019", "", "2020", "", "2021", ""],
                    ["GEO (Labels)"],
                    ["Austria", ":", "", 8, "b", 9, ""],
                    ["Belgium", 1.5, "", 2.5, "e", 3.5, "p"],
                    [],
                    [":", "not available"],
                ],
            }
        ),
        "Belgium",
        YEARLY,
    ),
    "ECB": (
        '"DATE","TIME PERIOD","Rate (X.Q.U2)"\n"2020-03-31","2020Q1","1.5"\n'
        '"2020-06-30","2020Q2","2.5"\n"2020-09-30","2020Q3","3.5"\n',
        None,
        QUARTERS,
    ),
    "ECB, SDMX": (
        "KEY,FREQ,TIME_PERIOD,OBS_VALUE,OBS_STATUS,DECIMALS,UNIT_MULT\n"
        + "".join(f"X.Q.U2,Q,2020-Q{n},{n}.5,A,4,0\n" for n in (1, 2, 3)),
        None,
        QUARTERS,
    ),
    "ECB, warehouse": (
        'Data Source in SDW: null\n,X.D.USD\n,"A rate, 2:15 pm"\nCollection:,Average (A)\n'
        "Period\\Unit:,[US dollar ]\n2024-03-12,3.5\n2024-03-08,2.5\n2024-03-07,1.5\n",
        None,
        BUSINESS,
    ),
    "World Bank": (WORLD_BANK, "Korea, Rep.", YEARLY),
    "World Bank, DataBank": (
        "Series Name,Series Code,Country Name,2018 [YR2018],2019 [YR2019],2020 "
        "[YR2020],2021 [YR2021]\n"
        "GDP,NY.GDP,Peru,..,1.5,2.5,3.5\n,,,,,,\nData from database: WDI,,,,,,\nLast Updated: "
        "07/01/2025,,,,,,\n",
        None,
        YEARLY,
    ),
    "long, by day": (
        "ds,store,y\n" + "".join(f"{2019 + n},{s},{n + s / 2}\n" for n in range(3) for s in (3, 8)),
        "3",
        YEARLY,
    ),
    "tenors as names": (
        "Yields\nYear,1 Mo,10 Yr\n2019,7,1.5\n2020,8,2.5\n2021,9,3.5\n",
        "10 Yr",
        YEARLY,
    ),
    "year and quarter": ("year,quarter,v\n2020,Q1,1.5\n2020,Q2,2.5\n2020,Q3,3.5\n", None, QUARTERS),
    "Q1 2020": ("Q1 2020,1.5\nQ2 2020,2.5\nQ3 2020,3.5\n", None, QUARTERS),
    "fiscal years": ("year,v\n2019/20,1.5\n2020/21,2.5\n2021/22,3.5\n", None, YEARLY),
    "weeks": (
        "2020-W52,1.5\n2020-W53,2.5\n2021-W01,3.5\n",
        None,
        "weekly, 2020-12-21 to 2021-01-04",
    ),
    "lines in one cell": ('"year,v"\n"2019,1.5"\n"2020,2.5"\n"2021,3.5"\n', None, YEARLY),
    "a separator line": ("sep=;\nyear;v\n2019;1,5\n2020;2,5\n2021;3,5\n", None, YEARLY),
    "Markdown": (
        "| year | v |\n| --- | --- |\n| 2019 | 1.5 |\n| 2020 | 2.5 |\n| 2021 | 3.5 |",
        None,
        YEARLY,
    ),
    "ITSM": ("  .1500E+01\n  .2500E+01\n  .3500E+01\n\x1a", None, "undated"),
    "aligned columns": ("# a comment\n 2019   1.5\n 2020   2.5\n 2021   3.5\n", None, YEARLY),
}


@pytest.mark.parametrize("name", DOWNLOADS)
def test_downloads(write, name):
    content, column, dates = DOWNLOADS[name]
    series = tsdash.read(write(content), column)
    assert (series.tolist(), describe(series)) == ([1.5, 2.5, 3.5], f"3 values, {dates}")


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def test_the_world_banks_archive_opens_at_its_data(write):
    path = write(zipped({"Metadata_Country.csv": "a,b\n" * 999, "API_NY.csv": WORLD_BANK}))
    assert tsdash.read_table(path).to_dict("list") == {
        "Aruba": [7, 8, 9],
        "Korea, Rep.": [1.5, 2.5, 3.5],
    }


def test_each_series_of_a_long_table_has_its_own_span(write):
    rows = [
        ["id", "year", "v"],
        *(["a", 2000 + n, n] for n in range(5)),
        *(["b", 2002 + n, -n] for n in range(5)),
    ]
    path = write(as_text(rows))
    assert describe(tsdash.read(path, "b")) == "5 values, yearly, 2002 to 2006"
    assert tsdash.read_table(path).count().to_dict() == {"a": 5, "b": 5}
    assert tsdash.read(path, id="none", aggregate="sum").tolist() == [0, 1, 2, 2, 2, -3, -4]


def test_a_note_does_not_turn_a_repeated_date_into_a_second_series(write):
    rows = [["year", "v", "source"], *([2000 + n, n, "a"] for n in range(9)), [2008, 5, "b"]]
    with refused("2008 appears more than once"):
        tsdash.read(write(as_text(rows)))


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_workbooks_with_a_choice_of_sheet(write, kind):
    months = [[date.start_time.date(), value / 1000] for date, value in AIR.items()]
    sheets = {
        "Read me": [["Edition", 2]],
        "Air": [[], ["month", "n"], *months],
        "Few": [["v"], [1.234], [2.345]],
    }
    path = write(as_workbook(sheets, kind))
    pd.testing.assert_series_equal(tsdash.read(path), AIR / 1000, check_names=False)
    assert (
        tsdash.read(path, sheet="Few").tolist()
        == tsdash.read(path, sheet=3).tolist()
        == [1.234, 2.345]
    )
    with refused('no sheet "Sea": choose "Read me", "Air" or "Few"'):
        tsdash.read(path, sheet="Sea")


def test_a_stray_word_in_a_workbook_is_named_by_its_row(write):
    with refused('Row 5 of column "v" holds "tbc"'):
        tsdash.read(write(as_workbook({"S": [[], [], ["v"], [1], ["tbc"], [3]]})))


def test_a_workbook_that_unpacks_or_spreads_too_far_is_refused(monkeypatch):
    with zipfile.ZipFile(io.BytesIO(as_workbook({"S": [["v"], [1], [2]]}))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    monkeypatch.setattr(limits, "MAX_CELLS", 2)
    with refused("too many cells"):
        parse_table(zipped(parts))
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 10**6)
    with refused("unpacks to more than 1 MB"):
        parse_table(zipped(parts | {"padding": b" " * 10**7}))


def test_too_many_rows_or_bytes_are_refused():
    with refused("more than 2,000,000 rows"):
        parse_table(b"1\n" * 2_100_000)
    with refused("more than .* rows"):
        parse_table(b"1\n" * 10, most_rows=9)
    with refused("larger than 50 MB"):
        parse_table(gzip.compress(b"1" * (limits.MAX_FILE_BYTES + 1), 1))


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Продажи товаров", "cp1251"), ("Größe", "cp1252"), ("売上高の合計です", "cp932")],
)
def test_legacy_code_pages_keep_their_names(write, name, encoding):
    assert tsdash.read(write(f"{name}\n1\n2\n3".encode(encoding))).name == name


def test_a_row_of_four_digit_values_is_not_a_row_of_dates(write):
    rows = [[1526, 3412, 2039, 5093], [1600, 3300, 2047, 4857], [1580, 3626, 2100, 5016]] * 3
    text = "a,b,c,d\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)
    assert tsdash.read_table(write(text)).to_numpy().tolist() == rows


def test_a_long_table_without_dates_is_not_one_series(write):
    rows = "".join(f"{name},{n * n + len(name)}\n" for name in ("a", "bb") for n in range(12))
    path = write(f"series,value\n{rows}")
    assert tsdash.read_table(path).loc[2].to_dict() == {"a": 2, "bb": 3}
    assert len(tsdash.read(path, "value")) == 24
    assert len(tsdash.read(write(f"phase,value\n{rows}"))) == 24
