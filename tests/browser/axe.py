"""Runs axe-core on the page."""

from pathlib import Path

from axe_playwright_python.sync_playwright import Axe


def serious_faults(visitor, within="html", without=None):
    if not visitor.page.evaluate("'axe' in window"):
        visitor.page.evaluate(Axe().axe_script)
        visitor.page.evaluate(Path(__file__).with_name("axe.js").read_text("utf-8"))
    return visitor.page.evaluate("(parts) => seriousFaults(...parts)", [within, without])
