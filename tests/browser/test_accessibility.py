import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from components.state.page import STEPS
from tests.components.asking import PANELS, query_for

SERIES = {
    "var": "data=us_macro&treat=log,1;log,1;log,1&resamples=20",
    "batch": "data=us_macro&forecaster=arima",
    "forecast-": "data=nile&start=1940",
    "volatility": "data=intraday",
    "lab": "process=AR(2)&replications=20",
    "variance": "data=dem_gbp&model=GARCH(1,1)",
    "risk": "data=dem_gbp&model=GARCH(1,1)",
    "mcmc": "data=dem_gbp&model=SV&draws=400",
}
AIRLINE = "data=air_passengers&transform=log&model=ARIMA(0,1,1)(0,1,1)&keep=AR(2)~log~none"


def link(section, view):
    series = SERIES.get(view or section) or SERIES.get(section.partition("-")[0], AIRLINE)
    return f"{query_for(section, view)}&{series}&max_p=2&max_q=2&origins=3"


def serious_violations(visitor, within="html", only=None):
    if not visitor.page.evaluate("'axe' in window"):
        visitor.page.evaluate(Axe().axe_script)
    options = {"resultTypes": ["violations"]} | ({"runOnly": only} if only else {})
    run = "async ([within, options]) => (await axe.run(within, options)).violations"
    found = visitor.page.evaluate(run, [within, options])
    return [
        f"{violation['id']}: {node['html'][:150]} {node['failureSummary']}"
        for violation in found
        for node in violation["nodes"]
        if violation["impact"] in ("serious", "critical")
    ]


def test_axe_finds_nothing_serious_on_any_panel(visitor):
    found = {}
    # Plots share one template, so those of the main panels stand for the rest.
    without_plots = {"include": ["main"], "exclude": [".plot"]}
    for section, view in PANELS:
        visitor.open(link(section, view))
        found[section, view] = serious_violations(visitor, without_plots if view else "html")
        if section in (*STEPS, "lab", "batch") and not view:
            visitor.page.emulate_media(color_scheme="dark")
            visitor.page.wait_for_selector("html[data-mantine-color-scheme=dark]")
            found[section, "dark"] = serious_violations(visitor, only=["color-contrast"])
            visitor.page.emulate_media(color_scheme="light")
    assert {place: faults for place, faults in found.items() if faults} == {}


def test_axe_finds_nothing_serious_in_an_upload_a_tour_or_a_dialog(visitor):
    visitor.open("?tour=lake")
    assert serious_violations(visitor) == []
    visitor.upload(
        "sales.csv", "month;sales\n" + "".join(f"2020-{m:02};{m * m},5\n" for m in range(1, 13))
    )
    visitor.page.locator(".sidebar details").evaluate_all(
        "(all) => all.forEach((d) => d.open = true)"
    )
    assert serious_violations(visitor) == []
    for buttons in (["Share"], ["Export"], ["Export", "Show the code"], ["Paste"], ["Delete this"]):
        for text in buttons:
            visitor.button(text).click()
        expect(visitor.page.locator(".dialog")).to_have_count(1)
        assert serious_violations(visitor, "[role=dialog]") == []
        visitor.page.keyboard.press("Escape")
        expect(visitor.page.locator(".dialog")).to_have_count(0)


def test_the_keyboard_alone_leads_from_a_series_to_a_forecast(visitor):
    page, keyboard = visitor.page, visitor.page.keyboard

    def tab_to(target):
        for _ in range(120):
            keyboard.press("Tab")
            if target.evaluate("(target) => target.contains(document.activeElement)"):
                return
        pytest.fail(f"Tab never reaches {target}")

    def press(*keys):
        with visitor.answered():
            for key in keys:
                keyboard.press(key)

    visitor.open()
    page.locator("h1 a").focus()
    tab_to(visitor.control("Series"))
    press("ArrowDown", "ArrowDown", "Enter")
    visitor.sees("Lake Huron", ".series h2")
    tab_to(visitor.control("Differences d"))
    press("ArrowRight")
    assert "&d=1" in page.url
    press("ArrowLeft")
    tab_to(page.locator("[data-step=compare]"))
    press("Enter")
    cell = page.locator(".arima .cell").nth(7)
    tab_to(cell)
    press("Enter")
    expect(cell).to_be_focused()
    assert "model=ARMA(1,1)" in page.url
    tab_to(page.locator("[data-step=forecast]"))
    press("Space")
    tab_to(page.locator(".numbers .table"))
    assert "1973" in visitor.table("forecast")
