"""The kept models: a list in the sidebar, and side by side on Compare."""

from contextlib import suppress
from typing import Any

from dash import html

from tsdash import words
from tsdash.errors import InputError
from tsdash.fitted import Fit
from tsdash.select.criteria import CRITERIA
from tsdash.select.shortlist import comparable_groups

from ..analysis import Analysis
from ..state import Candidate
from ..widgets import action, attributes, card, table, term


def sidebar_list(analysis: Analysis) -> list[Any]:
    current = None
    if analysis.state.model:
        with suppress(InputError):
            current = str(analysis.candidate)
    entries: list[Any] = [
        html.Div(
            [
                _open_button(candidate, aria_pressed=str(str(candidate) == current).lower()),
                action(
                    "×", {"drop": str(candidate)}, "remove", aria_label=f"Remove {candidate.model}"
                ),
            ],
            className="entry",
        )
        for candidate in analysis.state.shortlist
    ]
    if current and current not in map(str, analysis.state.shortlist):
        entries.append(action("+ Keep this model", {"keep": current}))
    return entries or [html.P("Choose a model, then keep it here.", className="muted")]


def comparison(analysis: Analysis) -> html.Section:
    kept: dict[Fit, Candidate] = {}
    parts: list[Any] = []
    for candidate in analysis.state.shortlist:
        try:
            kept[analysis.fit(candidate)] = candidate
        except InputError as error:
            parts.append(html.P(f"{candidate.model}: {error}", className="notice"))
    groups = comparable_groups(kept)
    if len(groups) > 1:
        sentence = (
            "These models differ in transform or differencing, so their likelihoods describe "
            "different numbers: each is ranked only within its own table."
        )
        parts.append(html.P(sentence, id="not-comparable"))
    parts += [_ranking(analysis, group, kept, f"shortlist-{n}") for n, group in enumerate(groups)]
    empty = html.P("“Keep this model” puts candidates here, side by side.", className="muted")
    return card("Shortlist", *(parts or [empty]), name="shortlist")


def _ranking(
    analysis: Analysis, fits: list[Fit], kept: dict[Fit, Candidate], name: str
) -> html.Div:
    criterion = analysis.state.criterion
    fits = sorted(fits, key=lambda fit: getattr(fit, criterion))
    rows = [
        (
            _open_button(kept[fit]),
            fit.nparams,
            *(f"{getattr(fit, column):.2f}" for column in ("loglik", *CRITERIA)),
            f"{getattr(fit, criterion) - getattr(fits[0], criterion):.1f}",
            words.p_value(fit.diagnose(analysis.state.lags).loc["ljung_box", "pvalue"]),
            _flags(fit),
        )
        for fit in fits
    ]
    head = ["Model", *map(term, ("k", "ln L", "AIC", "AICC", "BIC"))]
    head += [term(f"Δ {criterion.upper()}", "Δ"), term("Ljung-Box p", "Ljung-Box"), "Flags"]
    return table(head, rows, name)


def _flags(fit: Fit) -> Any:
    if not fit.doubts:
        return "none"
    kinds = ", ".join(dict.fromkeys(doubt.kind for doubt in fit.doubts))
    return html.Span(
        kinds, className="term", tabIndex=0, **attributes(data_tip="\n".join(fit.flags))
    )


def _open_button(candidate: Candidate, **named: str) -> html.Button:
    model, transform, constant = candidate
    details = [] if transform.power is None else [transform.title]
    if constant == "sample":
        details.append("sample mean")
    elif (constant == "estimate") == bool(model.differencing.count):
        details.append("drift" if model.differencing.count else "zero mean")
    change: dict[str, object] = {
        "model": str(model),
        "transform": str(transform),
        "constant": constant,
    }
    return action(", ".join([str(model), *details]), change, "link", **named)
