"""The engine's plain-text equations, typeset."""

import re
import zlib
from typing import Any

from dash import dcc, html

from .widgets import with_original

_LONGEST_PIECE = 40  # characters of plain text that fit the narrowest card
_TO_LATEX = (
    (r"(\d)e([+-])0*(\d+)", r"\1\\!\\times\\!10^{\2\3}"),
    (r"\^(-?[\d.]+)", r"^{\1}"),
    (r"\{\+", "{"),
    (r"sqrt\(h\[t\]\)", r"\\sqrt{h[t]}\\,"),
    (r"\b(GED|skewt)\b", r"\\mathrm{\1}"),
    (r"\], v\[", r"],\\quad v["),
    (r"\be\[", r"\\varepsilon["),
    (r"\[(t(?:-\d+)?)\]", r"_{\1}"),
    (r"\bln ", r"\\ln "),
    (r"~", r"\\sim"),
    (r"(\d) (?=[a-zBI\\])", r"\1\\,"),
)
_TO_UNICODE = ((r"(\d)e\+?(-?)0*(\d+)", r"\1×10^\2\3"), (r"\be\[", "ε["), ("sqrt", "√"), ("-", "−"))
_FORMULA_PARTS = re.compile(r"(.*?)(?:\b([^\W\d])(\d*)(?:\[(t[−\d]*)\]|(?<=B))|\^(−?[\d.]+)|$)")


def latex(line: str) -> str:
    """A plain-text equation as LaTeX."""
    for pattern, replacement in _TO_LATEX:
        line = re.sub(pattern, replacement, line)
    return line


def typeset(*lines: str) -> dcc.Markdown:
    """Equations set by MathJax, one to a paragraph, in pieces so that a long one can wrap."""
    paragraphs = [
        "\u200b".join(f"${{}}{latex(piece)}$" for piece in _pieces(line)) for line in lines
    ]
    return with_original(mathematics("\n\n".join(paragraphs)), lines)


def formula(line: str) -> html.P:
    """An equation as plain HTML, for use where MathJax is absent or too slow."""
    for pattern, replacement in _TO_UNICODE:
        line = re.sub(pattern, replacement, line)
    parts: list[Any] = []
    for text, name, index, time, power in _FORMULA_PARTS.findall(line):
        parts += [text, html.Var(name) if name else "", html.Sup(power) if power else ""]
        parts.append(html.Sub(f"{index},{time}".strip(",")) if time else "")
    return html.P(
        [part for part in parts if not isinstance(part, str) or part], className="formula"
    )


def mathematics(markdown: str) -> dcc.Markdown:
    """Markdown whose LaTeX is set by MathJax.

    MathJax replaces the text that React would update, so the id changes with the text.
    """
    name = f"math-{zlib.crc32(markdown.encode()):x}"
    return dcc.Markdown(markdown, id=name, mathjax=True, className="math")


def _pieces(line: str) -> list[str]:
    """Break at the equals sign; then, only where too long, between factors; then between terms."""
    pieces = [line]
    for separator in (r" (?== )", r"(?<=\))(?=\()", r" (?=[+-] )"):
        pieces = [
            part
            for piece in pieces
            for part in (re.split(separator, piece) if len(piece) > _LONGEST_PIECE else [piece])
        ]
    return pieces
