"""A fitted vector autoregression."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from tsdash.base import limits
from tsdash.base.caching import cached_property
from tsdash.base.display import Displayed
from tsdash.base.errors import InputError, one_of, quoted, whole_number
from tsdash.base.words import listed
from tsdash.model.backtest import Backtest, BacktestPlan, Rivals
from tsdash.model.family import SystemFit
from tsdash.model.flags import TOO_LITTLE_DATA, UNSTABLE, Flag
from tsdash.model.prediction import percentages
from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import finish
from tsdash.var import checks
from tsdash.var.backtest import backtesting_var
from tsdash.var.cross_correlation import CrossCorrelogram
from tsdash.var.engle_granger import engle_granger
from tsdash.var.integration import IntegrationTests
from tsdash.var.least_squares import Regression
from tsdash.var.orders import USUAL_HIGHEST, compare_orders
from tsdash.var.prediction import forecasts
from tsdash.var.reduced_rank import TESTS, johansen
from tsdash.var.responses import KINDS, Dynamics, resampling
from tsdash.var.system import System

DRAWS = 1000


def _score(name: str) -> property:
    return property(lambda fit: fit.regression.scores(fit.regression.order)[name])


@dataclass(frozen=True, eq=False, repr=False)
class VarFit(SystemFit, Displayed):
    """A fitted VAR, from `tsdash.fit`. Numbers are in the units of the transformed series."""

    regression: Regression
    rivals: Rivals

    loglik, aic, aicc, bic, hq, fpe = map(_score, ("loglik", "aic", "aicc", "bic", "hq", "fpe"))

    @property
    def system(self) -> System:
        return self.regression.system

    @property
    def model(self) -> str:
        return self.regression.model

    @property
    def nobs(self) -> int:
        return self.regression.nobs

    @property
    def notes(self) -> list[str]:
        """Sentences on the rows that were left out to align the series."""
        return self.system.notes

    @property
    def params(self) -> pd.Series:
        """The estimates, by equation and term, as in params["gdp", "gdp[t-1]"]."""
        return self._by_term(self.regression.reported, "estimate")

    @property
    def stderr(self) -> pd.Series:
        fitted = self.regression
        variances = np.outer(np.diag(fitted.unscaled_covariance), np.diag(fitted.covariance))
        return self._by_term(np.sqrt(variances), "stderr")

    def _by_term(self, values: Floats, name: str) -> pd.Series:
        index = _product(equation=self.system.names, term=self.regression.terms)
        return pd.Series(values.T.ravel(), index, name=name)

    def coefficients(self) -> pd.DataFrame:
        """A table of each estimate, its stderr, t, and the two-sided normal pvalue."""
        t = self.params / self.stderr
        columns = {"estimate": self.params, "stderr": self.stderr, "t": t}
        return pd.DataFrame(columns | {"pvalue": 2 * special.ndtr(-t.abs())})

    @property
    def residuals(self) -> pd.DataFrame:
        """The residuals from row p + 1 on; NaN where a row or one of its lags has a gap."""
        fitted, index = self.regression, self.system.index
        found = pd.DataFrame(fitted.residuals, index[fitted.rows], self.system.names)
        return found.reindex(index[fitted.order :])

    @property
    def residual_covariance(self) -> pd.DataFrame:
        """The residual covariance U'U / (n - m), for m terms in an equation.

        Impulse responses and forecast intervals use this one, and not `sigma2`.
        """
        return pd.DataFrame(self.regression.covariance, self.system.names, self.system.names)

    @property
    def sigma2(self) -> pd.DataFrame:
        """The maximum-likelihood residual covariance, U'U / n."""
        return self.residual_covariance * (1 - self.regression.size / self.nobs)

    @cached_property
    def dynamics(self) -> Dynamics:
        return Dynamics(self.regression.lag_matrices, self.regression.covariance)

    @property
    def roots(self) -> np.ndarray:
        """The eigenvalues of the companion matrix, from the largest modulus down."""
        roots = self.dynamics.inverse_roots
        return roots[np.argsort(-np.abs(roots), kind="stable")]

    @property
    def free_roots(self) -> np.ndarray:
        """The roots that were estimated, which in a VAR are all."""
        return self.roots

    @property
    def is_stable(self) -> bool:
        return bool((np.abs(self.free_roots) < 1).all())

    @property
    def flags(self) -> list[str]:
        """Reasons to distrust the fit, each as "kind: reason"; empty for a sound fit."""
        found, size = [], self.regression.size
        if self.nobs < 3 * size:
            reason = f"{self.nobs} rows are too few to trust {size} terms in each equation"
            found.append(Flag(TOO_LITTLE_DATA, reason))
        if not self.is_stable:
            reason = f"a root has modulus {abs(self.free_roots[0]):.3f}, so shocks never fade"
            found.append(Flag(UNSTABLE, reason))
        return list(map(str, found))

    def lags_to_test(self, lags: int | None) -> int:
        """The portmanteau test's number of lags: `lags` or a default, capped by the sample."""
        usual = min(
            max(12, self.regression.order + 4, 2 * min(self.system.options.period, 12)),
            self.nobs // 2,
        )
        return min(
            whole_number("lags", usual if lags is None else lags, 1, limits.MAX_LAGS), self.nobs - 1
        )

    def diagnose(self, lags: int | None = None) -> pd.DataFrame:
        """The portmanteau, normality, skewness and kurtosis tests: statistic, df and pvalue."""
        return checks.residual_tests(self.regression, self.lags_to_test(lags))

    def granger(self) -> pd.DataFrame:
        """Granger-causality tests by cause and effect: statistic (F), df and pvalue."""
        return checks.granger_tests(self.regression)

    def orders(self, max_p: int = USUAL_HIGHEST) -> pd.DataFrame:
        """loglik and the criteria of each order up to `max_p`, all fitted to the same rows."""
        return compare_orders(self.system, max_p).table

    def cross_correlations(self, lags: int = 12) -> pd.DataFrame:
        """The correlation of each series with each other one k steps earlier, by lag k."""
        return CrossCorrelogram.of(
            self.system, whole_number("lags", lags, 1, limits.MAX_LAGS)
        ).table

    def unit_roots(self) -> pd.DataFrame:
        """A table of adf_pvalue, kpss_pvalue and their verdict, for each series."""
        return IntegrationTests(self.system).table

    def cointegration(self, test: str = "trace") -> pd.DataFrame:
        """Johansen's "trace" or "maximum" test at this order, or 1: a row for each rank."""
        return johansen(self.system, max(self.regression.order, 1), one_of("test", test, TESTS))

    def engle_granger(self) -> pd.DataFrame:
        """Engle and Granger's test of no cointegration, with each series explained in turn."""
        return engle_granger(self.system)

    def responses(
        self,
        steps: int = 12,
        kind: str = "orthogonal",
        *,
        order: Sequence[str] | None = None,
        accumulate: bool = False,
        bands: float | None = None,
        draws: int = DRAWS,
        seed: int = 0,
    ) -> pd.DataFrame:
        """The impulse responses, by shock, response and step from 0.

        kind: "orthogonal" (Cholesky, with the series in `order`), "generalized" or "plain".
        bands: a level in percent, to add the bootstrap's lower and upper.
        """
        steps = whole_number("steps", steps, 0, limits.MAX_HORIZON)
        drawn = self._drawn(bands, draws, seed, steps)
        return self.response_table(steps, kind, order, accumulate, drawn, bands)

    def long_run(
        self,
        kind: str = "orthogonal",
        *,
        order: Sequence[str] | None = None,
        bands: float | None = None,
        draws: int = DRAWS,
        seed: int = 0,
    ) -> pd.DataFrame:
        """The sum of all `responses`; NaN unless the model is stable. Bands use stable draws."""
        return self.long_run_table(kind, order, self._drawn(bands, draws, seed, 0), bands)

    def decomposition(
        self, steps: int = 12, kind: str = "orthogonal", *, order: Sequence[str] | None = None
    ) -> pd.DataFrame:
        """Each shock's share of the forecast-error variance, by series and step from 1.

        Orthogonal shares depend on the `order`. Generalized ones do not, and need not sum to one.
        """
        steps, names = whole_number("steps", steps, 1, limits.MAX_HORIZON), self.system.names
        shares = self.dynamics.decomposition(
            steps, one_of("kind", kind, KINDS[:2]), self._places(order)
        )
        index = _product(series=names, step=range(1, steps + 1))
        return pd.DataFrame(shares.transpose(1, 0, 2).reshape(len(index), -1), index, names)

    def forecast(self, horizon: int = 12, levels: Iterable[float] = (80, 95)) -> pd.DataFrame:
        """Forecast each series in its original units: mean, median, lower_L and upper_L."""
        horizon = whole_number("horizon", horizon, 1, limits.MAX_HORIZON)
        return forecasts(self.regression, horizon, percentages(levels))

    def backtest(self, horizon: int = 12, origins: int | None = None) -> dict[str, Backtest]:
        """A backtest for each series, of the VAR against univariate and naive forecasts."""
        return finish(backtesting_var(self.regression, BacktestPlan(horizon, origins), self.rivals))

    def response_table(
        self,
        steps: int,
        kind: str,
        order: Sequence[str] | None,
        accumulate: bool,
        drawn: Dynamics | None,
        level: float | None,
    ) -> pd.DataFrame:
        """The table of `responses`, with bands from the bootstrap draws `drawn` if given."""
        kind, places = one_of("kind", kind, KINDS), self._places(order)

        def paths(dynamics: Dynamics) -> Floats:
            found = dynamics.responses(steps, kind, places)
            return np.swapaxes(found.cumsum(axis=-3) if accumulate else found, -1, -3)

        names = self.system.names
        index = _product(shock=names, response=names, step=range(steps + 1))
        return _with_bands(paths(self.dynamics), drawn and paths(drawn), level, index)

    def long_run_table(
        self, kind: str, order: Sequence[str] | None, drawn: Dynamics | None, level: float | None
    ) -> pd.DataFrame:
        """The table of `long_run`, with bands from the bootstrap draws `drawn` if given."""
        kind, places = one_of("kind", kind, KINDS), self._places(order)

        def effects(dynamics: Dynamics) -> Floats:
            return np.swapaxes(dynamics.long_run(kind, places), -1, -2)

        stable = drawn and effects(drawn)[drawn.is_stable & self.is_stable]
        index = _product(shock=self.system.names, response=self.system.names)
        return _with_bands(effects(self.dynamics), stable, level, index)

    def _drawn(self, level: float | None, draws: int, seed: int, steps: int) -> Dynamics | None:
        if level is None:
            return None
        percentages([level])
        draws = whole_number("draws", draws, 20, self.regression.most_draws(steps))
        return finish(
            resampling(self.regression, draws, whole_number("seed", seed, 0, limits.MAX_SEED))
        )

    def _places(self, order: Sequence[str] | None) -> list[int]:
        names = self.system.names
        if order is None:
            return list(range(len(names)))
        given = list(map(str, order)) if isinstance(order, Iterable) else []
        if sorted(given) != sorted(names):
            raise InputError(
                f"The order must name each series once: arrange {listed(map(quoted, names))}."
            )
        return [names.index(name) for name in given]

    def __repr__(self) -> str:
        return (
            f"<{self.model} of {listed(self.system.names)} on {self.nobs} rows: loglik "
            f"{self.loglik:.3f}>"
        )


def _product(**levels: Sequence[object]) -> pd.MultiIndex:
    """A product MultiIndex whose levels keep the order given, so that pandas takes it as sorted."""
    sizes = [len(values) for values in levels.values()]
    codes = np.indices(sizes).reshape(len(sizes), int(np.prod(sizes)))
    return pd.MultiIndex([list(values) for values in levels.values()], codes, names=list(levels))


def _with_bands(
    estimate: Floats, drawn: Floats | None, level: float | None, index: pd.Index
) -> pd.DataFrame:
    table = pd.DataFrame({"estimate": estimate.ravel()}, index)
    if drawn is None or level is None:
        return table
    for name, side in (("lower", -1), ("upper", 1)):
        with np.errstate(invalid="ignore"):
            table[name] = (
                np.quantile(drawn, 0.5 + side * level / 200, axis=0).ravel()
                if len(drawn)
                else np.nan
            )
    return table
