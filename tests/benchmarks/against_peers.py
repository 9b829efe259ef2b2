"""Speed and quality beside statsmodels and arch, in one run. `make bench` sets one thread."""

import json

import numpy as np
from arch import arch_model
from statsmodels.tsa.arima.model import ARIMA

import tsdash
from tests.benchmarks.timing import print_head, print_row, race
from tests.support import ROOT, example
from tsdash.warmup import compile_kernels

KNOWN = json.loads((ROOT / "tests" / "select" / "arma_grids.json").read_text())


def our_grid(values):
    return tsdash.grid(values).table["loglik"].to_numpy().reshape(6, 6)


def statsmodels_grid(values):
    def loglik(p, q):
        try:
            return ARIMA(values, order=(p, 0, q)).fit(cov_type="none").llf
        except np.linalg.LinAlgError:
            return -np.inf

    return np.array([[loglik(p, q) for q in range(6)] for p in range(6)])


def impossible(logliks):
    """Cells that failed, or lie more than 0.01 below a model nested in them."""
    nested = np.maximum.accumulate(np.maximum.accumulate(logliks, axis=0), axis=1)
    return int((~np.isfinite(logliks) | (logliks < nested - 0.01)).sum())


def short_of(logliks, target):
    return int((logliks < np.array(target) - 0.1).sum())


def grids():
    print_head(
        "A 6×6 ARMA grid. Pairs are tsdash / statsmodels.",
        *("series", "T", "seconds", "times faster", "impossible cells"),
        *("short of the best peer", "short of the best known"),
    )
    for name, known in KNOWN.items():
        values = example(name).to_numpy()
        (ours, theirs), (found, peer) = race([our_grid, statsmodels_grid], values, 5)
        print_row(
            *(name, len(values), f"{ours:.3f} / {theirs:.1f}", f"{theirs / ours:.0f}"),
            f"{impossible(found)} / {impossible(peer)}",
            *(f"{short_of(found, best)} / {short_of(peer, best)}" for best in known.values()),
        )


def our_garch(values):
    return tsdash.fit(values, "GARCH(1,1)").stderr


def arch_garch(values):
    return arch_model(values).fit(disp="off", cov_type="classic").std_err


def garch():
    print_head(
        "GARCH(1,1) with Hessian standard errors.",
        *("series", "T", "tsdash, ms", "arch, ms", "times faster"),
    )
    for name, values in (
        ("dem_gbp", example("dem_gbp").to_numpy()),
        ("sp500 returns", 100 * np.diff(np.log(example("sp500")))),
        ("bmw", 100 * example("bmw").to_numpy()),
    ):
        (ours, theirs), _ = race([our_garch, arch_garch], values, 100)
        print_row(
            name, len(values), f"{1e3 * ours:.1f}", f"{1e3 * theirs:.1f}", f"{theirs / ours:.1f}"
        )


if __name__ == "__main__":
    compile_kernels()
    grids()
    garch()
