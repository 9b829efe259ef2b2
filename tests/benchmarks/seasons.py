"""Auto on real daily and hourly series, beside Prophet and MSTL. `make bench-seasons`."""

import json
import subprocess
import time

import numpy as np
import pandas as pd

import tsdash
from tests.benchmarks.timing import print_head, print_row
from tests.support import ROOT
from tsdash.warmup import compile_kernels


def scores(case, **options):
    """The log of the error over the peer's, the seconds, and the share inside the 95 % limits."""
    index = pd.date_range(case["start"], periods=len(case["past"]), freq=case["step"])
    country, future = "US" if case["step"] == "D" else None, np.array(case["future"])
    start = time.perf_counter()
    fit = tsdash.auto(pd.Series(case["past"], index), seasons="auto", country=country, **options)
    seconds = time.perf_counter() - start
    median, lower, upper = fit.forecast(len(future), [95]).to_numpy().T[1:4]
    error = np.abs(median - future).mean()
    return np.log(error / case["error"]), seconds, np.mean((lower <= future) & (future <= upper))


if __name__ == "__main__":
    command = [ROOT / ".venv-peers/bin/python", ROOT / "tests/benchmarks/seasons_peers.py"]
    cases = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    compile_kernels()
    print_head(
        "Pairs are with seasons and holidays / with a transform and events too.",
        *("series", "error over the peer's", "seconds", "95 % limits hold"),
    )
    for name in dict.fromkeys(case["name"] for case in cases):
        own = [case for case in cases if case["name"] == name]
        ratios, seconds, held = np.transpose(
            [
                np.mean([scores(case, **options) for case in own], axis=0)
                for options in ({}, {"transform": "auto", "events": "auto"})
            ]
        )
        print_row(
            name,
            "{:.2f} / {:.2f}".format(*np.exp(ratios)),
            "{:.1f} / {:.1f}".format(*seconds),
            "{:.0f} / {:.0f} %".format(*100 * held),
        )
