"""The Lab's Monte Carlo experiments: their settings, plots and conclusions."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd
from dash import html

from tsdash.base import limits, words
from tsdash.lab import experiments, pitfalls
from tsdash.lab.experiments import BAND_LAGS, HORIZON, TEST_LAGS
from tsdash.numerics.jobs import Work
from tsdash.stats.hypotheses import SIGNIFICANCE

from ...analysis.analysis import Analysis
from ...figures.process import curves_figure, shares_figure
from ...figures.template import axis, vertical_line
from ...state.lab import TRUTHS, Lab
from ...ui.typeset import formula
from ...ui.widgets import action, beside, card, headline, menu, muted, panel, plot, table
from . import pitfall_results
from .shown import Shown, densities, true_process

_ESTIMATORS = {
    "yule-walker": "Yule-Walker",
    "burg": "Burg",
    "least-squares": "Least squares",
    "ml": "ML",
}
_PICKS = {"true": "True", "smaller": "Smaller", "larger": "Larger", "other": "Another of its size"}


def _lengths(lab: Lab) -> list[int]:
    return sorted({max(lab.size // share, 20) for share in (8, 4, 2, 1)})


def _orders(lab: Lab, rows: pd.DataFrame) -> Shown:
    counts = pd.crosstab(
        [rows["criterion"].str.upper(), rows["T"]], rows["pick"], normalize="index"
    )
    shares = 100 * counts.reindex(columns=list(_PICKS), fill_value=0.0)
    right = shares["true"].unstack("criterion")
    short, long = (
        words.listed(f"{name} {share:.0f} %" for name, share in right.iloc[at].items())
        for at in (0, -1)
    )
    sentence = (
        f"The true {lab.truth} is found at T = {right.index[0]} by {short}, and at T = {lab.size} "
        f"by {long}. BIC's charge grows with T, so it ends by finding the truth; AIC's does not, "
        "so it goes on choosing larger models."
    )
    x = axis("T", type="log", tickvals=list(right.index))
    drawing = curves_figure(dict(right.items()), x, axis("% of series", range=[0, 102]))
    numbers = shares.rename(columns=_PICKS).set_axis(
        [f"{name}, T = {n}" for name, n in shares.index]
    )
    return Shown(
        sentence, [plot("How often the true order wins a 3×3 grid", drawing, "shares")], numbers
    )


def _estimators(lab: Lab, rows: pd.DataFrame) -> Shown:
    found = rows[list(_ESTIMATORS)].rename(columns=_ESTIMATORS)
    errors = found - lab.phi
    numbers = pd.DataFrame(
        {
            "Mean": found.mean(),
            "Bias": errors.mean(),
            "Std. dev.": found.std(),
            "RMSE": (errors**2).mean() ** 0.5,
        }
    )
    curves = densities(found)
    drawing = curves_figure(curves, axis("estimate of ar1"), axis("density"))
    drawing["layout"]["shapes"] = [vertical_line(lab.phi)]
    bias = numbers["Bias"]
    worst, best = bias.abs().idxmax(), bias.abs().idxmin()
    sentence = (
        f"With a true ar1 of {lab.phi:g} and T = {lab.size}, {worst} is the most biased, by "
        f"{bias[worst]:+.3f}, and {best} the least, by {bias[best]:+.3f}. Near a unit root all of "
        "them are pulled towards zero, and their law is skewed."
    )
    return Shown(
        sentence,
        [plot("Where the estimates fall", drawing, "densities", "dashed: the truth")],
        numbers,
        "",
    )


def _bands(lab: Lab, rows: pd.DataFrame) -> Shown:
    counts = rows.sum(axis="columns")
    by_lag, by_count = 100 * rows.mean(), 100 * counts.value_counts(normalize=True).sort_index()
    shares = {
        "At lag 1": by_lag[1],
        "At the average lag": by_lag.mean(),
        f"At any of {BAND_LAGS} lags": 100 * (counts > 0).mean(),
        "At three or more": 100 * (counts > 2).mean(),
    }
    sentence = (
        f"White noise of length {lab.size} crosses ±2/√T at lag 1 in {by_lag[1]:.1f} % of series, "
        f"but at one or more of {BAND_LAGS} lags in {100 * (counts > 0).mean():.0f} %. A lone "
        "spike at an odd lag is no evidence."
    )
    plots = [
        plot(
            "Outside the band, lag by lag",
            shares_figure(by_lag, "lag", 4.55),
            "lags",
            "dashed: the large-sample 4.55 %",
        ),
        plot(
            "How many lags are outside",
            shares_figure(by_count, f"lags outside, of {BAND_LAGS}"),
            "counts",
        ),
    ]
    return Shown(sentence, plots, pd.DataFrame({"Series that cross": shares}))


def _portmanteau(lab: Lab, rows: pd.DataFrame) -> Shown:
    shares = 100 * (rows.set_index("ar1") < SIGNIFICANCE).groupby("ar1").mean()
    size, power = (
        words.listed(f"{name} {x:.1f} %" for name, x in shares.loc[phi].items())
        for phi in (0.0, 0.3)
    )
    sentence = (
        f"At T = {lab.size} and {TEST_LAGS} lags, white noise should be rejected 5 % of the time: "
        f"it is, by {size}. An AR(1) with 0.3 is caught by {power}."
    )
    drawing = curves_figure(
        dict(shares.items()), axis("true ar1"), axis("% rejected", range=[0, 102]), 5
    )
    numbers = shares.rename(
        index=lambda phi: f"Power, ar1 = {phi:g}" if phi else "Size: white noise"
    )
    return Shown(sentence, [plot("Rejections at the 5 % level", drawing, "shares")], numbers)


def _coverage(lab: Lab, rows: pd.DataFrame) -> Shown:
    shares = 100 * rows.groupby("step").mean()
    sentence = (
        f"Fitted to {lab.size} values of the true {lab.truth}, 95 % intervals hold "
        f"{shares['estimated'].mean():.1f} % of the next {HORIZON} values; with the true "
        f"parameters, {shares['known'].mean():.1f} %. The usual formula takes the estimates as "
        "exact."
    )
    named = shares.rename(columns=lambda kind: f"{kind.title()} parameters")
    drawing = curves_figure(dict(named.items()), axis("steps ahead", dtick=1), axis("% inside"), 95)
    return Shown(
        sentence,
        [plot("Real coverage of 95 % intervals", drawing, "shares")],
        named.rename(index="Step {}".format),
    )


class Experiment(NamedTuple):
    """An experiment's defaults, and the functions that run it and present its result."""

    title: str
    size: int
    replications: int
    settings: tuple[str, ...]  # the Lab settings that pick the true process
    run: Callable[[Lab], Work[pd.DataFrame]]
    show: Callable[[Lab, pd.DataFrame], Shown]


