"""Delays in headless Chromium."""

import statistics
import tempfile
import time
from collections import defaultdict
from contextlib import ExitStack
from functools import partial
from itertools import product
from pathlib import Path

import pandas as pd
from playwright.sync_api import sync_playwright

from components.pages.batch.work import assessing_table
from tests.benchmarks.timing import print_head, print_row, race
from tests.benchmarks.versions import commands
from tests.browser import chromium
from tests.browser.visitor import LAPTOP, Visitor
from tests.components.asking import workspace_in
from tests.serving import health, serving, upload, wait_until
from tests.support import arma, column_file
from tsdash.batch.idle_cores import IdleCores
from tsdash.batch.outcome import Plan
from tsdash.data.dialect import AUTOMATIC
from tsdash.data.table import read_file
from tsdash.numerics.jobs import finish
from tsdash.warmup import compile_kernels

# Milliseconds from a click until the new ACF has been painted.
CLICK = """async (selector) => {
    const bars = () => document.querySelector("#plot-acf .js-plotly-plot").data[0];
    const [start, before] = [performance.now(), bars()];
    document.querySelector(selector).click();
    while (bars() === before) await new Promise(requestAnimationFrame);
    await new Promise((resolve) => setTimeout(resolve));
    const delay = performance.now() - start;
    await new Promise((resolve) => setTimeout(resolve, 300));
    return delay;
}"""
# Milliseconds from a move of a slider until its frame has been painted.
MOVE = """async ([name, values, pause]) => {
    const input = document.querySelector(`[data-slider=${name}] input`);
    const last = `${name}=${values.at(-1)}&`;
    const drawn = new Promise((resolve) =>
        document.addEventListener("frame-drawn", (e) => e.detail.includes(last) && resolve()));
    let start;
    for (const value of values) {
        await new Promise((resolve) => setTimeout(resolve, pause));
        start = performance.now();
        input.value = value;
        input.dispatchEvent(new Event("input", { bubbles: true }));
    }
    await drawn;
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    return performance.now() - start;
}"""


def compared(delays):
    """The median of each version's delays, and this tree's over the baseline's."""
    medians = [statistics.median(each) for each in delays.values()]
    return [*(f"{each:.0f}" for each in medians), *(f"{medians[0] / x:.2f}" for x in medians[1:])]


def titles(visitors):
    return [*visitors, *["ratio"] * (len(visitors) - 1)]


def identify(visitors):
    print_head(
        "A change of d on Identify, never seen before: median ms of 40.", "T", *titles(visitors)
    )
    for length in (100, 1000, 10_000):
        delays = defaultdict(list)
        for seed, (name, visitor) in product(
            range(20), visitors.items()
        ):  # in turns, against drift
            query = upload(visitor.address, column_file(arma(length, [0.7], seed=seed)))
            visitor.go(query.replace("step=data", "step=identify"))
            visitor.page.wait_for_timeout(300)
            delays[name] += [
                visitor.page.evaluate(CLICK, f"[aria-label='Differences d'] input[value='{d}']")
                for d in (1, 2)
            ]
        print_row(f"{length:,}", *compared(delays))


def million(visitors):
    content = column_file(arma(1_000_000, [0.99]))
    print_head(
        "Seconds for a million points.", "", "upload and read", "draw", "zoom to 1,000 of them"
    )
    for name, visitor in visitors.items():
        start = time.perf_counter()
        query = upload(visitor.address, content)
        read = time.perf_counter()
        visitor.go(query)
        drawn = time.perf_counter()
        visitor.zoom("series", 500_000, 501_000)
        print_row(
            name,
            *(f"{each:.2f}" for each in (read - start, drawn - read, time.perf_counter() - drawn)),
        )


def explorer(visitors):
    print_head("The explorer at T = 500, in median ms.", "process", "after", *titles(visitors))
    drag = [n / 100 for n in range(-60, 61)]
    for process in ("AR(1)", "AR(2)", "ARIMA(1,1,1)(0,1,1)[12]-GJR(1,1)&law=t"):
        moves, drags = defaultdict(list), defaultdict(list)
        for visitor in visitors.values():
            visitor.open(f"?page=lab&process={process}")
        for n, (name, visitor) in product(range(20, 60), visitors.items()):
            moves[name].append(visitor.page.evaluate(MOVE, ["ar1", [n / 100], 50]))
        for _, (name, visitor) in product(range(5), visitors.items()):
            drags[name].append(visitor.page.evaluate(MOVE, ["ar1", drag, 16]))
        print_row(process.replace("&law=", " "), "a move", *compared(moves))
        print_row("", "a drag of 60 moves a second", *compared(drags))


def batch(folder):
    path, workspace = Path(folder, "many.csv"), workspace_in(Path(folder))
    pd.DataFrame({f"s{n}": arma(100, [0.6], seed=n) for n in range(300)}).to_csv(path, index=False)
    table, plan = read_file(path, AUTOMATIC), Plan(6, period=1, combined=True)

    def helped_by(cores, _):
        workspace.idle_cores = IdleCores(cores)
        finish(assessing_table(table, plan, workspace, {}))

    print_head("Seconds for the Batch page's work on 300 series.", "alone", "with one idle core")
    seconds, _ = race([partial(helped_by, 0), partial(helped_by, 1)], None, 1)
    print_row(*(f"{each:.1f}" for each in seconds))


if __name__ == "__main__":
    compile_kernels()
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        batch(folder)
        browser, visitors = chromium.launch(stack.enter_context(sync_playwright())), {}
        for name, command in commands().items():
            address = stack.enter_context(
                serving(command, folder, folder, TSDASH_LOG_LEVEL="warning")
            )
            wait_until(lambda address=address: health(address)["compiled"])
            visitors[name] = Visitor(browser.new_page(viewport=LAPTOP), address)
            visitors[name].open()
        for measure in (identify, million, explorer):
            measure(visitors)
