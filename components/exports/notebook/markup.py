"""Pieces of HTML for a notebook. All text is escaped.

Styles are inline, since some viewers drop style sheets, and set no colour for text, so that they
suit a light theme and a dark one.
"""

from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

from tsdash.base.words import capitalised

_MOST_ROWS = 30
_RULE = "border-bottom:1px solid rgba(139,149,161,.4)"
_TINT = "background:rgba(31,131,198,{})"


class Shaded(NamedTuple):
    """A table's cell on a tint of this opacity."""

    text: str
    opacity: float


def block(title: str, subject: str, *parts: str) -> str:
    """A whole result. Its classes keep MathJax from reading dollar signs in names as formulas."""
    head = f"<div><strong>{escape(title)}</strong> {escape(subject)}</div>"
    return (
        '<div class="tex2jax_ignore mathjax_ignore" style="max-width:56em;line-height:1.45">'
        f"{head}{''.join(parts)}</div>"
    )


def sentences(*texts: str) -> str:
    text = " ".join(filter(None, texts))
    return f'<div style="margin:.4em 0">{escape(text)}</div>' if text else ""


def warnings(texts: Iterable[str]) -> str:
    style = "margin:.4em 0;padding-left:.6em;border-left:3px solid #dd6a0b"
    return "".join(
        f'<div style="{style}">{escape(capitalised(text).rstrip("."))}.</div>' for text in texts
    )


def table(head: Sequence[object], rows: Sequence[Sequence[object]], whole: str) -> str:
    """A table whose rows start with their labels. `whole` is the member that has every row."""
    if not rows:
        return ""
    body = "".join(_row(row, "td") for row in rows[:_MOST_ROWS])
    note = f"The first {_MOST_ROWS} of {len(rows):,} rows; {whole} has them all."
    return (
        '<div style="overflow-x:auto"><table style="margin:.4em 0;width:auto;table-layout:auto;'
        'border-collapse:collapse;color:inherit;font-variant-numeric:tabular-nums">'
        f"<thead>{_row(head, 'th')}</thead><tbody>{body}</tbody></table></div>"
        f"{sentences(note * (len(rows) > _MOST_ROWS))}"
    )


def _row(cells: Sequence[object], tag: str) -> str:
    parts = []
    for at, cell in enumerate(cells):
        style = f"padding:.15em .7em;text-align:{'right' if at else 'left'};{_RULE}"
        if isinstance(cell, Shaded):
            style, cell = f"{style};{_TINT.format(cell.opacity)}", cell.text
        parts.append(f'<{tag} style="{style}">{escape(str(cell))}</{tag}>')
    return f'<tr style="background:none">{"".join(parts)}</tr>'
