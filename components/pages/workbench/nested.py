"""Step 3, under More: tests between a model and its larger and smaller neighbours."""

from contextlib import suppress
from typing import Any

from dash import html

from tsdash.base import words
from tsdash.base.errors import InputError
from tsdash.select.overfit import NestedPair

from ...analysis.analysis import Analysis
from ...state.shortlist_entries import settings_of
from ...ui.widgets import action, card, headline, muted, panel, table, term


def overfit(analysis: Analysis) -> html.Div:
    """Likelihood-ratio and score tests of the model against each with one term more."""
    analysis = _by_likelihood(analysis)
    fit, criterion, pairs = analysis.fit(), analysis.state.criterion, []
    for spec in fit.spec.larger_models():
        with suppress(InputError):  # too large for the data
            pairs.append(NestedPair.of(fit, analysis.fit(spec)))
    if not pairs:
        raise InputError(f"The series is too short for more than {fit.model}: keep that model.")
    justified = [pair for pair in pairs if not pair.objection(criterion)]
    head = headline(
        f"No extra term earns its place, so {fit.model} stands.",
        action(f"Check {fit.model}", {"step": "diagnose"}, "button primary"),
    )
    if justified:
        best = min(justified, key=lambda pair: pair.change(criterion))
        head = headline(
            f"Adding {best.terms[0]} earns its place: {criterion.upper()} falls by "
            f"{-best.change(criterion):.1f}, with {words.p_is(best.pvalues[0])}.",
            action(f"Use {best.larger.model}", {"model": best.larger.model}, "button primary"),
        )
    rows = [(_link(pair.larger.model), pair) for pair in pairs]
    numbers = _table("Larger model", rows, criterion, "overfit")
    return panel(head, card(f"{fit.model} with one term more", numbers, name="overfit"))


def tests(analysis: Analysis) -> html.Div:
    """Tests of the model against each with one term fewer, and nested ones on the shortlist."""
    analysis = _by_likelihood(analysis)
    fit, criterion = analysis.fit(), analysis.state.criterion
    pairs = [NestedPair.of(analysis.fit(spec), fit) for spec in fit.spec.smaller_models().values()]
    weakest = max(pairs, key=lambda pair: pair.pvalues[0], default=None)
    head = headline(f"{fit.model} has no AR or MA term that it could do without.")
    if weakest and weakest.objection(criterion):
        smaller = weakest.smaller.model
        head = headline(
            f"{weakest.terms[0]} does not earn its place in {fit.model} "
            f"({weakest.objection(criterion)}, {words.p_is(weakest.pvalues[0])}).",
            action(f"Fix it at zero: {smaller}", {"model": smaller}, "button primary"),
        )
    rows = [(_link(pair.smaller.model), pair) for pair in pairs]
    dropped = _table("Smaller model", rows, criterion, "dropped") if rows else muted("It has none.")
    kept: Any = muted("Keep a model that is nested in this one, or the reverse, to test the two.")
    if related := _nested_on_shortlist(analysis):
        kept = _table("Kept model", related, criterion, "related")
    return panel(
        head,
        card(f"{fit.model} with one term fixed at zero", dropped, name="dropped"),
        card(f"{fit.model} against the shortlist", kept, name="related"),
    )


def _by_likelihood(analysis: Analysis) -> Analysis:
    """The analysis with maximum likelihood as its method; raises if the model has no such tests."""
    if not analysis.recipe.spec.has_nested_tests:
        raise InputError("These tests are for ARIMA models: compare others by a criterion.")
    analysis = analysis.with_settings(method="ml")
    analysis.fit().check_no_decays()
    return analysis


def _nested_on_shortlist(analysis: Analysis) -> list[tuple[Any, NestedPair]]:
    fit, found = analysis.fit(), []
    for entry in analysis.state.shortlist:
        other = analysis.of_entry(entry)
        with suppress(InputError):  # the two are not nested
            pair = NestedPair.of(*sorted((fit, other.fit()), key=lambda each: len(each.params)))
            found.append((action(other.recipe.title, settings_of(entry), "link"), pair))
    return found


def _link(model: str) -> html.Button:
    return action(model, {"model": model}, "link")


def _table(title: str, pairs: list[tuple[Any, NestedPair]], criterion: str, name: str) -> html.Div:
    rows = []
    for link, pair in pairs:
        estimate, objection = "–", pair.objection(criterion)
        if len(pair.terms) == 1:
            value, error = pair.larger.coefficients().loc[pair.terms[0]].iloc[:2]
            estimate = f"{words.precise(value, error)} ({words.number(error, 3)})"
        results = [
            text
            for statistic, pvalue in zip(pair.statistics, pair.pvalues, strict=True)
            for text in (words.decimals(statistic, 2), words.p_value(pvalue))
        ]
        outcome = f"✗ no: {objection}" if objection else html.Span("✓ yes", className="good")
        terms = ", ".join(pair.terms) if len(pair.terms) < 4 else f"{len(pair.terms)} terms"
        rows.append((link, terms, estimate, *results, f"{pair.change(criterion):+.1f}", outcome))
    head = [title, "Terms", "Estimate (s.e.)", term("LR"), term("p", "nested p"), term("Score")]
    head += [term("p", "nested p"), term(f"Δ {criterion.upper()}", "added"), "Earns its place"]
    return table(head, rows, name)
