import json

import pandas as pd
from playwright.sync_api import expect

from tests.data.writing import as_workbook
from tests.support import example

AIR = example("air_passengers")
AIRLINE = "?data=air_passengers&transform=log&model=ARIMA(0,1,1)(0,1,1)&step=diagnose"


def messy_workbook():
    months = [[None, date.start_time.date(), value * 10] for date, value in AIR.items()]
    months[30][2], months[40][2] = "n/a", "tbc"
    rows = [
        ["Monthly bookings"],
        [],
        [None, "Month", "Bookings"],
        *months[::-1],
        [None, "Total", 1],
        [],
        ["Source: the booking system"],
    ]
    return as_workbook(
        {"Notes": [["Do not edit"]], "Monthly": rows, "Old": [["v"], *([n % 7] for n in range(20))]}
    )


def test_a_messy_workbook(visitor):
    visitor.start_with("bookings.xlsx", messy_workbook())
    visitor.sees('Row 107 of column "Bookings" holds "tbc"')
    visitor.press("Count such cells as missing")
    visitor.sees("142 values, monthly, 1949-01 to 1960-12, 2 missing")
    visitor.sees('sheet "Monthly", 1 title row left out')
    visitor.sees("Monthly bookings", "#preview .unused")
    visitor.click("#preview td:text-is('1949-02-01')")
    visitor.sees("141 values, monthly, 1949-02 to 1960-12")
    visitor.press("Let tsdash find where the values end")
    visitor.select("Calendar", "yearly")
    visitor.press("Mean")
    assert visitor.traces("series")[0][1][0] == AIR["1949"].mean() * 10
    visitor.select("Sheet", "Old")
    visitor.reopen()
    visitor.sees("20 values, undated")
    expect(visitor.control("Sheet")).to_have_value("Old")


def test_from_a_messy_workbook_to_its_report_in_five_clicks(visitor):
    """Three, and one for each of the two questions that this file raises."""
    page = visitor.page
    months = [
        [f"{date.start_time:%b %Y}", f"€{value * 100:,.0f}", 7]
        for date, value in AIR["1953":].items()
    ]
    months[40][1] = "tbc"

    def workbook(rows):
        sales = [["Revenue by month"], [], ["Month", "Revenue", "Shops"], *rows, [], ["Unaudited"]]
        return as_workbook({"Notes": [["Do not edit"]], "Sales": sales})

    visitor.open("?data=lake&step=data")
    page.evaluate("clicks = 0; addEventListener('click', (x) => (clicks += x.isTrusted), true)")
    with page.expect_file_chooser():
        page.click("#upload")
    visitor.upload("sales.xlsx", workbook(months))
    visitor.sees("could be thousands or decimals")  # and it does not slip on to the next column
    visitor.click(".headline .button")
    visitor.press("Count such cells as missing")
    visitor.sees("swings grow with its level")
    visitor.click(".headline button:text-is('Forecast')")
    visitor.sees("a season of 12 steps")
    name, report = visitor.download(visitor.button("Download the report"))
    assert page.evaluate("clicks") == 5
    assert name == "Revenue-report.html"
    assert visitor.table("forecast")["1961-12"][0].encode() in report
    assert list(visitor.table("forecast"))[:12] == [f"1961-{month:02}" for month in range(1, 13)]

    later = [*months, ["Jan 1961", "€44,000", 7], ["Feb 1961", "€90,000", 7]]
    with visitor.page.expect_file_chooser():
        visitor.page.click("#replace")
    visitor.upload("new.xlsx", workbook(later))
    visitor.sees("held 1 of the 2 new values", ".headline + .headline")
    assert list(visitor.table("forecast"))[::23] == ["1961-03", "1963-02"]


def test_pasted_cells_and_deleting_them(visitor, guest):
    visitor.open("?data=lake&step=data")
    visitor.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    cells = "Jahr\tWert\r\n" + "".join(f"{2000 + n}\t1.{n}00,5\r\n" for n in range(9))
    visitor.page.evaluate("(text) => navigator.clipboard.writeText(text)", cells)
    with visitor.answered():
        visitor.page.keyboard.press("Control+V")
    visitor.sees("9 values, yearly, 2000 to 2008. Read as: tabs, decimal comma.")

    visitor.button("Share").click()
    visitor.button("Copy the link").click()
    visitor.sees("Copied", ".dialog .status")
    guest.open(visitor.page.evaluate("navigator.clipboard.readText()").removeprefix(guest.address))
    assert guest.traces("series")[0][1][:2] == [1000.5, 1100.5]
    guest.button("Delete this file").click()
    guest.button("Delete it").click()
    guest.sees("Only the browser that uploaded", ".dialog .status")

    visitor.page.keyboard.press("Escape")
    visitor.button("Delete this file").click()
    visitor.press("Delete it")
    guest.reopen()
    guest.sees("not on this server")

    visitor.button("Paste").click()
    visitor.page.locator(".dialog textarea").fill("3\n1\n4\n1\n5\n9")
    visitor.press("Read them")
    visitor.sees("6 values, undated")