def _common(lab: Lab) -> tuple[int, int, int]:
    return lab.size, lab.replications, lab.seed


EXPERIMENTS = {
    "orders": Experiment(
        "AIC, AICC and BIC",
        200,
        200,
        ("truth",),
        lambda lab: experiments.order_selection(
            true_process(lab), _lengths(lab), *_common(lab)[1:]
        ),
        _orders,
    ),
    "estimators": Experiment(
        "Estimators near a unit root",
        50,
        500,
        ("phi",),
        lambda lab: experiments.estimates(lab.phi, *_common(lab)),
        _estimators,
    ),
    "bands": Experiment(
        "White noise and the bands",
        100,
        2000,
        (),
        lambda lab: experiments.band_crossings(*_common(lab)),
        _bands,
    ),
    "portmanteau": Experiment(
        "Box-Pierce and Ljung-Box",
        50,
        1000,
        (),
        lambda lab: experiments.portmanteau_pvalues(*_common(lab)),
        _portmanteau,
    ),
    "coverage": Experiment(
        "Forecast intervals",
        25,
        1000,
        ("truth",),
        lambda lab: experiments.coverage(true_process(lab), *_common(lab)),
        _coverage,
    ),
    "selection": Experiment(
        "Intervals after selection",
        100,
        1000,
        (),
        lambda lab: pitfalls.coverage_after_selection(*_common(lab)),
        pitfall_results.selection,
    ),
    "dickey-fuller": Experiment(
        "The Dickey-Fuller distribution",
        100,
        2000,
        (),
        lambda lab: pitfalls.dickey_fuller(*_common(lab)),
        pitfall_results.dickey_fuller,
    ),
    "spurious": Experiment(
        "Spurious regression",
        100,
        2000,
        (),
        lambda lab: pitfalls.spurious_regression(*_common(lab)),
        pitfall_results.spurious,
    ),
    "outlier": Experiment(
        "An outlier or a level shift",
        100,
        500,
        ("truth", "jump"),
        lambda lab: pitfalls.disturbed_acfs(true_process(lab), lab.jump, *_common(lab)),
        pitfall_results.outlier,
    ),
}


