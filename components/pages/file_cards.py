"""Cards that show how a file was parsed, with a menu to change each option."""

from contextlib import suppress
from itertools import pairwise
from typing import Any

from dash import html

from tsdash.base.errors import InputError
from tsdash.data.calendar import frequency
from tsdash.data.dialect import CHOICES, NONE, OPTIONS, Findings, Question

from ..analysis.analysis import Analysis
from ..ui.widgets import action, card, headline, menu, muted, opener

_LABELS = {
    "sheet": "Sheet",
    "encoding": "Encoding",
    "separator": "Separator",
    "header": "Header",
    "last_row": "Last row",
    "layout": "Layout",
    "time": "Time column",
    "id": "Id column",
    "dates": "Date order",
    "century": "Century",
    "decimal": "Decimal mark",
    "strays": "Stray words",
    "codes": "Codes like −999",
    "holidays": "Holidays",
    "calendar": "Calendar",
    "aggregate": "Aggregate by",
}
_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp932": "Japanese",
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
    "mac_roman": "Old Mac",
}
_OF_CALENDAR = ("calendar", "aggregate", "holidays")
_ROWS_AFTER_HEADER, _LAST_ROWS = 3, 3


def can_help(analysis: Analysis, error: InputError) -> bool:
    """Whether changing how the file is parsed might resolve `error`."""
    try:
        is_upload = not analysis.source.example
    except InputError:
        return False
    return error.about in OPTIONS or (is_upload and error.about != "start")


def question_view(analysis: Analysis, error: InputError) -> html.Div:
    """The view of a file that yields no series: the error, the parsing options and a preview."""
    head = headline(str(error), tone="error")
    if isinstance(error, Question):
        answers = [
            action(words[0].upper() + words[1:], {error.about: value}, "button primary")
            for value, words in error.answers.items()
        ]
        remedy = (
            f"{error.otherwise} in the file, or choose here" if error.otherwise else "choose one"
        )
        head = headline(f"{error.cause}: {remedy}.", *answers, tone="warning")
    elif error.about in analysis.state.dialect.given:
        undo = action("Leave it to tsdash", {error.about: ""}, "button primary")
        head = headline(str(error), undo, tone="error")
    parts = [decisions(analysis, OPTIONS), *preview(analysis.source.findings, 20)]
    return html.Div([head, *parts], className="view question")


def file_cards(analysis: Analysis) -> list[html.Section]:
    """The card of parsing options, apart from the calendar's, and the file's preview."""
    options = tuple(name for name in OPTIONS if name not in _OF_CALENDAR)
    return [decisions(analysis, options), *preview(analysis.source.findings)]


def calendar_menus(analysis: Analysis) -> html.Div:
    """The menus for the calendar, aggregation and holidays."""
    return _menus(analysis, _OF_CALENDAR)


def decisions(analysis: Analysis, options: tuple[str, ...]) -> html.Section:
    """The card with the menus of these parsing options."""
    delete = opener("Delete this file", "delete", "link")
    aside = None if analysis.source.example else delete
    return card("How it was read", _menus(analysis, options), name="reading", aside=aside)


def _menus(analysis: Analysis, options: tuple[str, ...]) -> html.Div:
    """A menu for each of `options` that was detected or set for this file."""
    findings, given = analysis.source.findings, analysis.state.dialect.given
    decided = findings.decided | _calendar_decisions(analysis)
    menus = [
        _menu(name, _choices(name, findings), decided.get(name, ""), str(given.get(name, "")))
        for name in _LABELS
        if name in options and (name in decided or name in given)
    ]
    return html.Div(menus, className="menus")


def _calendar_decisions(analysis: Analysis) -> dict[str, str]:
    dialect, decided = analysis.state.dialect, {"calendar": "", "aggregate": ""}
    with suppress(InputError):
        calendar = frequency(analysis.source.table.series(analysis.column).index)[0]
        decided = (
            {} if calendar == "undated" else {"calendar": "" if dialect.calendar else calendar}
        )
        decided |= {"holidays": "absent"} if calendar == "business-daily" else {}
    return decided


def _choices(option: str, findings: Findings) -> dict[str, str]:
    rows = {str(row): f"row {row:,}" for row in (findings.preview.rows if findings.preview else ())}
    names = {NONE: "none"} | {name: name for name in findings.names[:100]}
    choices = {
        **CHOICES,
        "sheet": {name: name for name in findings.sheets},
        "encoding": _ENCODINGS,
        "header": {"0": "none"} | rows,
        "last_row": rows,
        "time": names,
        "id": names,
        "century": {str(year): f"from the {year}s" for year in (1800, 1900, 2000)},
    }
    return choices[option]


def _menu(option: str, choices: dict[str, str], decided: str, given: str) -> html.Label:
    automatic = f"auto: {choices.get(decided, decided)}" if decided and not given else "automatic"
    entries = {"": automatic, **choices} | ({given: choices.get(given, given)} if given else {})
    return menu(option, _LABELS[option], entries, given)


def preview(findings: Findings, rows_after_header: int = _ROWS_AFTER_HEADER) -> list[html.Section]:
    """The file's cells as they came, with the rows that were left out struck through."""
    if findings.preview is None:
        return []
    cells, first = findings.preview.rows, findings.first_row
    header, last = (int(findings.decided.get(name) or 0) for name in ("header", "last_row"))
    filled = [row for row in cells if any(cells[row])]
    shown = {*[row for row in filled if row < first][-5:], *filled[-_LAST_ROWS:]}
    shown |= {
        *[row for row in filled if row >= first][:rows_after_header],
        *({header, last} & set(cells)),
    }
    lines: list[Any] = []
    for before, row in pairwise([0, *sorted(shown)]):
        is_used = first <= row <= (last or row)
        role = "header" if row == header else "used" if is_used else "unused"
        role += " after-gap" if before and row > before + 2 else ""
        lines.append(
            html.Tr([html.Th(f"{row:,}", scope="row"), *map(html.Td, cells[row])], className=role)
        )
    grid = html.Div(html.Table(html.Tbody(lines)), id="preview", className="table", tabIndex=0)
    hidden = findings.preview.width - len(cells[filled[0]])
    more = [muted(f"And {hidden:,} more columns.")] if hidden else []
    return [card("The file", grid, *more, name="preview", aside="struck rows are left out")]
