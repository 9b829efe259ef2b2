"""The buttons that lead to other pages, steps and panels."""

from typing import Any

from dash import html

from ..analysis.analysis import Analysis
from ..state.assigned import is_students
from ..state.page import ASSIGNMENTS, STEPS
from ..ui.widgets import action


def page_tabs(analysis: Analysis) -> list[html.Button]:
    return [
        action(
            page.title,
            {"page": name},
            "page-tab",
            data_page=name,
            aria_current=_current(name in (analysis.state.page, analysis.page.parent)),
        )
        for name, page in analysis.workspace.pages.items()
        if not page.parent
    ]


def step_tabs(analysis: Analysis) -> list[html.Button]:
    """The five steps, and after them the way to hand in an assignment."""
    steps = [
        action(
            [html.Span(position), step.title()],
            {"step": step},
            "step",
            data_step=step,
            aria_current=_current(step == analysis.state.step, "step"),
        )
        for position, step in enumerate(STEPS, start=1)
    ]
    hand_in = action("Hand in", {"page": ASSIGNMENTS}, "button hand-in")
    return steps + [hand_in] * is_students(analysis.state.data)


def panel_tabs(analysis: Analysis) -> list[Any]:
    """The main panel of the step or page, and those of the others that suit the model.

    A page with a parent shows its parent's tabs, among which it stands.
    """
    state, pages = analysis.state, analysis.workspace.pages
    page = pages[analysis.page.parent or state.page]
    is_open = page is analysis.page
    main, *rest = (
        action(
            panel.title,
            {"view": name} if is_open else {"page": page.name, "view": name},
            "chip",
            aria_current=_current(is_open and name == state.view),
        )
        for name, panel in page.panels_at(state.step).items()
        if name == state.view or not panel.suits or panel.suits(state.model)
    )
    rest += [
        action(
            other.title,
            {"page": name},
            "chip",
            data_page=name,
            aria_current=_current(name == state.page),
        )
        for name, other in pages.items()
        if other.parent == page.name
    ]
    return [main, *[html.Span("More:")] * page.has_steps, *rest] if rest else []


def _current(is_current: bool, kind: str = "page") -> str:
    return kind if is_current else "false"
