"""Parts a table whose times mix years, half-years, quarters or months into one for each."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd

from tsdash.data.files.cells import Cells, Kind, filled_down, kind_of, sample_rows
from tsdash.data.files.column_names import is_side_date_name, part_named
from tsdash.data.files.date_column import respelt
from tsdash.data.files.date_formats import day_of, months_in, season_of, split_clock
from tsdash.data.files.number_column import plain_numbers
from tsdash.data.files.numeric_dates import are_years

NAMES = {0: "daily or weekly", 1: "monthly", 3: "quarterly", 6: "half-yearly", 12: "yearly"}
_NO_TIME = -1
_YEAR = re.compile(r"(?:1[6-9]|2[01])\d\d")
_WHOLE_YEAR = re.compile(r"(?i)m13|[sh]0?3|q0?5|a0?1|13|00?|annual\b.*|year|jahr|année|total")
_FREQUENCY = re.compile(
    r"(?i)[adhmqswy]|(?:semi|half)?.?(?:annual|year|quarter|month|week|dai)(?:ly)?"
)
_FIRST_COLUMNS, _FIRST_ROWS = 12, 60


def by_frequency(cells: Cells) -> dict[str, Cells]:
    """The table at each of its frequencies, from the finest; empty if it has only one."""
    sample = np.vstack(
        [cells.text[:200, :_FIRST_COLUMNS], sample_rows(cells.text[:, :_FIRST_COLUMNS])]
    )
    for at, column in enumerate(sample.T):
        written = list(dict.fromkeys(column[column != ""]))
        if len(written) < 4 or any(map(is_side_date_name, written[:1])):
            continue
        glance = sample_rows(np.array(written[len(written) // 2 :], object))[::4][:12]
        if (_months_of_dates(list(glance)) != _NO_TIME).mean() > 0.7:
            kinds = set(_months_of_dates(written)) - {_NO_TIME}
            if len(kinds) > 1:
                return _down_dates(cells, at)
            if kinds != {12} or len(written) > len(sample) / 3:
                break
        elif parts := _down_seasons(cells, at, written):
            return parts
    return _across(cells)


def _months_of_dates(texts: list[str]) -> np.ndarray:
    """How many months each written time stands for: 0 for a day or a week, and -1 for no time."""
    return np.array([_months(text) for text in respelt(texts)], int)


def _months(text: str) -> int:
    if not (text.isascii() and text.isdigit()):
        is_date = kind_of(text) == Kind.DATE or _YEAR.match(text)
        months = months_in(text) if is_date else None
        return _NO_TIME if months is None else months
    if not _YEAR.match(text) or len(text) not in (4, 6, 8):
        return _NO_TIME
    if len(text) == 8:
        return 0 if day_of(text) else _NO_TIME
    return 12 if text[4:] in ("", "13") else 1 if "01" <= text[4:] <= "12" else _NO_TIME


def _down_dates(cells: Cells, at: int) -> dict[str, Cells]:
    codes, distinct = pd.factorize(cells.text[:, at])
    months = _months_of_dates(list(distinct))
    days = [day_of(split_clock(text)[0]) for text in distinct[months == 0][:400]]
    readings = zip(*filter(None, days), strict=True)
    if 1 in months and any(len({d[:2] for d in dates if d}) == len(days) for dates in readings):
        months[months == 0] = 1  # a spreadsheet has turned some of the months into dates
    if all(map(str.isdigit, distinct[months >= 0])) and (months[codes] < 0).mean() > 0.3:
        return {}
    text = cells.text.copy()
    text[:, at] = np.array([re.sub(r"^(\d{4})13$", r"\1", cell) for cell in distinct], object)[
        codes
    ]
    return _parted(replace(cells, text=text), months[codes], at)


def _down_seasons(cells: Cells, at: int, written: list[str]) -> dict[str, Cells]:
    """Part a table that has a column of years, and one of labels such as M01, Q1 and S01."""
    is_numbered = any(part_named(cell) == "month" for cell in written[:5])
    kinds = [_months_of_season(label, is_numbered) for label in written[:80]]
    if len(set(kinds) - {_NO_TIME}) < 2 or np.mean(np.array(kinds) == _NO_TIME) > 0.6:
        return {}
    years = next((place for place in (at - 1, at + 1, 0) if _holds_years(cells.text, place)), None)
    if years is None:
        return {}
    codes, distinct = pd.factorize(cells.text[:, at])
    months = np.array([_months_of_season(label, is_numbered) for label in distinct])[codes]
    text, is_timed = cells.text.copy(), months != _NO_TIME
    text[is_timed, years] = filled_down(text[is_timed, years])
    if (months == 12).any():  # M13 and S03 give each year twice
        commonest = Counter(text[months == 12, at]).most_common(1)[0][0]
        months[(months == 12) & (text[:, at] != commonest)] = max(NAMES) + 1
    parts = _parted(replace(cells, text=text), months, at)
    if yearly := parts.get(NAMES[12]):
        parts[NAMES[12]] = yearly.taking(slice(None), yearly.columns != cells.columns[at])
    return parts


def _months_of_season(label: str, is_numbered: bool) -> int:
    if (season := season_of(label)) and season[1] <= 12:
        return 12 // season[1]
    if is_numbered and label.isdecimal() and len(label) < 3 and 1 <= int(label) <= 12:
        return 1
    is_year = _WHOLE_YEAR.fullmatch(label) and (is_numbered or not label.isdigit())
    return 12 if is_year else _NO_TIME


def _holds_years(text: np.ndarray, place: int) -> bool:
    if not 0 <= place < text.shape[1]:
        return False
    numbers = plain_numbers(np.array([x for x in text[:400, place] if x[:1].isdigit()], object))
    return are_years(numbers) and 2 * len(set(numbers)) <= len(text[:400])


def _parted(cells: Cells, months: np.ndarray, at: int) -> dict[str, Cells]:
    """One table for each frequency of the rows. Rows without a time belong to all."""
    counts = Counter(months[months != _NO_TIME].tolist())
    if len(counts) < 2 or _is_told_by_labels(cells, months, at):
        return {}
    return {
        NAMES[each]: cells.taking(np.isin(months, (each, _NO_TIME))) for each in _in_order(counts)
    }


def _in_order(counts: Counter[int]) -> list[int]:
    """The frequencies from the finest, but with those of only a row or two last."""
    usable = [each for each in counts if each in NAMES]
    return sorted(usable, key=lambda each: (counts[each] < 3, each))


def _is_told_by_labels(cells: Cells, months: np.ndarray, at: int) -> bool:
    """Whether the table is a long one, in which each series keeps to one frequency."""
    timed = np.flatnonzero(months != _NO_TIME)
    for place in range(cells.text.shape[1])[:40]:
        first = cells.text[timed[0], place]
        if place != at and kind_of(first) == Kind.WORD and not _FREQUENCY.fullmatch(first):
            kinds = pd.Series(months[timed]).groupby(cells.text[timed, place]).nunique()
            if kinds.max() == 1 and 3 * len(kinds) <= len(timed):
                return True
    return False


def _across(cells: Cells) -> dict[str, Cells]:
    """Part a table whose header holds the times."""
    for row in cells.text[:_FIRST_ROWS] if cells.text.shape[1] > 5 else ():
        written = [cell for cell in row[:400] if cell]
        if (
            len(written) < 5
            or sum(kind_of(cell) == Kind.DATE for cell in written[-60:] + written[:60]) < 3
        ):
            continue
        months = _months_of_dates(list(row))
        is_timed = months != _NO_TIME
        counts = Counter(months[is_timed].tolist())
        if len(counts) < 2 or is_timed.sum() < 5 or len(set(row[is_timed])) < is_timed.sum():
            return {}
        # The columns of flags beside the values go with them.
        months = months[np.maximum.accumulate(np.arange(len(row)) * (row != ""))]
        return {
            NAMES[each]: cells.taking(slice(None), np.isin(months, (each, _NO_TIME)))
            for each in _in_order(counts)
        }
    return {}
