"""The first start, from an empty cache of kernels; and a start with the cache full."""

import os
import subprocess
import tempfile
import time

from playwright.sync_api import sync_playwright

from tests.benchmarks.timing import print_head, print_row, race
from tests.benchmarks.versions import commands
from tests.browser import chromium
from tests.browser.visitor import LAPTOP
from tests.serving import fetch, serving
from tests.support import example_path

_LAKE = str(example_path("lake"))
_IN_PYTHON = f"""
import tsdash
y = tsdash.read({_LAKE!r})
tsdash.fit(y, "ARMA(1,1)").coefficients()
print(flush=True)
tsdash.grid(y).table
print(flush=True)
tsdash.forecast(y).table
print(flush=True)
from tsdash.warmup import compile_kernels
compile_kernels()
print(flush=True)
"""
_ON_THE_PAGE = {
    "correlograms": ("step=identify", "#plot-acf .bars"),
    "fit": ("step=diagnose&model=ARMA(1,1)", "#plot-qq .main-svg"),
    "grid": ("step=compare", "[data-status=ready] .view.compare"),
    "forecast": ("page=forecast", "#plot-fan .main-svg"),
}
_PEER = f"""
import pandas, statsmodels.tsa.arima.model as m
m.ARIMA(pandas.read_csv({_LAKE!r}).iloc[:, 1], order=(1, 0, 1)).fit().summary()
"""


def in_python(python, folder):
    environment, start = os.environ | {"NUMBA_CACHE_DIR": f"{folder}/python"}, time.perf_counter()
    with subprocess.Popen(
        [python, "-c", _IN_PYTHON], stdout=subprocess.PIPE, env=environment, cwd=folder
    ) as process:
        return [time.perf_counter() - start for _ in process.stdout]


def on_the_page(command, folder, page):
    start, seconds = time.perf_counter(), []
    with serving(
        command, folder, folder, NUMBA_CACHE_DIR=f"{folder}/page", TSDASH_LOG_LEVEL="warning"
    ) as address:
        for query, picture in _ON_THE_PAGE.values():
            if seconds:  # as a click would, with no reload
                page.evaluate("(query) => window.tsdash.open(query)", f"?data=lake&{query}")
            else:
                page.goto(f"{address}?data=lake&{query}")
            page.wait_for_selector(picture, timeout=150_000)
            seconds.append(time.perf_counter() - start)
    return seconds


def warm(command, folder):
    cache = {"NUMBA_CACHE_DIR": f"{folder}/python"}

    def serve(_):
        with serving(command, folder, folder, TSDASH_LOG_LEVEL="warning", **cache) as address:
            fetch(address)

    def python(*arguments):
        options = {"capture_output": True, "check": True, "env": os.environ | cache, "cwd": folder}
        return lambda _: subprocess.run([command[0], *arguments], **options)

    fit = python("-m", "tsdash", "fit", _LAKE, "--model", "ARMA(1,1)")
    return race([serve, fit, python("-c", _PEER)], None, 7)[0]


if __name__ == "__main__":
    tables = {}
    with sync_playwright() as playwright:
        browser = chromium.launch(playwright)
        for name, command in commands().items():
            with tempfile.TemporaryDirectory() as folder, browser.new_page(viewport=LAPTOP) as page:
                cold = in_python(command[0], folder)
                tables[name] = cold, warm(command, folder), on_the_page(command, folder, page)
    heads = {
        "From an empty cache, in Python": ("fit", "grid", "forecast", "every kernel"),
        "With a full cache": ("the server's page", "tsdash fit", "a statsmodels script"),
        "From an empty cache, on the page": tuple(_ON_THE_PAGE),
    }
    for at, (title, columns) in enumerate(heads.items()):
        print_head(f"{title}: seconds from launch.", "", *columns)
        for name, rows in tables.items():
            print_row(name, *(f"{seconds:.3g}" for seconds in rows[at]))
