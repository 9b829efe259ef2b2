"""The ARIMA family: its model text, estimator, grids and repairs."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from tsdash.arima.coefficients import Coefficients
from tsdash.arima.estimator import ArimaEstimator
from tsdash.arima.fit import ArimaFit
from tsdash.arima.grids import regular_grid, seasonal_grid
from tsdash.arima.methods.table import METHODS, can_fit
from tsdash.arima.process import ArimaProcess
from tsdash.arima.r_code import arima_in_r
from tsdash.arima.repairs import arima_repair
from tsdash.arima.spec import ArimaSpec
from tsdash.arima.starts import starts
from tsdash.arima.text import FORMS, arima_from
from tsdash.model.checks import ResidualChecks
from tsdash.model.family import Estimator, SeriesFamily, run_kernels
from tsdash.model.method import Method
from tsdash.model.noise import Noise
from tsdash.model.repair import Repair
from tsdash.model.sample import Constant, Sample
from tsdash.model.spec import Spec
from tsdash.model.text import TERM, squeezed
from tsdash.numerics.minimise import Minimum


class ArimaFamily(SeriesFamily[ArimaSpec]):
    spec_type = ArimaSpec
    forms = FORMS
    methods = METHODS
    grids: ClassVar = {"arima": regular_grid, "seasonal": seasonal_grid}

    def parse(self, text: str, period: int) -> Spec | None:
        term = TERM.fullmatch(squeezed(text))
        return arima_from(term, text, period) if term and term["name"] in FORMS else None

    def estimator(self, sample: Sample, constant: Constant) -> Estimator:
        return ArimaEstimator(sample, constant)

    def methods_for(self, spec: ArimaSpec) -> Sequence[Method]:
        return [method for method in METHODS if can_fit(method, spec)]

    def simulate(
        self, spec: ArimaSpec, params: Any, n: int, seed: int, sigma2: float, errors: str | None
    ) -> pd.Series:
        return ArimaProcess(spec, Noise, params, sigma2, errors).simulate(n, seed)

    def noise_type(self, spec: ArimaSpec) -> type[Noise]:
        return Noise

    def repair(self, fit: ArimaFit, checks: ResidualChecks, fault: str) -> Repair | None:
        return arima_repair(fit, checks, fault)

    def r_code(self, fit: ArimaFit, horizon: int, lags: int) -> list[str]:
        return arima_in_r(fit, horizon, lags)

    def warm_up(self, fit: Callable[..., Any]) -> None:
        run_kernels(fit("ARMA(1,1)", constant="sample"))
        self.simulate(ArimaSpec(p=1), {"ar1": 0.5}, 500, 0, 1.0, None)

    def warm_up_around_search(self, fit: Callable[..., Any]) -> None:
        """Run the kernels that a fit needs before and after its search."""
        starts((1, 1, 0, 0), {(0, 0, 0, 0): Minimum(np.zeros(0), 0.0, True)})
        found = fit("ARMA(1,1)", method="hannan-rissanen")
        Coefficients.at(np.zeros(2), found.design.problem(found.spec))
        found.forecast(1)

    def warm_up_rarer_cases(self, fit: Callable[..., Any]) -> None:
        """Run the kernels for a conditional sum of squares, which serve a series with gaps too."""
        fit("AR(1)", method="css").standard_errors("sandwich")
