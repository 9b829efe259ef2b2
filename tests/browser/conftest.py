import pytest
from playwright.sync_api import sync_playwright

from tests.browser import chromium
from tests.browser.visitor import Visitor
from tests.serving import SERVE, serving


@pytest.fixture(scope="session")
def address(tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    with serving(SERVE, folder, cwd=folder) as served_at:
        yield served_at


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        path = chromium.find(playwright)
        assert path, "There is no Chromium: run python -m tests.browser.chromium."
        yield playwright.chromium.launch(executable_path=path, args=chromium.QUIET)


@pytest.fixture
def new_visitor(browser, address):
    """Every visitor must end without a console error or a request to another origin."""
    visitors = []

    def arrive():
        context = browser.new_context(viewport={"width": 1366, "height": 768})
        visitors.append(Visitor(context.new_page(), address))
        return visitors[-1]

    yield arrive
    for visitor in visitors:
        visitor.page.context.close()
        assert visitor.faults == []


@pytest.fixture
def visitor(new_visitor):
    return new_visitor()
