"""Speed and quality beside statsmodels and arch, in one run. `make bench` sets one thread."""

import json
from functools import partial

import numpy as np
from arch import arch_model
from arch.univariate import GARCH, ARCHInMean
from statsmodels.tsa.api import VAR
from statsmodels.tsa.arima.model import ARIMA

import tsdash
from tests.benchmarks.timing import print_head, print_row, race
from tests.support import ROOT, example, example_path
from tsdash.spec import ERRORS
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


PEERS = {
    "ARCH(3)": {"p": 3, "q": 0},
    "GARCH(1,1)": {},
    "GJR(1,1)": {"o": 1},
    "EGARCH(1,1)": {"o": 1, "vol": "EGARCH"},
}


def times_faster(model, make_peer, values):
    def theirs(values):
        return make_peer(values).fit(disp="off", cov_type="classic").std_err

    (ours, peer), _ = race([lambda values: tsdash.fit(values, model).stderr, theirs], values, 20)
    return f"{peer / ours:.1f} ({1e3 * ours:.1f} ms)"


def in_mean_peer(values):
    return ARCHInMean(values, volatility=GARCH(), form="var")


def garch():
    values = 100 * np.diff(np.log(example("sp500")))[-5000:]
    print_head("Times faster than arch, with standard errors, at T = 5,000.", "model", *ERRORS)
    peers = {name: partial(arch_model, **options) for name, options in PEERS.items()}
    peers["AR(1)-GARCH(1,1)"] = partial(arch_model, mean="AR", lags=1)
    for name, make in peers.items():
        print_row(
            name,
            *(times_faster(f"{name} {law}", partial(make, dist=law), values) for law in ERRORS),
        )
    print_row("GARCH(1,1)-M", times_faster("GARCH(1,1)-M", in_mean_peer, values), "", "", "")


def stochastic():
    print_head("SV on dem_gbp.", "draws", "seconds", "effective draws of sigma")
    (seconds,), (fit,) = race([lambda values: tsdash.fit(values, "SV")], example("dem_gbp"), 2)
    print_row(f"{len(fit.draws):,}", f"{seconds:.1f}", f"{fit.effective_sizes['sigma']:.0f}")


def var_bands():
    frame = np.log(tsdash.read_table(example_path("us_macro"))).diff().iloc[1:].to_numpy()
    (ours, theirs), _ = race(
        [
            lambda values: tsdash.fit(values, "VAR(2)").responses(12, bands=90, draws=1000),
            lambda values: VAR(values).fit(2).irf_errband_mc(orth=True, repl=1000, steps=12),
        ],
        frame,
        3,
    )
    print_head("1,000 draws of a VAR(2)'s responses.", "seconds", "times faster than statsmodels")
    print_row(f"{ours:.2f}", f"{theirs / ours:.0f}")


if __name__ == "__main__":
    compile_kernels()
    grids()
    garch()
    stochastic()
    var_bands()
