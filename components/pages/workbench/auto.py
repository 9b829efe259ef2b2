"""Step 3, under More: what the automatic search tried, and why its winner won."""

from dash import html

from tsdash.diagnose.verdict import mean_is_adequate
from tsdash.model.search import Trial

from ...analysis.analysis import Analysis
from ...analysis.automatic import auto_settings
from ...ui.widgets import action, card, headline, marked, panel, table, term
from .decisions import decision_card
from .shortlist import flag_list

_CONSTANTS = {"estimate": "yes", "none": "no"}


def view(analysis: Analysis) -> html.Div:
    fit = analysis.auto()
    search, settings = fit.search, auto_settings(analysis.state, fit)
    assert search

    def choosing(model: str, constant: str) -> dict[str, object]:
        is_winner = (model, constant) == (fit.model, fit.constant.kind)
        decided = [name for name in settings["decided"] if is_winner or name != "model"]
        return settings | {"model": model, "constant": constant, "decided": decided}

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
    caveat = ""
    if not mean_is_adequate(fit.checks()):
        caveat = f" The residuals of {fit.model} stay correlated: Diagnose suggests what to add."
    return panel(
        headline(
            f"Auto chose {fit.model}. {search.reason}{caveat}",
            action("Check it", choosing(*winner) | {"step": "diagnose"}, "button primary"),
            action("Forecast", choosing(*winner) | {"step": "forecast"}),
        ),
        decision_card(analysis, fit, with_differencing=True),
        card(
            f"Then {len(rows)} models: the candidates, and steps from the best so far",
            table(head, rows, "trials"),
            name="trials",
        ),
    )
