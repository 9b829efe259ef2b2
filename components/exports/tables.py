"""The tables of an analysis, taken from its views so that they hold the page's numbers."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import pandas as pd
from dash import html

from tsdash.base.errors import InputError, quoted

from ..analysis.analysis import Analysis
from ..state.page import HOME, PanelKey
from ..ui.widgets import descendants
from .markup import text_of


def named(name: str, analysis: Analysis) -> pd.DataFrame:
    """The table called `name`: a main table of this page or the Workbench, or the open panel's."""
    tables = {**analysis.workspace.pages[HOME].tables, **analysis.page.tables}
    return tables[name](analysis) if name in tables else _on_panel(name, analysis)


def main_tables(analysis: Analysis) -> dict[str, pd.DataFrame]:
    """The page's main tables by name. Any but the first is left out if the model has none."""
    page = analysis.page if analysis.page.tables else analysis.workspace.pages[HOME]
    first, *rest = page.tables
    found = {first: page.tables[first](analysis)}
    for name in rest:
        with suppress(InputError):
            found[name] = page.tables[name](
                analysis if page.takes_all_series else analysis.with_model()
            )
    return found


def from_panels(
    page: str, panels: Mapping[str, PanelKey]
) -> dict[str, Callable[[Analysis], pd.DataFrame]]:
    """Entries for `Page.tables` that read each table, by its id, off the panel that shows it."""

    def read(name: str, analysis: Analysis) -> pd.DataFrame:
        step, view = panels[name]
        return _on_panel(
            name, analysis.with_settings(page=page, step=step, view=view, horizon=analysis.horizon)
        )

    return {name: partial(read, name) for name in panels}


def _on_panel(name: str, analysis: Analysis) -> pd.DataFrame:
    panel = analysis.panel
    for part in descendants(panel.view(analysis.with_model() if panel.needs_model else analysis)):
        if isinstance(part, html.Table) and getattr(part, "id", "") == name:
            exact = vars(part).get("original")
            return _as_shown(part) if exact is None else exact
    raise InputError(f"This analysis has no table {quoted(name)}: choose another.")


def _as_shown(table: html.Table) -> pd.DataFrame:
    """A table's displayed cells as a DataFrame, with numbers parsed."""
    rows: list[Any] = [part for part in descendants(table) if isinstance(part, html.Tr)]
    head, *body = ([text_of(cell).strip() for cell in row.children] for row in rows)
    return pd.DataFrame([[first, *map(_value, rest)] for first, *rest in body], columns=head)


def _value(text: str) -> float | str | None:
    if re.fullmatch(r"[-+]?[0-9][0-9,]*(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?", text):
        return float(text.replace(",", ""))
    return None if text in ("", "–") else text
