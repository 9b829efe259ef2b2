"""Chi-squared tests; Wald's take linear hypotheses written as text: "ar1 + ar2 = 1; ma1 = 0"."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import special

from tsdash.base.errors import InputError, quoted
from tsdash.base.words import listed
from tsdash.numerics.compiler import Floats

SIGNIFICANCE = 0.05
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,2})?"
_LONGEST = 500


def chi_squared_tests(statistics: dict[str, float], df: int | list[int]) -> pd.DataFrame:
    """A table of statistic, df and chi-squared pvalue, with a row for each named statistic."""
    values = list(statistics.values())
    columns = {"statistic": values, "df": df, "pvalue": special.chdtrc(df, values)}
    return pd.DataFrame(columns, pd.Index(list(statistics), name="test"))


def wald_table(
    hypothesis: object, params: pd.Series, covariance: Floats, level: float
) -> pd.DataFrame:
    """Wald tests of linear restrictions written as text, each alone and all jointly.

    For R b = r, W = (R b - r)' (R V R')^-1 (R b - r) is chi-squared with a df for each row.

    Each restriction has a row with the estimate of its combination R b, and an interval for it.
    """
    texts, rows = _restrictions(hypothesis, list(params.index))
    matrix, targets = rows[:, :-1], -rows[:, -1]
    used = matrix.any(axis=0)  # an unknown variance elsewhere does no harm
    variances = matrix[:, used] @ covariance[np.ix_(used, used)] @ matrix[:, used].T
    estimates, errors = matrix @ params.to_numpy(), np.sqrt(np.diag(variances))
    t, half_width = (estimates - targets) / errors, special.ndtri(0.5 + level / 200) * errors
    columns = {"estimate": estimates, "stderr": errors}
    columns |= {"lower": estimates - half_width, "upper": estimates + half_width}
    table = pd.DataFrame(columns | {"statistic": t**2, "df": 1}, pd.Index(texts, name="hypothesis"))
    if len(texts) > 1:
        joint = t @ np.linalg.solve(variances / np.outer(errors, errors), t)
        table.loc["joint", ["statistic", "df"]] = joint, len(texts)
    return table.astype({"df": int}).assign(pvalue=special.chdtrc(table["df"], table["statistic"]))


def _restrictions(hypothesis: object, names: Sequence[str]) -> tuple[list[str], Floats]:
    """Parse a hypothesis into each restriction's text, and its row c with c @ (b, 1) = 0."""
    if not names:
        raise InputError("The model has no coefficient to test: choose a larger one.", "test")
    if not isinstance(hypothesis, str) or not hypothesis.strip(" ;") or len(hypothesis) > _LONGEST:
        raise _unreadable(hypothesis, names)
    texts = [" ".join(part.split()) for part in hypothesis.split(";") if part.strip()]
    rows = np.zeros((len(texts), len(names) + 1))
    for row, text in zip(rows, texts, strict=True):
        left, equals, right = text.replace("−", "-").partition("=")
        row[:] = _combination(left, names) - _combination(right if equals else "0", names)
    if np.linalg.matrix_rank(rows[:, :-1]) < len(texts):
        raise InputError(
            f"Part of {quoted(hypothesis)} names no coefficient or repeats the rest: remove it.",
            "test",
        )
    return texts, rows


def _combination(text: str, names: Sequence[str]) -> Floats:
    name = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    term = re.compile(rf"\s*([+-]|^)\s*(?:(?:({_NUMBER})\s*\*?\s*)?({name})|({_NUMBER}))\s*")
    row, text, position = np.zeros(len(names) + 1), text.strip(), 0
    while position < len(text) or not position:
        if not (found := term.match(text, position)):
            raise _unreadable(text, names)
        sign, weight, coefficient, constant = found.groups()
        row[names.index(coefficient) if coefficient else -1] += float(
            sign + (weight or constant or "1")
        )
        position = found.end()
    return row


def _unreadable(text: object, names: Sequence[str]) -> InputError:
    return InputError(
        f"{quoted(text)} is not a sum of coefficients: combine {listed(names[:8])} with numbers, "
        f"like 2 {names[0]} = 1.",
        "test",
    )
