"""What the equations of all fitted models of the variance share."""

from tsdash.base.words import number
from tsdash.model.equation import Term, differences, sum_of, symbol
from tsdash.volatility.fit import VolatilityFit


def mean_line(fit: VolatilityFit, terms: list[Term]) -> str:
    """The text of the mean equation, with `terms` on its right-hand side."""
    return (
        f"{differences(fit.spec.differencing)} {symbol(fit.sample)[0]}[t] = {sum_of(terms)}"
    ).lstrip()


def persistence_note(fit: VolatilityFit) -> str:
    """A sentence that gives the persistence and the long-run standard deviation."""
    note, long_run = f"Persistence is {fit.persistence:.4f}", fit.long_run_variance**0.5
    if long_run == long_run:
        note += f", and the long-run standard deviation is {number(long_run)}"
    return f"{note}."
