"""Cointegration on the VAR page: the tests, and the relations of a VECM."""

from typing import Any

import pandas as pd
from dash import html

from tsdash.base import words
from tsdash.stats.hypotheses import SIGNIFICANCE
from tsdash.var.integration import IntegrationTests
from tsdash.var.vecm_fit import VecmFit

from ...figures.series import series_figure
from ...ui.widgets import action, card, marked, muted, plot, table, term


def test_cards(found: IntegrationTests) -> list[html.Section]:
    """Johansen's tests and Engle and Granger's, if two or more series look integrated."""
    trace, maximum = found.cointegration, found.maximum_eigenvalue
    if trace is None or maximum is None:
        return []
    note = f"Among {words.listed(found.integrated)}."
    return [
        _rank_card(trace, maximum, found.tested_order, note),
        *_engle_granger(found.engle_granger),
    ]


def vecm_button(found: IntegrationTests) -> list[html.Button]:
    """A button that fits the VECM of the rank found, in a list that is empty if there is none."""
    if not found.rank:
        return []
    order, rank = found.tested_order, found.rank
    change = {"series": found.integrated, "order": order, "rank": rank, "step": "diagnose"}
    return [action(f"Fit VECM({order}, rank={rank})", change, "button primary")]


def _p(pvalue: float) -> Any:
    return marked(words.p_value(pvalue), pvalue < SIGNIFICANCE)


def _rank_card(trace: pd.DataFrame, maximum: pd.DataFrame, order: int, note: str) -> html.Section:
    exact = trace.assign(maximum=maximum["statistic"], maximum_pvalue=maximum["pvalue"])
    rows = [
        (f"at most {rank}" if rank else "none", f"{total:.2f}", _p(p), f"{most:.2f}", _p(its_p))
        for rank, _, total, p, most, its_p in exact.itertuples()
    ]
    p_head = term("p", "null p")
    head = ["Relations", "Trace", p_head, term("Max.", "Maximum eigenvalue"), p_head]
    return card(
        term("Cointegration"),
        table(head, rows, "cointegration", exact),
        muted(f"{note} A marked p rejects its row."),
        name="cointegration",
        aside=f"at order {order}",
    )


def _engle_granger(exact: pd.DataFrame | None) -> list[html.Section]:
    if exact is None:
        return []
    rows = [(name, f"{t:.2f}", lags, _p(p)) for name, t, lags, p in exact.itertuples()]
    body = table(["Explained", "t", "Lags", term("p", "null p")], rows, "engle-granger", exact)
    return [card(term("Engle-Granger"), body, name="engle-granger")]


def relation_cards(fit: VecmFit) -> list[html.Section]:
    """The cointegrating vectors in words and as a table, and the rank tests of this model."""
    beta, errors = fit.beta, fit.beta_stderr

    def cell(value: float, error: float) -> Any:
        if pd.isna(error):
            return f"{round(value)}"
        aside = html.Span(f" ({words.number(error, 2)})", className="muted")
        return [words.precise(value, error, 2), aside]

    rows = [(name, *map(cell, beta.loc[name], errors.loc[name])) for name in beta.index]
    vectors = card(
        term("Long-run relations"),
        *map(html.P, fit.relations),
        table(["Vector", *beta.columns], rows, "relations", beta.rename_axis("term")),
        name="relations",
        aside="(s.e.)",
    )
    tests = fit.cointegration(), fit.cointegration("maximum")
    note = f"With {fit.deterministic}."
    return [*[vectors] * bool(fit.rank), _rank_card(*tests, fit.regression.order, note)]


def equilibrium_plots(fit: VecmFit) -> list[html.Section]:
    return [
        plot(
            term(f"Equilibrium error {name}", "Equilibrium error"),
            series_figure(path, name),
            f"equilibrium-{name}",
        )
        for name, path in fit.equilibrium_errors.items()
    ]
