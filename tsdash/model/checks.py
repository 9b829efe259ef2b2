"""Diagnostic tests on a model's standardised residuals."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from math import nan
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from tsdash.base import limits
from tsdash.base.caching import cached_property
from tsdash.base.errors import whole_number
from tsdash.model.spec import Spec
from tsdash.numerics.compiler import Floats
from tsdash.stats import asymmetry, normality, portmanteau, randomness
from tsdash.stats.asymmetry import Row
from tsdash.stats.autoregressions import arch_lm, yule_walker_order
from tsdash.stats.bds import bds
from tsdash.stats.correlogram import Correlogram, correlogram
from tsdash.stats.distributions import Distribution
from tsdash.stats.hypotheses import SIGNIFICANCE

CORRELATION, TREND, CLUSTERING, SHAPE = "correlation", "trend", "clustering", "shape"
ASYMMETRY = "asymmetry"
MAIN_TESTS = ("ljung_box", "mcleod_li", "jarque_bera")
_ARCH_LAGS = 5


@dataclass(frozen=True, eq=False)
class ResidualChecks:
    """A fit's residuals and their correlograms, from which the diagnostic tests are computed."""

    residuals: pd.Series
    standardized: pd.Series
    distribution: Distribution
    residual_correlogram: Correlogram
    squares_correlogram: Correlogram
    mean_terms: int  # ARMA coefficients: each costs the tests of correlation a degree of freedom
    variance_terms: int  # alphas and betas, which cost McLeod-Li likewise

    @classmethod
    def of(
        cls,
        residuals: pd.Series,
        volatility: pd.Series,
        distribution: Distribution,
        spec: Spec,
        lags: int | None,
    ) -> "ResidualChecks":
        standardized, mean_terms = residuals / volatility, spec.mean_terms
        variance_terms = spec.variance_terms
        if lags is None:
            wanted = max(20, 2 * spec.differencing.period, mean_terms + variance_terms + 5)
            lags = min(wanted, int(standardized.count()) // 2)
        lags = whole_number("lags", lags, 1, limits.MAX_LAGS)
        values = standardized.to_numpy()
        levels, squares = correlogram(values, lags), correlogram(values**2, lags)
        return cls(
            residuals, standardized, distribution, levels, squares, mean_terms, variance_terms
        )

    @property
    def lags(self) -> int:
        return len(self.residual_correlogram.acf)

    @cached_property
    def observed(self) -> Floats:
        """The standardised residuals without their gaps."""
        return self.standardized.dropna().to_numpy()

    @cached_property
    def scores(self) -> Floats:
        """The normal scores Phi^-1(F(z)) of the residuals z, for the model's distribution F."""
        return self.distribution.scores(self.observed)

    @cached_property
    def bias_tests(self) -> list[Row]:
        """Engle and Ng's tests of sign, negative size, positive size and joint bias."""
        return asymmetry.sign_and_size_bias(self.standardized.to_numpy(), self.residuals.to_numpy())

    @property
    def main_tests(self) -> tuple[str, ...]:
        return (*MAIN_TESTS, "joint_bias") if self.variance_terms else MAIN_TESTS

    @cached_property
    def ljung_box(self) -> pd.DataFrame:
        """The Ljung-Box statistic, df and pvalue of the residuals, up to each lag."""
        return portmanteau.ljung_box(self.residual_correlogram, self.mean_terms)

    @property
    def outliers(self) -> pd.Series:
        """The outlying standardised residuals, from the largest down.

        The limit on the normal score is Bonferroni's at 5 %, and at least 3.
        """
        limit = max(3.0, -special.ndtri(SIGNIFICANCE / 2 / len(self.observed)))
        large = self.standardized.dropna()[np.abs(self.scores) > limit]
        return large.sort_values(key=np.abs, ascending=False)

    def table(self, names: Iterable[str] = ()) -> pd.DataFrame:
        """statistic, df and pvalue of the named tests; by default, of all that suit the model."""
        suited = (
            name
            for name, test in TESTS.items()
            if self.variance_terms or not test.needs_variance_model
        )
        index = pd.Index(list(names or suited), name="test")
        rows = [TESTS[name].run(self) for name in index]
        table = pd.DataFrame(rows, index, ["statistic", "df", "pvalue"], dtype=float)
        table.attrs["lags"] = self.lags
        return table


class Test(NamedTuple):
    """A residual test: its wording, the fault that it detects, and the function that runs it."""

    title: str
    meaning: str  # one sentence, for the glossary
    fault: str  # what a failure points to
    run: Callable[[ResidualChecks], Row]
    needs_variance_model: bool = False


def _last(by_lag: pd.DataFrame) -> Row:
    statistic, df, pvalue = by_lag.iloc[-1]
    return statistic, df, pvalue


def _counted(name: str) -> Callable[[ResidualChecks], Row]:
    def run(checks: ResidualChecks) -> Row:
        count = COUNTS[name](checks.observed)
        return count.value, nan, count.pvalue

    return run


def _moment(test: Callable[[Floats], tuple[float, float]]) -> Callable[[ResidualChecks], Row]:
    def run(checks: ResidualChecks) -> Row:
        statistic, pvalue = test(checks.scores)
        return statistic, nan, pvalue

    return run


def _order(checks: ResidualChecks) -> Row:
    return yule_walker_order(checks.standardized.to_numpy(), checks.residual_correlogram), nan, nan


def _arch_lm(checks: ResidualChecks) -> Row:
    return arch_lm(checks.standardized.to_numpy(), min(checks.lags, _ARCH_LAGS))


COUNTS = {
    "turning_points": randomness.turning_points,
    "difference_signs": randomness.difference_signs,
    "rank": randomness.rank_pairs,
}
TESTS = {
    "ljung_box": Test(
        "Ljung-Box",
        "Tests whether the residuals are correlated at any of the first lags.",
        CORRELATION,
        lambda c: _last(c.ljung_box),
    ),
    "box_pierce": Test(
        "Box-Pierce",
        "The older form of Ljung-Box, which is too lenient in short series.",
        CORRELATION,
        lambda c: _last(portmanteau.box_pierce(c.residual_correlogram, c.mean_terms)),
    ),
    "monti": Test(
        "Monti",
        "Ljung-Box on the residual PACF; it is keener on a missing MA term.",
        CORRELATION,
        lambda c: _last(portmanteau.monti(c.residual_correlogram, c.mean_terms)),
    ),
    "yule_walker_order": Test(
        "Yule-Walker order",
        "The AR order that AICC picks for the residuals; noise mostly gets 0.",
        CORRELATION,
        _order,
    ),
    "turning_points": Test(
        "Turning points",
        "Counts peaks and troughs: too few means smoothness, too many a zigzag.",
        CORRELATION,
        _counted("turning_points"),
    ),
    "difference_signs": Test(
        "Difference signs",
        "Counts the rises from one residual to the next.",
        TREND,
        _counted("difference_signs"),
    ),
    "rank": Test(
        "Rank",
        "Counts the pairs in which the later residual is the larger.",
        TREND,
        _counted("rank"),
    ),
    "mcleod_li": Test(
        "McLeod-Li",
        "Tests whether the squared residuals are correlated, as when volatility clusters.",
        CLUSTERING,
        lambda c: _last(portmanteau.ljung_box(c.squares_correlogram, c.variance_terms)),
    ),
    "arch_lm": Test(
        "ARCH-LM",
        "Tests whether the last five squared residuals predict the next one.",
        CLUSTERING,
        _arch_lm,
    ),
    "bds": Test(
        "BDS",
        "Tests for dependence of any kind, by how often close values stay close.",
        CLUSTERING,
        lambda c: bds(c.observed),
        needs_variance_model=True,
    ),
    "sign_bias": Test(
        "Sign bias",
        "Tests whether the variance is off after falls, whatever their size.",
        ASYMMETRY,
        lambda c: c.bias_tests[0],
        needs_variance_model=True,
    ),
    "negative_size_bias": Test(
        "Negative size bias",
        "Tests whether the variance is off after large falls.",
        ASYMMETRY,
        lambda c: c.bias_tests[1],
        needs_variance_model=True,
    ),
    "positive_size_bias": Test(
        "Positive size bias",
        "Tests whether the variance is off after large rises.",
        ASYMMETRY,
        lambda c: c.bias_tests[2],
        needs_variance_model=True,
    ),
    "joint_bias": Test(
        "Engle-Ng",
        "The sign and size bias tests together: do falls and rises act as modelled?",
        ASYMMETRY,
        lambda c: c.bias_tests[3],
        needs_variance_model=True,
    ),
    "time_reversibility": Test(
        "Time reversibility",
        "Chen, Chou and Kuan: would the residuals look the same run backwards?",
        ASYMMETRY,
        lambda c: asymmetry.time_reversibility(c.standardized.to_numpy()),
        needs_variance_model=True,
    ),
    "jarque_bera": Test(
        "Jarque-Bera",
        "Tests whether the residuals have the skewness and tails of the model's law.",
        SHAPE,
        lambda c: normality.jarque_bera(c.scores),
    ),
    "skewness": Test(
        "Skewness",
        "Lopsidedness: above 0, the large residuals are mostly positive.",
        SHAPE,
        _moment(normality.skewness_test),
    ),
    "kurtosis": Test(
        "Kurtosis",
        "The weight of the tails: a normal law has 3.",
        SHAPE,
        _moment(normality.kurtosis_test),
    ),
}


def failures(table: pd.DataFrame) -> list[str]:
    """The names of the failed tests in a `ResidualChecks.table`.

    The Yule-Walker order has no p-value, and fails if it is above 0.
    """
    has_order = (table.index == "yule_walker_order") & (table["statistic"] > 0)
    return list(table.index[(table["pvalue"] < SIGNIFICANCE) | has_order])
