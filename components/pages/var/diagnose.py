"""Step 4 for a VAR: the estimates, and the checks of its residuals."""

from typing import Any

import pandas as pd
from dash import html

from tsdash.base import words
from tsdash.stats.hypotheses import SIGNIFICANCE
from tsdash.var.checks import ALL_OTHERS
from tsdash.var.cross_correlation import CrossCorrelogram
from tsdash.var.fit import VarFit
from tsdash.var.system import ColumnTransform, System, SystemOptions
from tsdash.var.vecm_fit import as_vecm

from ...analysis.analysis import Analysis
from ...figures.matrix import cross_correlogram_figure
from ...figures.residuals import roots_figure
from ...figures.series import series_figure
from ...ui.widgets import (
    action,
    beside,
    card,
    headline,
    marked,
    muted,
    panel,
    plot,
    stack,
    table,
    term,
)
from . import cointegration
from .identify import notes_card, season_advice
from .results import VarAnalysis

_TESTS = {
    "portmanteau": "Portmanteau",
    "normality": "Normality",
    "skewness": "Skewness",
    "kurtosis": "Kurtosis",
}
_FIXED_TERMS = {"const": "constant"}


def view(analysis: Analysis) -> html.Div:
    """The coefficients, Granger tests, residual tests, residual covariance and companion roots."""
    var, lags = VarAnalysis(analysis), analysis.state.lags
    fit = var.fit
    free = fit.free_roots
    aside = f"largest {abs(free[0]):.3f}" if len(free) else "none"
    aside += f", beside {len(fit.roots) - len(free)} held at 1" * (len(free) < len(fit.roots))
    roots = plot(term("Companion roots"), roots_figure({"root": fit.roots}), "roots", aside)
    left = [_coefficients(fit), _granger(fit)]
    right = [_tests(fit, lags), _covariance(fit), *notes_card(var), roots]
    if vecm := as_vecm(fit):
        *vectors, tests = cointegration.relation_cards(vecm)
        left, right = [*vectors, *left], [*cointegration.equilibrium_plots(vecm), tests, *right]
    return panel(_verdict(var, lags), beside(stack(*left), stack(*right)))


def residuals(analysis: Analysis) -> html.Div:
    """Time plots and cross-correlograms of the residuals."""
    var, lags = VarAnalysis(analysis), analysis.state.lags
    fit, names = var.fit, var.system.names
    system = System(fit.residuals, SystemOptions((ColumnTransform(),) * len(names)))
    matrix = cross_correlogram_figure(CrossCorrelogram.of(system, fit.lags_to_test(lags)))
    paths = [
        plot(name, series_figure(fit.residuals[name], "residual"), f"series-{at}")
        for at, name in enumerate(names)
    ]
    title = term("Cross-correlograms of the residuals", "Cross-correlograms")
    parts = [
        _verdict(var, lags),
        plot(title, matrix, "cross", "only lag 0 should leave the band"),
        stack(*paths),
    ]
    return html.Div(parts, className="view with-matrix")


def _verdict(var: VarAnalysis, lags: int | None) -> html.Div:
    fit = var.fit
    whiteness, normality = fit.diagnose(lags)["pvalue"].iloc[:2]
    fails, order = whiteness < SIGNIFICANCE, fit.regression.order
    sentence = (
        f"The residuals of {fit.model} "
        f"{'are still correlated' if fails else 'pass as white noise'} (portmanteau "
        f"{words.p_is(whiteness)})."
    )
    if pd.isna(whiteness):
        sentence = f"The portmanteau test of {fit.model} needs more lags than {order}."
    if normality < SIGNIFICANCE:
        sentence += (
            f" They are not normal ({words.p_is(normality)}), so forecast limits are approximate."
        )
    sentence += (
        "".join(f" {words.capitalised(flag)}." for flag in fit.flags) or " The model is stable."
    )
    season, repairs = season_advice(var, fit.residuals)
    if season:
        onward = action("See the responses", {"view": "responses"})
        return headline(f"{sentence} {season}", onward, *repairs, tone="warning")
    offer = cointegration.vecm_button(var.integration) if var.spec.rank is None else []
    kind = "button" if offer else "button primary"
    buttons = [action("See the responses", {"view": "responses"}, kind), *offer]
    if fails and order < fit.system.highest_order:
        buttons.insert(0, action("Add a lag", {"order": order + 1}))
    return headline(sentence, *buttons, tone="warning" * bool(fails or fit.flags))


