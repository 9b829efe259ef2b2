"""Picks the rows of a file that show how it was read."""

import numpy as np

from tsdash.data.files.cells import Cells
from tsdash.data.findings import Findings, Preview

_HEAD, _TAIL, _WIDTH, _NEAR, _MOST_TABLES = 60, 12, 30, 30, 30


def preview_of(cells: Cells, findings: Findings) -> Preview:
    """The file's first and last rows, and those around the ends of each table."""
    count = len(cells.text)
    shown = {*range(count)[:_HEAD], *range(count)[-_TAIL:]}
    last = int(findings.decided.get("last_row") or 0)
    spans = [(findings.first_row, _NEAR), (last, _TAIL // 2)]
    for table in findings.tables[:_MOST_TABLES]:
        after_gap = table.rows[1:][np.diff(table.rows) > 1][:1]  # a frequency below its header
        spans += [(row, 4) for row in (table.rows[0], *after_gap, table.rows[-1])]
    for row, reach in spans:
        at = int(cells.rows.searchsorted(row))
        shown.update(range(max(at - reach, 0), min(at + reach, count)))
    rows = {
        int(cells.rows[at]): [cell[:120] for cell in cells.text[at, :_WIDTH]]
        for at in sorted(shown)
    }
    return Preview(rows, cells.columns[:_WIDTH].tolist(), cells.text.shape[1])
