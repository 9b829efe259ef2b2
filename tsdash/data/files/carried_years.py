"""Months and quarters whose year is written only once, above them or beside the first."""

import re
from dataclasses import replace

import numpy as np

from tsdash.data.files.cells import Cells
from tsdash.data.files.date_formats import season_of
from tsdash.data.findings import Findings

_YEAR = r"((?:1[6-9]|2[01])\d\d)"
_WITH_YEAR = re.compile(rf"{_YEAR}(?:[ :/-]+(.+))?|(.+?)[ /-]+{_YEAR}")
_FIRST_COLUMNS, _FIRST_ROWS = 3, 200


def with_years_carried(cells: Cells, findings: Findings) -> Cells:
    """The cells with each bare month or quarter given the year that was last written above it."""
    for at, top in enumerate(cells.text[:_FIRST_ROWS, :_FIRST_COLUMNS].T):
        written = [cell for cell in top if cell]
        bare = [place for place, cell in enumerate(written) if len(cell) < 12 and season_of(cell)]
        if len(bare) < max(len(written) / 2, 3):
            continue
        years = [place for place, cell in enumerate(written) if _year_and_season(cell)]
        # A lone year in a title may be that of the edition, so it must stand right above.
        if years and 0 < bare[0] - years[0] <= (3 if years[1:] else 1):
            text = cells.text.copy()
            text[:, at] = _carried(cells, at)
            findings.tell("each year carried down to its months or quarters")
            return replace(cells, text=text).taking(slice(None))
    return cells


def _year_and_season(cell: str) -> tuple[int, int] | None:
    """The year in a cell such as 2020 or 2020 Jan, and the number of its season or 0."""
    found = _WITH_YEAR.fullmatch(cell)
    if not found:
        return None
    label = found[2] or found[3]
    season = season_of(label) if label else (0, 0)
    return (int(found[1] or found[4]), season[0]) if season else None


def _carried(cells: Cells, at: int) -> np.ndarray:
    column = cells.text[:, at].copy()
    year = last = 0
    for row, cell in enumerate(column):
        if found := _year_and_season(cell):
            year, last = found
            if not last and np.count_nonzero(cells.text[row]) == 1:  # a heading, and no total
                column[row] = ""
        elif year and (season := season_of(cell)):
            year += (last, season[0]) == (season[1], 1)  # a fiscal year runs on into January
            last, column[row] = season[0], f"{year} {cell}"
    return column
