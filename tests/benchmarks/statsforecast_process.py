"""statsforecast, in an environment of its own: it cannot run on our pandas.

It answers each line of JSON on standard input with one on standard output, which begins with the
seconds that it took.
"""

import json
import sys
import time
import warnings
from functools import partial

import numpy as np
from statsforecast.models import ARIMA, AutoARIMA, AutoETS, Theta


def auto(values, period, horizon):
    found = AutoARIMA(season_length=period).forecast(values, horizon, level=[95])
    return [np.asarray(found[name]).tolist() for name in ("mean", "lo-95", "hi-95")]


def fan(model, values, period, horizon):
    found = model(season_length=period).forecast(values, horizon, level=[80, 95])
    names = ("mean", "lo-80", "hi-80", "lo-95", "hi-95")
    return [np.asarray(found[name]).tolist() for name in names]


def grid(values):
    def loglik(p, q):
        try:
            return float(ARIMA(order=(p, 0, q)).fit(values).model_["loglik"])
        except Exception:
            return -np.inf

    return [[loglik(p, q) for q in range(6)] for p in range(6)]


TASKS = {"auto": auto, "grid": grid}
TASKS |= {model.__name__: partial(fan, model) for model in (AutoARIMA, AutoETS, Theta)}
warnings.simplefilter("ignore")
for line in sys.stdin:
    task, values, *settings = json.loads(line)
    start = time.perf_counter()
    found = TASKS[task](np.array(values), *settings)
    print(json.dumps([time.perf_counter() - start, found]), flush=True)
