"""Durations, such as 28:30 or 1 day, 4:30:00, as numbers of hours."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd

from tsdash.data.files.cells import Cells, Kind, kind_of, sample_rows
from tsdash.data.findings import Findings

_DURATION = re.compile(r"(-?)(?:(\d{1,5}) days?,? )?(\d{1,7}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_NAME = re.compile(r"(?i)dura[tc]|dauer|durée|spent|elapsed|length|worked|\bhours\b|sleep|wait")
_FIRST_ROWS = 60


def with_durations_in_hours(cells: Cells, findings: Findings) -> Cells:
    """The cells with each column of durations rewritten. Times of day stay as they are."""
    sample, text = sample_rows(cells.text), cells.text
    hours = {
        at: found
        for at in range(text.shape[1])
        if 2 * len(found := _hours_in(sample[:, at])) > np.count_nonzero(sample[:, at])
    }
    if not hours:
        return cells
    others = [cell for at, cell in enumerate(sample[len(sample) // 2]) if at and at not in hours]
    is_alone = len(hours) == 1 and Kind.NUMBER not in map(kind_of, others)
    is_alone &= 0 not in hours or text.shape[1] == 1
    for at, found in hours.items():
        is_named = any(_NAME.search(cell) for cell in text[:_FIRST_ROWS, at])
        steps = Counter((np.diff(found) % 24).round(6))  # times of day go on evenly
        is_varied = max(steps.values(), default=0) < 0.9 * len(found) - 1
        if max(map(abs, found)) >= 25 or ((is_alone or is_named) and is_varied):
            text = text.copy() if text is cells.text else text
            codes, distinct = pd.factorize(text[:, at])
            text[:, at] = np.array(list(map(_rewritten, distinct)), object)[codes]
            findings.tell("durations in hours")
    return replace(cells, text=text)


def _hours_in(cells: np.ndarray) -> list[float]:
    return [hours for cell in cells if ":" in cell and (hours := _hours(cell)) is not None]


def _hours(cell: str) -> float | None:
    found = _DURATION.fullmatch(cell)
    if not found or (len(found[3]) == 4 and not found[5]):  # 2019:01 is a month
        return None
    days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
    return (-1 if found[1] else 1) * (24 * days + hours + minutes / 60 + seconds / 3600)


def _rewritten(cell: str) -> str:
    """The hours, with an exponent so that no decimal mark can be mistaken; or else the cell."""
    hours = _hours(cell)
    return cell if hours is None else f"{round(hours * 10**12)}e-12"
