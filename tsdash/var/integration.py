"""Unit-root and cointegration tests for the series of a VAR."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import special

from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError
from tsdash.base.words import counted, listed, p_is
from tsdash.numerics.compiler import Floats
from tsdash.stats.hypotheses import SIGNIFICANCE
from tsdash.stats.stationarity import Stationarity
from tsdash.var.least_squares import design
from tsdash.var.orders import compare_orders
from tsdash.var.system import System

_VERDICTS = {
    (True, False): "stationary",
    (False, True): "unit root",
    (True, True): "tests disagree",
    (False, False): "cannot tell",
}


def johansen(system: System, order: int) -> pd.DataFrame:
    """Johansen's trace test: eigenvalue, statistic and pvalue for each cointegrating rank.

    The trace statistic -n sum_(i > r) ln(1 - l_i) for each rank r, in a VAR(order) of the levels
    with an unrestricted constant, and the VAR's seasonal terms and linear trend if it has them. The
    l_i are the squared canonical correlations of the changes and the last levels, given the rest.
    """
    if order > system.highest_order:
        raise InputError("Too few complete rows follow each other to test: fill the gaps.")
    rows, count = system.rows_for(order), len(system.names)
    levels = (system.values - np.nanmean(system.values, axis=0)) / np.nanstd(system.values, axis=0)
    degree = system.options.terms.trend
    seasonal = system.fixed_terms()[:, system.options.has_constant + degree :]
    fixed = np.hstack([np.vander(np.linspace(-1, 1, len(levels)), 1 + bool(degree)), seasonal])
    columns = design(fixed, np.diff(levels, axis=0, prepend=0), rows, order - 1)
    given = np.linalg.qr(columns[:, :-count])[0]
    changes, last = (
        np.linalg.qr(part - given @ (given.T @ part))[0]
        for part in (columns[:, -count:], levels[rows - 1])
    )
    squared = np.minimum(np.linalg.svd(changes.T @ last, compute_uv=False) ** 2, 1 - 1e-15)
    trace = -len(rows) * np.log1p(-squared)[::-1].cumsum()[::-1]
    pvalue = trace_pvalues(trace, np.arange(count, 0, -1), bool(degree))
    found = {"eigenvalue": squared, "statistic": trace, "pvalue": pvalue}
    return pd.DataFrame(found, pd.RangeIndex(count, name="rank"))


def trace_pvalues(trace: Floats, k: np.ndarray, has_trend: bool = False) -> Floats:
    """p-values of trace statistics under k common trends, by Doornik's (1998) gamma fit."""
    if has_trend:
        mean = 2 * k**2 + 2.85 * k + 1.35 * np.sqrt(k) - 5.1 - 0.1 * (k == 1) - 0.06 * (k == 2)
        variance = 3 * k**2 + 4 * k + 0.8 - 5.8 * (k == 1) - 2.66 * (k == 2)
    else:
        mean = 2 * k**2 + 1.05 * k - 1.55 - 0.5 * (k == 1) - 0.23 * (k == 2)
        variance = 3 * k**2 + 1.8 * k - 2.8 * (k == 1) - 1.1 * (k == 2)
    return special.gammaincc(mean**2 / variance, trace * mean / variance)


@dataclass(frozen=True, eq=False)
class IntegrationTests:
    """The unit-root tests of a system's series, and the cointegration test among them."""

    system: System

    @cached_property
    def table(self) -> pd.DataFrame:
        """The p-values of ADF and KPSS, and their verdict; around a line if the VAR has a trend."""
        rows: list[tuple[object, ...]] = []
        trend = bool(self.system.options.terms.trend)
        for sample in self.system.samples:
            try:
                found = Stationarity.of(sample.differences, sample.differencing)
            except InputError:
                rows.append((np.nan, np.nan, "not testable"))
                continue
            verdict = _VERDICTS[found.rejects("ADF", trend), found.rejects("KPSS", trend)]
            rows.append(
                (*(found.outcomes[name, trend].pvalue for name in ("ADF", "KPSS")), verdict)
            )
        index = pd.Index(self.system.names, name="series")
        return pd.DataFrame(rows, index, ["adf_pvalue", "kpss_pvalue", "verdict"])

    @property
    def integrated(self) -> list[str]:
        """The names of the series in which both tests find a unit root."""
        return [name for name, verdict in self.table["verdict"].items() if verdict == "unit root"]

    @cached_property
    def cointegration(self) -> pd.DataFrame | None:
        """Johansen's test among the integrated series, at AICC's order; None with under two."""
        system, names = self.system, self.integrated
        if len(names) < 2:
            return None
        column_transforms = tuple(
            system.options.column_transforms[system.names.index(name)] for name in names
        )
        among = System(
            system.history[names], replace(system.options, column_transforms=column_transforms)
        )
        if not among.highest_order:
            return None
        return johansen(among, max(compare_orders(among).winners["aicc"], 1))

    @property
    def warning(self) -> str:
        """Advice on the series that look integrated; empty if none does."""
        names, tests = self.integrated, self.cointegration
        if not names:
            return ""
        sentence = (
            f"{listed(names)} look{'s' * (len(names) == 1)} integrated, so correlations and tests "
            "can mislead"
        )
        if tests is None:
            return f"{sentence}: take a difference."
        rank = int((tests["pvalue"] < SIGNIFICANCE).cumprod().sum())
        if rank == len(tests):
            return (
                f"{sentence}. Johansen's test rejects every rank, as if all were stationary; a "
                "trend or a season can cause that. Differences are the safer choice."
            )
        evidence = p_is(tests["pvalue"].iloc[max(rank - 1, 0)])
        if not rank:
            return (
                f"{sentence}. Johansen's test finds no cointegration ({evidence}): take "
                "differences."
            )
        return (
            f"{sentence}. Johansen's test finds {counted(rank, 'cointegrating relation')} "
            f"({evidence}): differences make the tests valid, but lose that long-run tie."
        )
