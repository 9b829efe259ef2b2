"""The plots and conclusions of the experiments in which the usual inference misleads."""

import numpy as np
import pandas as pd
from scipy import stats

from tsdash.lab import pitfalls
from tsdash.lab.experiments import BAND_LAGS
from tsdash.stats.hypotheses import SIGNIFICANCE

from ...figures.process import curves_figure
from ...figures.template import axis, vertical_line
from ...state.lab import Lab
from ...ui.widgets import plot
from .shown import Shown, densities, true_process

_TERMS = {"none": "No constant", "constant": "Constant", "trend": "Constant and trend"}
_SERIES = {"clean": "Undisturbed", "outlier": "One outlier", "shift": "One level shift"}
_CHOICES = {"fixed": "Always AR(2)", "aic": "Chosen by AIC", "bic": "Chosen by BIC"}


def dickey_fuller(lab: Lab, rows: pd.DataFrame) -> Shown:
    found, shares = rows.rename(columns=_TERMS), [0.01, 0.05, 0.1, 0.5]
    curves = densities(found)
    points = np.linspace(-4, 4, 200)
    curves["Normal"] = pd.Series(stats.norm.pdf(points), points)
    usual = stats.norm.ppf(SIGNIFICANCE)
    drawing = curves_figure(curves, axis("t statistic", dtick=1, zeroline=False), axis("density"))
    drawing["layout"]["shapes"] = [vertical_line(usual)]
    quantiles = found.quantile(shares).assign(Normal=stats.norm.ppf(shares))
    sentence = (
        f"For a random walk of {lab.size} values, the t of the lagged level is not normal. With a "
        f"constant its 5 % point is {quantiles.loc[SIGNIFICANCE, 'Constant']:.2f}, so the normal's "
        f"{usual:.2f} would reject a true unit root in "
        f"{100 * (found['Constant'] < usual).mean():.0f} % of series."
    )
    numbers = quantiles.T.set_axis(["1 % point", "5 %", "10 %", "Median"], axis="columns")
    # The standard error of a quantile is sqrt(p (1 - p) / n) over the density there.
    error = np.sqrt(0.05 * 0.95 / len(rows)) / stats.norm.pdf(usual) * found["Constant"].std()
    return Shown(
        sentence,
        [plot("The t statistic under a unit root", drawing, "densities", "dashed: normal 5 %")],
        numbers,
        "",
        f"Δy is regressed on the last y. Chance alone moves a 5 % point by about {error:.2f}.",
    )


def spurious(lab: Lab, rows: pd.DataFrame) -> Shown:
    cases = rows["in"].str.title()
    df = lab.size - 2 - (rows["in"] == "differences")
    rejects = rows["t"].abs() > stats.t.isf(SIGNIFICANCE / 2, df)
    grouped = rows.assign(t=rows["t"].abs(), rejects=rejects).groupby(cases, sort=False)
    numbers = grouped[["t", "r2", "durbin_watson"]].median()
    numbers.columns = ["Median |t|", "Median R²", "Median Durbin-Watson"]
    shares = grouped["rejects"].mean()
    numbers.insert(0, "Share significant at 5 %", shares)
    sentence = (
        f"Regress one random walk of {lab.size} values on another, unrelated one, and the slope is "
        f"significant at 5 % in {100 * shares['Levels']:.0f} % of pairs; in differences, in "
        f"{100 * shares['Differences']:.1f} %. A Durbin-Watson far below 2 gives it away."
    )
    x, y = (
        pd.Series(walk, np.arange(lab.size) + 1)
        for walk in pitfalls.independent_walks(lab.size, lab.seed, 0)
    )
    draws = pd.DataFrame({name: t.to_numpy() for name, t in rows["t"].groupby(cases, sort=False)})
    drawing = curves_figure(densities(draws), axis("t of the slope"), axis("density"))
    drawing["layout"]["shapes"] = [vertical_line(-2), vertical_line(2)]
    plots = [
        plot(
            "The first pair of walks",
            curves_figure({"y": y, "x": x}, axis("time"), axis("value")),
            "walks",
            f"t of the slope {rows['t'].iloc[0]:.1f}, R² {rows['r2'].iloc[0]:.2f}",
        ),
        plot("Where the t statistics fall", drawing, "densities", "dashed: ±2"),
    ]
    error = np.sqrt(shares["Levels"] * (1 - shares["Levels"]) / len(draws))
    note = f"Chance alone moves the share in levels by about {error:.3f}."
    return Shown(sentence, plots, numbers, "", note)


