"""Step 4, under More: standard errors, confidence intervals and Wald tests."""

from typing import Any

import pandas as pd
from dash import html

from tsdash.base import words
from tsdash.base.errors import InputError
from tsdash.model.fit import Fit
from tsdash.numerics.covariance import STANDARD_ERRORS
from tsdash.stats.hypotheses import SIGNIFICANCE

from ...analysis.analysis import Analysis
from ...ui.widgets import action, card, headline, muted, panel, table, term

_LEVEL = 95


def view(analysis: Analysis) -> html.Div:
    fit = analysis.fit()
    if not len(fit.params):
        raise InputError(f"{fit.model} has no coefficient to test: choose a larger model.")
    kind = analysis.error_kind(fit)
    hypothesis = analysis.state.hypothesis or f"{fit.params.index[0]} = 0"
    wald: Any
    try:
        tests = fit.wald(hypothesis, _LEVEL, kind)
        head, wald = headline(_sentence(tests, hypothesis)), _wald(tests)
    except InputError as error:
        head, wald = headline(str(error), tone="error"), muted("There is nothing to test yet.")
    aside = f"s.e.: {STANDARD_ERRORS[kind]}"
    return panel(
        head,
        card(term("Wald test"), wald, name="wald", aside=aside),
        _intervals(analysis, fit, kind),
    )


def _sentence(tests: pd.DataFrame, hypothesis: str) -> str:
    pvalue = tests["pvalue"].iloc[-1]
    if pd.isna(pvalue):
        return f"“{hypothesis}” cannot be tested, because a standard error does not exist."
    verdict = "reject" if pvalue < SIGNIFICANCE else "do not reject"
    return (
        f"The data {verdict} “{hypothesis}” (Wald {words.p_is(pvalue)}). "
        "Type any other hypothesis above, with semicolons between its parts."
    )


def _interval_text(lower: float, upper: float, error: float) -> str:
    if pd.isna(lower) and pd.isna(upper):
        return "–"
    return f"{words.precise(lower, error)} to {words.precise(upper, error)}"


def _wald(tests: pd.DataFrame) -> html.Div:
    rows = [
        (
            text,
            words.precise(estimate, error),
            words.number(error, 3),
            _interval_text(lower, upper, error),
            words.decimals(statistic, 2),
            df,
            words.p_value(pvalue),
        )
        for text, estimate, error, lower, upper, statistic, df, pvalue in tests.itertuples()
    ]
    head = ["Hypothesis", "Combination", term("s.e."), "95 % interval", "Statistic", "df"]
    return table([*head, term("p", "null p")], rows, "wald")


def _intervals(analysis: Analysis, fit: Fit, kind: str) -> html.Section:
    errors = {each: fit.standard_errors(each) for each in fit.standard_error_kinds}
    title = "Credible interval" if fit.posterior else "Wald interval"
    limits, notes = {title: fit.intervals(_LEVEL, kind)}, []
    try:
        task = "Profiling the likelihood"
        limits["Profile interval"] = analysis.run(
            task, analysis.recipe, lambda: fit.profiling(_LEVEL)
        )
    except InputError as error:
        notes.append(muted(str(error)))
    rows = [
        (
            name,
            words.precise(estimate, errors[kind][name]),
            *(words.number(column[name], 3) for column in errors.values()),
            *(_interval_text(*each.loc[name], errors[kind][name]) for each in limits.values()),  # type: ignore[call-arg]
            _zero_button(fit, name),
        )
        for name, estimate in fit.params.items()
    ]
    head = [
        "Term",
        term("Estimate"),
        *(term(f"{STANDARD_ERRORS[each]} s.e.", each) for each in errors),
    ]
    numbers = table([*head, *map(term, limits), ""], rows, "intervals")
    return card("Standard errors and 95 % intervals", numbers, *notes, name="intervals")


def _zero_button(fit: Fit, name: str) -> Any:
    if not (smaller := fit.spec.smaller_models().get(name)):
        return None
    change: dict[str, object] = {"model": str(smaller), "hypothesis": ""}
    return action("Fix at zero", change, "link", aria_label=f"Fix {name} at zero")
