"""Keeps the comments and the running text of a file whole, so that their words name no columns."""

import csv
import re
from collections import Counter
from functools import partial

from tsdash.data.files.cells import Kind, kind_of
from tsdash.data.files.column_names import is_time_name
from tsdash.data.files.numbers import is_missing

_COMMENT = re.compile(r"#|%(?:$| +\S|%)|//|/\*")
_VERBS = re.compile(r"(?i)\b(?:is|are|was|were|has|have|been|be|may|see|please|this|these|we)\b")
_LINKS = re.compile(r"(?i)\b(?:the|of|from|in|for|and|by|to|with|as)\b")
_LOOKED_AT = 40_000  # characters


def is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line)) and not is_missing(line)


def with_prose_whole(text: str, character: str, is_spaced: bool, sample: list[str]) -> str:
    """The text with each line of prose quoted as one cell. A header in a comment stays parted."""
    width = _commonest_width(sample, character)
    if width < 2:
        return text
    top = text[: text.find("\n", _LOOKED_AT) % (len(text) + 1)]
    lines = top.split("\n")
    is_above, before = True, ""
    for at, line in enumerate(lines):
        if '"' in line and not is_comment(line) and (not is_spaced or line.startswith('"')):
            is_above = is_above and not line.strip('"')[:1].isdigit()
            continue
        if line[:1].isdigit() and not is_spaced:
            is_above = False
            continue
        cells = _cells(line, character, is_spaced)
        values = sum(kind_of(cell) >= Kind.NUMBER for cell in cells[:20])
        if is_comment(line):
            names = _cells(line.lstrip("#% "), character, is_spaced) if is_spaced else cells
            if not values and _are_names(names, width, line, before, is_spaced):
                lines[at] = (
                    character.join(name.rstrip(",") for name in names) if is_spaced else line
                )
            else:
                lines[at] = _as_cell(line, character)
        elif len(cells) > 1 and 2 * values < len(cells[:20]) and kind_of(cells[0]) == Kind.WORD:
            is_ragged = (
                is_spaced and len(cells) not in (width, width - 1) and not is_time_name(cells[0])
            )
            if is_ragged or (is_above and _is_sentence(cells, line, before * is_spaced)):
                lines[at] = _as_cell(line, character)
        elif is_spaced and is_above and 1 < len(cells) < width / 3:  # such as a span of years
            lines[at] = _as_cell(line, character)
        elif values:
            is_above = False
        before = line
    mended = "\n".join(lines)
    return text if mended == top else mended + text[len(top) :]


def _cells(line: str, character: str, is_spaced: bool) -> list[str]:
    cells = [cell.strip() for cell in line.split(character)]
    return list(filter(None, cells)) if is_spaced else cells


def _commonest_width(lines: list[str], character: str) -> int:
    split = partial(csv.reader, delimiter=character, skipinitialspace=True)
    rows = (next(split([line.strip(" ")[:100_000]]), []) for line in lines)
    widths = Counter(len(row) for row in rows if any(kind_of(x) >= Kind.NUMBER for x in row[:5]))
    return widths.most_common(1)[0][0] if widths else 0


def _as_cell(line: str, character: str) -> str:
    words = line.rstrip(character + " ").replace("\t", " ").replace('"', '""')
    return f'"{words}"'


def _is_sentence(cells: list[str], line: str, before: str) -> bool:
    """Whether a line that names no time column is running text, or carries on from such a line."""
    if any(is_time_name(cell.rstrip(",")) for cell in cells[:20]):
        return False
    is_unfinished = len(before.split()) > 4 and before.rstrip()[-1] not in ".:!?)"
    carries_on = is_unfinished and bool(_VERBS.search(before)) and line.lstrip("#% ")[:1].islower()
    return carries_on or (len(line.split()) > 4 and bool(_VERBS.search(line)))


def _are_names(cells: list[str], width: int, line: str, before: str, is_spaced: bool) -> bool:
    """Whether a comment is the header."""
    if len(cells) != width or sum(map(bool, cells)) < 2 or _is_sentence(cells, line, before):
        return False
    if any(is_time_name(cell.rstrip(",")) for cell in cells[:20]):
        return True
    if not is_spaced:
        return not line.endswith(".") and (", " not in line or not _LINKS.search(line))
    is_title = cells[0].istitle() and all(word.islower() and len(word) > 2 for word in cells[1:])
    return not (is_title or _LINKS.search(line) or line.endswith("."))
