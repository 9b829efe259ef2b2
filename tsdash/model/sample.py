"""A series made ready to model: checked, transformed, differenced and measured for scale."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import scipy  # loads its slow optimize on first use

from tsdash.base import limits
from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError, one_of
from tsdash.base.words import counted
from tsdash.model.events import TC, Event
from tsdash.model.preparation import Preparation
from tsdash.model.projection import Projection, redundant
from tsdash.model.regressors import Regressors, events_within, without_unexplained
from tsdash.model.transform import LOG_RETURN, PERCENT_CHANGE, Transform
from tsdash.numerics.compiler import Floats
from tsdash.stats.differencing import Differencing
from tsdash.stats.prewhitening import Prewhitened, prewhitened
from tsdash.stats.smoothing import centred_average

CONSTANTS = ("estimate", "none", "sample")
_SMALLEST_SCALE = 1e-100


class ExactPatternError(InputError):
    """The differences of the series are constant."""


@dataclass(frozen=True, eq=False)
class Sample:
    """A series ready to model: its original, transformed and differenced values."""

    history: pd.Series  # in the user's units, on its calendar
    series: pd.Series  # the same, or its changes if the transform takes them
    preparation: Preparation
    transform: Transform  # the preparation's, with its lambda chosen
    differencing: Differencing
    regressors: Regressors
    reference: float  # a central value of the series
    levels: Floats  # the transformed series, less the transformed reference
    differences: Floats  # the levels, differenced
    scale: float  # the standard deviation of the differences

    @property
    def origin(self) -> float:
        """The offset to add to `differences` to undo their centring; 0 after differencing."""
        if self.differencing.count or self.preparation.window:
            return 0.0
        return self.transform.of(self.reference)

    @cached_property
    def adjusted(self) -> Floats:
        """The differences, less their least-squares fit on the regressors if there are any."""
        if not self.regressors.names:
            return self.differences
        if any(x.has_decay and x.decay is None for x in self.preparation.terms.transfers):
            return self._at_least_squares_decays().adjusted
        raw, names = self.regressors.matrix(), self.regressors.names
        if not self.differencing.count:
            raw, names = np.column_stack([np.ones(len(raw)), raw]), ["mean", *names]
        present = ~np.isnan(self.differences)
        return Projection(raw, names, self.differencing, present).residuals(self.differences)

    def _at_least_squares_decays(self) -> "Sample":
        transfers = self.preparation.terms.transfers

        def at(decays: Floats) -> Sample:
            moved = (x._replace(decay=float(d)) for x, d in zip(transfers, decays, strict=True))
            return self.with_terms(transfers=tuple(moved))

        found = scipy.optimize.minimize(
            lambda decays: np.log(np.nansum(at(decays).adjusted ** 2) + 1e-300),
            np.full(len(transfers), 0.5),
            bounds=[(-0.99, 0.99)] * len(transfers),
        )
        return at(found.x)

    @property
    def titles(self) -> list[str]:
        """A label for each step of the preparation, with the Box-Cox lambda that was chosen."""
        return replace(self.preparation, transform=self.transform).titles

    @cached_property
    def last_event(self) -> Event | None:
        """The outlier or the level shift on the last value, if there is one."""
        events = self.regressors.events
        last = np.flatnonzero(~np.isnan(self.levels))[-1] if events else None
        return next((e for e, at in events.items() if at == last and e.kind != TC), None)

    def differenced(self, differencing: Differencing) -> "Sample":
        """The same series and preparation, under another differencing."""
        return prepare(self.history, self.preparation, differencing, self.regressors.table)

    def with_terms(self, **terms: Any) -> "Sample":
        """The same series and differencing, with these fields of its `Terms` replaced."""
        preparation = self.preparation.with_terms(**terms)
        return prepare(self.history, preparation, self.differencing, self.regressors.table)

    def prewhitened(self, column: str, lags: int = 20) -> Prewhitened:
        """The prewhitened cross-correlogram with a regressor, both differenced alike."""
        assert self.regressors.table is not None
        x = self.regressors.table[column].reindex(self.series.index).to_numpy()
        return prewhitened(
            self.differencing.apply(x), self.differences, lags, self.differencing.period
        )

    def has_same_values_as(self, other: "Sample") -> bool:
        """Whether both samples hold the same data, so that their likelihoods are comparable."""
        return (
            self.differencing.lags == other.differencing.lags
            and self.transform == other.transform
            and self.preparation.window == other.preparation.window
            and self.series.dropna().equals(other.series.dropna())
        )

    @property
    def index(self) -> pd.Index:
        """The times of the differences."""
        return self.series.index[self.differencing.lost :]

    @cached_property
    def prepared(self) -> pd.Series:
        """The transformed, differenced series less its regression terms, on its calendar."""
        origin = 0.0 if self.regressors.names else self.origin
        return pd.Series(self.adjusted + origin, self.index, name=self.series.name)


def default_constant(differencing: Differencing) -> str:
    return "none" if differencing.count else "estimate"


@dataclass(frozen=True)
class Constant:
    """How the mean of the differenced series is treated."""

    kind: str  # one of CONSTANTS
    name: str  # "mean", or "drift" after a difference
    fixed: float  # the mean of `Sample.differences`, unless it is estimated
    steps: int  # time steps in one difference: a drift is reported for each step

    @classmethod
    def of(cls, sample: Sample, kind: str | None) -> "Constant":
        differencing = sample.differencing
        kind = one_of(
            "constant", default_constant(differencing) if kind is None else kind, CONSTANTS
        )
        if kind != "none" and differencing.count > 1:
            raise InputError(
                "After two differences a constant would be a curving trend: set it to none.",
                "constant",
            )
        fixed = -sample.origin if kind == "none" else float(np.nanmean(sample.differences))
        name = "drift" if differencing.count else "mean"
        return cls(kind, name, fixed, max(differencing.lost, 1))

    @property
    def is_estimated(self) -> bool:
        return self.kind == "estimate"

    @property
    def names(self) -> list[str]:
        """The constant's name in a fit's parameters, as a list; empty if there is none."""
        return [] if self.kind == "none" else [self.name]


def prepare(
    history: pd.Series,
    preparation: Preparation,
    differencing: Differencing,
    regressors: pd.DataFrame | None = None,
    like: Sample | None = None,
) -> Sample:
    """Check, transform and difference a series, and return it as a `Sample`.

    `history` comes from `as_series` or the file reader; `regressors` holds the terms' columns.
    The sample keeps the lambda, the reference and the terms of a shorter one that it is `like`.
    """
    assert preparation.is_settled
    transform, terms = preparation.transform, preparation.terms
    if transform.takes_changes or terms.columns:
        # Changes build on the last value, and blank rows after it hold the regressors' future.
        history = history.loc[: history.last_valid_index()]
    if differencing.D and (
        terms.dummies or (terms.fourier and terms.cycle in (None, differencing.period))
    ):
        raise InputError(
            "A seasonal difference already removes the season: set D to 0 to use seasonal dummies "
            "or Fourier terms.",
            "dummies",
        )
    transform.check(history)
    series = transform.changes(history)
    if terms.columns:
        assert regressors is not None
        series, note = without_unexplained(series, regressors[list(terms.columns)])
        preparation = preparation.with_decision("regressors", note) if note else preparation
    values = series.to_numpy()
    observed = values[~np.isnan(values)]
    _check_length(len(values), len(observed), differencing)
    transform = like.transform if like else transform.chosen_for(series, differencing.period)
    if np.ptp(observed) == 0:
        raise InputError(
            f"Nothing varies: every value is {observed[0]:g}, so choose a series that changes.",
            "data",
        )
    reference = like.reference if like else float(observed.mean())
    levels = transform.deviations(values, reference)
    # What rounding alone can leave of an exact line, or of exact growth under the log.
    slope = 1.0 if transform.power is None else reference ** (transform.power - 1)
    size = np.nanmax(np.abs(levels)) + abs(reference) * slope
    size += {LOG_RETURN: 1, PERCENT_CHANGE: 100}.get(transform.name, 0)
    if preparation.window:
        levels = levels - centred_average(levels, preparation.window)
    differences = differencing.apply(levels)
    scale = _checked_scale(differences, size, differencing, preparation.window)
    if preparation.is_refit:
        terms = replace(terms, events=events_within(series, terms.events))
    design = Regressors(terms, series, differencing.period, regressors)
    if like:
        design = design.without(like.regressors.dropped)
    else:
        design = _supported(design, differences, differencing, preparation.is_refit)
    sample = Sample(
        history=history,
        series=series,
        preparation=preparation,
        transform=transform,
        differencing=differencing,
        regressors=design,
        reference=reference,
        levels=levels,
        differences=differences,
        scale=scale,
    )
    sample.adjusted  # noqa: B018 (refuses redundant terms now)
    return sample


def _supported(
    regressors: Regressors, differences: Floats, differencing: Differencing, is_refit: bool
) -> Regressors:
    """The regressors less those that are zero here or repeat the others, if they may be dropped."""
    names, chosen = regressors.names, set(regressors.chosen_names)
    optional = [
        j for j, name in enumerate(names) if name in chosen or (is_refit and name != "trend")
    ]
    if not optional:
        return regressors
    paths = regressors.matrix()
    seen = differencing.apply(paths)[~np.isnan(differences)]
    return regressors.without([names[j] for j in redundant(seen, paths, optional)])


def _checked_scale(
    differences: Floats, size: float, differencing: Differencing, window: int
) -> float:
    present = differences[~np.isnan(differences)]
    if len(present) < limits.MIN_OBSERVATIONS:
        if window:
            raise InputError("The moving average leaves too few values: shorten it.", "window")
        raise InputError(
            f"The gaps leave only {counted(len(present), 'difference')}: lower d or D.", "d"
        )
    if np.ptp(present) <= 4 * 2**differencing.count * np.finfo(float).eps * size:
        after = " after differencing" if differencing.count else ""
        raise ExactPatternError(
            f"Nothing varies{after}: the series follows an exact pattern, "
            "so choose one with some noise to model.",
            "d" if differencing.count else "data",
        )
    scale = float(present.std())
    if not _SMALLEST_SCALE < scale < 1 / _SMALLEST_SCALE:
        raise InputError("The values are too extreme to model: change their units.", "data")
    return scale


def _check_length(length: int, observed: int, differencing: Differencing) -> None:
    if not observed:
        raise InputError("The series is empty: choose a column that holds numbers.", "data")
    if observed < limits.MIN_OBSERVATIONS:
        raise InputError(
            f"The series is too short, with {counted(observed, 'value')}: "
            f"bring at least {limits.MIN_OBSERVATIONS}.",
            "data",
        )
    if length > limits.MAX_OBSERVATIONS:
        raise InputError(
            f"The series has {length:,} observations and the limit is "
            f"{limits.MAX_OBSERVATIONS:,}: keep its latest part, or aggregate it.",
            "too long",
        )
    needed = differencing.lost + limits.MIN_OBSERVATIONS
    if observed < needed:
        what, letter = ("Differencing", "d")
        if differencing.D:
            what, letter = (f"Seasonal differencing at period {differencing.period}", "D")
        raise InputError(
            f"{what} needs at least {needed} values and the series has {observed}: "
            f"lower {letter} or bring more data.",
            letter,
        )
