"""How often identification, Auto and the search for events are right. `make bench-identify`."""

import sys
import time

import numpy as np
from scipy import special

import tsdash
from tests.benchmarks.timing import print_head, print_row
from tests.processes import AIRLINE, AR2, TEN, WITH_EVENTS, Truth, event_effect
from tests.support import garch, noise
from tsdash.warmup import compile_kernels

SEED = 2027  # the weights were set on other seeds
LENGTHS = (100, 400)
# These played no part in setting the weights.
OTHERS = (
    Truth((-0.5,)),
    Truth((0.8,), (0.3,)),
    Truth((0.3, 0.4), slope=0.05),
    Truth((0.4,), d=1, slope=0.5),
    Truth(ma=(-0.3, -0.3), d=1),
    Truth(ma=(-0.7,), d=2),
    Truth((0.5,), sma=-0.4, D=1, period=12),
    Truth(ma=(-0.5,), d=1, sma=-0.5, D=1, period=4),
    Truth((0.4,), sar=0.5, period=7),
)


def percents(shares):
    return " / ".join(f"{100 * share:.0f}" for share in shares)


def study(title, processes, count):
    print_head(
        f"{title}: per cent of {count} samples, at T = 100 / 400.",
        *("process", "d and D right", "true model in the first three", "says it cannot tell"),
    )
    table = []
    for number, truth in enumerate(processes):
        rows = []
        for length in LENGTHS:
            samples = (truth.simulate(length, [SEED, number, n]) for n in range(count))
            seen = [tsdash.identify(y, truth.period) for y in samples]
            outcomes = [
                ((x.d, x.D) == (truth.d, truth.D), truth.model in x.candidates[:3], bool(x.rival))
                for x in seen
            ]
            rows.append(np.mean(outcomes, axis=0))
        table.append(np.transpose(rows))
        print_row(truth.title, *map(percents, table[-1]))
    print_row(
        "**average**",
        *(" / ".join(f"{100 * x:.1f}" for x in pair) for pair in np.mean(table, axis=0)),
    )


def auto_on_ar2(count):
    shares = [
        np.mean([tsdash.auto(AR2.simulate(n, [SEED, k])).model == AR2.model for k in range(count)])
        for n in LENGTHS
    ]
    print(f"\nAuto picks {AR2.title} in {percents(shares)} % of samples.")


def events(count, length=150):
    print_head(
        f'auto(events="auto") on {length} values: per cent of {count} samples.',
        *("process", "clean, yet given an event", "AO", "LS", "TC", "time over a plain auto"),
    )
    for number, truth in enumerate(WITH_EVENTS):
        rng, rows, seconds = np.random.default_rng([SEED, number]), [], np.zeros(2)
        for _ in range(count):
            y, at = truth.simulate(length, rng), int(rng.integers(12, length - 12))
            size = rng.choice([-6, 6])
            row = [len(tsdash.auto(y, truth.period, events="auto").events) > 0]
            for kind in ("AO", "LS", "TC"):
                z, start = y + size * event_effect(kind, at, length), time.perf_counter()
                fit = tsdash.auto(z, truth.period, events="auto")
                middle = time.perf_counter()
                tsdash.auto(z, truth.period)
                seconds += middle - start, time.perf_counter() - middle
                row.append(f"{kind} {at}" in fit.params)
            rows.append(row)
        shares = (percents([share]) for share in np.mean(rows, axis=0))
        print_row(truth.title, *shares, f"{seconds[0] / seconds[1]:.1f}")


def variance(count, length=300):
    """Whether clustered large values are put down to GARCH or to events."""

    def with_outliers(seed):
        return noise(length, seed) + 6 * (
            event_effect("AO", 99, length) - event_effect("AO", 100, length)
        )

    print_head(
        f"Per cent of {count} samples of {length}.", "process", "GARCH offered", "events named"
    )
    for title, simulate in {
        "white noise": lambda seed: noise(length, seed),
        "white noise with two outliers side by side": with_outliers,
        "GARCH(1,1) 0.15, 0.8": lambda seed: garch(length, 0.05, 0.15, 0.8, seed),
    }.items():
        seen = [tsdash.identify(simulate([SEED, n])) for n in range(count)]
        said = [("GARCH" in " ".join(x.candidates), bool(x.suspects)) for x in seen]
        print_row(title, *(percents([share]) for share in np.mean(said, axis=0)))


def transforms(count, length=150):
    print_head(
        f"An airline process whose level grows fivefold: per cent of {count} samples of {length}.",
        *("made under", "none", "a power", "log"),
    )
    for power in (1, 0.5, 0):
        line, found = np.linspace(*special.boxcox([100, 500], power), length), []
        for n in range(count):
            z = line + np.ptp(line) / 300 * AIRLINE.simulate(length, [SEED, n])
            found.append(tsdash.identify(special.inv_boxcox(z, power), 12, "auto").transform)
        none, log = found.count("none") / count, found.count("log") / count
        print_row(f"lambda {power}", *(percents([x]) for x in (none, 1 - none - log, log)))


if __name__ == "__main__":
    samples = int(sys.argv[1]) if sys.argv[1:] else 200
    compile_kernels()
    study("The ten processes", TEN, samples)
    study("Other processes", OTHERS, samples)
    auto_on_ar2(samples)
    events(samples // 2)
    variance(samples)
    transforms(samples)
