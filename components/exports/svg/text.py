"""Text in a figure. No font is at hand, so its width is estimated."""

import unicodedata
from html import escape, unescape

SIZE = 11
_LETTER_WIDTH = 0.58 * SIZE  # on average


def width_of(label: str) -> float:
    return _LETTER_WIDTH * sum(1 + (unicodedata.east_asian_width(x) in "WF") for x in label)


def fitted(label: str, room: float) -> str:
    """A Plotly label, which is escaped, as plain text that is cut to `room` pixels."""
    plain = unescape(label)
    if width_of(plain) <= room:
        return plain
    plain = plain[: int(room / _LETTER_WIDTH)]
    while len(plain) > 2 and width_of(f"{plain}…") > room:
        plain = plain[:-1]
    return f"{plain}…"


def text(plain: str, x: float, y: float, anchor: str = "middle", more: str = "") -> str:
    """A text element whose baseline is at `y`; `more` holds further attributes."""
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}"{more}>{escape(plain)}</text>'
