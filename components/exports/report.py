"""The analysis as one HTML file that needs nothing else: the page's own views, made static."""

import datetime
from importlib import metadata, resources
from typing import NamedTuple

import jinja2
from plotly.offline import get_plotlyjs

from tsdash.errors import InputError
from tsdash.words import listed

from .. import ASSETS
from ..analysis import Analysis
from ..panels import panel_for
from ..var.analysis import VarAnalysis
from ..widgets import descendants, muted
from .markup import as_html, text_of

# Each section's title and panels, by page.
_SECTIONS = {
    "workbench": {
        "Data": [("data", "")],
        "Identification": [("identify", ""), ("identify", "unit-roots")],
        "Comparison": [("compare", "")],
        "Model and diagnostics": [("diagnose", ""), ("diagnose", "tests")],
        "Forecast": [("forecast", "")],
    },
    "var": {
        "Data": [("data", "")],
        "Identification": [("identify", "")],
        "Comparison": [("compare", "")],
        "Model and diagnostics": [("diagnose", "")],
        "Responses": [("diagnose", "responses"), ("diagnose", "decomposition")],
        "Forecast": [("forecast", "")],
    },
    "batch": {"Every series": [("data", "")]},
    "volatility": {
        "Realized volatility": [("data", "realized"), ("data", "shapes")],
        "Models against it": [("data", "")],
    },
}
_IN_BRIEF = ("Model and diagnostics", "Forecast")


class Section(NamedTuple):
    title: str
    finding: str
    html: str


def document(analysis: Analysis) -> str:
    state, model = analysis.state, ""
    alone = {"The Lab": [(state.step, state.view)]}
    sections = {title: list(panels) for title, panels in _SECTIONS.get(state.page, alone).items()}
    if state.page == "workbench":
        if state.auto:
            sections["Comparison"].insert(0, ("compare", "auto"))
        analysis = analysis.with_model()
        analysis.fit()  # no report without its model
        model = analysis.recipe.title
    subject = {"lab": "The Lab", "batch": "Batch"}.get(state.page) or analysis.column
    if state.page == "var":
        fit = VarAnalysis(analysis).fit
        model, subject = fit.model, listed(fit.system.names)
    if model and not any((state.step, state.view) in panels for panels in sections.values()):
        owner = next(panels for panels in sections.values() if panels[0][0] == state.step)
        owner.append((state.step, state.view))  # the panel that is open joins its step
    written = [_section(title, panels, analysis) for title, panels in sections.items()]
    folder = resources.files(__package__)
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    return environment.from_string((folder / "report.html").read_text("utf-8")).render(
        title="Simulation" if state.page == "lab" else analysis.title,
        column=subject,
        model=model,
        was_suggested=state.page == "workbench" and not (state.model or state.auto),
        findings=[section.finding for section in written if section.title in _IN_BRIEF],
        sections=written,
        today=datetime.date.today().isoformat(),
        version=metadata.version("tsdash"),
        style=(folder / "report.css").read_text("utf-8"),
        plotly=get_plotlyjs(),
        sizing=(ASSETS / "sizing.js").read_text("utf-8"),
    )


def _section(title: str, panels: list[tuple[str, str]], analysis: Analysis) -> Section:
    views: list[object] = []
    for step, view in panels:
        there = analysis.but(step=step, view=view)
        try:
            views.append(panel_for(there.state).view(there))
        except InputError as error:
            views.append(muted(str(error)))
    sentences = (part for part in descendants(views) if getattr(part, "role", "") == "status")
    return Section(title, text_of(next(sentences, "")), as_html(views))
