"""The Volatility page: realized volatility, and the models beside it."""

from contextlib import suppress
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from dash import html

from tsdash.base import words
from tsdash.base.errors import InputError
from tsdash.data.calendar import time_phrase
from tsdash.model.transform import LOG_RETURN
from tsdash.select.variance_scores import MODELS, scoring
from tsdash.stats.distributions import Normal
from tsdash.stats.hypotheses import SIGNIFICANCE
from tsdash.stats.normality import jarque_bera, skewness_and_kurtosis
from tsdash.volatility.realized import Realized, interval_seconds

from ...analysis.analysis import Analysis
from ...figures.residuals import histogram_figure
from ...figures.volatility import paths_figure, signature_figure
from ...ui.widgets import action, beside, card, headline, marked, muted, panel, plot, table, term
from .measuring import measured, month_note

_MOST_ASSETS, _MOST_PAIRS = 8, 6
_FEWEST_FOR_A_SHAPE, _ENOUGH_FOR_A_SHAPE = 8, 100


def view(analysis: Analysis) -> html.Div:
    """The variance forecasts of GARCH and SV models, scored against realized variance."""
    found, column = measured(analysis), analysis.column
    key = (analysis.state.interval,)
    scores = analysis.run("Fitting GARCH and SV", key, lambda: scoring(found, column), MODELS)
    ranking, unit, models = scores.table, found.unit, list(map(str, MODELS))
    best = ranking.iloc[0]
    rows = [
        (
            action(name, _change_to_open(analysis, found, name), "link")
            if name in models
            else name,
            marked(words.decimals(qlike, 4), qlike == best["qlike"]),
            marked(words.number(mse), mse == ranking["mse"].min()),
            words.p_value(pvalue),
        )
        for name, qlike, mse, pvalue in ranking.itertuples()
    ]
    head = ["Forecast", term("QLIKE"), term("MSE"), term("DM p", "DM of QLIKE")]
    returns = "open-to-close" if unit == "day" else "daily"
    note = muted(
        f"Each model is fitted to the {returns} returns of the first half, and forecasts each "
        f"{unit} of the second from the returns before it. Click one to open it in the Workbench."
    )
    leader = next(name for name in ranking.index if name in models)
    sentence = (
        f"Of the models, {leader} forecasts each {unit}'s realized variance best by QLIKE, over "
        f"{words.counted(len(scores.realized), unit)}."
    )
    if leader != ranking.index[0]:
        sentence += f" The plain forecast “{ranking.index[0]}” beats them all."
    elif tied := list(ranking.index[ranking["dm_pvalue"] >= SIGNIFICANCE]):
        sentence += f" Its lead over {words.listed(tied)} may be chance."
    paths = {name: np.sqrt(scores.forecasts[name]) for name in models}
    drawing = paths_figure(
        paths, f"volatility over a {unit}", np.sqrt(scores.realized).rename("realized")
    )
    return panel(
        headline(
            sentence + month_note(analysis),
            action(f"Open {leader}", _change_to_open(analysis, found, leader), "button primary"),
        ),
        plot(f"{_subject(analysis)}: realized volatility and its forecasts", drawing, "measures"),
        card(
            "Scores against realized variance",
            table(head, rows, "variance-scores"),
            note,
            name="scores",
        ),
    )


def realized(analysis: Analysis) -> html.Div:
    """Realized volatility over time; if intraday, the signature plot and overnight returns too."""
    found, column = measured(analysis), analysis.column
    path, unit = found.volatility[column], found.unit
    if not path.count():
        raise InputError("No period has two prices: choose another column.")
    sentence = (
        f"Over {words.counted(path.count(), unit)}, realized volatility averages "
        f"{words.number(path.mean(), 3)} a {unit}, and peaks at {words.number(path.max(), 3)} "
        f"({time_phrase(path.idxmax())}).{month_note(analysis)}"
    )
    sizes = found.returns[column].abs().rename("absolute return")
    drawing = paths_figure({"realized": path}, f"volatility over a {unit}", sizes)
    parts: list[Any] = [
        plot(term(f"{_subject(analysis)}: realized volatility", "Realized"), drawing, "realized")
    ]
    if found.overnight is not None:
        share = found.overnight_share[column]
        sentence += (
            f" Overnight returns are kept apart: they add up to {100 * share:.0f} % of all "
            "the variance."
        )
        minutes = interval_seconds(analysis.state.interval) / 60
        nights = paths_figure({"overnight": found.overnight[column]}, "log return")
        signature = plot(
            term("Signature plot"), signature_figure(found.signature[column], minutes), "signature"
        )
        parts.append(beside(signature, plot("Overnight returns", nights, "overnight")))
    change: dict[str, object] = {"measure": "realized", "step": "identify"}
    change |= {"transform": "log"} if path.min() > 0 else {}
    return panel(
        headline(sentence, action("Send it to the Workbench", change, "button primary")), *parts
    )


