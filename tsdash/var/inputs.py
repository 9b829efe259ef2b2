"""Builds a `System` from the data and keywords that `tsdash.fit` is given for a VAR."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from tsdash.base.errors import InputError, one_of, quoted
from tsdash.data.calendar import frequency
from tsdash.data.frames import as_pandas
from tsdash.data.series import regular_series, with_times
from tsdash.model.preparation import UNIVARIATE_OPTIONS
from tsdash.model.regressors import Terms
from tsdash.model.transform import Transform
from tsdash.stats.differencing import Differencing
from tsdash.var.system import ColumnTransform, System, SystemOptions, naming


def system_of(
    data: Any,
    constant: str | None = None,
    d: Any = 0,
    D: Any = 0,
    transform: Any = None,
    period: int | None = None,
    regressors: Any = None,
    window: int = 0,
    **terms: Any,
) -> System:
    """The `System` of the columns of `data`.

    `transform`, `d` and `D` are each one for all, or a dict by column; `terms` go to `Terms`.
    """
    if regressors is not None or window:
        raise InputError(
            "A model of several series takes no regressors or window: make each column one of "
            "its series."
        )
    if given := [name for name in UNIVARIATE_OPTIONS if terms.pop(name, None)]:
        raise InputError(
            f"A model of several series takes no {given[0]}: leave that out, or model one series."
        )
    frame = _as_frame(data)
    period = frequency(frame.index)[1] if period is None else Differencing(period=period).period
    transforms, ds, Ds = (_for_each(given, list(frame)) for given in (transform, d, D))
    column_transforms = tuple(
        ColumnTransform(Transform.parse(one), 0 if d is None else d, 0 if D is None else D)
        for one, d, D in zip(transforms, ds, Ds, strict=True)
    )
    has_constant = constant is None or one_of("constant", constant, ("estimate", "none")) != "none"
    return System(frame, SystemOptions(column_transforms, period, Terms(**terms), has_constant))


def _as_frame(data: Any) -> pd.DataFrame:
    data = as_pandas(data)
    try:
        frame = pd.DataFrame(data)
    except (TypeError, ValueError):
        raise InputError(
            "The series need columns of equal length: pass a DataFrame, a dict or an array."
        ) from None
    is_bare = isinstance(frame.columns, pd.RangeIndex)
    names = [f"y{name + 1}" if is_bare else str(name) for name in frame.columns]
    if len(set(names)) < len(names):
        twice = next(name for name in names if names.count(name) > 1)
        raise InputError(f"Two columns are called {quoted(twice)}: rename one, or leave it out.")
    frame, columns = with_times(frame), {}
    for j, name in enumerate(names):
        with naming(name):
            columns[name] = regular_series(frame.iloc[:, j])
    return pd.DataFrame(columns)


def _for_each(given: Any, names: list[str]) -> list[Any]:
    if not isinstance(given, Mapping):
        return [given] * len(names)
    by_name = {str(name): value for name, value in given.items()}
    if strays := [name for name in by_name if name not in names]:
        raise InputError(f"There is no column {quoted(strays[0])} to transform: check its name.")
    return [by_name.get(name) for name in names]