def test_an_oversized_file_is_refused_and_the_analysis_stays(visitor, tmp_path):
    visitor.open("?data=lake&step=data")
    (tmp_path / "large.csv").write_bytes(b"1\n" * 25_000_001)
    visitor.page.set_input_files("input[type=file]", tmp_path / "large.csv")
    visitor.sees("larger than 50 MB", "#notice-data")
    visitor.offer("long.csv", "1\n" * 2_100_000)
    visitor.sees("more than 2,000,000 rows", "#notice-data")
    visitor.sees("98 values")


def test_save_and_reopen(visitor, guest):
    visitor.start_with("air.csv", AIR.to_csv())
    visitor.type("Model", "ARIMA(0,1,1)(0,1,1)")
    visitor.press("Keep this model")
    visitor.step("diagnose")
    visitor.button("Export").click()
    name, saved = visitor.download(visitor.button("Save the analysis"))
    assert name == "passengers-analysis.json"

    before = visitor.page.url
    visitor.upload(name, saved)
    assert visitor.page.url == before
    visitor.upload("air.csv", AIR.to_csv())
    listed = visitor.page.evaluate("JSON.parse(localStorage['tsdash.files'])")
    assert [file["label"] for file in listed].count("air.csv") == 1
    visitor.go(before[before.index("?") :])

    guest.start_with(name, saved)
    assert guest.table("coefficients") == visitor.table("coefficients")
    guest.sees("ARIMA(0,1,1)(0,1,1)[12]", "#kept .entry")
    for content, sentence in (
        (saved[:500], "damaged"),
        (json.dumps(json.loads(saved) | {"version": 9}), "newer tsdash"),
    ):
        guest.offer(name, content)
        guest.sees(sentence, "#notice-data")
    assert guest.table("coefficients") == visitor.table("coefficients")


def opened_from_disk(reader, folder, name, content):
    (folder / name).write_bytes(content)
    reader.address = (folder / name).as_uri()  # any other request is now a fault
    reader.page.goto(reader.address)
    return reader


def test_the_report_stands_alone(visitor, new_visitor, tmp_path):
    visitor.open(AIRLINE)
    visitor.button("Export").click()
    name, content = visitor.download(visitor.button("Report"))
    reader = opened_from_disk(new_visitor(), tmp_path, name, content)
    reader.sees("pass as white noise", ".brief")
    expect(reader.page.locator(".plot:has(.trace)")).to_have_count(
        content.count(b"<div data-figure")
    )
    reader.sees("ln yt = (1 − 0.4018 B)", ".card.equation")
    assert reader.page.pdf().startswith(b"%PDF")


def test_a_reports_narrow_plots_have_fewer_lag_labels(visitor, new_visitor, tmp_path):
    visitor.open("?data=lynx&model=AR(2)&step=forecast&lags=20")
    report = visitor.download(visitor.button("Download the report"))
    reader = opened_from_disk(new_visitor(), tmp_path, *report)
    expect(reader.page.locator(".card.acf").first.locator(".xtick")).to_have_count(10)


def test_figures_tables_and_code(visitor, tmp_path):
    visitor.open(AIRLINE)
    saving = visitor.page.locator(".card.acf .saving")
    assert visitor.download(saving.get_by_text("PNG"))[1].startswith(b"\x89PNG")
    name, picture = visitor.download(saving.get_by_text("SVG"))
    assert (name, b">correlation<" in picture) == ("ACF-of-residuals.svg", True)
    name, table = visitor.download(visitor.page.locator(".card.coefficients").get_by_text("Excel"))
    (tmp_path / name).write_bytes(table)
    assert pd.read_excel(tmp_path / name)["term"].tolist() == ["ma1", "sma1"]
    visitor.button("Export").click()
    visitor.button("Show the code").click()
    visitor.sees("tsdash.fit(y, 'ARIMA(0,1,1)(0,1,1)[12]'", "#code")
    visitor.control("Language").get_by_text("R", exact=True).click()
    visitor.sees("arima(z, order = c(0, 1, 1)", "#code")
    assert visitor.download(visitor.button("Download"))[0] == "passengers-analysis.R"
