"""Step 2, under More: how each regressor acts, from its prewhitened cross-correlogram."""

from functools import partial

from dash import html

from tsdash.arima.spec import ArimaSpec
from tsdash.base.errors import InputError
from tsdash.identification.transfer_function import Suggestion, suggesting
from tsdash.model.transfer import with_entry

from ...analysis.analysis import Analysis
from ...figures.correlogram import cross_figure
from ...ui.widgets import action, headline, panel, plot, term

_MOST_OFFERED = 4


def view(analysis: Analysis) -> html.Div:
    """Each regressor's cross-correlogram, and a button that fits what it suggests."""
    if not analysis.state.regressor:
        return _offer(analysis)
    alone = analysis.with_settings(regressor=(), transfer=(), enters=())
    state = analysis.state
    if not state.differencing.count:  # the correlations of two wandering series mean nothing
        state = state.with_differencing(alone.reading.verdict.differencing)
    sample = analysis.with_settings(differencing=state.differencing).sample
    found = [
        analysis.run(
            "Looking for the delay",
            (state.preparation, state.differencing, column),
            partial(suggesting, sample, column),
            [ArimaSpec()],
        )
        for column in state.regressor
    ]
    buttons = [_fit_button(analysis, each) for each in found if each.transfer]
    for button in buttons[-1:]:
        vars(button)["className"] += " primary"
    both = " differenced," * bool(state.differencing.count)
    plots = [
        plot(
            term(f"{analysis.column} against {each.column}", "Prewhitening"),
            cross_figure(each.correlogram, each.column),
            f"cross-{at}",
            f"both{both} filtered by AR({each.correlogram.order}); band ±2/√T",
        )
        for at, each in enumerate(found)
    ]
    return panel(headline(" ".join(each.sentence for each in found), *buttons), *plots)


def _fit_button(analysis: Analysis, found: Suggestion) -> html.Button:
    assert found.fit
    entries = with_entry(analysis.state.transfer, found.column, str(found.transfer))
    model, constant = found.fit.model, found.fit.constant.kind
    return action(
        f"Fit {model} with {found.column}",
        {"model": model, "constant": constant, "transfer": entries, "step": "diagnose"},
    )


def _offer(analysis: Analysis) -> html.Div:
    others = [name for name in analysis.source.table.series_names if name != analysis.column]
    if not others:
        raise InputError(
            "A transfer function needs a regressor: bring a file with a second column.", "regressor"
        )
    buttons = [action(f"Use {name}", {"regressor": [name]}) for name in others[:_MOST_OFFERED]]
    sentence = f"Choose a column that may lead {analysis.column}, to see how and when it acts."
    return panel(headline(sentence, *buttons))
