"""Unit-root and cointegration tests for the series of a VAR."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError
from tsdash.base.words import counted, listed, p_is
from tsdash.stats.hypotheses import SIGNIFICANCE
from tsdash.stats.stationarity import Stationarity
from tsdash.var.engle_granger import engle_granger
from tsdash.var.reduced_rank import johansen
from tsdash.var.system import System

_VERDICTS = {
    (True, False): "stationary",
    (False, True): "unit root",
    (True, True): "tests disagree",
    (False, False): "cannot tell",
}


@dataclass(frozen=True, eq=False)
class IntegrationTests:
    """The unit-root tests of a system's series, and the cointegration test among them."""

    system: System
    order: int = 1  # of the model, at which cointegration is tested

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
    def among(self) -> System | None:
        """The system of the integrated series; None with under two, or too few rows."""
        system, names = self.system, self.integrated
        if len(names) < 2:
            return None
        column_transforms = tuple(
            system.options.column_transforms[system.names.index(name)] for name in names
        )
        among = System(
            system.history[names], replace(system.options, column_transforms=column_transforms)
        )
        return among if among.highest_order else None

    @property
    def tested_order(self) -> int:
        """The model's order, but at least 1."""
        return min(max(self.order, 1), (self.among or self.system).highest_order)

    @cached_property
    def cointegration(self) -> pd.DataFrame | None:
        """Johansen's trace test among the integrated series."""
        return self.among and johansen(self.among, self.tested_order)

    @cached_property
    def maximum_eigenvalue(self) -> pd.DataFrame | None:
        """Johansen's other test among them."""
        return self.among and johansen(self.among, self.tested_order, "maximum")

    @cached_property
    def engle_granger(self) -> pd.DataFrame | None:
        """Their test among the integrated series; None if there are too many, or too few rows."""
        with suppress(InputError):
            return self.among and engle_granger(self.among)
        return None

    @property
    def rank(self) -> int:
        """The first rank that the trace test does not reject; 0 if it rejects all, or none ran."""
        tests = self.cointegration
        rank = 0 if tests is None else int((tests["pvalue"] < SIGNIFICANCE).cumprod().sum())
        return rank * (rank < len(self.integrated))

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
        rank, test = self.rank, f"{sentence}. At order {self.tested_order}, Johansen's test"
        if (tests["pvalue"] < SIGNIFICANCE).all():
            return (
                f"{test} rejects every rank, as if all were stationary; a trend or a season can "
                "cause that. Differences are the safer choice."
            )
        evidence = p_is(tests["pvalue"].iloc[max(rank - 1, 0)])
        if not rank:
            return f"{test} finds no cointegration ({evidence}): take differences."
        return (
            f"{test} finds {counted(rank, 'cointegrating relation')} ({evidence}): a VECM keeps "
            "that long-run tie, which differences would lose."
        )
