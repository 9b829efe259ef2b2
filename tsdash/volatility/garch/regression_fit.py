"""A fitted GARCH-type model with regression terms in its mean or its variance."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg

from tsdash.base import limits
from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError, whole_number
from tsdash.base.words import listed
from tsdash.model.equation import Equation, sum_of, symbol
from tsdash.model.prediction import Prediction
from tsdash.model.sample import Constant, Sample
from tsdash.numerics.compiler import Floats
from tsdash.numerics.covariance import covariance_of
from tsdash.numerics.finite_differences import observed_information
from tsdash.numerics.jobs import Work
from tsdash.volatility.fit import ImpliedValue
from tsdash.volatility.garch.coordinates import positions
from tsdash.volatility.garch.fit import GarchFit
from tsdash.volatility.garch.layout import ParameterLayout
from tsdash.volatility.garch.likelihood import Problem
from tsdash.volatility.garch.recursion import NO_OFFSETS
from tsdash.volatility.garch.regression import Columns, joint_logliks
from tsdash.volatility.returns import Returns


def less_regression(sample: Sample, slopes: Floats) -> Sample:
    """The sample with the mean's regression terms taken out of its levels and its differences."""
    levels = sample.levels - sample.regressors.matrix() @ slopes
    return replace(sample, levels=levels, differences=sample.differencing.apply(levels))


def problem_of(returns: Returns, layout: ParameterLayout, weights: Floats) -> Problem:
    """The likelihood's data, with the variance's terms at these weights in the user's units."""
    problem, sample = Problem.of(returns.values, layout), returns.sample
    if not weights.size:
        return problem
    columns = sample.regressors.matrix(of_variance=True)[sample.differencing.lost :]
    offsets = columns[: len(returns.values)] @ weights / variance_unit(returns, layout)
    return problem._replace(offsets=offsets)