def _with_defaults(lab: Lab) -> Lab:
    """The experiment's settings with its defaults filled in, and every other setting reset."""
    chosen = EXPERIMENTS[lab.experiment]
    sizes = {name: getattr(lab, name) or getattr(chosen, name) for name in ("size", "replications")}
    own = {name: getattr(lab, name) for name in ("experiment", "seed", *chosen.settings)}
    return replace(Lab(), **sizes, **own)


def view(analysis: Analysis) -> html.Div:
    """The result of the chosen experiment."""
    lab = _with_defaults(analysis.state.lab)
    chosen = EXPERIMENTS[lab.experiment]
    task = f"Running {lab.replications:,} replications"
    sentence, plots, numbers, unit, note = chosen.show(
        lab, analysis.run(task, lab, lambda: chosen.run(lab), models=())
    )
    rows = [
        (name, *(f"{x:.1f}{unit}" if unit else words.decimals(x) for x in row))
        for name, *row in numbers.itertuples()
    ]
    notes: list[Any] = (
        [formula(words.without_end_zeros(true_process(lab).equation()[0]))]
        if "truth" in chosen.settings
        else []
    )
    if note:
        notes.append(muted(note))
    if unit:
        errors = [100 * math.sqrt(share * (1 - share) / lab.replications) for share in (0.05, 0.5)]
        notes.append(
            muted(
                f"Chance alone moves a share near 5 or 95 % by about {errors[0]:.1f} points, and "
                f"one near 50 % by {errors[1]:.1f}."
            )
        )
    result = table(["", *numbers.columns], rows, "experiment", numbers.rename_axis("case"))
    again = action("Run it with new draws", {"seed": (lab.seed + 1) % limits.MAX_SEED})
    results = card(
        f"{lab.replications:,} replications",
        result,
        *notes,
        name="results",
        aside=f"seed {lab.seed}",
    )
    return panel(
        headline(sentence, again),
        *([beside(*plots), results] if len(plots) > 1 else [beside(*plots, results)]),
    )


def side(analysis: Analysis) -> html.Div:
    """The sidebar's list of experiments, and the settings of the chosen one."""
    lab = _with_defaults(analysis.state.lab)

    def numbers(setting: str, label: str, *usual: float) -> html.Label:
        value = getattr(lab, setting)
        return menu(
            setting, label, {str(n): f"{n:,g}" for n in sorted({*usual, value})}, str(value)
        )

    titles = {name: each.title for name, each in EXPERIMENTS.items()}
    choices = [menu("experiment", "Experiment", titles, lab.experiment)]
    menus = {
        "truth": menu("truth", "True process", {name: name for name in TRUTHS}, lab.truth),
        "phi": numbers("phi", "True ar1", 0.5, 0.8, 0.9, 0.95, 0.99),
        "jump": numbers("jump", "Jump, in std. devs.", 1.0, 2.0, 3.0, 5.0, 10.0, 20.0),
    }
    own = [menus[name] for name in EXPERIMENTS[lab.experiment].settings]
    sizes = [
        numbers("size", "Length T", 25, 50, 100, 200, 400, 800),
        numbers("replications", "Replications", 100, 200, 500, 1000, 2000, 5000),
    ]
    groups: list[Any] = [choices, [*own, html.Div(sizes, className="row")]]
    return html.Div([html.Div(group, className="group") for group in groups])