def outlier(lab: Lab, rows: pd.DataFrame) -> Shown:
    process, grouped = true_process(lab), rows.groupby("series")
    means = grouped.mean().T[list(_SERIES)].set_axis(np.arange(BAND_LAGS) + 1)
    sentence = (
        f"In {lab.size} values of the {lab.truth}, one outlier of {lab.jump:g} standard deviations "
        f"takes the average ACF at lag 1 from {means['clean'][1]:z.2f} to "
        f"{means['outlier'][1]:z.2f}. A level shift of that size takes lag 10 from "
        f"{means['clean'][10]:z.2f} to {means['shift'][10]:z.2f}. Outliers hide correlation, and "
        "shifts mimic a unit root."
    )
    named = means.rename(columns=_SERIES).assign(Theory=process.acf(BAND_LAGS))
    first = pitfalls.disturbed(process, process.path(lab.size, lab.seed, 0), lab.jump)
    paths = {_SERIES[name]: pd.Series(y, np.arange(lab.size) + 1) for name, y in first.items()}
    acfs = curves_figure(dict(named.items()), axis("lag"), axis("autocorrelation"))
    plots = [
        plot("The first series", curves_figure(paths, axis("time"), axis("y")), "paths"),
        plot("The average sample ACF", acfs, "acfs"),
    ]
    note = f"Chance alone moves an average by {grouped.sem().max(axis=None):.3f} or less."
    return Shown(sentence, plots, named.loc[[1, 2, 5, 10]].rename(index="Lag {}".format), "", note)


def selection(lab: Lab, rows: pd.DataFrame) -> Shown:
    shares = 100 * rows.groupby(["ar2", "choice"])[["ar1", "forecast"]].mean()
    ar1, forecast = (shares[name].unstack()[list(_CHOICES)] for name in ("ar1", "forecast"))
    worst = ar1["bic"].idxmin()
    sentence = (
        f"Once BIC has chosen the order from {lab.size} values, the 95 % interval for ar1 holds "
        f"the truth in as few as {ar1['bic'][worst]:.0f} % of series, at ar2 = {worst:g}; with the "
        f"order fixed, in {ar1['fixed'][worst]:.0f} %. A small ar2 is often dropped, and ar1 takes "
        "up its effect."
    )
    lowest = min(shares.min(axis=None), 90) - 2
    plots = [
        plot(
            title,
            curves_figure(
                dict(found.rename(columns=_CHOICES).items()),
                axis("true ar2", zeroline=False),
                axis("% inside", range=[lowest, 100]),
                95,
            ),
            name,
            "dashed: 95 %",
        )
        for name, title, found in (
            ("coefficient", "Real coverage for ar1", ar1),
            ("next", "Real coverage for the next value", forecast),
        )
    ]
    numbers = pd.DataFrame(
        {
            "ar1, on average": ar1.mean(),
            "ar1, at worst": ar1.min(),
            "Next value, on average": forecast.mean(),
            "Next value, at worst": forecast.min(),
        }
    )
    note = (
        f"The truth is an AR(2) with ar1 = {pitfalls.TRUE_AR1:g}. The choice is among AR(1) to "
        f"AR({pitfalls.HIGHEST_AR}), by least squares."
    )
    return Shown(sentence, plots, numbers.rename(index=_CHOICES), note=note)
