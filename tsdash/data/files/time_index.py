"""Finds the columns of a table that mark time, and builds its index from them."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from tsdash.base.errors import InputError, quoted
from tsdash.base.words import counted, listed
from tsdash.data.dialect import NONE, Dialect, Question
from tsdash.data.files.body import Body
from tsdash.data.files.cells import Kind, filled_down, is_total, kinds_of, places_of, sample_rows
from tsdash.data.files.column_names import (
    is_side_date_name,
    is_time_name,
    is_title_name,
    part_named,
)
from tsdash.data.files.date_column import parse_dates
from tsdash.data.files.date_formats import day_of, season_of
from tsdash.data.files.date_parts import Times, from_parts, has_clocks, holds_clocks, with_clock
from tsdash.data.files.number_column import plain_numbers
from tsdash.data.files.numbers import has_letters, is_formula, unsaved_formula
from tsdash.data.files.numeric_dates import are_years, as_times, is_counter, is_in_order
from tsdash.data.findings import Findings

_EQUAL_STEPS = {NONE: "take the rows as equal steps"}
_YEAR_LAST = re.compile(r"([0-3]?\d)([0-3]\d)((?:19|20)\d\d)")  # 31012020
_GROUPED_YEAR = re.compile(r"(?:1\.[89]|2\.0)\d\d")  # 2.019, with a point for the thousand


def take_times(body: Body, dialect: Dialect, findings: Findings) -> tuple[Body, pd.Index | None]:
    """The body without the time columns and the rows that have no time, and its index."""
    findings.decided["time"] = NONE
    filled = body.taking(body.filled_rows)
    if dialect.time == NONE or not len(filled.text):
        return body, None
    times = _find(filled, dialect, findings)
    if times is None and _ends_with_total(filled):  # a sum of years spoils their column
        whole, filled = filled, filled.taking(slice(-1))
        if times := _find(filled, dialect, findings):
            whole.end_at(len(filled.text) - 1, findings)
    if times is None:
        return body, None
    name = body.names[times.columns[0]]
    findings.decided["time"] = name
    findings.taken.time_columns.update(body.columns[times.columns].tolist())
    if len(times.columns) > 1:
        findings.tell(f"dates from {listed(quoted(body.names[at]) for at in times.columns)}")
    kept = ~pd.isna(times.values)
    _check_others(filled, kept, times.columns, findings)
    values = times.values[kept]
    is_named = (
        body.is_named[times.columns[0]] and len(times.columns) == 1 and not is_title_name(name)
    )
    index = pd.Index(
        values if values.dtype.kind == "M" else values.astype(np.int64),
        name=name if is_named else None,
    )
    # R and pandas write row numbers under no name.
    numbering = 0 not in times.columns and body.has_header and not body.is_named[0]
    numbering = numbering and is_counter(plain_numbers(filled.text[:1000, 0]))
    return filled.taking(kept).without([*times.columns, *[0] * numbering]), index


def _ends_with_total(body: Body) -> bool:
    labels = enumerate(body.text[-1, :20])
    return len(body.text) > 3 and any(
        is_total(x) and x not in body.text[:-1, at] for at, x in labels
    )


def _find(body: Body, dialect: Dialect, findings: Findings) -> Times | None:
    if dialect.time is not None and dialect.time not in body.names:
        raise InputError(
            f"There is no column {quoted(dialect.time)} to mark time: "
            f"choose {listed(map(quoted, body.names[:12]), 'or')}.",
            "time",
        )
    if dialect.time is None:
        _check_for_formulas(body)
    chosen = None if dialect.time is None else body.names.index(dialect.time)
    for at in _candidates(body) if chosen is None else [chosen]:
        findings.decided["time"] = body.names[at]
        if times := _read(body, at, at == chosen, dialect, findings):
            return times
    findings.decided["time"] = NONE
    suspects = [at for at, name in enumerate(body.names) if is_time_name(name)]
    for at in suspects[:1] if chosen is None else [chosen]:
        cells = sample_rows(body.text[:, at])
        if at == chosen or (body.kinds[at] == Kind.WORD and _may_be_out_of_step(cells)):
            raise _not_a_date(body, 0, at)
    return None


def _check_for_formulas(body: Body) -> None:
    """Raise `InputError` if the only dates are formulas without a value."""
    for at, name in enumerate(body.names if len(body.text) > 2 else ()):
        is_unsaved = is_formula(body.text[2, at]) and is_time_name(name)
        if is_unsaved and Kind.DATE not in np.delete(body.kinds, at):
            raise _not_a_date(body, 2, at)


def _may_be_out_of_step(labels: np.ndarray) -> bool:
    """Whether times that cannot be read might hide an order or gaps; Jan, Feb, Mar do not."""
    seasons = [season_of(label) for label in labels]
    if all(seasons):
        numbers, counts = np.array(seasons).T
        return len(labels) < 200 and bool((np.diff(numbers) % counts[0] != 1).any())
    return bool(np.mean([bool(re.search(r"\d{4}|\d\W\w|\w-\d", label)) for label in labels]) > 0.2)


def _candidates(body: Body) -> Iterator[int]:
    """Yield the columns that may mark time: varied dates first, and then numbers."""
    sample, names = sample_rows(body.text), [name.lower() for name in body.names]
    if "time_period" in names:
        yield names.index("time_period")
    dated = places_of(Kind.DATE, body.kinds)  # but not for a lone date among the notes
    dated = [at for at in dated if not holds_clocks(body.text[:, at])] or dated  # 18.00.00
    if dated and has_clocks(body):  # each day may be written only once
        sample = sample.copy()
        for at in dated:
            sample[:, at] = sample_rows(filled_down(body.text[:, at]))
    written = {at: sample[sample[:, at] != "", at] for at in dated}
    fewest = max(0.02 * len(sample), min(len(sample), 2))
    variety = {at: len(set(cells)) for at, cells in written.items() if len(cells) >= fewest}
    varied = [at for at, n in variety.items() if n > 1 and 2 * n > max(variety.values())]
    yield from sorted(varied, key=lambda at: is_side_date_name(names[at]))
    numeric = places_of(Kind.NUMBER, body.kinds)
    if len(numeric) > 1:
        named = [at for at in numeric if is_time_name(names[at])]
        years = [at for at in named if part_named(names[at]) == "year"]
        is_numbering = body.has_header and not body.is_named[0]
        first = [] if is_numbering else numeric[:1]
        dates = [at for at in named if "dat" in names[at]]  # these outrank a row number before them
        early = [*years, *dates[: 0 not in named], *named[: is_numbering or 0 in named]]
        yield from dict.fromkeys([*early, *first, *named, numeric[0]])
    yield from variety


def _read(
    body: Body, at: int, is_chosen: bool, dialect: Dialect, findings: Findings
) -> Times | None:
    cells, name = body.text[:, at], body.names[at]
    if body.kinds[at] == Kind.DATE and has_clocks(body):
        cells = filled_down(cells)
    sample = sample_rows(cells)
    is_year_last = all(map(_YEAR_LAST.fullmatch, sample)) and not all(map(day_of, sample))
    if is_year_last and len(set(sample)) > 4:
        cells = np.array([_YEAR_LAST.sub(r"\1/\2/\3", cell) for cell in cells], object)
        return Times(parse_dates(cells, dialect, findings), [at])
    is_written = body.kinds[at] != Kind.NUMBER or name.lower() == "time_period"
    if is_written and Kind.DATE in kinds_of(sample):
        return _read_dates(body, at, cells, dialect, findings)
    return _read_numbers(body, at, is_chosen, findings) if body.kinds[at] == Kind.NUMBER else None


def _read_dates(
    body: Body, at: int, cells: np.ndarray, dialect: Dialect, findings: Findings
) -> Times:
    if part_named(body.names[at]) == "week":
        cells = np.array([re.sub(r"^(\d{4})[-/](\d\d?)$", r"\1W\2", x) for x in cells], object)
    dates = parse_dates(cells, dialect, findings)
    # Years such as 2020-21 or 平成31年 may have their months beside them.
    first = pd.DatetimeIndex(dates[:400]).dropna()
    if first.is_normalized and (first.day_of_year == 1).all():
        years = pd.DatetimeIndex(dates).year.to_numpy(float)
        if times := from_parts(body, at, years):
            return times
    return with_clock(body, Times(dates, [at]))


def _read_numbers(body: Body, at: int, is_chosen: bool, findings: Findings) -> Times | None:
    cells, name = body.text[:, at], body.names[at]
    if (not at or is_time_name(name)) and all(map(_GROUPED_YEAR.fullmatch, cells[:200])):
        years = np.array([cell.replace(".", "") for cell in cells], object)
        if set(np.abs(np.diff(plain_numbers(years[:200])))) in ({1}, {0, 1}):
            cells = years
    is_named = is_chosen or is_time_name(name) or (body.has_header and not body.is_named[at])
    if not is_named and not _may_mark_time(plain_numbers(cells[:200]), body):
        return None
    if part_named(name) == "year":
        # As in 2019e, for an estimate.
        cells = np.array([re.sub(r"^(\d{4})\D{1,4}$", r"\1", cell) for cell in cells], object)
    values = plain_numbers(cells)
    if times := from_parts(body, at, values):
        return times
    before = body.kinds[int(body.has_header and not body.is_named[0]) : at]  # past row numbers
    follows_data = (before == Kind.NUMBER).any() and part_named(name) != "year"
    runs_on = is_counter(values) or (is_in_order(values) and part_named(name) in ("", "month"))
    is_complete = not np.isnan(values[:-5]).any()
    if follows_data and not (is_chosen or (is_complete and (runs_on or _repeats_evenly(values)))):
        return None  # a measurement called "time" or "period"
    found = as_times(values, name if body.is_named[at] else "", is_named, findings)
    return None if found is None else with_clock(body, Times(found, [at]))


def _may_mark_time(first_values: np.ndarray, body: Body) -> bool:
    return is_in_order(first_values) or (are_years(first_values) and not body.has_header)


def _repeats_evenly(values: np.ndarray) -> bool:
    """Whether the values repeat and mostly rise, as the time steps of a long table do."""
    distinct = np.unique(values[~np.isnan(values)])
    return 0 < 2 * len(distinct) <= len(values) and bool(np.mean(np.diff(values) >= 0) > 0.8)


def _check_others(body: Body, kept: np.ndarray, columns: list[int], findings: Findings) -> None:
    """Raise `Question` for a row without a time that is no total, note or repeated header."""
    if not kept.any():
        raise _not_a_date(body, 0, columns[0])
    others = np.flatnonzero(~kept)
    first, last = np.flatnonzero(kept)[[0, -1]]
    numeric = [at for at in places_of(Kind.NUMBER, body.kinds) if at not in columns]
    for at in others.tolist():
        labels = body.text[at, columns]
        is_summary = at > last and all(label[:1].isalpha() for label in labels if label)
        is_summary = is_summary and (any(labels) or body.rows[at] > body.rows[at - 1] + 1)
        is_summary = is_summary or (len(columns) == 1 and bool(re.fullmatch(r"\d{4}", labels[0])))
        # Above the first date, a row such as 5s, 10d gives formats or units.
        is_summary = is_summary or (at < first and all(map(has_letters, body.text[at, numeric])))
        if not (is_summary or any(map(is_total, body.text[at]))) and (
            Kind.NUMBER in kinds_of(body.text[at, numeric]) and not body.sums_up(at, numeric)
        ):
            raise _not_a_date(body, at, *columns)
    if between := int((others < last).sum()):
        findings.tell(f"{counted(between, 'row')} of totals or notes left out")
    body.end_at(last, findings)


def _not_a_date(body: Body, at: int, *columns: int) -> InputError:
    text = " ".join(body.text[at, list(columns)]).strip()
    if is_formula(text):
        return unsaved_formula(f"Row {body.rows[at]} has {quoted(text)} for its date")
    return Question(
        f"Row {body.rows[at]} has {quoted(text) if text else 'nothing'} where a date should be",
        "time",
        _EQUAL_STEPS,
        "correct or delete the row",
    )
