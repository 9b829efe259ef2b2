"""Step 4, under More: every residual test, each failure with its repair, and the outliers."""

import math
from collections.abc import Iterable

import pandas as pd
from dash import html

from tsdash.base import words
from tsdash.data.calendar import label
from tsdash.diagnose.repairs import repair
from tsdash.model.checks import COUNTS, TESTS, ResidualChecks, failures
from tsdash.model.fit import Fit
from tsdash.model.repair import BOOTSTRAP

from ...analysis.analysis import Analysis
from ...ui.widgets import action, beside, card, headline, muted, panel, prose, table, term
from .events import time_plot

_MOST_OUTLIERS = 20


def view(analysis: Analysis) -> html.Div:
    fit = analysis.fit()
    checks = fit.checks(analysis.state.lags)
    found = checks.table()
    failed = failures(found)
    buttons = repair_buttons(fit, checks, failed)
    rows = [
        (
            term(TESTS[name].title),
            prose(TESTS[name].fault),
            words.decimals(statistic, 0 if name in COUNTS or name == "yule_walker_order" else 2),
            _expected(name, df, checks),
            words.p_value(pvalue),
            outcome(found, name),
            prose(buttons.get(name)),
        )
        for name, statistic, df, pvalue in found.itertuples()
    ]
    head = ["Test", prose("Looks for"), "Statistic", term("Expected"), term("p-value"), "At 5 %"]
    tests = table([*head, prose("Repair")], rows, "all-tests", found.rename_axis("test"))
    sentence = f"The residuals of {fit.model} fail none of the tests."
    if failed:
        sentence = (
            f"The residuals of {fit.model} fail {len(failed)} of {len(found)} tests, for "
            f"{words.listed(dict.fromkeys(TESTS[name].fault for name in failed))}."
        )
        sentence += " Among so many tests, one can fail by chance." * (len(failed) == 1)
    path = time_plot(analysis, "Standardised residuals", checks.standardized, "sd")
    return panel(
        headline(sentence, tone="warning" if failed else ""),
        card("Residual tests", tests, name="tests", aside=f"{checks.lags} lags"),
        beside(path, _outliers(fit, checks)),
    )


def outcome(found: pd.DataFrame, name: str) -> html.Span:
    """The label "passes", "fails" or "untested" for one test in a table of results."""
    if name in failures(found):
        return html.Span("✗ fails", className="bad")
    if math.isnan(found.loc[name, "pvalue"]) and name != "yule_walker_order":
        return html.Span("untested")
    return html.Span("✓ passes", className="good")


def repair_buttons(
    fit: Fit, checks: ResidualChecks, failed: Iterable[str]
) -> dict[str, html.Button]:
    """A button for the suggested repair of each failed test that has one, by the test's name."""
    buttons = {}
    for name in failed:
        if found := repair(fit, checks, TESTS[name].fault):
            step = {"step": "forecast"} if found is BOOTSTRAP else {}
            buttons[name] = action(found.text, found.changes | step)
    return buttons


def _expected(name: str, df: float, checks: ResidualChecks) -> str:
    if name in COUNTS:
        count = COUNTS[name](checks.observed)
        return f"{count.mean:.1f} ± {count.sd:.1f}"
    if math.isnan(df):
        return "3" if name == "kurtosis" else "0"
    return f"{df:.0f} (df)" if df > 0 else "–"


def _outliers(fit: Fit, checks: ResidualChecks) -> html.Section:
    outliers = checks.outliers
    rows = [
        (label(time), words.number(fit.sample.history[time]), f"{size:+.1f}")
        for time, size in outliers.iloc[:_MOST_OUTLIERS].items()
    ]
    body = table(["Time", "Value", "Residual, in sd"], rows, "outliers")
    aside = f"the largest {len(rows)} of {len(outliers)}" if len(outliers) > len(rows) else None
    return card(term("Outliers"), body if rows else muted("None."), name="outliers", aside=aside)
