"""What the results of all experiments share."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd
from dash import html

from tsdash.lab.process import Process

from ...state.lab import TRUTHS, Lab


class Shown(NamedTuple):
    """An experiment's result, ready to display."""

    sentence: str
    plots: list[html.Section]
    numbers: pd.DataFrame
    unit: str = " %"
    note: str = ""  # below the table


def true_process(lab: Lab) -> Process:
    return Process(lab.truth, TRUTHS[lab.truth])


def densities(draws: pd.DataFrame) -> dict[str, pd.Series]:
    """Each column's density by a normal kernel, with Silverman's bandwidth, on one grid."""
    widths = 0.9 * draws.std() * len(draws) ** -0.2
    low, high = draws.quantile(0.002) - 2 * widths, draws.quantile(0.998) + 2 * widths
    points = np.linspace(low.min(), high.max(), 200)
    return {
        name: pd.Series(
            np.exp(-0.5 * ((points[:, None] - values.to_numpy()) / widths[name]) ** 2).mean(axis=1)
            / (widths[name] * math.sqrt(math.tau)),
            points,
        )
        for name, values in draws.items()
    }
