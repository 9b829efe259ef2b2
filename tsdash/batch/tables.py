"""A batch's outcomes as tables."""

from collections.abc import Sequence

import pandas as pd

from tsdash.base.words import listed
from tsdash.batch.outcome import STATUSES, Outcome

_AT_THE_HORIZON = ("time", "median", "lower_95", "upper_95")
COLUMNS = (
    "series",
    "status",
    "model",
    "values",
    "ljung_box_pvalue",
    "outliers",
    "last",
    *_AT_THE_HORIZON,
    "reason",
)


def summary(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    """A table with a row for each series, and its forecast at the horizon.

    The failed come first, then the doubtful from the most correlated residuals on, and then the
    sound in the file's order.
    """

    def rank(outcome: Outcome) -> tuple[int, float]:
        place, pvalue = STATUSES.index(outcome["status"]), outcome.get("ljung_box_pvalue", 1)
        return place, (pvalue if pvalue < 1 else 1) * (place == 1)

    rows = [
        outcome | {name: values[-1] for name, values in outcome.get("forecast", {}).items()}
        for outcome in sorted(outcomes, key=rank)
    ]
    return pd.DataFrame(rows, columns=COLUMNS).astype({"values": "Int64", "outliers": "Int64"})


def forecasts(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    """A table of all forecasts, with a row for each series and step."""
    found = [outcome for outcome in outcomes if "forecast" in outcome]
    rows = [
        (each["series"], *row)
        for each in found
        for row in zip(*each["forecast"].values(), strict=True)
    ]
    return pd.DataFrame(rows, columns=["series", *(found[0]["forecast"] if found else ())])


def sentence(outcomes: Sequence[Outcome]) -> str:
    """A sentence that counts the series of each status."""
    counts = {status: sum(each["status"] == status for each in outcomes) for status in STATUSES}
    parts = [f"{count:,} {status}" for status, count in reversed(counts.items()) if count]
    return f"{len(outcomes):,} series: {listed(parts or ['none yet'])}."
