"""Step 3, under More: what the automatic search tried, and why its winner won."""

from dash import html

from tsdash.diagnose.verdict import verdict
from tsdash.model.search import Trial

from ...analysis.analysis import Analysis
from ...ui.widgets import action, card, headline, marked, panel, table, term
from .shortlist import flag_list

_CONSTANTS = {"estimate": "yes", "none": "no"}


def view(analysis: Analysis) -> html.Div:
    fit = analysis.auto()
    search, fourier = fit.search, fit.sample.preparation.terms.fourier
    assert search

    def choosing(model: str, constant: str) -> dict[str, object]:
        return {"model": model, "constant": constant, "method": "ml", "fourier": fourier}

    def score(trial: Trial) -> float:
        return float(getattr(trial, search.criterion))

    trials, winner = sorted(search.trials, key=score), (fit.model, fit.constant.kind)
    rows = [
        (
            action(trial.model, choosing(trial.model, trial.constant), "link"),
            _CONSTANTS[trial.constant],
            f"{score(trial):.2f}",
            f"{score(trial) - score(trials[0]):.1f}",
            marked("★ chosen") if (trial.model, trial.constant) == winner else "",
            flag_list(trial.flags.split("; ") if trial.flags else []),
        )
        for trial in trials
    ]
    name = search.criterion.upper()
    head = [
        "Model",
        term(fit.constant.name.title(), "Mean or drift"),
        term(name),
        term("Δ"),
        "",
        "Flags",
    ]
    decisions = html.Ol([html.Li(sentence) for sentence in search.decisions], id="decisions")
    caveat = ""
    if not verdict(fit, fit.checks()).mean_is_adequate:
        caveat = f" The residuals of {fit.model} stay correlated: Diagnose suggests what to add."
    return panel(
        headline(
            f"Auto chose {fit.model}. {search.reason}{caveat}",
            action("Check it", choosing(*winner) | {"step": "diagnose"}, "button primary"),
            action("Forecast", choosing(*winner) | {"step": "forecast"}),
        ),
        card("First, the differencing", decisions, name="decisions"),
        card(
            f"Then {len(rows)} models, each a step from the best so far",
            table(head, rows, "trials"),
            name="trials",
        ),
    )
