"""Takes the screenshots in docs/images."""

import tempfile

from playwright.sync_api import sync_playwright

from tests.browser import chromium
from tests.browser.visitor import LAPTOP, Visitor
from tests.serving import SERVE, serving
from tests.support import ROOT, example

AIRLINE = "?data=air_passengers&transform=log&model=ARIMA(0,1,1)(0,1,1)"
LINKS = {
    **{step: f"{AIRLINE}&step={step}" for step in ("identify", "diagnose", "forecast")},
    "combined": "?data=air_passengers&page=forecast",
    "compare": "?data=lake&step=compare&keep=AR(2)~none~estimate&keep=ARMA(1,1)~none~estimate",
    "lab": "?page=lab&process=MA(2)&ma1=0.8&ma2=0.6&projector=1",
}


def untidy_file():
    rows = (
        f"{month.start_time:%d.%m.%Y};{x:.0f},0\n" for month, x in example("air_passengers").items()
    )
    return f"Passengers in thousands\n\nMonth;Passengers\n{''.join(rows)}Source: Box and Jenkins\n"


def long_table():
    names = ("lake", "lynx", "nile", "sunspots", "overshorts", "dow_jones_utilities", "approval")
    rows = (f"{name},{value}\n" for name in names for value in example(name))
    return f"series,value\n{''.join(rows)}"


def main(visitor):
    def take(name):
        visitor.page.wait_for_timeout(1500)  # for the equations
        visitor.page.screenshot(path=ROOT / "docs" / "images" / f"{name}.png")

    for name, link in LINKS.items():
        visitor.open(link)
        take(name)
    visitor.open()
    visitor.upload("passengers.csv", untidy_file())
    take("data")
    visitor.open("?page=batch")
    visitor.upload("classics.csv", long_table())
    take("batch")


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(SERVE, folder, folder) as address,
        sync_playwright() as playwright,
    ):
        main(Visitor(chromium.launch(playwright).new_page(viewport=LAPTOP), address))
