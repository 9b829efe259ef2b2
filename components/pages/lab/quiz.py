"""The quiz "Name that model": identify a simulated series from its correlograms."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from dash import html

from tsdash.base import limits, words
from tsdash.fitting import parse_model
from tsdash.lab.quiz import HORIZON, LATER, LEVELS, PERIOD, Puzzle, puzzle, true_model
from tsdash.stats.correlogram import correlogram

from ...analysis.analysis import Analysis
from ...figures.correlogram import correlogram_figure, shared_y_limit
from ...figures.process import curves_figure
from ...figures.series import series_figure
from ...figures.template import axis
from ...state.lab import MOST_ROUNDS, SHOWS, Lab
from ...ui.typeset import formula
from ...ui.widgets import action, beside, card, headline, menu, muted, panel, plot, table, term

_SHOWN_HISTORY = 16


def _name(model: str) -> str:
    return {"ARMA(0,0)": "White noise", "ARIMA(0,1,0)": "Random walk"}.get(model, model)


def _are_correct(lab: Lab) -> list[bool]:
    return [
        guess == true_model(lab.difficulty, lab.seed, n)
        or puzzle(lab.difficulty, lab.seed, n).accepts(guess)
        for n, guess in enumerate(lab.guesses, 1)
    ]


def _score(lab: Lab) -> str:
    return f"Score:\u00a0{sum(_are_correct(lab))}\u00a0of\u00a0{len(lab.guesses)}."


def view(analysis: Analysis) -> html.Div:
    """The current puzzle, or its answer once a guess is made."""
    lab = analysis.state.lab
    analysis.wait_for_engine(
        map(partial(parse_model, period=PERIOD), LEVELS[lab.difficulty].models)
    )
    found = puzzle(lab.difficulty, lab.seed, lab.round)
    if lab.round <= len(lab.guesses):
        return _revealed(lab, found, lab.guesses[lab.round - 1])
    guesses = [
        action(_name(model), {"guesses": ";".join([*lab.guesses, model])})
        for model in found.level.models
    ]
    sentence = f"Puzzle {lab.round}: which process made this series? {found.level.hint}"
    values = {
        "series": found.series,
        "differences": found.series.diff().iloc[1:],
        "squares": (found.series - found.series.mean()) ** 2,
    }[lab.show]
    shows = [
        action(
            name.title(),
            {"show": name},
            "chip",
            aria_current="page" if name == lab.show else "false",
        )
        for name in SHOWS
    ]
    return panel(
        headline(f"{sentence} {_score(lab)}" if lab.guesses else sentence),
        html.Div(["Your guess:", *guesses], className="actions guesses"),
        plot(
            f"The {lab.show}",
            series_figure(values, "y" if lab.show == "series" else lab.show),
            "series",
            shows if lab.difficulty != "easy" else None,
        ),
        beside(*_correlograms(lab, values, lab.show)),
    )


def _correlograms(
    lab: Lab, values: pd.Series, of: str, truth: Puzzle | None = None
) -> list[html.Section]:
    level = LEVELS[lab.difficulty]
    period, found = level.period, correlogram(values.to_numpy(), level.lags)
    lags, y_limit = len(found.acf), shared_y_limit(found.band, found.acf, found.pacf)
    theory = (
        [truth.process.acf(lags).to_numpy(), truth.process.pacf(lags).to_numpy()]
        if truth
        else [None] * 2
    )
    return [
        plot(
            term(name if of == "series" else f"{name} of the {of}", name),
            correlogram_figure(bars, found.band, label, period, 1.1 * y_limit, model),
            name.lower(),
            "◇ the truth" if truth else f"T = {found.nobs}",
        )
        for name, label, bars, model in zip(
            ("ACF", "PACF"),
            ("autocorrelation", "partial autocorrelation"),
            (found.acf, found.pacf),
            theory,
            strict=True,
        )
    ]


def _revealed(lab: Lab, found: Puzzle, guess: str) -> html.Div:
    """The answer to a puzzle, and the forecast errors of the guess and of AIC's and BIC's picks."""
    process, (is_right, is_exact, reason) = found.process, found.mark(guess)
    truth, d = _name(process.model), process.spec.differencing.d
    if is_exact:
        lead = f"✓ Right: {truth}. {found.reasoning}"
    elif is_right:
        lead = f"✓ Fair: you said {_name(guess)}, and the truth is {truth}. {reason}"
    else:
        lead = f"✗ You said {_name(guess)}; the truth is {truth}. {found.reasoning}"
    buttons = [action("Open it in the Workbench", {"send": "quiz"})]
    if lab.round < MOST_ROUNDS:
        buttons.append(
            action("Next puzzle", {"round": lab.round + 1, "show": "series"}, "button primary")
        )
    best, yours = found.outcome(), found.outcome(guess)
    entries = {
        "Your guess": guess,
        "AIC's pick": found.picks["aic"],
        "BIC's pick": found.picks["bic"],
    }
    rows: list[Any] = [("The truth", truth, words.number(best.rmse), "")]
    for who, model in entries.items():
        rmse = found.outcome(model).rmse
        rows.append(
            (who, _name(model), words.number(rmse), f"{100 * (rmse / best.rmse - 1):+z.1f} %")
        )
    scores = table(["", "Model", term("RMSE"), "Against the truth"], rows, "contest")
    note = muted(
        f"One-step errors on the next {LATER:,} values. The truth knows its coefficients; the "
        "others estimate theirs."
        + ("" if is_right else f" Why your guess fails: {reason[0].lower()}{reason[1:]}")
    )
    equation = [formula(words.without_end_zeros(line)) for line in process.equation()]
    length = found.level.length
    ahead = np.arange(length + 1, length + HORIZON + 1)
    curves = {
        "what happened": pd.Series(found.values, np.arange(len(found.values)) + 1).iloc[
            length - _SHOWN_HISTORY : length + HORIZON
        ],
        "true model": pd.Series(best.path, ahead),
        "your guess": pd.Series(yours.path, ahead),
    }
    return panel(
        headline(f"{lead} {_score(lab)}", *buttons, tone="" if is_right else "warning"),
        beside(
            card(
                "The truth, and how each choice forecasts", *equation, scores, note, name="contest"
            ),
            plot(
                "Forecasts from the end of the sample",
                curves_figure(curves, axis("t"), axis("y", zeroline=False)),
                "forecasts",
            ),
        ),
        beside(
            *_correlograms(lab, found.sample(d).prepared, "differences" if d else "series", found)
        ),
    )


def side(analysis: Analysis) -> html.Div:
    """The quiz's sidebar: the difficulty, the score and the link to this set of puzzles."""
    lab = analysis.state.lab
    marks = [
        action(
            "✓" if is_right else "✗",
            {"round": n},
            f"chip {'good' if is_right else 'bad'}",
            aria_label=f"Puzzle {n}",
        )
        for n, is_right in enumerate(_are_correct(lab), 1)
    ]
    link = f"?page=lab&view=quiz&difficulty={lab.difficulty}&seed={lab.seed}"
    parts = [
        menu("difficulty", "Difficulty", {name: name.title() for name in LEVELS}, lab.difficulty),
        html.P(_score(lab), id="score"),
        html.Div(marks, className="presets"),
        action("Another set of puzzles", {"seed": (lab.seed + 1) % limits.MAX_SEED}),
        html.P(
            [
                "This is set ",
                str(lab.seed),
                ". ",
                html.A("This link", href=link),
                " gives a whole class the same puzzles, from the first.",
            ],
            className="muted",
        ),
    ]
    return html.Div(parts, className="group")
