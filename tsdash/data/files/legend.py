"""What a file's notes say that its marks mean."""

import re
from typing import NamedTuple

from tsdash.data.files.cells import Cells, edge_rows

_DASH = r"""(?:(?<![^\s"'(\[:;,=])[-–—−](?![^\s"')\]:;,=])|\b(?:dash(?:es)?|hyphens?)\b)"""
_ZERO = (
    r"\b(?:nil|zero|zéro|naught|null\b(?! value)|nichts vorhanden|néant|nihil|cero|noll|nolla|"
    r"magnitude zero|no cases|none occurred|0(?![.,]?\d))"
)
_MISSING = r"\b(?:missing|not available|no data|unavailable|fehlend|manquant|not applicable)"
_LINKS = (
    "an?|means?|indicates?|denotes?|represents?|is|are|for|stands?|data|values?|of|exactly|true|"
    "absolute|genau|equals?|to|quantity|shown|as|by|written|marked|with|signifies"
)
_FILLER = rf"""(?:[\s"'()\[\]:=,]|\b(?:{_LINKS})\b){{0,16}}"""
_NUMBER = re.compile(r"(?<![\w.-])-?\d+(?:\.\d+)?(?![\w-])")


class Legend(NamedTuple):
    """What the notes above and below a table declare."""

    dashes: str  # "zero", "missing", or empty
    codes: frozenset[float]  # the numbers that are named beside a word such as "missing"


def legend_of(cells: Cells) -> Legend:
    reach = min(edge_rows(cells.text), 150)
    rows = (
        cells.text
        if len(cells.text) < 2 * reach
        else cells.text[[*range(reach), *range(-reach, 0)]]
    )
    lines = [" ".join(filter(None, row[:30]))[:2000].lower() for row in rows]
    # A row of values has no legend in it, whatever its remarks say.
    notes = [
        line for line in lines if not line[:1].isdigit() and re.search(r"[^\W\d]{3}|= ?0", line)
    ]
    meanings = [
        meaning
        for meaning, words in (("zero", _ZERO), ("missing", _MISSING))
        for pattern in (f"{_DASH}{_FILLER}{words}", rf"{words}{_FILLER}{_DASH}\W*$")
        if any(re.search(pattern, line) for line in notes)
    ]
    declared = (line for line in notes if re.search(_MISSING, line))
    codes = frozenset(float(number) for line in declared for number in _NUMBER.findall(line))
    return Legend(
        meanings[0] if len(set(meanings)) == 1 else "",
        frozenset(code for code in codes if code < 0 or set(f"{code:g}") <= {"9", "."}),
    )
