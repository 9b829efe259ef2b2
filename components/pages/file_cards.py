"""Cards that show how a file was parsed, with a menu to change each option."""

from collections.abc import Sequence
from contextlib import suppress

from dash import html

from tsdash.base.errors import InputError
from tsdash.base.words import capitalised
from tsdash.data.calendar import days_per_week, frequency
from tsdash.data.dialect import CHOICES, NONE, OPTIONS, Question
from tsdash.data.findings import Findings

from ..analysis.analysis import Analysis
from ..ui.widgets import action, card, headline, menu, opener
from .raw_sheet import sheet_card

_LABELS = {
    "sheet": "Sheet",
    "table": "Table",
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
    "dashes": "Dashes",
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
        remedy = (
            f"{error.otherwise} in the file, or choose here" if error.otherwise else "choose one"
        )
        head = headline(f"{error.cause}: {remedy}.", *_answers(error), tone="warning")
    elif error.about in analysis.state.dialect.given:
        undo = action("Leave it to tsdash", {error.about: ""}, "button primary")
        head = headline(str(error), undo, tone="error")
    parts = [decisions(analysis, OPTIONS), *sheet_card(analysis, 20)]
    return html.Div([head, *parts], className="view question")


def doubt_headlines(
    analysis: Analysis, lead: str = "", columns: Sequence[str] = ()
) -> list[html.Div]:
    """The first open question on these columns or the chosen one, with its answers; or nothing."""
    table = analysis.source.table
    doubts = [doubt for name in columns or [analysis.column] for doubt in table.doubts(name)]
    return [
        headline(f"{lead}{doubt.cause}: which is it?", *_answers(doubt), tone="warning")
        for doubt in doubts[:1]
    ]


def _answers(question: Question) -> list[html.Button]:
    return [
        action(capitalised(words), {question.about: value}, "button primary")
        for value, words in question.answers.items()
    ]


def file_cards(analysis: Analysis) -> list[html.Section]:
    """The card of parsing options, apart from the calendar's, and the file's preview."""
    options = tuple(name for name in OPTIONS if name not in _OF_CALENDAR)
    return [decisions(analysis, options), *sheet_card(analysis)]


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
        index = analysis.source.table.series(analysis.column).index
        calendar = frequency(index)[0]
        decided = (
            {} if calendar == "undated" else {"calendar": "" if dialect.calendar else calendar}
        )
        decided |= {"holidays": "absent"} if days_per_week(index) < 7 else {}
    return decided


def _choices(option: str, findings: Findings) -> dict[str, str]:
    rows = {str(row): f"row {row:,}" for row in (findings.preview.rows if findings.preview else ())}
    names = {NONE: "none"} | {name: name for name in list(findings.names.values())[:100]}
    choices = {
        **CHOICES,
        "sheet": {name: name for name in findings.sheets},
        "table": {str(n): table.title for n, table in enumerate(findings.tables, 1)}
        | {NONE: "the whole sheet as one"},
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
