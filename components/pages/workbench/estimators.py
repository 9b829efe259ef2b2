"""Step 4, under More: the other estimators beside maximum likelihood."""

from typing import Any

import numpy as np
from dash import html

from tsdash.arima.methods.innovations import coefficient_table
from tsdash.arima.spec import ArimaSpec
from tsdash.base import limits, words
from tsdash.base.errors import InputError
from tsdash.fitting import family_of
from tsdash.model.fit import Fit

from ...analysis.analysis import Analysis
from ...ui.widgets import action, card, headline, marked, muted, panel, table, term


def view(analysis: Analysis) -> html.Div:
    """The model's estimates by every method that can fit it."""
    spec, exact = analysis.recipe.spec, analysis.with_settings(method="ml").fit()
    fits: dict[str, Fit] = {}
    notes: list[Any] = []
    family = family_of(spec)
    suited = family.methods_for(spec)
    for method in suited:
        try:
            fits[method.name] = analysis.with_settings(method=method.name).fit()
        except InputError as error:
            notes.append(muted(f"{method.title}: {error}"))
    if unsuited := [method.title for method in family.methods if method not in suited]:
        notes.append(muted(f"Not made for {spec}: {words.listed(unsuited)}."))
    rows = [
        (
            action(
                fit.estimated_by.title,
                {"method": name},
                "link",
                aria_pressed=str(name == analysis.state.method).lower(),
            ),
            *_estimates(fit, exact),
            words.number(fit.sigma2),
            f"{fit.loglik:.3f}" if spec.has_likelihood else "–",
        )
        for name, fit in fits.items()
    ]
    numbers = table(
        ["Method", *exact.params.index, term("σ²"), term("ln L", "exact ln L")], rows, "estimators"
    )
    aside = "standard errors in brackets; click a method to use it"
    return panel(
        headline(_sentence(exact, [fit for name, fit in fits.items() if name != exact.method])),
        card(f"{spec} by each method", numbers, *notes, name="estimators", aside=aside),
    )


def _estimates(fit: Fit, exact: Fit) -> list[str]:
    return [
        f"{words.precise(value, scale)} ({words.number(error, 3)})"
        for value, error, scale in zip(fit.params, fit.stderr, exact.stderr, strict=True)
    ]


def _sentence(exact: Fit, others: list[Fit]) -> str:
    if exact.posterior:
        return "Quasi-ML is quick; MCMC uses the true law of the shocks, and so is more precise."
    if not others:
        method = "maximum likelihood" if exact.method == "ml" else exact.estimated_by.title
        return f"Only {method} can fit {exact.model} here."
    best, worst = (pick(others, key=lambda fit: fit.loglik) for pick in (max, min))
    return (
        f"In log-likelihood, {best.estimated_by.title} comes closest to the maximum, "
        f"{exact.loglik - best.loglik:z.3f} short, and {worst.estimated_by.title} is furthest, "
        f"{exact.loglik - worst.loglik:z.3f} short."
    )


def innovations(analysis: Analysis) -> html.Div:
    """The innovations algorithm's coefficients for MA(1) to MA(m), and the q that they suggest."""
    found, errors = coefficient_table(analysis.sample.adjusted, analysis.state.m)
    m = len(errors)
    ratios = found.iloc[-1, :m].to_numpy() / (1.96 * errors)
    clear = np.abs(ratios) > 1
    rows: list[Any] = [
        (f"MA({k})", *("" if np.isnan(x) else f"{x:z.3f}" for x in theta), words.number(variance))
        for k, *theta, variance in found.itertuples()
    ]
    rows.append((term("÷ 1.96 s.e."), *map(marked, (f"{x:z.2f}" for x in ratios), clear), ""))
    q = int(np.argmin(np.append(clear, False)))
    spec = ArimaSpec(q=min(q, limits.MAX_ORDER), differencing=analysis.state.differencing)
    sentence = (
        f"Read down a column to see a coefficient settle. In MA({m}), the first coefficient within "
        f"1.96 standard errors of zero is number {q + 1}, which points to {spec}."
    )
    if q == m:
        sentence = f"Every coefficient of MA({m}) is clearly not zero: an AR model may suit better."
    change: dict[str, object] = {"model": str(spec), "method": "innovations", "view": ""}
    buttons = [action(f"Fit {spec} by innovations", change, "button primary")] if q < m else []
    numbers = table(["", *(f"θ{j}" for j in range(1, m + 1)), "variance"], rows, "innovations")
    title = "Moving averages of rising order, by the innovations algorithm"
    return panel(headline(sentence, *buttons), card(title, numbers, name="dense"))
