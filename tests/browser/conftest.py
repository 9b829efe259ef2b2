from functools import cache

import pytest
from playwright.sync_api import sync_playwright

from tests.browser import chromium
from tests.browser.typist import Typist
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


def _arrival(browser, address, **options):
    """Without motion, since the waiting line is drawn sixty times a second."""
    context = browser.new_context(viewport=LAPTOP, reduced_motion="reduce", **options)
    return Visitor(context.new_page(), address)


@pytest.fixture
def new_visitor(browser, address):
    """Every visitor must end without a console error or a request to another origin."""
    visitors = []

    def arrive(**options):
        visitors.append(_arrival(browser, address, **options))
        return visitors[-1]

    yield arrive
    for visitor in visitors:
        visitor.page.context.close()
        assert visitor.faults == []


@pytest.fixture(scope="session")
def _regulars(browser, address):
    """Loading the page takes seconds, so these stay from test to test."""

    @cache
    def regular(name):
        visitor = _arrival(browser, address)
        visitor.open("?page=lab&view=tours")
        return visitor

    return regular


def _stay(visitor):
    yield visitor
    visitor.tidy_up()
    faults, visitor.faults = visitor.faults, []
    assert faults == []


@pytest.fixture
def visitor(_regulars):
    yield from _stay(_regulars("visitor"))


@pytest.fixture
def guest(_regulars):
    """A second person, in another browser."""
    yield from _stay(_regulars("guest"))


@pytest.fixture
def typist(visitor):
    return Typist(visitor)
