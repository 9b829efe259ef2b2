"""A fitted ARIMA model as an equation."""

import math

import pandas as pd

from tsdash.arima.coefficients import Coefficients
from tsdash.arima.polynomials import multiply
from tsdash.base.words import listed, number
from tsdash.model.equation import Equation, differences, factor, lag_terms, sum_of, symbol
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
        terms = [(slope, f"x{j}[t]") for j, slope in enumerate(slopes, start=1)]
        intercept, mean = (0.0, mean) if differencing.count else (mean, 0.0)
        if len(terms) > _MOST_WRITTEN:
            terms = [*terms[:2], (1.0, "…"), terms[-1]]
        regression = [f"{y}[t] = {sum_of([(intercept, ''), *terms, (1.0, 'u[t]')], digits)}"]
        are = "x1 is" if len(slopes) == 1 else f"x1 to x{len(slopes)} are"
        names = listed(slopes.index) if len(slopes) <= _MOST_WRITTEN else "in the table's order"
        notes.append(f"{are} {names}.")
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
