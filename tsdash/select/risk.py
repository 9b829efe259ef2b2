"""An out-of-sample backtest of Value at Risk."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError, whole_number
from tsdash.base.words import p_is
from tsdash.model.fit import Fit
from tsdash.model.prediction import check_undoable, percentages
from tsdash.model.transform import SUGGESTED
from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import Work
from tsdash.select.recipe import Recipe
from tsdash.stats.hypotheses import SIGNIFICANCE, chi_squared_tests
from tsdash.volatility.fit import as_volatility_fit

_USUAL_DAYS, _FEWEST_DAYS = 1000, 20


@dataclass(frozen=True, eq=False, repr=False)
class RiskBacktest:
    """The result of `tsdash.backtest_risk`: one-step VaR forecasts and their coverage tests."""

    forecasts: pd.DataFrame  # each day's loss, and the var and es forecast for it the day before
    level: float
    refit_every: int

    @property
    def breaches(self) -> pd.DataFrame:
        """The days on which the loss exceeded the Value at Risk."""
        return self.forecasts[self.forecasts["loss"] > self.forecasts["var"]]

    @cached_property
    def table(self) -> pd.DataFrame:
        """The kupiec, independence and conditional_coverage tests: statistic, df and pvalue."""
        hits = (self.forecasts["loss"] > self.forecasts["var"]).to_numpy()
        rate, clustering = kupiec(hits, 1 - self.level / 100), independence(hits)
        both = {"conditional_coverage": rate + clustering}
        return chi_squared_tests({"kupiec": rate, "independence": clustering, **both}, [1, 1, 2])

    @property
    def passes(self) -> bool:
        return bool((self.table["pvalue"].iloc[:2] >= SIGNIFICANCE).all())

    @property
    def reason(self) -> str:
        rate, clustering, _ = self.table["pvalue"]
        count, expected = len(self.breaches), len(self.forecasts) * (1 - self.level / 100)
        verdict = "too many" if count > expected else "too few"
        pattern = "do not cluster" if clustering >= SIGNIFICANCE else "are not independent"
        return (
            f"The {self.level:g} % VaR was exceeded {count} times in "
            f"{len(self.forecasts):,}, against "
            f"{expected:.3g} expected: {verdict if rate < SIGNIFICANCE else 'within chance'} "
            f"(Kupiec {p_is(rate)}). The breaches {pattern} (Christoffersen {p_is(clustering)})."
        )

    def __repr__(self) -> str:
        return f"<VaR backtest: {self.reason}>"


def kupiec(hits: np.ndarray, share: float) -> float:
    """Kupiec's likelihood-ratio statistic of the observed rate of breaches against `share`."""
    counts = np.array([hits.sum(), (~hits).sum()])
    return _likelihood_ratio(counts, len(hits) * np.array([share, 1 - share]))


def independence(hits: np.ndarray) -> float:
    """Christoffersen's likelihood ratio of a Markov chain of breaches against independent ones."""
    counts = np.bincount(2 * hits[:-1] + hits[1:], minlength=4).reshape(2, 2)
    return _likelihood_ratio(
        counts, np.outer(counts.sum(axis=1), counts.sum(axis=0)) / counts.sum()
    )


def _likelihood_ratio(counts: np.ndarray, expected: Floats) -> float:
    return max(2 * float(special.rel_entr(counts, expected).sum()), 0.0)


def backtesting_risk(
    fit: Fit, level: float, days: int | None, refit_every: int | None
) -> Work[RiskBacktest]:
    """Backtest one-step Value at Risk over the last `days` returns, refitting at intervals.

    Each forecast uses the returns before it, and estimates from before its block of days.
    """
    sample, level = as_volatility_fit(fit).sample, percentages(level)[0]
    check_undoable(sample)
    if sample.preparation.terms:
        raise InputError(
            "The VaR backtest takes no regressors, events or other terms: remove them first.",
            "regressors",
        )
    if sample.preparation.transform.name == SUGGESTED:
        raise InputError(
            "The suggested lambda has seen the whole series: use log returns or a fixed one.",
            "transform",
        )
    returns, recipe = sample.prepared.to_numpy(), Recipe.of(fit).for_refits
    if len(returns) < 3 * _FEWEST_DAYS:
        raise InputError(f"A VaR backtest needs {3 * _FEWEST_DAYS} values: bring more data.")
    days = min(_USUAL_DAYS, len(returns) // 2) if days is None else days
    days = whole_number("days", days, _FEWEST_DAYS, len(returns) - _FEWEST_DAYS)
    if refit_every is None:
        refit_every = -(-days // as_volatility_fit(fit).usual_refits)
    first, blocks = len(returns) - days, []
    for start in range(first, len(returns), whole_number("refit_every", refit_every, 1, 10**9)):
        end = min(start + refit_every, len(returns))
        earlier = as_volatility_fit(recipe.fit(sample.history.loc[: sample.index[start - 1]]))
        means, sds = earlier.one_step_ahead(returns[len(earlier.sample.index) : end])
        tails = means[:, None] + np.outer(sds, earlier.distribution.tail(1 - level / 100))
        blocks.append(-np.column_stack([returns[start:end], tails[start - end :]]))
        yield (end - first) / days
    forecasts = pd.DataFrame(
        np.vstack(blocks), sample.index[first:], ["loss", "var", "es"]
    ).dropna()
    if len(forecasts) < _FEWEST_DAYS / 2:
        raise InputError("Most of the last values are missing: backtest over more days.", "days")
    return RiskBacktest(forecasts, level, refit_every)
