"""Speed and quality beside the peers, in one run. `make bench` sets one thread."""

import json
import sys
import tracemalloc
from functools import partial
from itertools import product

import numpy as np
from arch import arch_model
from arch.univariate import GARCH, ARCHInMean
from statsmodels.tsa.api import VAR
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.stattools import arma_order_select_ic

import tsdash
from tests.benchmarks import gretl
from tests.benchmarks.statsforecast_peer import statsforecast
from tests.benchmarks.timing import print_head, print_row, race
from tests.support import ROOT, arma, example, example_path
from tsdash.lab.experiments import order_selection
from tsdash.numerics.jobs import finish
from tsdash.stats.distributions import ERRORS
from tsdash.warmup import compile_kernels

KNOWN = json.loads((ROOT / "tests" / "select" / "arma_grids.json").read_text())


def our_grid(values, threads=1):
    return tsdash.grid(values, threads=threads).table["loglik"].to_numpy().reshape(6, 6)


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


def every_grid(values, peer):
    """Seconds and log-likelihoods, by program. The two that are close take turns."""
    runs = {"tsdash": [], "tsdash, 2 threads": [], "gretl": []}
    for _ in range(7):
        seconds, found = race([our_grid, partial(our_grid, threads=2)], values, 2)
        assert (found[0] == found[1]).all()
        results = [*zip(seconds, found, strict=True), gretl.grid(values, 2)]
        for name, result in zip(runs, results, strict=True):
            runs[name].append(result)
    (seconds,), (found,) = race([statsmodels_grid], values, 1)
    fastest = {name: min(each, key=lambda run: run[0]) for name, each in runs.items()}
    return fastest | {"statsmodels": (seconds, found), "statsforecast": peer("grid", values)}


def grids():
    with statsforecast() as peer:
        runs = {name: every_grid(example(name).to_numpy(), peer) for name in [*KNOWN, "bmw"]}
    print_head(
        "Seconds for a 6×6 ARMA grid, and its faulty cells.",
        *("program", *(f"{name}, {len(example(name)):,}" for name in runs)),
        *("impossible", "short of the best peer", "short of the best known"),
    )
    for program in runs["bmw"]:
        found = {name: run[program][1] for name, run in runs.items()}
        short = [[short_of(found[name], best) for best in KNOWN[name].values()] for name in KNOWN]
        print_row(
            *(program, *(f"{run[program][0]:.3g}" for run in runs.values())),
            *(sum(map(impossible, found.values())), *np.sum(short, axis=0)),
        )


_PROCESSES = [
    ([], []),
    ([0.7], []),
    ([0.5, 0.3], []),
    ([], [0.6, 0.4]),
    ([1.2, -0.6], [0.5]),
    ([0.95], [-0.5]),
]


def grids_by_length():
    print_head("Times faster than gretl, on six processes.", "T", "least", "median", "most", "ms")
    for length in (50, 100, 300, 600, 1859, 6000):
        ours, theirs = np.full((2, len(_PROCESSES)), np.inf)
        for _, (at, (ar, ma)) in product(range(5 if length < 1000 else 2), enumerate(_PROCESSES)):
            values = arma(length, ar, ma, seed=length + at)
            ours[at] = min(ours[at], *race([our_grid], values, 2)[0])
            theirs[at] = min(theirs[at], gretl.grid(values, 2)[0])
        ratios = np.quantile(theirs / ours, [0, 0.5, 1])
        print_row(f"{length:,}", *(f"{x:.1f}" for x in ratios), f"{1e3 * np.median(ours):.0f}")


def growth():
    works = {
        "ARMA(2,2)": lambda values: tsdash.fit(values, "ARMA(2,2)").stderr,
        "6×6 grid": our_grid,
        "GARCH(1,1)": lambda values: tsdash.fit(values, "GARCH(1,1)").stderr,
    }
    print_head("Seconds and peak MB, by T.", "work", "10,000", "100,000", "ratios")
    for name, work in works.items():
        costs = []
        for length in (10_000, 100_000):
            values = arma(length, [0.5, 0.2], [0.4])
            if "GARCH" in name:
                values = tsdash.simulate(name, {"omega": 0.1, "alpha1": 0.1, "beta1": 0.8}, length)
            (seconds,), _ = race([work], values, 3)
            tracemalloc.start()
            work(values)
            costs.append((seconds, tracemalloc.get_traced_memory()[1] / 1e6))
            tracemalloc.stop()
        ratios = np.divide(*costs[::-1])
        print_row(
            name, *(f"{s:.3g} s, {mb:.1f} MB" for s, mb in costs), "{:.1f}, {:.1f}".format(*ratios)
        )


def garch_beside_gretl():
    values, ours, theirs = example("dem_gbp").to_numpy(), [], []
    for _ in range(5):
        ours += race([lambda values: tsdash.fit(values, "GARCH(1,1)").stderr], values, 20)[0]
        theirs.append(gretl.garch(values, 20)[0])
    print_head("GARCH(1,1) on dem_gbp, with standard errors.", "tsdash ms", "gretl ms")
    print_row(f"{1e3 * min(ours):.1f}", f"{1e3 * min(theirs):.1f}")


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


def plain_garch():
    series = {
        "bmw": 100 * example("bmw").to_numpy(),
        "dem_gbp": example("dem_gbp").to_numpy(),
        "sp500": 100 * np.diff(np.log(example("sp500"))),
    }
    print_head("GARCH(1,1) on 1,859 returns: times faster than arch.", "series", "first", "last")
    for name, values in series.items():
        ends = values[:1859], values[-1859:]
        print_row(name, *(times_faster("GARCH(1,1)", arch_model, each) for each in ends))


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


def experiment():
    process = tsdash.Process("AR(2)", {"ar1": 0.5, "ar2": 0.3})

    def peer(_):
        paths = (process.path(100, 0, number) for number in range(20))  # a tenth of the work
        return [arma_order_select_ic(path, 2, 2, ["aic", "bic"]) for path in paths]

    (ours, theirs), _ = race(
        [lambda _: finish(order_selection(process, [100], 200, 0)), peer], None, 2
    )
    print_head("200 3×3 grids at T = 100.", "seconds", "times faster than statsmodels")
    print_row(f"{ours:.1f}", f"{10 * theirs / ours:.0f}")


if __name__ == "__main__":
    if not gretl.IS_INSTALLED:
        sys.exit("There is no gretlcli: install gretl.")
    compile_kernels()
    of_garch = garch_beside_gretl, plain_garch, garch, stochastic
    for measure in (grids, grids_by_length, growth, *of_garch, var_bands, experiment):
        if measure.__name__ in sys.argv or not sys.argv[1:]:
            measure()
