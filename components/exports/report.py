"""The analysis as one self-contained HTML file, made from the page's own views."""

import datetime
from importlib import metadata, resources
from typing import NamedTuple

import jinja2

from tsdash.base.errors import InputError

from ..analysis.analysis import Analysis
from ..state.page import Report
from ..ui.widgets import descendants, muted
from .markup import as_html, text_of
from .svg.traces import hatch_definitions

_SUMMARY_SECTIONS = ("Model and diagnostics", "Forecast")


class Section(NamedTuple):
    title: str
    finding: str
    html: str


def document(analysis: Analysis) -> str:
    """The HTML report on the open page."""
    page, open_panel = analysis.page, (analysis.state.step, analysis.state.view)
    report = (
        page.report(analysis)
        if page.report
        else Report(analysis, page.title, {page.title: [open_panel]})
    )
    sections = {title: list(panels) for title, panels in report.sections.items()}
    if page.has_steps and not any(open_panel in panels for panels in sections.values()):
        owner = next(panels for panels in sections.values() if panels[0][0] == open_panel[0])
        owner.append(open_panel)  # the open panel is added to its step's section
    written = [_section(title, panels, report.analysis) for title, panels in sections.items()]
    folder = resources.files(__package__)
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    return environment.from_string((folder / "report.html").read_text("utf-8")).render(
        title=report.title or analysis.title,
        column=report.subject,
        model=report.model,
        was_suggested=report.was_suggested,
        findings=[section.finding for section in written if section.title in _SUMMARY_SECTIONS],
        sections=written,
        today=datetime.date.today().isoformat(),
        version=metadata.version("tsdash"),
        style=(folder / "report.css").read_text("utf-8"),
        patterns=hatch_definitions(),
    )


def _section(title: str, panels: list[tuple[str, str]], analysis: Analysis) -> Section:
    views: list[object] = []
    for step, view in panels:
        on_panel = analysis.with_settings(step=step, view=view)
        try:
            views.append(on_panel.panel.view(on_panel))
        except InputError as error:
            views.append(muted(str(error)))
    sentences = (part for part in descendants(views) if getattr(part, "role", "") == "status")
    return Section(title, text_of(next(sentences, "")), as_html(views))
