"""Step 4: the fitted model, and whether its residuals look like noise."""

from typing import Any

import pandas as pd
from dash import html

from tsdash.arima.grids import grid_reaches
from tsdash.base import words
from tsdash.diagnose.repairs import repair
from tsdash.diagnose.verdict import mean_is_adequate, verdict
from tsdash.fitting import parse_model
from tsdash.model.checks import CORRELATION, TESTS, ResidualChecks, failures
from tsdash.model.fit import Fit
from tsdash.model.regressors import ENTERS
from tsdash.model.transfer import with_entry
from tsdash.numerics.covariance import STANDARD_ERRORS

from ...analysis.analysis import Analysis
from ...figures import residuals
from ...figures.correlogram import correlogram_figure, shared_y_limit
from ...state.state import State
from ...ui.typeset import typeset
from ...ui.widgets import action, card, headline, menu, muted, plot, table, term
from .events import time_plot
from .identify import capped_note
from .residual_tests import outcome, repair_buttons


def view(analysis: Analysis) -> html.Div:
    """The fitted equation, its coefficients, and the main residual tests and plots."""
    fit, state = analysis.fit(), analysis.state
    checks = fit.checks(state.lags)
    kind, tests = analysis.error_kind(fit), checks.table(checks.main_tests)
    model = html.Div(
        [_equation(fit, state), _coefficients(fit, kind), _tests(tests, checks.lags)],
        className="stack",
    )
    plots = html.Div(_plots(analysis, fit, checks), className="panels")
    return html.Div([_headline(fit, checks, tests, state), model, plots], className="view diagnose")


def _headline(fit: Fit, checks: ResidualChecks, tests: pd.DataFrame, state: State) -> html.Div:
    sentence = verdict(fit, checks) + capped_note(state.lags or 0, checks.lags)
    clearest_first = failures(tests.sort_values("pvalue"))
    buttons = repair_buttons(fit, checks, clearest_first)
    repairs = list({button.children: button for button in buttons.values()}.values())
    if mean_is_adequate(checks):
        forecast = action("Forecast", {"step": "forecast"}, "button primary")
        return headline(sentence, *repairs, forecast)
    compare = action("Compare other models", {"step": "compare"})
    leading = compare if _grid_may_repair(fit, checks, state) else buttons["ljung_box"]
    vars(leading)["className"] += " primary"
    return headline(sentence, *repairs, compare, tone="warning")


def _grid_may_repair(fit: Fit, checks: ResidualChecks, state: State) -> bool:
    """Whether a model on Compare's grid might remove the residual autocorrelation.

    That grid varies only p and q, and not even those for a variance model.
    """
    found = repair(fit, checks, CORRELATION) if failures(checks.table(["ljung_box"])) else None
    if not found:
        return True
    if "model" not in found.changes:
        return False
    repaired = parse_model(found.changes["model"], fit.spec.differencing.period)
    return grid_reaches(fit.spec, repaired, state.max_p)


def _equation(fit: Fit, state: State) -> html.Section:
    equation = fit.equation()
    parts: list[Any] = [typeset(*equation.lines), muted(" ".join([equation.note, *fit.notes]))]
    if equation.written_out:
        parts.append(html.Details([html.Summary("Written out"), typeset(equation.written_out)]))
    parts += [html.P(f"{words.capitalised(flag)}.", className="flagged") for flag in fit.flags]
    return card(fit.model, *parts, *_places(fit, state), name="equation")


def _places(fit: Fit, state: State) -> list[html.Div]:
    """Menus that put each regressor and event of a GARCH-type model in its mean or its variance."""
    terms, menus = fit.sample.preparation.terms, []
    for name in terms.may_enter_variance * fit.spec.has_news_impact:
        texts = {
            place: "; ".join(with_entry(state.enters, name, f"{name}: {place}")) for place in ENTERS
        }
        options = {texts[place]: title.capitalize() for place, title in ENTERS.items()}
        chosen = texts[dict(terms.enters).get(name, "mean")]
        menus.append(menu("enters", f"Where {name} enters", options, chosen, "Enters"))
    return [html.Div(menus, className="menus")] if menus else []