def _coefficients(fit: VarFit) -> html.Section:
    exact, names = fit.coefficients(), fit.system.names

    def cell(name: str, term: str) -> list[Any]:
        estimate, error, _, pvalue = exact.loc[name, term]
        return [
            marked(words.precise(estimate, error, 2), pvalue < SIGNIFICANCE),
            html.Span(f" ({words.number(error, 2)})", className="muted"),
        ]

    rows = [
        (_FIXED_TERMS.get(each, each), *(cell(name, each) for name in names))
        for each in fit.regression.terms
    ]
    scores = {"ln L": fit.loglik, "AIC": fit.aic, "AICC": fit.aicc, "BIC": fit.bic}
    facts = [html.Span([term(name), f" {value:.2f}"]) for name, value in scores.items()]
    facts.append(html.Span([term("n"), f" {fit.nobs:,}"]))
    return card(
        f"{fit.model}, an equation in each column",
        table(["Term", *names], rows, "equations", exact),
        html.P(facts, id="scores", className="facts"),
        name="equations",
        aside="(s.e.); marked where p < 0.05",
    )


def _granger(fit: VarFit) -> html.Section:
    exact, names = fit.granger(), fit.system.names
    effects = [*names, *[ALL_OTHERS] * (len(names) > 2)]
    pvalues = exact["pvalue"].to_dict()
    rows = [
        (
            cause,
            *(
                marked(
                    words.p_value(p := pvalues.get((cause, effect), float("nan"))), p < SIGNIFICANCE
                )
                for effect in effects
            ),
        )
        for cause in names
    ]
    note = muted("A marked p-value says that the row's past helps to predict the column.")
    return card(
        term("Granger causality"),
        table(["Past of", *effects], rows, "granger", exact),
        note,
        name="granger",
    )


def _tests(fit: VarFit, lags: int | None) -> html.Section:
    found = fit.diagnose(lags)
    rows = [
        (
            term(_TESTS[name], f"VAR {name}"),
            f"{statistic:.2f}",
            df or "–",
            words.p_value(p),
            outcome(p),
        )
        for name, statistic, df, p in found.itertuples()
    ]
    head = ["Test", *map(term, ("Statistic", "df", "p-value")), "At 5 %"]
    return card(
        "Residual tests",
        table(head, rows, "tests", found),
        name="tests",
        aside=f"{fit.lags_to_test(lags)} lags",
    )


def outcome(pvalue: float) -> Any:
    """The label "passes" or "fails" for a p-value, or a dash if it is NaN."""
    if pd.isna(pvalue):
        return "–"
    return (
        html.Span("✗ fails", className="bad")
        if pvalue < SIGNIFICANCE
        else html.Span("✓ passes", className="good")
    )


def _covariance(fit: VarFit) -> html.Section:
    exact = fit.residual_covariance
    values, names = exact.to_numpy(), fit.system.names
    sizes = values.diagonal() ** 0.5
    rows = [
        (
            name,
            *(words.number(value, 3) for value in values[i, : i + 1]),
            *(
                html.Em(f"{values[i, j] / sizes[i] / sizes[j]:.2f}")
                for j in range(i + 1, len(names))
            ),
        )
        for i, name in enumerate(names)
    ]
    body = table(["Series", *names], rows, "covariance", exact.rename_axis("series"))
    return card(
        "Residual covariance", body, name="covariance", aside="correlations above the diagonal"
    )
