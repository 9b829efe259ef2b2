"""A page is one record in the table of pages."""

import numpy as np

from components.exports.files import export
from components.pages.registry import PAGES
from components.shell.navigation import page_tabs, panel_tabs
from components.shell.reply import frame_state
from components.state.page import Page, Panel
from components.ui.widgets import headline, panel, table
from tests.components.asking import ask, text_of
from tests.support import example


def extremes(analysis):
    largest = analysis.series.nlargest(analysis.state.lags or 3)
    return panel(
        headline(f"The peak is {largest.iloc[0]:g}."),
        table(["Time", "Value"], largest.rename(str).items(), "peaks"),
    )


def spread(analysis):
    return panel(headline(f"The range is {np.ptp(analysis.series):g}."))


PEAKS = Page(
    "peaks",
    "Peaks",
    (
        Panel(extremes, title="Largest", controls=("lags",)),
        Panel(spread, name="range", title="Range"),
    ),
)


def test_a_new_page_has_its_tab_its_link_its_controls_and_its_exports(workspace, monkeypatch):
    monkeypatch.setitem(PAGES, PEAKS.name, PEAKS)
    nile = example("nile")
    opened = ask(workspace, "?data=nile", {"page": "peaks"}, {"lags": 2})
    assert f"The peak is {nile.max():g}." in text_of(opened.view)
    assert text_of(page_tabs(opened.analysis)).endswith("Peaks")
    assert text_of(panel_tabs(opened.analysis)) == "Largest Range"
    assert {"series", "lags"} == set(frame_state(opened)["optional"])
    assert export("peaks.csv", opened.analysis).content.count(b"\n") == 3

    other = ask(workspace, f"{opened.analysis.state.query()}&view=range")
    assert (
        f"The range is {np.ptp(nile):g}.".encode() in export("report.html", other.analysis).content
    )
