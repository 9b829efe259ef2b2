"""The records that describe a page and its panels. `pages/registry.py` has the table of pages.

Their functions take an `Analysis`, typed as Any because `analysis/` imports this module.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pandas as pd
from dash import Dash, html
from dash.development.base_component import Component

from tsdash.model.spec import Spec

HOME, FORECAST, BATCH, ASSIGNMENTS = "workbench", "forecast", "batch", "assignments"
STEPS = ("data", "identify", "compare", "diagnose", "forecast")
PanelKey = tuple[str, str]  # a step, and a panel's name
View = Callable[[Any], html.Div]


@dataclass(frozen=True)
class Panel:
    """One view of a page, with its tab and the controls that it needs."""

    view: View
    step: str = ""  # on a page that has steps
    name: str = ""  # in a link; empty for the main panel of the step or page
    title: str = ""  # of its tab
    # The controls to show above it: see `Control.shown_with`, which defaults to a setting's name.
    controls: tuple[str, ...] | Callable[[Any], Iterable[str]] = ()
    needs_model: bool = False  # if none is chosen, the correlograms suggest one
    suits: Callable[[Spec | None], object] | None = None  # whether to offer its tab for a model
    side: View | None = None  # its part of the sidebar, in place of the page's
    horizon: Callable[[Any], int] | None = None  # its own default


class Report(NamedTuple):
    """What the HTML report on a page holds."""

    analysis: Any  # with its model chosen
    subject: str
    sections: Mapping[str, Sequence[PanelKey]]  # by title
    title: str = ""  # by default, that of the series
    model: str = ""  # if there is one, the report opens with its main findings
    was_suggested: bool = False


@dataclass(frozen=True)
class Page:
    """One page of the dashboard: its panels, sidebar, exports and callbacks."""

    name: str  # in a link
    title: str
    panels: tuple[Panel, ...]
    # The parts of the sidebar that it uses: "series", "column", "interval", "steps", "workbench".
    shows: tuple[str, ...] = ("series", "column")
    side: View | None = None  # its own part of the sidebar
    takes_all_series: bool = False  # of the file, and not one column
    # Given the names in a change, raises `InputError` if the analysis after it cannot be shown.
    check: Callable[[Any, Collection[str]], object] | None = None
    report: Callable[[Any], Report] | None = None  # by default, of the open panel
    files: Mapping[str, Callable[[Any], str]] = field(default_factory=dict)  # its own scripts
    # Its main tables, by the names of their files; by default, those of the home page.
    tables: Mapping[str, Callable[[Any], pd.DataFrame]] = field(default_factory=dict)
    components: tuple[Component, ...] = ()  # such as stores, which its callbacks need
    register: Callable[[Dash, Any], None] | None = None  # its callbacks, given the workspace
    parent: str = ""  # the page among whose tabs it stands, in place of the navigation

    @property
    def has_steps(self) -> bool:
        return bool(self.panels[0].step)

    def panels_at(self, step: str) -> dict[str, Panel]:
        """The panels of a step by name; on a page without steps, all of them."""
        return {panel.name: panel for panel in self.panels if panel.step in (step, "")}
