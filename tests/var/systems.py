"""Series for the VAR tests."""

import numpy as np
import pandas as pd

import tsdash
from tests.support import example_path

MACRO = tsdash.read_table(example_path("us_macro"))
GROWTH = np.log(MACRO).diff().dropna()
NAMES = list(MACRO)


def simulated(length, count, seed):
    rng = np.random.default_rng(seed)
    weights = rng.uniform(-0.9, 0.9, (count, count)) / count
    values = rng.standard_normal((length, count)) @ (np.eye(count) + weights)
    for t in range(1, length):
        values[t] += weights @ values[t - 1]
    return pd.DataFrame(values + 3, columns=list("abcde"[:count]))
