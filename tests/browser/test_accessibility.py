from playwright.sync_api import expect

from tests.browser.axe import serious_faults
from tests.components.asking import PANELS, query_for

US_ECONOMY = "data=us_macro&resamples=20&steps=4&end=1985"
RETURNS = "data=dem_gbp&end=600"
SERIES = {
    "var": f"{US_ECONOMY}&treat=log,1;log,1;log,1",
    "correlations": "data=us_macro&treat=log-return;log-return;log-return",
    "batch": "data=us_macro&forecaster=arima&end=1975",
    "forecast-": "data=nile&start=1940",
    "volatility": "data=intraday",
    "lab": "process=AR(2)&replications=20",
    "transfer": "data=sales&regressor=lead&d=1&end=70",
    "garch": RETURNS,
    "families": RETURNS,
    "variance": f"{RETURNS}&model=GARCH(1,1)",
    "risk": f"{RETURNS}&model=GARCH(1,1)",
    "mcmc": f"{RETURNS}&model=SV&draws=400",
}
AIRLINE = "data=air_passengers&transform=log&model=ARIMA(0,1,1)(0,1,1)&keep=AR(2)~log~none"
# Screens that differ from their panel's usual one.
VECM = f"?page=var&step=diagnose&{US_ECONOMY}&treat=log;log;log&model=VECM(2,1)"
BOTH_GRIDS = f"?step=compare&{RETURNS}&model=GARCH(1,1)&max_p=1&max_q=1"
REFUSAL = "?page=volatility&data=nile"


def link(section, view):
    series = SERIES.get(view or section) or SERIES.get(section.partition("-")[0], AIRLINE)
    return f"{query_for(section, view)}&{series}&max_p=1&max_q=1&origins=2&lags=13"


def test_axe_finds_nothing_serious_on_any_panel(visitor):
    found, pages = {}, set()
    for query in (*(link(*panel) for panel in PANELS), VECM, BOTH_GRIDS, REFUSAL):
        visitor.open(query)
        assert visitor.page.locator(".headline.error").count() == (query == REFUSAL), query
        # The frame is checked once. Plots share one template, so a page's first stand for the rest.
        page = visitor.page.get_attribute("body", "data-page-open")
        within = "main, #side" if pages else "html"
        found[query] = serious_faults(visitor, within, ".plot" * (page in pages))
        pages.add(page)
    assert {query: faults for query, faults in found.items() if faults} == {}


def test_axe_finds_nothing_serious_in_an_upload_a_tour_or_a_dialog(visitor):
    visitor.open("?tour=lake")
    assert serious_faults(visitor, "#tour") == []
    visitor.upload(
        "sales.csv", "month;sales\n" + "".join(f"2020-{m:02};{m * m},5\n" for m in range(1, 13))
    )
    visitor.page.locator(".sidebar details").evaluate_all(
        "(all) => all.forEach((d) => d.open = true)"
    )
    assert serious_faults(visitor, ".frame", ".plot") == []
    for buttons in (["Share"], ["Export"], ["Export", "Show the code"], ["Paste"], ["Delete this"]):
        for text in buttons:
            visitor.button(text).click()
        expect(visitor.page.locator(".dialog")).to_have_count(1)
        assert serious_faults(visitor, "[role=dialog]") == []
        visitor.page.keyboard.press("Escape")
        expect(visitor.page.locator(".dialog")).to_have_count(0)


def test_faint_text_is_found_in_the_dark_theme_too(visitor):
    """The check itself, which leaves out colours that it has seen."""
    visitor.open("?page=lab&view=tours")
    assert serious_faults(visitor, ".headline") == []
    sentence = visitor.page.locator(".headline p")
    sentence.evaluate("(text) => (text.style.color = 'black')")
    faults = serious_faults(visitor, ".headline")
    sentence.evaluate("(text) => (text.style.color = '')")
    assert [fault.partition(":")[0] for fault in faults] == ["color-contrast"]


def test_a_phone_never_scrolls_sideways_and_shows_the_open_tab(visitor):
    visitor.page.set_viewport_size({"width": 390, "height": 800})
    for query in (link("compare", "criteria"), "?page=assignments"):
        visitor.open(query)
        assert visitor.page.evaluate("document.documentElement.scrollWidth") <= 390
        expect(visitor.page.locator("#more [aria-current=page]")).to_be_in_viewport(ratio=1)
    tabs = [tab.bounding_box() for tab in visitor.page.locator("#pages button").all()]
    assert len({tab["y"] for tab in tabs}) == 1
    assert min(tab["height"] for tab in tabs) >= 32
