"""The Batch page: a forecast and its checks for every series of a file."""

from typing import Any

import pandas as pd
from dash import html

from tsdash.base import words
from tsdash.batch import tables
from tsdash.batch.outcome import FAILED, SOUND, Outcome, Plan
from tsdash.numerics.jobs import Job
from tsdash.settings.table import COMBINED

from ...analysis.analysis import Analysis, Unfinished
from ...analysis.combined import MEMBERS
from ...ui.widgets import (
    action,
    attributes,
    beside,
    card,
    download,
    headline,
    menu,
    muted,
    panel,
    prose,
    term,
    with_original,
)
from .. import file_cards
from ..menus import period_menu
from .work import assessing_table

_ROWS = 100
_HEADS = {
    "series": "Series",
    "status": "Verdict",
    "model": "Model",
    "values": "Values",
    "ljung_box_pvalue": "Ljung-Box p",
    "last": "Last",
    "median": "Forecast",
}
_TRANSFORMS = {"none": "None", "log": "Log", "box-cox": "Box-Cox, suggested λ"}


def plan_of(analysis: Analysis) -> Plan:
    """The settings that apply to every series of the batch."""
    state = analysis.state
    period = analysis.undated_period
    if state.forecaster == COMBINED:
        return Plan(analysis.horizon, period=period, combined=True)
    return Plan(analysis.horizon, str(state.transform), state.criterion, period)


def outcomes(analysis: Analysis) -> list[Outcome]:
    """Each series' model, checks and forecast. Raises `Unfinished` until all are done."""
    table, plan, state = analysis.source.table, plan_of(analysis), analysis.state

    def start() -> tuple[dict[str, Outcome], Job[None]]:
        done: dict[str, Outcome] = {}
        return done, Job(assessing_table(table, plan, analysis.workspace, done))

    def in_order() -> list[Outcome]:
        return [done[name] for name in table.series_names if name in done]

    done, job = analysis.workspace.cached((state.data, state.dialect, plan), start)
    try:
        job.result(
            analysis.progress(
                f"Fitting {len(table.series_names):,} series", MEMBERS if plan.combined else ()
            )
        )
    except Unfinished as unfinished:
        unfinished.so_far = (lambda: panel(_results(analysis, in_order()))) if done else None
        raise
    return in_order()


def view(analysis: Analysis) -> html.Div:
    """The sortable table of results, with its downloads."""
    done = outcomes(analysis)
    advice = " The doubtful ones come first." * any(each["status"] != SOUND for each in done)
    buttons = [
        download("Table as CSV", "summary.csv"),
        download("Forecasts as CSV", "forecasts.csv"),
        download("Both for Excel", "tables.xlsx", "button primary"),
    ]
    below = [] if analysis.source.example else [beside(*file_cards.file_cards(analysis))]
    sentence = f"{tables.sentence(done)}{advice} Click a name to open it."
    asked = file_cards.doubt_headlines(analysis, columns=analysis.source.table.series_names)
    return panel(*asked, headline(sentence, *buttons), _results(analysis, done), *below)


def side(analysis: Analysis) -> html.Div:
    """The sidebar's menus: the transform, and the period of undated series."""
    own, menus = analysis.state.transform, []
    if analysis.state.forecaster != COMBINED:
        transforms = {str(own): own.title} | _TRANSFORMS
        menus.append(
            menu("transform", "Transform", transforms, str(own), spoken="Transform for all")
        )
    if analysis.is_undated:
        menus.append(period_menu(analysis.state, "Period for all"))
    return html.Div(menus, className="group")


def _results(analysis: Analysis, done: list[Outcome]) -> html.Section:
    sort, found = analysis.state.sort, tables.summary(done)
    is_combined = analysis.state.forecaster == COMBINED
    key, is_rising = sort.removeprefix("-"), not sort.startswith("-")
    if key == "status":
        found = found if is_rising else found[::-1]
    else:
        found = found.sort_values(key, ascending=is_rising, kind="stable")
    first = min(analysis.state.first, (len(found) - 1) // _ROWS * _ROWS)
    heads = [
        html.Th(
            action(
                title + (" ▲" if is_rising else " ▼") * (name == key),
                {"sort": f"-{name}" if sort == name else name, "first": 0},
                "link",
            ),
            scope="col",
            **attributes(
                aria_sort=("ascending" if is_rising else "descending") if name == key else "none"
            ),
        )
        for name, title in _HEADS.items()
        if not (is_combined and name == "ljung_box_pvalue")
    ]
    heads += [html.Th(term("95 % limits", "fan"), scope="col"), html.Th(prose("Why"), scope="col")]
    body = html.Tbody(
        [_row(row, is_combined) for row in found.iloc[first : first + _ROWS].itertuples()]
    )
    table = with_original(html.Table([html.Thead(html.Tr(heads)), body], id="summary"), found)
    starts = {f"Previous {_ROWS}": first - _ROWS, f"Next {_ROWS}": first + _ROWS}
    paging = [
        action(text, {"first": to}, "chip") for text, to in starts.items() if 0 <= to < len(found)
    ]
    shown = f"rows {first + 1:,} to {min(first + _ROWS, len(found)):,} of {len(found):,} "
    what = "Combined forecasts" if is_combined else "Auto's models, and their forecasts"
    title = f"{what} {words.counted(analysis.horizon, 'step')} ahead"
    key_line = muted(
        "Sound: the forecast came with no warning."
        if is_combined
        else "Sound: the residuals pass as white noise, and nothing is flagged."
    )
    scroller = html.Div(table, className="table", tabIndex=0)
    return card(title, scroller, key_line, name="batch", aside=[shown, *paging])


def _row(row: Any, is_combined: bool) -> html.Tr:
    tone = {SOUND: "good", FAILED: "bad"}.get(row.status, "warned")
    numbers: list[Any] = ["–"] * 6
    if not pd.isna(row.model):
        limits = f"{words.number(row.lower_95)} to {words.number(row.upper_95)}"
        numbers = [row.model, f"{row.values:,}", words.p_value(row.ljung_box_pvalue)]
        numbers += map(words.grouped, (words.number(row.last), words.number(row.median), limits))
    if is_combined:
        numbers[0:3] = prose(numbers[0]), numbers[1]
    name = html.Th(action(row.series, {"open": row.series}, "link"), scope="row")
    cells = [html.Span(row.status, className=tone), *numbers, prose(row.reason)]
    return html.Tr([name, *map(html.Td, cells)])
