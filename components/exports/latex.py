"""The equation and the coefficient table, to paste into a LaTeX document. No package is needed."""

import re
import unicodedata

from anyascii import anyascii

from tsdash.base import words
from tsdash.numerics.covariance import STANDARD_ERRORS

from ..analysis.analysis import Analysis
from ..ui.typeset import latex

_ESCAPES = {
    **{mark: rf"\{mark}" for mark in "&%$#_{}"},
    **{mark: f"{{{mark}}}" for mark in "[]*"},  # after \\ they would be read as its argument
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}
# By their combining characters. These are in LaTeX's default font encoding.
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_LETTERS = dict(
    zip(
        "ßæÆœŒøØłŁ£§",
        ["ss", "ae", "AE", "oe", "OE", "o", "O", "l", "L", "pounds", "S"],
        strict=True,
    )
)
_SYMBOLS = {"−": "-", "×": r"\times", "±": r"\pm", "≤": r"\le", "≥": r"\ge", "²": "^2", "³": "^3"}
_SYMBOLS |= {"°": r"^\circ", "√": r"\surd", "µ": r"\mu", "·": r"\cdot", "≈": r"\approx"}
_GREEK_CAPITALS = "ΓΔΘΛΞΠΣΦΨΩ"  # the others look Latin, and have no command


def escaped(text: str) -> str:
    """Text on one line, in ASCII that any LaTeX sets. Words in other scripts are transliterated."""
    line = " ".join(unicodedata.normalize("NFC", text).split())
    line = re.sub("[\u0370-\u03ff]{3,}", lambda word: anyascii(word[0]), line)
    return "".join(map(_character, line))


def _character(character: str) -> str:
    if character.isascii():
        return _ESCAPES.get(character, character * character.isprintable())
    if character in _LETTERS:
        return rf"\{_LETTERS[character]}{{}}"
    if symbol := _SYMBOLS.get(character) or _greek(character):
        return f"${symbol}$"
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return rf"\{_ACCENTS[marks[0]]}{{{letter}}}"
    return "".join(map(_character, anyascii(character)))


def _greek(character: str) -> str:
    """The command for a Greek letter; empty for any other character."""
    name = unicodedata.name(character, "").split()
    if name[:1] != ["GREEK"] or len(name) != 4 or name[2] != "LETTER" or name[3] == "OMICRON":
        return ""
    letter = name[3].lower().replace("lamda", "lambda")
    if character in _GREEK_CAPITALS:
        return f"\\{letter.title()}"
    return f"\\{letter}" if "α" <= character <= "ω" else ""


def document(analysis: Analysis) -> str:
    """LaTeX for the fitted model's equation and coefficient table."""
    fit = analysis.with_model().fit()
    equation, kind = fit.equation(), analysis.error_kind(fit)
    rows = [
        row(
            name,
            words.precise(estimate, error),
            words.number(error, 3),
            words.decimals(t, 2),
            words.p_value(p),
        )
        for name, estimate, error, t, p in fit.coefficients(kind).itertuples()
    ]
    scores = {
        r"\ln L": fit.loglik,
        r"\mathrm{AIC}": fit.aic,
        r"\mathrm{AICC}": fit.aicc,
        r"\mathrm{BIC}": fit.bic,
    }
    facts = [f"${name} = {value:.2f}$" for name, value in scores.items()]
    lines = [
        anyascii(f"% {fit.model}, by {fit.estimated_by.title}"),
        *(rf"\[ {latex(line)} \]" for line in equation.lines),
        escaped(equation.note),
        "",
        r"\begin{center}",
        r"\begin{tabular}{lrrrr}",
        r"\hline",
        r"Term & Estimate & s.e. & $t$ & $p$ \\",
        r"\hline",
        *rows,
        r"\hline",
        r"\end{tabular}",
        "",
        f"{', '.join(facts)}, $n = {fit.nobs}$. Standard errors: {escaped(STANDARD_ERRORS[kind])}.",
        r"\end{center}",
    ]
    return "\n".join(lines) + "\n"


def row(name: str, *numbers: str) -> str:
    """One row of a LaTeX table: a label, then formatted numbers."""
    cells = ("--" if re.fullmatch("–|-?inf", text) else f"${latex(text)}$" for text in numbers)
    return " & ".join([escaped(name), *cells]) + r" \\"
