"""The explorer's delay in headless Chromium, and an experiment beside statsmodels."""

import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright
from statsmodels.tsa.stattools import arma_order_select_ic

import tsdash
from tests.benchmarks.timing import print_head, print_row, race
from tests.browser import chromium
from tests.browser.visitor import Visitor
from tests.serving import serving
from tsdash.lab.experiments import order_selection
from tsdash.numerics.work import finish
from tsdash.warmup import compile_kernels

# Milliseconds from the last of the moves until its frame has been painted.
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


def explorer(address):
    print_head(
        "The explorer at T = 500",
        "process",
        "median ms, 30 moves",
        "ms after a drag of 60 moves a second",
    )
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=chromium.find(playwright), args=chromium.QUIET
        )
        visitor = Visitor(browser.new_page(viewport={"width": 1366, "height": 768}), address)
        for process in ("AR(1)", "AR(2)", "ARIMA(1,1,1)(0,1,1)[12]-GJR(1,1)&law=t"):
            visitor.open(f"?page=lab&process={process}")
            delays = [visitor.page.evaluate(MOVE, ["ar1", [n / 100], 50]) for n in range(30, 60)]
            after = visitor.page.evaluate(MOVE, ["ar1", [n / 100 for n in range(-60, 61)], 16])
            print_row(
                process.replace("&law=", " "), f"{statistics.median(delays):.0f}", f"{after:.0f}"
            )


def experiment():
    process = tsdash.Process("AR(2)", {"ar1": 0.5, "ar2": 0.3})

    def ours(_):
        return finish(order_selection(process, [100], 200, 0))

    def peer(_):
        return [
            arma_order_select_ic(process.path(100, 0, n), 2, 2, ["aic", "bic"]) for n in range(20)
        ]

    (own, other), _ = race([ours, peer], None, 2)
    print_head(
        "200 replications of a 3×3 grid at T = 100", "seconds", "times faster than statsmodels"
    )
    print_row(f"{own:.1f}", f"{10 * other / own:.0f}")


if __name__ == "__main__":
    compile_kernels()
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "tsdash", "--port", "0", "--no-browser"]
        with serving(command, Path(folder), cwd=folder) as served_at:
            explorer(served_at)
    experiment()
