"""A program's series and regressors, made ready, with a warning on whatever is doubtful."""

from typing import Any

import pandas as pd

from tsdash.base.errors import warn
from tsdash.base.words import counted
from tsdash.data.alignment import align_regressors
from tsdash.data.files.missing_codes import SETTLED, far_from_the_rest, missing_codes
from tsdash.data.series import regular_series
from tsdash.data.weekday_pattern import with_weekdays_in_step
from tsdash.model.regressors import without_unexplained


def series_and_regressors(y: Any, regressors: Any) -> tuple[pd.Series, pd.DataFrame | None]:
    given = regular_series(y)
    series = with_weekdays_in_step(given)
    if series is not given and (strays := given.count() - series.count()):
        warn(
            f"The model leaves out {counted(strays, 'value')} on closed days, to keep the "
            "weekdays in step."
        )
    if not getattr(y, "attrs", {}).get(SETTLED) and (codes := missing_codes(series.to_numpy())):
        warn(
            f"{far_from_the_rest(codes)}: if that is a code for a missing one, replace it with NaN."
        )
    if regressors is None:
        return series, None
    table = align_regressors(regressors, y)
    if note := without_unexplained(series, table)[1]:
        warn(note)
    return series, table
