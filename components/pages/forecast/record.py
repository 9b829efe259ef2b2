"""How the combined forecast did on the series' own past, beside the naive ones."""

from dash import html

from tsdash.base import words
from tsdash.combination.record import NAME
from tsdash.model.backtest import LEVELS, Backtest

from ...ui.widgets import card, muted, table, term

_NEAR = 0.05


def record_card(result: Backtest | None) -> html.Section:
    title = term("On its own past", "Own past")
    if result is None:
        return card(title, muted("The series is too short to hold any of it back."), name="record")
    scores = result.table.loc[list(result.forecasts["model"].unique())]
    rows = [
        (
            name.capitalize(),
            words.grouped(words.number(row["mae"], 3)),
            *(f"{100 * row[f'coverage_{level}']:.0f} %" for level in LEVELS),
        )
        for name, row in scores.iterrows()
    ]
    head = ["Method", term("Mean error", "MAE"), *(term(f"In {x} %", "Coverage") for x in LEVELS)]
    rivals, own = scores["mae"].drop(NAME), scores.at[NAME, "mae"]
    sentence = f"Its error was about that of the {rivals.idxmin()} forecast."
    if abs(own - rivals.min()) > _NEAR * rivals.min() > 0:
        change = own / rivals.min() - 1
        sentence = (
            f"Its error was {100 * abs(change):.0f} % {'above' if change > 0 else 'below'} the "
            f"{rivals.idxmin()} forecast's."
        )
    origins, steps = result.forecasts["origin"].nunique(), int(result.forecasts["step"].max())
    aside = f"{words.counted(origins, 'origin')}, up to {words.counted(steps, 'step')} ahead"
    body = table(head, rows, "record", scores.rename_axis("method"))
    return card(title, html.P(sentence), body, name="record", aside=aside)
