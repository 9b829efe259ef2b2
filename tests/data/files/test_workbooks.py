"""Workbooks with formulas, durations, stray cells and lists of contents."""

import datetime
import io

import openpyxl
import pytest
import xlsxwriter
from odf import opendocument, table

import tsdash
from tests.data.writing import as_workbook
from tests.support import refused
from tsdash.data.table import parse_table

VALUES = [100.5 + 7 * n % 31 for n in range(30)]
ROWS = [["Year", "Sales"], *([1990 + n, value] for n, value in enumerate(VALUES))]


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def test_unsaved_formulas_are_named_and_spare_the_other_columns(write):
    rows = [[*ROWS[0], "Double"], *([*row, f"=B{n}*2"] for n, row in enumerate(ROWS[1:], 2))]
    path = write(as_workbook({"S": [*rows, ["Total", "=SUM(B2:B31)"]]}))
    assert tsdash.read(path).tolist() == VALUES
    with refused(r'Row 2 of column "Double" holds "=B2\*2", a formula with no saved value'):
        tsdash.read(path, "Double")


def test_dates_that_are_unsaved_formulas_are_named(write):
    rows = [*ROWS[:2], *([f"=A{n}+1", value] for n, value in enumerate(VALUES, 2))]
    with refused("for its date, a formula with no saved value"):
        tsdash.read(write(as_workbook({"S": rows})))


@pytest.mark.parametrize("is_saved", [False, True])
def test_a_zero_that_only_holds_a_formulas_place_is_no_value(write, is_saved):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ROWS[0])
        for n, (year, value) in enumerate(ROWS[1:], 1):
            sheet.write(n, 0, year)
            sheet.write_formula(n, 1, f"=A{n + 1}/7", value=value if is_saved else 0)
    if is_saved:
        assert tsdash.read(write(file.getvalue())).tolist() == VALUES
    else:
        with refused("a formula with no saved value"):
            tsdash.read(write(file.getvalue()))


@pytest.mark.parametrize(
    ("sheet", "cell", "value"),
    [
        (0, "XFD1048576", 5),
        (0, "B900000", 5),
        (0, "A500", "x"),
        (0, "XFD7", 5),
        (1, "XFD1048576", "x"),
    ],
)
def test_a_stray_cell_is_left_out(sheet, cell, value):
    book = openpyxl.Workbook()
    book.create_sheet("Scratch")["A1"] = "notes"
    for row in [[], *ROWS]:
        book.active.append(row)
    book.worksheets[sheet][cell] = value
    found = parse_table(saved(book))
    assert found.series().tolist() == VALUES
    assert found.findings.decided["header"] == "2"


def test_a_stray_cell_in_an_opendocument_sheet(write):
    book = opendocument.load(io.BytesIO(as_workbook({"S": ROWS}, "ods")))
    blanks, last = table.TableRow(numberrowsrepeated=1_000_000), table.TableRow()
    blanks.addElement(table.TableCell(numbercolumnsrepeated=16_000))
    last.addElement(table.TableCell(numbercolumnsrepeated=16_000))
    last.addElement(table.TableCell(valuetype="float", value=5))
    for row in (blanks, last):
        book.getElementsByType(table.Table)[0].addElement(row)
    assert tsdash.read(write(saved(book))).tolist() == VALUES


def test_durations_under_a_day_are_hours_too(write):
    hours = [n * n % 47 / 4 for n in range(1, 31)]
    rows = [[1990 + n, datetime.timedelta(hours=each)] for n, each in enumerate(hours)]
    assert tsdash.read(write(as_workbook({"S": [ROWS[0], *rows]}))).tolist() == hours


def test_a_list_of_contents_is_passed_over_but_an_undated_series_is_not(write):
    contents = [
        ["Series", "First", "Count"],
        *([f"Region {x}", 1990, 30 + n] for n, x in enumerate("ABCDEFGHIJKLM")),
    ]
    path = write(as_workbook({"Tables": contents, "Notes": [["See page 3"]], "Data": ROWS}))
    assert tsdash.read(path).tolist() == VALUES
    assert len(tsdash.read(path, "Count")) == 13
    undated = [["n"], *zip(VALUES[::-1])]
    assert tsdash.read(write(as_workbook({"Mine": undated, "Data": ROWS}))).name == "n"
