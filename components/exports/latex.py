"""The equation and the coefficient table, to paste into a LaTeX document. No package is needed."""

import re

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


def escaped(text: str) -> str:
    """Text on one line, with LaTeX's special characters escaped."""
    return " ".join(text.split()).translate(str.maketrans(_ESCAPES))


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
        f"% {fit.model}, by {fit.estimated_by.title}",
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
