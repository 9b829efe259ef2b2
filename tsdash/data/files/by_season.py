"""Tables of years against months or quarters."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from tsdash.data.files.arranged import Arranged, Column, check_count
from tsdash.data.files.body import Body
from tsdash.data.files.cells import Kind, places_of
from tsdash.data.files.column_names import unique_names
from tsdash.data.files.date_column import days_from
from tsdash.data.files.date_formats import season_of
from tsdash.data.files.long_format import labels_of
from tsdash.data.files.number_column import plain_numbers
from tsdash.data.files.numeric_dates import are_years
from tsdash.data.findings import Findings, Taken


def seasons_in(labels: list[str]) -> dict[int, int]:
    """The first month of each season by its position, if the labels cover a year just once."""
    found = {at: season for at, label in enumerate(labels) if (season := season_of(label))}
    for count in (12, 4):
        numbers = {at: number for at, (number, of) in found.items() if of == count}
        if len(numbers) < count * 1.25:  # a later "Dec" may head the change over the year
            numbers = dict(list(numbers.items())[:count])
        if sorted(numbers.values()) == list(range(1, count + 1)):
            return {at: (number - 1) * 12 // count + 1 for at, number in numbers.items()}
    return {}


def _season_labels(body: Body, layout: str | None) -> Iterator[list[str]]:
    yield body.heads
    if "".join(body.heads[1:13]).upper() == "JFMAMJJASOND":
        yield ["", *(f"M{month}" for month in range(1, 13))]
    count, heads = len(body.heads) - 1, body.heads[1:]
    for letter, size in (("M", 12), ("Q", 4)):
        numbers = [str(number) for number in range(1, size + 1)]
        is_numbered = [head.lstrip("0") for head in heads[:size]] == numbers and count <= size + 1
        is_bare = count == size and (layout or (size == 12 and not body.has_header))
        if is_bare or (is_numbered and (size == 12 or layout)):
            yield ["", *(letter + number for number in numbers)]


def by_season(body: Body, layout: str | None, findings: Findings) -> Arranged:
    seasons = next(filter(None, map(seasons_in, _season_labels(body, layout))), None)
    for at in range(min(seasons)) if seasons else ():
        starts = [
            re.sub(r"^(?:FY ?)?(\d{4})(?:[-/–]\d\d(?:\d\d)?)?$", r"\1", c) for c in body.text[:, at]
        ]
        years = plain_numbers(np.array(starts, object))
        kept = ~np.isnan(years) & body.text[:, at + 1 :].astype(bool).any(axis=1)
        if seasons and are_years(years[kept]):
            arranged = _stacked(body, at, kept, years[kept], seasons, findings)
            if arranged.columns:
                return arranged
    return Arranged()


def _stacked(
    body: Body,
    at: int,
    kept: np.ndarray,
    years: np.ndarray,
    seasons: dict[int, int],
    findings: Findings,
) -> Arranged:
    """The series of the rows `kept`: one, or one for each label if the years repeat."""
    text, repeat = body.text[kept], len(set(years)) < len(years)
    ids = places_of(Kind.WORD, body.kinds[: min(seasons)]) if repeat else []
    codes, labels = labels_of(text[:, ids]) if ids else (np.zeros(len(years), int), ["value"])
    # Labels that are months themselves show the columns to be dummies.
    if len(set(zip(codes, years, strict=True))) < len(years) or all(map(season_of, labels)):
        return Arranged()
    check_count(len(labels))
    body.end_at(int(np.flatnonzero(kept)[-1]), findings)
    findings.taken = Taken(
        value_rows=body.rows[kept],
        value_columns=set(body.columns[list(seasons)].tolist()),
        time_columns={int(body.columns[at])},
        id_columns=set(body.columns[ids].tolist()),
        has_times_across=True,
    )
    cells, months = text[:, list(seasons)], list(seasons.values())
    rows = np.broadcast_to(body.rows[kept, None], cells.shape)
    groups = pd.Series(codes).groupby(codes).indices.values()
    columns = [unfolded(cells[x], rows[x], years[x], months, findings) for x in groups]
    return Arranged(dict(zip(unique_names(labels), columns, strict=True)))


def unfolded(
    cells: np.ndarray, rows: np.ndarray, years: np.ndarray, months: list[int], findings: Findings
) -> Column:
    """One series from a table of years against seasons. A year from July runs into the next."""
    findings.decide(
        "layout", "seasons", f"years against {'months' if len(months) == 12 else 'quarters'}"
    )
    wraps = np.diff(months, prepend=months[0]) < 0
    later = np.cumsum(wraps) if wraps.sum() == 1 else np.zeros(len(months))
    dates = days_from(years[:, None] + later, np.array(months))
    return Column(cells.ravel(), rows.ravel(), pd.DatetimeIndex(dates.ravel()))
