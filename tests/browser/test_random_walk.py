"""A visitor who clicks at random and does not wait. The page must always match its address."""

import os
import random
from contextlib import suppress

import pytest
from playwright.sync_api import TimeoutError as PlaywrightTimeout

from tests.serving import reply
from tsdash.base.errors import OWN_FAULT
from tsdash.data.catalogue import EXAMPLES

MOVES = 15
SEEDS = range(int(os.environ.get("TSDASH_WALKS", 1)))
SHORT = ["air_passengers", "lake", "overshorts", "lynx", "nile", "approval", "us_macro"]
BUTTONS = ["[data-step]", "[data-page]", "#more button", "#view [data-change]", ".button.auto"]
SHOWN = """() => document.body.dataset.status === "ready" && ({
    query: location.search,
    headline: document.querySelector("#view .headline p")?.textContent,
    model: document.querySelector("input[aria-label=Model]").value,
    isMistyped: document.querySelector("#notice-model").textContent !== "",
    traces: [...document.querySelectorAll("#view .js-plotly-plot")].map((plot) =>
        plot.data.map(({ y }) => y?.bdata ?? y ?? null)),
})"""


def parts_of(node):
    if isinstance(node, list):
        for child in node:
            yield from parts_of(child)
    elif isinstance(node, dict):
        yield node["props"]
        yield from parts_of(node["props"].get("children"))


def text_of(node):
    if isinstance(node, dict):
        return text_of(node["props"].get("children"))
    return "".join(map(text_of, node)) if isinstance(node, list) else str(node or "")


def heights(figure):
    columns = [trace.get("y") for trace in figure["data"]]
    return [y["bdata"] if isinstance(y, dict) else y for y in columns]


def assert_comes_to_match(visitor):
    """On a busy machine a control can take a while to report, and the page looks idle till then."""
    visitor.page.wait_for_timeout(100)
    try:
        assert_matches_its_address(visitor)
    except AssertionError:
        visitor.page.wait_for_timeout(2000)
        assert_matches_its_address(visitor)


def assert_matches_its_address(visitor):
    """Against what the server tells a newcomer with the same link."""
    visitor.settle()
    shown = visitor.page.wait_for_function(SHOWN).json_value()
    fresh = reply(visitor.address, shown["query"])
    while fresh["unfinished"]:
        fresh = reply(visitor.address, fresh["query"], continuing=True)
    parts = list(parts_of(fresh["slots"]["view"]["children"]))
    headline = next(part for part in parts if part.get("className", "").startswith("headline"))
    assert shown["headline"] == text_of(headline["children"][0]) not in ("", OWN_FAULT)
    assert shown["traces"] == [heights(p["figure"]) for p in parts if "figure" in p]
    assert shown["isMistyped"] or shown["model"] == fresh["controls"]["model"]["value"]


class Walker:
    def __init__(self, visitor, seed):
        self.visitor, self.page, self.rng = visitor, visitor.page, random.Random(seed)

    def _click_any(self, selector):
        if found := self.page.locator(selector).filter(visible=True).all():
            self.rng.choice(found).click()

    def click(self):
        self._click_any(self.rng.choice(BUTTONS))

    def set_control(self):
        self._click_any(".frame .mantine-SegmentedControl-label")

    def type_model(self):
        field = self.page.locator("input[aria-label=Model]")
        if field.is_visible():
            field.fill(self.rng.choice(["AR(2)", "ARIMA(1,1,1)", "GARCH(1,1)", "MA(x)", ""]))
            field.press("Enter")

    def change_series(self):
        if self.visitor.control("Series").is_visible():
            title = EXAMPLES[self.rng.choice(SHORT)].title
            with suppress(PlaywrightTimeout):  # the last move may yet lead to a page without it
                self.visitor.control("Series").click(timeout=3000)
                self.page.get_by_role("option", name=title, exact=True).click(timeout=3000)

    def back(self):
        if self.page.evaluate("navigation.canGoBack"):
            self.page.evaluate("navigation.back().finished.then(() => null)")

    def interrupt(self):
        """Starts a grid that takes many seconds, and leaves when it has begun to fill."""
        model = f"ARIMA(0,0,0)({self.rng.randint(1, 2)},0,1)[{self.rng.randint(5, 20)}]"
        self.page.evaluate("tsdash.open", f"?data=bmw&step=compare&model={model}")
        self.page.wait_for_selector("body[data-status=working]")
        self.change_series()

    def move(self):
        moves = [self.click, self.set_control, self.type_model, self.change_series, self.back]
        self.rng.choices(moves, [6, 2, 1, 2, 2])[0]()


@pytest.mark.parametrize("seed", SEEDS)
def test_the_page_always_matches_its_address(visitor, seed):
    walker = Walker(visitor, seed)
    visitor.open("?data=lake")
    devtools = visitor.page.context.new_cdp_session(visitor.page)
    devtools.send("Page.resetNavigationHistory")  # Back must stay within the walk
    devtools.detach()
    for number in range(MOVES):
        if number % 15 == 7:
            walker.interrupt()
        else:
            walker.move()
        if walker.rng.random() < 0.3:
            walker.rng.choice([walker.change_series, walker.back])()
        if "data=bmw" in visitor.page.url:  # Back has led into the long grid again
            walker.change_series()
        assert_comes_to_match(visitor)
