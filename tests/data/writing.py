"""Writes series as people and programs do, with none of the reader's code."""

import csv
import datetime
import io

import openpyxl
import pandas as pd
import xlwt
from odf import opendocument, table, text

GERMAN_MONTHS = ["Jan", "Feb", "Mär", "Apr", "Mai", "Jun", "Jul", "Aug", "Sep", "Okt", "Nov", "Dez"]


def serial(date):
    return str((date - pd.Timestamp("1899-12-30")).days)


def pattern(format_):
    return lambda date: date.strftime(format_)


DAY_FORMS = {
    **{
        f: pattern(f)
        for f in ("%Y-%m-%d", "%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%Y%m%d")
    },
    **{f: pattern(f) for f in ("%d %b %Y", "%d-%b-%y", "%B %d, %Y", "%d%b%Y", "%A, %d %B %Y")},
    **{f: pattern(f) for f in ("%d/%m/%y", "%Y-%m-%dT00:00:00Z", "%m/%d/%Y 12:00:00 AM")},
    "1/5/2020": lambda date: f"{date.month}/{date.day}/{date.year}",
    "serial": serial,
    "New York midnight": lambda date: str(date.tz_localize("America/New_York")),
    "Unix": lambda date: str(int(date.timestamp())),
}
MONTH_FORMS = {
    **DAY_FORMS,
    **{f: pattern(f) for f in ("%Y-%m", "%Y-M%m", "%YM%m", "%Y%m", "%m/%Y", "%m.%Y", "%Y:%m")},
    **{f: pattern(f) for f in ("%b %Y", "%B %Y", "%b-%y", "%Y%b", "%Y %b", "%Y.%m")},
    "German": lambda date: f"{GERMAN_MONTHS[date.month - 1]} {date.year}",
    "month ends": lambda date: (date + pd.offsets.MonthEnd()).strftime("%d/%m/%Y"),
    "decimal years": lambda date: f"{date.year + (date.month - 1) / 12:.3f}",
    "mid-month decimal years": lambda date: f"{date.year + (date.month - 0.5) / 12:.4f}",
}
NUMBER_FORMS = {
    "plain": "{:.2f}".format,
    "thousands": "{:,.2f}".format,
    "spaces": lambda value: f"{value:,.2f}".replace(",", "\u00a0"),
    "apostrophes": lambda value: f"{value:,.2f}".replace(",", "'"),
    "dollars": lambda value: f"{'-' * int(value < 0)}${abs(value):,.2f}",
    "euros": "{:.2f} €".format,
    "percent": "{:.2f}%".format,
    "units": "{:.2f} kg".format,
    "brackets": lambda value: f"({-value:,.2f})" if value < 0 else f"{value:,.2f}",
    "Unicode minus": lambda value: f"{value:.2f}".replace("-", "−"),
    "trailing minus": lambda value: f"{abs(value):.2f}{'-' * int(value < 0)}",
    "exponents": "{:.12E}".format,
}
MISSING = ("", "NA", ".", "-", "null", "#N/A", "n/a", "..", ":")


def with_decimal_commas(number):
    return number.translate(str.maketrans(".,", ",."))


def as_text(rows, separator=",", line_end="\n"):
    file = io.StringIO()
    csv.writer(file, delimiter=separator, lineterminator=line_end).writerows(rows)
    return file.getvalue()


def as_workbook(sheets, kind="xlsx"):
    """`sheets` holds each one's rows by its name. Cells keep their types."""
    file = io.BytesIO()
    {"xlsx": _xlsx, "xls": _xls, "ods": _ods}[kind](sheets).save(file)
    return file.getvalue()


def _xlsx(sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def _xls(sheets):
    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="yyyy-mm-dd")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                sheet.write(r, c, value, *[dated] * isinstance(value, datetime.date))
    return book


def _ods(sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for row in rows:
            line = table.TableRow()
            for value in row or [""]:
                line.addElement(_ods_cell(value))
            sheet.addElement(line)
        book.spreadsheet.addElement(sheet)
    return book


def _ods_cell(value):
    if isinstance(value, datetime.date):
        return table.TableCell(valuetype="date", datevalue=value.isoformat())
    if isinstance(value, int | float):
        return table.TableCell(valuetype="float", value=value)
    cell = table.TableCell(valuetype="string") if value else table.TableCell()
    cell.addElement(text.P(text=value or ""))
    return cell
