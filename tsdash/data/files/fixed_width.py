"""Mends the rows of a fixed-width table in which spaces alone do not part the cells."""

import re
from collections import Counter

from tsdash.data.files.cells import Kind, kind_of

_JOINED_BY_MINUS = re.compile(r"(\.\d+)(?=-\d*\.\d)")
_MISSING = "NA"


def with_cells_apart(text: str, sample: list[str]) -> str:
    """The text with a space between all cells, and NA in the place of each blank or starred one."""
    if any(map(_JOINED_BY_MINUS.search, sample)):  # 23.4-0.4
        text = _JOINED_BY_MINUS.sub(r"\1 ", text)
    rows = [line for line in sample if "\t" not in line and line.split()[0][0].isdigit()]
    edges = Counter(tuple(cell.end() for cell in re.finditer(r"\S+", row)) for row in rows)
    ends, count = edges.most_common(1)[0] if edges else ((), 0)
    if len(ends) < 3 or count < max(0.6 * len(rows), 3) or not any("  " in row for row in rows):
        return text
    lines = text.split("\n")
    return "\n".join(_cut(x, ends) if len(x.split()) < len(ends) else x for x in lines)


def _cut(line: str, ends: tuple[int, ...]) -> str:
    """A short row cut where the others' cells end, if that leaves every number whole."""
    if len(line.rstrip()) > ends[-1] or not line[: ends[0]].strip()[:1].isdigit():
        return line
    cells = [line[start:end] for start, end in zip((0, *ends), ends, strict=False)]
    is_sound = all(
        not cell.strip() or (cell[-1] != " " and kind_of(cell.strip()) != Kind.WORD)
        for cell in cells
    ) and all(line[end : end + 1] in " *-" or line[end - 1] in " *" for end in ends)
    return "  ".join(cell.strip() or _MISSING for cell in cells) if is_sound else line
