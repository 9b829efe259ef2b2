"""A fitted ARIMA model as an equation."""

import math

import pandas as pd

from tsdash.arima.coefficients import Coefficients
from tsdash.arima.polynomials import multiply
from tsdash.base.words import listed, number
from tsdash.model.equation import Equation, Term, differences, factor, lag_terms, sum_of, symbol
from tsdash.model.sample import Sample

_MOST_WRITTEN = 16  # regression terms


def arima_equation(
    coefficients: Coefficients, mean: float, slopes: pd.Series, sigma2: float, sample: Sample
) -> Equation:
    """Write a fitted ARIMA model as text, in backshift form and as a recursion.

    phi(B) (w - mean) = theta(B) e, for the differenced series w; intercept = phi(1) mean.

    With regression terms, whose `slopes` are named, w is the differenced error u of the regression.
    """
    differencing = sample.differencing
    period = differencing.period
    y, definition = symbol(sample)
    # Enough digits that the printed recursion forecasts as the fit does, at any level.
    level = abs(sample.transform.of(sample.reference)) + abs(mean)
    digits = min(max(4, 2 + math.ceil(math.log10(1 + level / math.sqrt(sigma2)))), 15)

    notes, regression = [], []
    if len(slopes):
        terms, responses, labels = _regression_terms(slopes, sample, digits)
        intercept, mean = (0.0, mean) if differencing.count else (mean, 0.0)
        if len(terms) > _MOST_WRITTEN:
            terms = [*terms[:2], (1.0, "…"), terms[-1]]
        regression = [
            f"{y}[t] = {sum_of([(intercept, ''), *terms, (1.0, 'u[t]')], digits)}",
            *responses,
        ]
        are = "x1 is" if len(labels) == 1 else f"x1 to x{len(labels)} are"
        names = listed(labels) if len(labels) <= _MOST_WRITTEN else "in the table's order"
        notes += [f"{are} {names}.", *_gains(slopes, sample)]
        y = "u"

    ar_factors = factor(coefficients.ar) + factor(coefficients.sar, period)
    ma_factors = factor(coefficients.ma) + factor(coefficients.sma, period)
    centred = sum_of([(1.0, f"{differences(differencing)} {y}[t]".lstrip()), (-mean, "")], digits)
    left = f"{ar_factors}({centred})" if mean and ar_factors else f"{ar_factors} {centred}"
    left = left.strip().replace(") (", ")(")
    right = f"{ma_factors} e[t]".lstrip()

    ar, ma = coefficients.multiplied_out(period)
    intercept = mean * (1 - ar.sum())
    past = lag_terms(multiply(ar, differencing.polynomial(), 1), y)
    recursion = sum_of([(intercept, ""), *past, (1.0, "e[t]"), *lag_terms(-ma, "e")], digits)

    notes += ["B shifts a series one step back."] if "B" in left + right else []
    if mean and ar.size:
        what = "mean of the differences" if differencing.count else "mean"
        notes.append(
            f"The {what} is {number(mean, digits)}; the intercept is {number(intercept, digits)}."
        )
    if ma.size:
        notes.append("MA coefficients have R's sign, as in 1 + ma1 B.")
    lines = (*regression, f"{left} = {right}", f"e[t] ~ N(0, {number(sigma2)})", *definition)
    return Equation(lines, f"{y}[t] = {recursion}", " ".join(notes))


def _regression_terms(
    slopes: pd.Series, sample: Sample, digits: int
) -> tuple[list[Term], list[str], list[str]]:
    """The terms, an equation for each transfer function's effect f, and what each x stands for."""
    transfers = [
        x for x in sample.preparation.terms.transfers if set(x.weight_names) <= set(slopes.index)
    ]
    own = {name for each in transfers for name in (*each.weight_names, each.decay_name)}
    labels = [name for name in slopes.index if name not in own]
    terms, lines = [(slopes[name], f"x{j}[t]") for j, name in enumerate(labels, 1)], []
    for j, each in enumerate(transfers, len(labels) + 1):
        times = (name.removeprefix(each.column) for name in each.weight_names)
        inputs = [
            (slopes[name], f"x{j}{t}") for name, t in zip(each.weight_names, times, strict=True)
        ]
        fading = (slopes.get(each.decay_name, 0.0), f"f{j}[t-1]")
        terms.append((1.0, f"f{j}[t]"))
        lines.append(f"f{j}[t] = {sum_of([fading, *inputs], digits)}")
    return terms, lines, [*labels, *(each.column for each in transfers)]


def _gains(slopes: pd.Series, sample: Sample) -> list[str]:
    """A sentence on the steady-state gain, sum(w) / (1 - decay), of each transfer function."""
    sentences = []
    for each in sample.preparation.terms.transfers:
        gain = slopes.filter(each.weight_names).sum() / (1 - slopes.get(each.decay_name, 0.0))
        sentences.append(f"A lasting rise of 1 in {each.column} adds {number(gain, 3)} in the end.")
    return sentences