def shapes(analysis: Analysis) -> html.Div:
    """Histograms of realized volatility, its log, returns and standardised returns."""
    found, column = measured(analysis), analysis.column
    volatility = found.volatility[column]
    samples = {
        "Realized volatility": volatility,
        "Its logarithm": np.log(volatility[volatility > 0]),
        f"Returns over a {found.unit}": found.returns[column],
        "Returns ÷ realized volatility": found.standardized[column],
    }
    plots, kurtoses, skews = [], [], []
    for number, (title, series) in enumerate(samples.items()):
        values = series.dropna().to_numpy()
        if len(values) < _FEWEST_FOR_A_SHAPE or not np.ptp(values):
            raise InputError(f"Too few {found.unit}s vary to show a distribution: bring more data.")
        skewness, kurtosis = skewness_and_kurtosis(values)
        skews.append(skewness)
        kurtoses.append(kurtosis)
        aside = (
            f"skewness {skewness:z.2f}, kurtosis {kurtosis:.2f}, Jarque-Bera "
            f"{words.p_is(jarque_bera(values)[2])}"
        )
        drawing = histogram_figure(
            (values - values.mean()) / values.std(), Normal(), "standard deviations from the mean"
        )
        plots.append(plot(title, drawing, f"shape-{number}", aside))
    sentence = (
        f"The logarithm takes the skewness of realized volatility from {skews[0]:z.1f} to "
        f"{skews[1]:z.1f}. "
        f"Dividing by it takes the kurtosis of returns from {kurtoses[2]:.1f} to "
        f"{kurtoses[3]:.1f}. "
        "The curves are the normal law, with 0 and 3."
    )
    if len(volatility) < _ENOUGH_FOR_A_SHAPE:
        sentence += f" With only {len(volatility)} {found.unit}s, these shapes are rough."
    return panel(headline(sentence), beside(*plots[:2]), beside(*plots[2:]))


def covariance(analysis: Analysis) -> html.Div:
    """The realized covariances and correlations of the file's assets."""
    source, are_returns = analysis.source.table, {}
    for name in [analysis.column, *source.columns[: 4 * _MOST_ASSETS]]:
        with suppress(InputError):
            are_returns[name] = (source.series(name) < 0).any()
    alike = [name for name in are_returns if are_returns[name] == are_returns.get(analysis.column)]
    names = tuple(dict.fromkeys([analysis.column, *alike]))[:_MOST_ASSETS]
    if len(names) < 2:
        raise InputError(
            "A covariance needs two assets: bring a file with a column for each.", "realized"
        )
    found = measured(analysis, names)
    average, correlation = found.mean_correlation, found.correlation
    pairs = sorted(combinations(names, 2), key=lambda pair: -np.nan_to_num(abs(average.loc[pair])))
    paths = {f"{a} and {b}": correlation[b].xs(a, level="asset") for a, b in pairs[:_MOST_PAIRS]}
    sentence = (
        f"{' and '.join(pairs[0])} move together most, with a realized correlation of "
        f"{words.decimals(average.loc[pairs[0]], 2)}."
    )
    return panel(
        headline(sentence),
        plot(
            f"Realized correlation, {found.unit} by {found.unit}",
            paths_figure(paths, "correlation"),
            "correlation",
        ),
        beside(
            _matrix(
                f"Average covariance over a {found.unit}",
                found.mean_covariance.map(words.number),
                "covariance",
            ),
            _matrix("Its correlations", average.map(words.decimals), "correlations"),
        ),
    )


def _matrix(title: str, texts: pd.DataFrame, name: str) -> html.Section:
    return card(title, table(["", *texts.columns], texts.itertuples(), name), name=name)


def _subject(analysis: Analysis) -> str:
    several = len(analysis.source.table.columns) > 1
    return analysis.source.title + (f", {analysis.column}" if several else "")


def _change_to_open(analysis: Analysis, found: Realized, model: str) -> dict[str, object]:
    """The change that puts the same daily returns, with this model, in the Workbench."""
    are_prices = found.unit == "month" and analysis.source.table.series(analysis.column).min() > 0
    return {
        "measure": "returns" if found.unit == "day" else "column",
        "transform": LOG_RETURN if are_prices else "none",
        "model": model,
        "step": "diagnose",
    }
