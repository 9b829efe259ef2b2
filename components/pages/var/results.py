"""The engine's results for the VAR page."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace

import pandas as pd

from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError
from tsdash.data.date_range import within
from tsdash.dcc.family import DccSpec, fitting_dcc
from tsdash.dcc.fit import DccFit
from tsdash.numerics.jobs import Result, Work
from tsdash.select.rivals import univariate_rivals
from tsdash.var.family import VarSpec, fit_of
from tsdash.var.fit import VarFit
from tsdash.var.integration import IntegrationTests
from tsdash.var.orders import OrderSelection, compare_orders
from tsdash.var.responses import Dynamics, resampling
from tsdash.var.system import ColumnTransform, System, SystemOptions

from ...analysis.analysis import SEED, Analysis


@dataclass(frozen=True)
class VarAnalysis:
    """The cached VAR results for the state of an `Analysis`."""

    of: Analysis

    @cached_property
    def chosen(self) -> dict[str, ColumnTransform]:
        """The transform and differencing of each series in the VAR, by name."""
        return self.of.state.var.chosen(self.of.source.table.series_names)

    @property
    def options(self) -> SystemOptions:
        state = self.of.state
        terms = replace(state.preparation.terms, columns=(), events=(), transfers=(), enters=())
        return SystemOptions(tuple(self.chosen.values()), state.differencing.period, terms)

    @property
    def frame(self) -> pd.DataFrame:
        """The chosen series over the chosen dates, before any transform."""
        if len(self.chosen) < 2:
            raise InputError(
                "This page needs two or more series: add one in the sidebar, or bring a file "
                "with several columns.",
                "several",
            )
        state = self.of.state
        return within(self.of.source.table.together(list(self.chosen)), state.start, state.end)

    def _key(self, *more: Hashable) -> Hashable:
        return self.of.selection, tuple(self.chosen), self.options, *more

    def cached(self, make: Callable[[], Result], *key: Hashable) -> Result:
        return self.of.workspace.cached(self._key(*key), make)

    def run(self, task: str, key: Hashable, start: Callable[[], Work[Result]]) -> Result:
        return self.of.run(task, self._key(self.spec, key), start, [VarSpec()])

    @property
    def system(self) -> System:
        return self.cached(lambda: System(self.frame, self.options))

    @property
    def integration(self) -> IntegrationTests:
        """The unit-root tests, and the cointegration test at the model's order."""
        order = self.order
        return self.cached(lambda: IntegrationTests(self.system, order), "integration", order)

    @property
    def orders(self) -> OrderSelection:
        highest = self.of.state.var.max_lag
        return self.cached(lambda: compare_orders(self.system, highest), "orders", highest)

    @property
    def order(self) -> int:
        """The lag order: the chosen one, capped at what the data allow, or else the criterion's."""
        asked = self.of.state.var.order
        if asked is None:
            return self.orders.best(self.of.state.criterion)
        return min(asked, self.system.highest_order)

    @property
    def fit(self) -> VarFit:
        self.of.wait_for_engine([VarSpec()])
        spec = self.spec
        return self.cached(lambda: fit_of(self.system, spec, univariate_rivals), "fit", spec)

    @property
    def spec(self) -> VarSpec:
        return self.spec_at(self.order)

    def spec_at(self, order: int) -> VarSpec:
        """The chosen kind of model, a VAR or a VECM, at this lag order."""
        var = self.of.state.var
        if var.rank is None:
            return VarSpec(order)
        return VarSpec(max(order, 1), var.rank, bool(var.restricted))

    @property
    def dcc(self) -> DccFit:
        system = self.system
        return self.of.run("Fitting DCC", self._key(), lambda: fitting_dcc(system), [DccSpec()])

    @property
    def replicates(self) -> Dynamics | None:
        """The bootstrap replicates behind the response bands; None if there are no draws."""
        draws, fitted = self.of.state.var.resamples, self.fit.regression
        draws = min(draws, fitted.most_draws(self.of.state.var.steps))
        if not draws:
            return None
        return self.run(
            "Bootstrapping the responses", draws, lambda: resampling(fitted, draws, SEED)
        )

    @property
    def responses(self) -> pd.DataFrame:
        var = self.of.state.var
        return self.fit.response_table(
            var.steps, var.shock, None, bool(var.accumulate), self.replicates, var.coverage
        )

    @property
    def notes(self) -> list[str]:
        """Sentences on what the fit left out, including lags that the data do not allow."""
        asked = self.of.state.var.order or 0
        if asked <= self.system.highest_order:
            return self.system.notes
        return [
            f"The order is capped at {self.order}: the data cannot carry {asked}.",
            *self.system.notes,
        ]
