"""Every statement about the correlograms is checked against the bars that are drawn."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis.strategies import integers, sampled_from

from tests.processes import TEN, Truth
from tests.support import noise, seeds
from tsdash.data.series import as_series
from tsdash.identification.description import Description
from tsdash.identification.reading import reading
from tsdash.identification.verdict import Identifier
from tsdash.model.preparation import Preparation
from tsdash.model.sample import prepare
from tsdash.numerics.jobs import finish
from tsdash.stats.bands import half_widths
from tsdash.stats.correlogram import correlogram
from tsdash.stats.differencing import Differencing

LAGS = r"(no lag|lags? \d+(?:, \d+)*(?: and \d+(?: more)?)?)"


def sentence_and_picture(y, differencing, lags=20, kind="two"):
    plain = prepare(as_series(y), Preparation(), Differencing(period=differencing.period))
    found = correlogram(differencing.apply(y), lags)
    bands = half_widths(found, kind)
    said = finish(reading(Identifier(plain), differencing))
    return said.sentence(Description(found, bands, differencing.period)), found, bands


def names_exactly(text, lags):
    numbers = [int(number) for number in re.findall(r"\d+", text)]
    if text.endswith("more"):
        return numbers[:-1] == lags[:3] and numbers[-1] == len(lags) - 3
    return numbers == lags


def claims(found, bands, period):
    """For each kind of statement, its pattern and whether it is true."""
    bars = {"ACF": found.acf, "PACF": np.nan_to_num(found.pacf)}
    out = {
        name: found.lags[np.abs(bars[name]) > band].tolist()
        for name, band in zip(bars, bands, strict=True)
    }
    acf, size = found.acf, len(found.acf)

    def decays(name):
        return np.abs(bars[name][size // 2 :]).max() < np.abs(bars[name][:2]).max()

    def cuts(first, name, lag, small):
        later = [k for k in out[name] if k > int(lag) and not (first and k >= period - int(lag))]
        return int(lag) in out[name] and names_exactly(small or "", later)

    def seasonal(name):
        return [lag for lag in out[name] if not lag % period]

    return {
        r"[Aa]t multiples of \d+ the (P?ACF) cuts off after lag (\d+)": lambda name, lag: (
            seasonal(name)[-1] == int(lag)
        ),
        rf"[Aa]t multiples of \d+ the (P?ACF) leaves the band at {LAGS}": lambda name, lags: (
            names_exactly(lags, seasonal(name))
        ),
        rf"(first lags )?[Tt]he (P?ACF) cuts off after lag (\d+)(?:, but[a-z ]+at {LAGS})?": cuts,
        r"while the (P?ACF) decays": decays,
        r"The ACF and the PACF both decay": lambda: decays("ACF") and decays("PACF"),
        rf"he (P?ACF) (?:leaves the band )?at {LAGS}": lambda name, lags: names_exactly(
            lags, out[name]
        ),
        r"No bar leaves the band": lambda: not out["ACF"] + out["PACF"],
        r"Only (\d+) of (\d+) bars leaves? the band": lambda some, every: (
            (int(some), int(every)) == (len(out["ACF"] + out["PACF"]), 2 * size)
        ),
        r"The ACF decays very slowly": lambda: out["ACF"][:5] == [1, 2, 3, 4, 5] and acf[0] > 0.6,
        r"The ACF stays above the band up to lag (\d+)": lambda lag: (acf > bands[0])[
            : int(lag)
        ].all(),
        rf"The ACF peaks at {LAGS}": lambda lags: all(
            k in out["ACF"] and acf[k - 1] >= acf[k - 2 : k + 1].max()
            for k in map(int, re.findall(r"\d+", lags))
        ),
        r"and hardly fades": lambda: acf[2 * period - 1] > 0.3,
        r"The ACF swings like a wave": lambda: (acf < -bands[0]).any() and acf[0] > bands[0][0],
        r"The first autocorrelation is −(\S+)\.": lambda value: abs(acf[0] + float(value)) < 0.006,
    }


@settings(max_examples=80, deadline=None)
@given(
    sampled_from([*TEN, Truth(), Truth((-0.6,)), Truth((1.4, -0.8))]),
    seeds,
    sampled_from([50, 100, 300]),
    integers(0, 1),
    integers(0, 1),
    sampled_from([3, 20, 30]),
    sampled_from(["two", "99", "bartlett"]),
)
def test_every_sentence_is_true_of_the_picture(truth, seed, length, d, D, lags, kind):
    differencing = Differencing(d, D * (truth.period > 1), truth.period)
    sentence, found, bands = sentence_and_picture(
        truth.simulate(length, seed), differencing, lags, kind
    )
    rest = sentence
    for pattern, is_true in claims(found, bands, truth.period).items():
        for claim in re.finditer(pattern, rest):
            assert is_true(*claim.groups()), sentence
        rest = re.sub(pattern, "", rest)
    assert not re.search(r"ACF|band|spike|\blags?\b|autocorrelation", rest), sentence


@pytest.mark.parametrize(
    ("truth", "words"),
    [
        (Truth((0.7,)), "The PACF cuts off after lag 1"),
        (Truth(ma=(0.7, 0.6)), "The ACF cuts off after lag 2"),
        (Truth((0.7,), (0.7,)), "both decay"),
        (Truth(), "white noise"),
        (Truth(d=1), "decays very slowly"),
        (Truth((0.5,), slope=0.1), "add a trend"),
    ],
)
def test_plain_cases_mostly_get_the_textbook_words(truth, words):
    said = [
        sentence_and_picture(truth.simulate(400, seed), Differencing())[0] for seed in range(10)
    ]
    assert sum(words in sentence for sentence in said) >= 6


def test_a_difference_too_many_is_pointed_out():
    assert "a difference too many" in sentence_and_picture(noise(500), Differencing(1))[0]
