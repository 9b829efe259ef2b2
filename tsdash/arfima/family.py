"""The ARFIMA family, and its maximum-likelihood estimator."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import scipy  # loads its slow optimize on first use

from tsdash.arfima.fit import LARGEST_D, ArfimaFit, regression_rows
from tsdash.arfima.likelihood import Whitened
from tsdash.arfima.spec import ArfimaSpec, parse_arfima
from tsdash.arima.polynomials import from_angles
from tsdash.model.family import Estimator, SeriesFamily
from tsdash.model.flags import TooLittleDataError
from tsdash.model.method import Method
from tsdash.model.sample import Constant, Sample
from tsdash.model.spec import Spec
from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import Progress

_FEWEST_VALUES, _LARGEST_ANGLE, _IMPOSSIBLE = 20, 1.53, 1e3


class ArfimaEstimator:
    """Maximises the exact likelihood from the nested models' maxima, and from rival starts.

    A point is d, and then the arcsines of the AR and of the MA partial autocorrelations.
    """

    def __init__(self, sample: Sample, constant: Constant) -> None:
        self._sample, self._constant = sample, constant
        self._rows = regression_rows(sample, constant)
        self._sizes = np.sqrt((self._rows**2).mean(axis=1))
        self._scaled = self._rows / self._sizes[:, None]
        self._minima: dict[tuple[int, int], scipy.optimize.OptimizeResult] = {}
        self._descents: dict[tuple[int, int, int], scipy.optimize.OptimizeResult] = {}

    def check(self, spec: ArfimaSpec, method: Method) -> None:
        needed = _FEWEST_VALUES + spec.mean_terms + len(self._rows)
        if self._rows.shape[1] < needed:
            raise TooLittleDataError(spec, needed, self._rows.shape[1])

    def fit(self, spec: ArfimaSpec, method: Method, progress: Progress) -> ArfimaFit:
        orders = [(p, q) for p in range(spec.p + 1) for q in range(spec.q + 1)]
        for done, (p, q) in enumerate(orders):
            if (p, q) not in self._minima:
                self._minima[p, q] = self._minimum(p, q, lambda at=done: progress(at / len(orders)))
        found = self._minima[spec.p, spec.q]
        d, ar, ma = _coefficients(found.x, spec.p)
        whitened = Whitened.of(d, ar, ma, self._rows)
        slopes = Whitened.of(d, ar, ma, self._scaled).slopes() * self._sizes[0] / self._sizes[1:]
        return ArfimaFit(
            sample=self._sample,
            spec=spec,
            constant=self._constant,
            estimated_by=method,
            loglik=float(whitened.logliks(slopes).sum()),
            nobs=self._rows.shape[1],
            nparams=spec.mean_terms + len(self._rows),
            converged=found.status != 1,  # a line search that stalls is at the maximum
            point=np.concatenate([[d], ar, ma]),
            slopes=slopes,
            variance=float((whitened.shocks(slopes) ** 2).mean()),
        )

    def _minimum(
        self, p: int, q: int, pause: Callable[..., None]
    ) -> "scipy.optimize.OptimizeResult":
        def objective(point: Floats) -> float:
            whitened = Whitened.of(*_coefficients(point, p), self._scaled)
            if not np.isfinite(whitened.rows).all():
                return _IMPOSSIBLE
            return -float(whitened.logliks(whitened.slopes()).mean())

        bounds = [(-LARGEST_D, LARGEST_D), *[(-_LARGEST_ANGLE, _LARGEST_ANGLE)] * (p + q)]
        found = []
        for number, start in enumerate(self._starts(p, q)):
            if (p, q, number) not in self._descents:
                pause()
                self._descents[p, q, number] = scipy.optimize.minimize(
                    objective,
                    start,
                    method="L-BFGS-B",
                    bounds=bounds,
                    options={"ftol": 1e-12, "gtol": 1e-6},
                )
            found.append(self._descents[p, q, number])
        return min(found, key=lambda result: result.fun)

    def _starts(self, p: int, q: int) -> Iterator[Floats]:
        if not p + q:
            yield np.array([0.2])
        if p:
            yield np.insert(self._minima[p - 1, q].x, p, 0.0)
            yield np.array([-0.3, 1.2, *np.zeros(p + q - 1)])  # a large AR root can stand in for d
        if q:
            yield np.append(self._minima[p, q - 1].x, 0.0)


def _coefficients(point: Floats, p: int) -> tuple[float, Floats, Floats]:
    return float(point[0]), from_angles(point[1 : 1 + p]), from_angles(point[1 + p :])


class ArfimaFamily(SeriesFamily[ArfimaSpec]):
    spec_type = ArfimaSpec

    def parse(self, text: str, period: int) -> Spec | None:
        return parse_arfima(text, period)

    def estimator(self, sample: Sample, constant: Constant) -> Estimator:
        return ArfimaEstimator(sample, constant)

    def r_code(self, fit: Any, horizon: int, lags: int) -> list[str]:
        return [
            "# Base R does not fit ARFIMA: see the packages arfima and fracdiff.",
            "list(w = w)",
        ]

    def warm_up(self, fit: Callable[..., Any]) -> None:
        fit("ARFIMA(0,d,0)")