def _coefficients(fit: Fit, kind: str) -> html.Section:
    exact = fit.coefficients(kind)
    rows = [
        (
            name,
            words.precise(estimate, error) if estimate else "0",
            words.number(error, 3),
            "–" if t != t else f"{t:.2f}",
            words.p_value(pvalue),
        )
        for name, estimate, error, t, pvalue in exact.itertuples()
    ]
    head = ["Term", *map(term, ("Estimate", "s.e.", "t", "p"))]
    parts = [
        table(head, rows, "coefficients", exact.rename_axis("term"))
        if rows
        else html.P("None: only a variance.")
    ]
    if fit.standard_errors(kind).isna().any():
        sentence = "No standard error exists on a bound, or where the likelihood is flat."
        parts.append(muted(sentence))
    scores = {"ln L": fit.loglik, "AIC": fit.aic, "AICC": fit.aicc, "BIC": fit.bic}
    facts = [
        html.Span([term(name), f" {value:.2f}"])
        for name, value in scores.items()
        if fit.spec.has_likelihood
    ]
    facts.append(html.Span([term("n"), f" {fit.nobs:,}"]))
    method = "" if fit.method == "ml" else f"{fit.estimated_by.title}; "
    return card(
        "Coefficients",
        *parts,
        html.P(facts, id="scores", className="facts"),
        name="coefficients",
        aside=f"{method}s.e.: {STANDARD_ERRORS[kind]}",
    )


def _tests(found: pd.DataFrame, lags: int) -> html.Section:
    rows = [
        (
            term(TESTS[name].title),
            words.decimals(statistic, 2),
            f"{df:.0f}" if df > 0 else "–",
            words.p_value(pvalue),
            outcome(found, name),
        )
        for name, statistic, df, pvalue in found.itertuples()
    ]
    head = ["Test", *map(term, ("Statistic", "df", "p-value")), "At 5 %"]
    return card(
        "Residual tests",
        table(head, rows, "tests", found.rename_axis("test")),
        name="tests",
        aside=f"{lags} lags",
    )


def _plots(analysis: Analysis, fit: Fit, checks: ResidualChecks) -> list[html.Section]:
    period, levels, squares = (
        fit.spec.differencing.period,
        checks.residual_correlogram,
        checks.squares_correlogram,
    )
    y_limit = shared_y_limit(levels.band, levels.acf, levels.pacf, squares.acf)
    correlograms = [
        plot(title, correlogram_figure(values, levels.band, "correlation", period, y_limit), name)
        for title, values, name in (
            (term("ACF of residuals", "ACF"), levels.acf, "acf"),
            (term("PACF of residuals", "PACF"), levels.pacf, "pacf"),
            (term("ACF of their squares", "squares"), squares.acf, "squares"),
        )
    ]
    title, path = "Residuals", fit.residuals
    if fit.spec.forecasts_variance:
        title, path = "Standardised residuals", fit.residuals / fit.volatility
    pvalues = residuals.pvalue_figure(checks.ljung_box["pvalue"], period)
    roots = fit.inverse_roots()
    return [
        time_plot(analysis, term(title, "residuals"), path, "residual"),
        plot(
            term("Inverse roots", "roots"),
            residuals.roots_figure(roots),
            "roots",
            residuals.roots_key(roots) or "none",
        ),
        *correlograms,
        plot(term("Ljung-Box by lag", "Ljung-Box"), pvalues, "pvalues"),
        plot(
            term(f"Q-Q, {checks.distribution.title}", "Q-Q"),
            residuals.qq_figure(checks.observed, checks.distribution),
            "qq",
        ),
        plot(
            term("Histogram", "histogram"),
            residuals.histogram_figure(checks.observed, checks.distribution),
            "histogram",
        ),
    ]