def variance_unit(returns: Returns, layout: ParameterLayout) -> float:
    """What a standardised 1 in the variance equation is in the user's units."""
    return 1.0 if layout.is_log else returns.scale**2


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class GarchRegressionFit(GarchFit):
    """Its `returns` are those of the series less the mean's terms."""

    slopes: Floats  # of the mean's terms
    weights: Floats  # of the variance's
    future: Any = None  # the regressors' values in the forecast that is being made

    @property
    def params(self) -> pd.Series:
        regressors = self.sample.regressors
        own = super().params
        names = [f"{x} (column)" if x in own.index else x for x in regressors.names]
        names += [f"{name} (variance)" for name in regressors.variance_names]
        added = pd.Series(np.append(self.slopes, self.weights), names)
        return pd.concat([own, added]).rename("estimate")

    def _covariance(self, kind: str) -> Floats:
        inference, returns, layout = self._inference, self.returns, self.problem.layout
        columns, (information, steps) = self._columns, self._information
        scales = [returns.scale] * self.slopes.size + [
            variance_unit(returns, layout)
        ] * self.weights.size
        units = linalg.block_diag(inference.derivatives, np.diag(scales / columns.sizes))
        if layout.means:  # the columns were centred
            own = len(inference.derivatives)
            units[0] -= columns.centres @ units[own : own + self.slopes.size] / self.constant.steps

        def scores() -> Floats:
            ahead, behind = (self._logliks(side * np.diag(steps), 1) for side in (1, -1))
            return ((ahead - behind) / (2 * steps[:, None])).T[~np.isnan(self.problem.values)]

        with np.errstate(invalid="ignore"):
            found = units @ covariance_of(kind, information, scores) @ units.T
        held = np.append(inference.on_bound, np.zeros(len(columns.sizes), bool)) | ~units.any(
            axis=1
        )
        found = np.where(held | held[:, None], np.nan, found)
        if self.constant.kind == "sample":
            found = np.pad(found, (1, 0), constant_values=np.nan)
        return found

    @cached_property
    def _columns(self) -> Columns:
        return Columns.of(self.sample, self.constant, self.problem.values)

    def _logliks(self, moves: Floats, block: int) -> Floats:
        own, added = np.hsplit(moves, [len(self._inference.moves)])
        parameters = self._parameters + own @ self._inference.moves
        return joint_logliks(self.problem, self._columns, parameters, added, block)

    @cached_property
    def _information(self) -> tuple[Floats, Floats]:
        layout, moves = self.problem.layout, self._inference.moves
        in_mean = moves[:, : positions(layout)[0]].any(axis=1)
        in_mean = np.concatenate([in_mean, np.ones(self.slopes.size), np.zeros(self.weights.size)])
        return observed_information(
            lambda rows: self._logliks(rows, 24).sum(axis=1),
            np.zeros(len(in_mean)),
            self.nobs,
            in_mean * layout.has_kinks / math.sqrt(self.nobs),  # to step over many kinks
        )

    def equation(self) -> Equation:
        plain, regressors = super().equation(), self.sample.regressors
        lines, y = list(plain.lines), symbol(self.sample)[0]
        at = next(at for at, line in enumerate(lines) if line.startswith(("h[t]", "ln h[t]")))
        labels = list(dict.fromkeys([*regressors.names, *regressors.variance_names]))

        def terms(values: Floats, names: list[str]) -> list[tuple[float, str]]:
            return [
                (x, f"x{labels.index(name) + 1}[t]") for x, name in zip(values, names, strict=True)
            ]

        if added := terms(self.weights, regressors.variance_names):
            lines[at] = sum_of([(1.0, lines[at]), *added])
        if explained := terms(self.slopes, regressors.names):
            lines[0] = lines[0].replace(f"{y}[t] =", "w[t] =", 1)
            lines.insert(0, f"{y}[t] = {sum_of([*explained, (1.0, 'w[t]')])}")
        are = "x1 is" if len(labels) == 1 else f"x1 to x{len(labels)} are"
        return Equation(tuple(lines), "", f"{are} {listed(labels)}. {plain.note}")

    def _moments(self) -> tuple[ImpliedValue, ImpliedValue]:
        if self.weights.size:
            return (ImpliedValue(math.nan, "the variance also moves with its regressors"),) * 2
        return super()._moments()

    def _offsets_ahead(self, steps: int) -> Floats:
        if not self.weights.size:
            return NO_OFFSETS
        returns, layout = self.returns, self.problem.layout
        horizon = max(steps - returns.trailing, 0)
        columns = self.sample.regressors.matrix(horizon, self.future, of_variance=True)
        first = len(self.sample.levels) - returns.trailing
        offsets = columns[first : first + steps] @ self.weights / variance_unit(returns, layout)
        omega = self._parameters[positions(layout)[0]]
        return offsets if layout.is_log else np.maximum(offsets, -omega)

    def _predict(self, horizon: int, future: Any, rng: np.random.Generator) -> Prediction:
        plain = GarchFit._predict(replace(self, future=future), horizon, future, rng)
        explained = self.sample.regressors.matrix(horizon, future)[-horizon:] @ self.slopes
        paths = None if plain.simulated is None else plain.simulated + explained
        return replace(plain, centre=plain.centre + explained, simulated=paths)

    def value_at_risk(
        self, levels: Iterable[float] = (95, 99), horizon: int = 1, seed: int = 0
    ) -> pd.DataFrame:
        """As for any model of the variance. The regressors need their future rows."""
        horizon = whole_number("horizon", horizon, 1, limits.MAX_HORIZON)
        explained = self.sample.regressors.matrix(horizon) @ self.slopes
        gain = self.spec.differencing.apply(explained)[-horizon:].sum()
        return super().value_at_risk(levels, horizon, seed) - gain

    def _updated(self, longer: Sample) -> "GarchRegressionFit":
        net = less_regression(longer, self.slopes)
        returns = Returns.of(net, self.returns.constant, self.returns.scale)
        problem = problem_of(returns, self.problem.layout, self.weights)
        return replace(self, sample=longer, returns=returns, problem=problem)

    def _bootstrap(self, horizon: int, future: Any, rng: np.random.Generator) -> Work[Floats]:
        raise InputError(
            "A model of the variance with regression terms has no bootstrap: use its own limits.",
            "intervals",
        )


def recentred(constant: Constant, by: float) -> Constant:
    """The constant with its fixed part moved, unless the model has none."""
    return replace(constant, fixed=constant.fixed + by) if constant.names else constant
