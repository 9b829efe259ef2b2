"""The VECM, transfer functions, ARFIMA, GARCH with terms and DCC: speed, and how often right."""

import warnings

import numpy as np
import pandas as pd
from arch import arch_model
from scipy import signal
from statsmodels.tsa.stattools import coint
from statsmodels.tsa.vector_ar.vecm import VECM

import tsdash
from tests.benchmarks.timing import print_head, print_row, race
from tests.support import arma, dcc_returns, example, example_path, fractional_noise, noise
from tsdash.identification.transfer_function import suggesting
from tsdash.model.transfer import Transfer
from tsdash.numerics.jobs import finish
from tsdash.var.integration import IntegrationTests

SAMPLES = 100


def speed():
    sales, returns = tsdash.read_table(example_path("sales")), example("dem_gbp").to_numpy()
    x, three, minima = noise(len(returns)), dcc_returns(2000, 0.05, 0.9)[0], example("nile_minima")
    var, lead = tsdash.fit(sales, "VAR(3)"), {"regressors": sales[["lead"]]}
    walks = pd.DataFrame(noise(4000).reshape(-1, 4).cumsum(axis=0))
    jobs = {
        "VECM(3, rank=1), T = 150": (
            lambda: tsdash.fit(sales, "VECM(3, rank=1)").alpha,
            lambda: VECM(sales, k_ar_diff=2, deterministic="co").fit().alpha,
        ),
        "VECM(3, rank=1) of four series, T = 1,000": (
            lambda: tsdash.fit(walks, "VECM(3, rank=1)").alpha,
            lambda: VECM(walks, k_ar_diff=2, deterministic="co").fit().alpha,
        ),
        "Engle-Granger, both ways": (
            var.engle_granger,
            lambda: [coint(sales[a], sales[b]) for a, b in (sales, list(sales)[::-1])],
        ),
        "GARCH(1,1) with a regressor, T = 1,974": (
            lambda: tsdash.fit(returns, "GARCH(1,1)", regressors={"x": x}),
            lambda: arch_model(returns, x[:, None], mean="LS").fit(disp="off"),
        ),
        "transfer function with a decay, T = 150": (
            lambda: tsdash.fit(sales["sales"], "ARIMA(0,1,1)", transfer="delay 3 decay", **lead),
            None,
        ),
        "ARFIMA(1,d,1), T = 663": (lambda: tsdash.fit(minima, "ARFIMA(1,d,1)"), None),
        "DCC of three series, T = 2,000": (lambda: tsdash.fit(three, "DCC"), None),
    }
    print_head("Speed", "fit", "ms", "statsmodels' or arch's")
    for name, calls in jobs.items():
        times = race([lambda _, call=call: call() for call in calls if call], None, 8)[0]
        print_row(name, *[*(f"{1000 * each:.1f}" for each in times), "–"][:2])


def has_long_memory(y):
    return tsdash.identify(y).long_memory is not None


def rank_of(seed, is_tied):
    walk, other = noise(400, seed).reshape(2, -1)
    gap = signal.lfilter([1], [1, -0.7 if is_tied else -1], other)
    frame = pd.DataFrame({"a": (walk + 0.2).cumsum() + gap, "b": (walk + 0.2).cumsum()})
    return IntegrationTests(tsdash.fit(frame, "VAR(2)").system, 2).rank


def transfer_of(seed, gain, decay):
    x = arma(150, [0.6], seed=seed)
    y = signal.lfilter([0, 0, gain], [1, -decay], x) + arma(150, [0.5], seed=seed + 1000)
    return finish(suggesting(tsdash.fit(y, "AR(1)", regressors={"x": x}).sample, "x")).transfer


def changes(seed, a, b):
    return "change over time (" in tsdash.fit(dcc_returns(1000, a, b, seed)[0], "DCC").reason


def verdicts():
    cases = {
        ("long memory", "d = 0.3, T = 500"): lambda s: has_long_memory(
            fractional_noise(500, 0.3, s)
        ),
        ("long memory", "d = 0.4, T = 200"): lambda s: has_long_memory(
            fractional_noise(200, 0.4, s)
        ),
        ("long memory", "AR(1) of 0.5, T = 200"): lambda s: has_long_memory(
            arma(200, [0.5], seed=s)
        ),
        ("long memory", "ARMA(1,1) of 0.9 and −0.6, T = 500"): lambda s: has_long_memory(
            arma(500, [0.9], [-0.6], s)
        ),
        ("long memory", "a random walk in noise, T = 500"): lambda s: has_long_memory(
            noise(500, s).cumsum() + 4 * noise(500, s + 1000)
        ),
        ("cointegration", "a gap that is AR(1) of 0.7, T = 200"): lambda s: rank_of(s, True) == 1,
        ("cointegration", "a gap that wanders"): lambda s: rank_of(s, False) == 1,
        ("delay 2 with a decay", "that, of 0.7; T = 150"): lambda s: (
            transfer_of(s, 1, 0.7) == Transfer("x", 2, 0, True)
        ),
        ("delay 2 alone", "that"): lambda s: transfer_of(s, 1, 0) == Transfer("x", 2),
        ("any transfer function", "no effect"): lambda s: transfer_of(s, 0, 0) is not None,
        ("changing correlations", "a = 0.03, b = 0.95, T = 1,000"): lambda s: changes(
            s, 0.03, 0.95
        ),
        ("changing correlations", "constant ones"): lambda s: changes(s, 0, 0),
    }
    print_head("Verdicts", "verdict", "truth", "% of samples")
    for labels, is_given in cases.items():
        print_row(*labels, f"{100 * np.mean([is_given(seed) for seed in range(SAMPLES)]):.0f}")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    speed()
    verdicts()
