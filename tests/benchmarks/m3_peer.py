"""statsforecast's AutoARIMA, in an environment of its own: it cannot run on our pandas.

It answers each line of JSON on standard input with one on standard output.
"""

import json
import sys
import time
import warnings

import numpy as np
from statsforecast.models import AutoARIMA

warnings.simplefilter("ignore")
for line in sys.stdin:
    values, period, horizon = json.loads(line)
    start = time.perf_counter()
    found = AutoARIMA(season_length=period).forecast(np.array(values), horizon, level=[95])
    seconds = time.perf_counter() - start
    paths = [np.asarray(found[name]).tolist() for name in ("mean", "lo-95", "hi-95")]
    print(json.dumps([seconds, *paths]), flush=True)
