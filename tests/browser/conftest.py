import pytest
from playwright.sync_api import sync_playwright

from tests.browser import chromium
from tests.browser.visitor import LAPTOP, Visitor
from tests.serving import SERVE, serving


@pytest.fixture(scope="session")
def address(tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    with serving(SERVE, folder, cwd=folder) as served_at:
        yield served_at


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield chromium.launch(playwright)


@pytest.fixture
def new_visitor(browser, address):
    """Every visitor must end without a console error or a request to another origin."""
    visitors = []

    def arrive():
        context = browser.new_context(viewport=LAPTOP)
        visitors.append(Visitor(context.new_page(), address))
        return visitors[-1]

    yield arrive
    for visitor in visitors:
        visitor.page.context.close()
        assert visitor.faults == []


@pytest.fixture(scope="session")
def _regular(browser, address):
    visitor = Visitor(browser.new_context(viewport=LAPTOP).new_page(), address)
    visitor.open()
    return visitor


@pytest.fixture
def visitor(_regular):
    """One who stays from test to test, under the same rule."""
    yield _regular
    _regular.tidy_up()
    faults, _regular.faults = _regular.faults, []
    assert faults == []
