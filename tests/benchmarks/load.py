"""A class of sixty beside one visitor with the largest job allowed. It needs Linux's /proc."""

import re
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from tests.benchmarks.timing import print_head, print_row
from tests.benchmarks.versions import commands
from tests.serving import callback_reply, fetch, health, running, upload, wait_until
from tests.serving import reply as route_reply
from tests.support import arma, column_file, stable_polynomial
from tsdash.base import limits

STUDENTS, PAUSE_SECONDS = 60, (2, 6)


def exercise(rng):
    """The five steps on one series. Another follows, so the cache keeps filling."""
    models = [f"ARMA({p},{q})" for p, q in rng.integers(0, 3, (2, 2))]
    return [
        {"step": "identify"},
        {"d": 1},
        {"d": 0},
        {"lags": 30},
        {"step": "compare"},
        {"criterion": "bic"},
        {"model": models[0], "step": "diagnose"},
        {"model": models[1]},
        {"auto": 1},
        {"step": "forecast"},
        {"horizon": 24},
    ]


def student(address, reply, seed, end):
    """The name of each action, the seconds until its whole view came, and whether it was right."""
    rng, records = np.random.default_rng(seed), []
    time.sleep(rng.uniform(0, 40))
    while True:
        ar, ma = (stable_polynomial(order, rng) for order in rng.integers(0, 3, 2))
        values = arma(rng.integers(100, 500), ar, ma, rng.integers(2**31))
        for change in [None, *exercise(rng)]:
            if time.monotonic() > end:
                return records
            start = time.perf_counter()
            try:
                if change is None:
                    query = upload(address, column_file(values))
                found = reply(address, query, *filter(None, [change]))
                is_right = not found["notices"].keys() - {"hint"}
                while found["unfinished"]:
                    found = reply(address, found["query"], continuing=True)
                query = found["query"]
                is_right &= (
                    "trouble" not in found["slots"]["view"]["children"]["props"]["className"]
                )
            except OSError:
                is_right = False
            name = change.get("step", next(iter(change))) if change else "upload"
            records.append((name, time.perf_counter() - start, is_right))
            time.sleep(rng.uniform(*PAUSE_SECONDS))


def heavy_visitor(address, reply, end):
    """How many grids it finished, and the share done of the next."""
    size, done = limits.MAX_GRID_ORDER, 0.0
    while time.monotonic() < end:
        query = upload(address, column_file(arma(limits.MAX_OBSERVATIONS, [0.5], [0.3], int(done))))
        found = reply(address, f"{query}&max_p={size}&max_q={size}", {"step": "compare"})
        while found["unfinished"] and time.monotonic() < end:
            found = reply(address, found["query"], continuing=True)
        done += found["unfinished"]["share"] if found["unfinished"] else 1
    return done


def as_the_page_asks(address):
    """Through the callback; or through the plain route, of a baseline that has no such callback."""
    return (
        callback_reply if b"view.children" in fetch(f"{address}_dash-dependencies") else route_reply
    )


def megabytes(process):
    return (
        int(re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1])
        // 1000
    )


def main(command, minutes):
    with (
        tempfile.TemporaryDirectory() as folder,
        running(command, folder, folder, TSDASH_LOG_LEVEL="warning") as (process, address),
        ThreadPoolExecutor(STUDENTS + 1) as pool,
    ):
        wait_until(lambda: health(address)["compiled"])
        reply = as_the_page_asks(address)
        end, memory = time.monotonic() + 60 * minutes, []
        heavy = pool.submit(heavy_visitor, address, reply, end)
        students = [pool.submit(student, address, reply, seed, end) for seed in range(STUDENTS)]
        for _ in range(minutes):
            time.sleep(60)
            memory.append((megabytes(process), health(address)["cache_mb"]))
        records = [record for each in students for record in each.result()]
        print(f"The heavy visitor did {heavy.result():.2f} grids.")
    print_head("Seconds to a whole view.", "action", "count", "errors", "median", "p95", "longest")
    for name in ["all", *dict.fromkeys(record[0] for record in records)]:
        _, seconds, right = zip(
            *(each for each in records if name in ("all", each[0])), strict=True
        )
        quantiles = np.quantile(seconds, [0.5, 0.95, 1])
        print_row(name, len(seconds), right.count(False), *(f"{each:.2f}" for each in quantiles))
    print_head("The server's memory.", "minute", *range(1, minutes + 1))
    for name, sizes in zip(("resident MB", "cache MB"), zip(*memory, strict=True), strict=True):
        print_row(name, *sizes)


if __name__ == "__main__":
    for title, command in commands().items():
        print(f"\n## {title}")
        main(command, int(sys.argv[1]) if sys.argv[1:] else 10)
