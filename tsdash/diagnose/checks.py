"""Everything that is checked of a model's standardised residuals."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from tsdash import limits
from tsdash.diagnose.normality import jarque_bera
from tsdash.diagnose.portmanteau import ljung_box
from tsdash.errors import whole_number
from tsdash.identify.correlogram import Correlogram, correlogram
from tsdash.numerics.compiler import Floats
from tsdash.spec import Spec

TEST_NAMES = {"ljung_box": "Ljung-Box", "mcleod_li": "McLeod-Li", "jarque_bera": "Jarque-Bera"}


@dataclass(frozen=True, eq=False)
class ResidualChecks:
    observed: Floats  # the standardised residuals, without gaps
    of_levels: Correlogram
    of_squares: Correlogram
    ljung_box: pd.DataFrame  # by lag; it loses a degree of freedom for each ARMA coefficient
    mcleod_li: pd.DataFrame  # by lag; it loses one for each alpha and beta

    @classmethod
    def of(cls, standardized: Floats, spec: Spec, lags: int | None) -> "ResidualChecks":
        observed = standardized[~np.isnan(standardized)]
        in_mean = sum(spec.orders)
        in_variance = spec.variance.p + spec.variance.q if spec.variance else 0
        if lags is None:
            wanted = max(20, 2 * spec.differencing.period, in_mean + in_variance + 5)
            lags = min(wanted, len(observed) // 2)
        lags = whole_number("lags", lags, 1, limits.MAX_LAGS)
        levels, squares = correlogram(standardized, lags), correlogram(standardized**2, lags)
        return cls(
            observed, levels, squares, ljung_box(levels, in_mean), ljung_box(squares, in_variance)
        )

    @property
    def lags(self) -> int:
        return len(self.of_levels.acf)

    def table(self) -> pd.DataFrame:
        rows = [self.ljung_box.iloc[-1], self.mcleod_li.iloc[-1], jarque_bera(self.observed)]
        table = pd.DataFrame(
            [tuple(row) for row in rows],
            pd.Index(TEST_NAMES, name="test"),
            ["statistic", "df", "pvalue"],
        ).astype({"df": int})
        table.attrs["lags"] = self.lags
        return table
