"""Each statement about a process, against a calculation that matches roots in floating point."""

import math
import re

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import signal
from statsmodels.tsa.stattools import acf

import tsdash
from components.state.lab import NOISES, PERIODS, Lab
from tsdash.fitting import parse_model
from tsdash.lab.description import describe_process
from tsdash.lab.squares import acf_of_squared_shocks

# Their products are on the sliders' grid, and have common, repeated and unit roots.
FACTORS = [[1, -1], [1, 1], [1, -0.5], [1, 1.2], [1, 0], [1, 0, 1], [1, -1, 1], [1, -1, 0.5]]


def positions(slider):
    """Any position of a slider, but often an end, 0 or 1."""
    steps = st.integers(round(slider.low / slider.step), round(slider.high / slider.step))
    marks = [x for x in (slider.low, slider.high, 0, 1, -1) if slider.low <= x <= slider.high]
    return st.sampled_from(marks) | steps.map(lambda n: round(n * slider.step, 2))


@st.composite
def means(draw):
    p, q, d = draw(st.integers(0, 4)), draw(st.integers(0, 4)), draw(st.sampled_from([0, 0, 1, 2]))
    season = draw(st.just((0, 0, 0)) | st.tuples(*[st.integers(0, 1)] * 3))
    model = "ARIMA({},{},{})({},{},{})[{}]".format(p, d, q, *season, draw(st.sampled_from(PERIODS)))
    sliders = Lab(process=parse_model(model)).sliders
    params = {name: draw(positions(s)) for name, s in sliders.items() if name[-1].isdigit()}
    style = draw(st.sampled_from(["anywhere", "factored", "small"]))
    if style == "small":  # or few would be stationary
        params = {name: round(x / 4, 2) for name, x in params.items()}
    for name, order, sign in (("ar", p, -1), ("ma", q, 1)) if style == "factored" else ():
        product = np.ones(1)
        while len(product) <= order:
            fitting = [each for each in FACTORS if len(each) + len(product) <= order + 2]
            product = np.convolve(product, draw(st.sampled_from(fitting)))
        params |= {f"{name}{j}": round(sign * x, 6) for j, x in enumerate(product[1:], 1)}
    return tsdash.Process(model, params)


def polynomial(values, step=1):
    """1 + sum_j values_j B^(j step)."""
    found = np.zeros(len(values) * step + 1)
    found[::step] = [1, *values]
    return np.trim_zeros(found, "b")


def roots_of(*factors):
    """The inverse roots. The mean of a cluster undoes the rounding that splits a repeated one."""
    found = [np.roots(factor).astype(complex) for factor in factors]
    return [own[np.abs(own - root) < 1e-3].mean() for own in found for root in own]


def without_common(one, other):
    kept, rest = [], list(other)
    for root in one:
        twins = [i for i, each in enumerate(rest) if abs(each - root) < 1e-8]
        rest.pop(twins[0]) if twins else kept.append(root)
    return np.array(kept), np.array(rest)


def factors_of(process, name, sign):
    regular = [sign * x for key, x in process.params.items() if key.startswith(name)]
    seasonal = [sign * process.params.get(f"s{name}1", 0)]
    return polynomial(regular), polynomial(seasonal, process.spec.differencing.period)


def number_after(words, text):
    return float(re.search(rf"{words} ([\d.e+-]*\d)", text)[1])


@settings(max_examples=300)
@given(means())
@example(tsdash.Process("ARMA(1,1)", {"ar1": 1, "ma1": -1}))
@example(tsdash.Process("AR(4)", {"ar1": 2, "ar2": 0, "ar3": -2, "ar4": 1}))
@example(tsdash.Process("AR(2)", {"ar1": 1.4, "ar2": -0.49}))
@example(tsdash.Process("ARMA(1,1)", {"ar1": 0.6, "ma1": -0.55}))
@example(tsdash.Process("ARIMA(1,1,1)", {"ar1": 1, "ma1": -1}))
@example(tsdash.Process("ARIMA(1,0,0)(0,0,1)[4]", {"ar1": 1, "sma1": -1}))
@example(tsdash.Process("ARIMA(0,0,0)(0,1,1)[12]", {"sma1": -1}))
def test_every_statement_about_the_mean_is_true(process):
    text, spec = describe_process(process), process.spec
    phi, theta = factors_of(process, "ar", -1), factors_of(process, "ma", 1)
    written = roots_of(*phi)
    ar, ma = without_common(written, roots_of(*theta))
    units, ma = without_common(roots_of(*(polynomial([-1], s) for s in spec.differencing.lags)), ma)
    growth, ma_growth = (round(np.abs(roots).max(initial=0), 9) for roots in (ar, ma))
    is_over, has_cancelled = len(units) < spec.differencing.lost, len(ar) < len(written)
    is_stationary = growth < 1 and not spec.differencing.count
    is_computed = is_stationary and "only just" not in text
    pairs = ar[ar.imag > 1e-6] if len(ar) <= spec.p else []
    has_both = len(ar) and len(ma) and not (is_over or has_cancelled)
    gaps = [abs(a - m) for a in ar for m in ma if round(abs(a), 9) < 1]
    is_near = has_both and not (spec.P or spec.Q) and min(gaps, default=1) < 0.1
    truths = {
        "Overdifferenced": is_over,
        "an MA factor cancel": has_cancelled,
        "Explosive": growth > 1,
        "an AR root is on the unit circle": growth == 1,
        "but its differences are": growth < 1 and len(units),
        "stationary about a fixed": growth < 1 and is_over and not len(units),
        "Stationary": is_stationary,
        "white noise": is_computed and not len(ar) and not len(ma),
        "the ACF cuts off": is_computed and len(ma) and not len(ar),
        "PACF cuts off": is_computed and len(ar) and not len(ma),
        "Complex roots": len(pairs),
        "Invertible": 0 < ma_growth < 1,
        "an MA root is on the unit circle": ma_growth == 1,
        "one difference too many": ma_growth == 1 and np.isclose(ma, 1, 0, 1e-8).any(),
        "the π weights grow": ma_growth > 1,
        "the very same ACF": ma_growth > 1
        and growth < 1
        and not (is_over or (np.abs(ma).round(9) == 1).any()),
        "nearly cancel": is_near,
        "No factors cancel": has_both and not is_near,
    }
    if abs(min(gaps, default=1) - 0.1) < 1e-9:  # rounding decides
        del truths["nearly cancel"], truths["No factors cancel"]
    assert {words for words in truths if words in text} == {w for w, x in truths.items() if x}
    assert (process.is_stationary, process.is_explosive) == (is_computed, growth > 1)
    if growth > 1:
        assert number_after("grows by", text) == pytest.approx(100 * (growth - 1), rel=0.0051)
    if len(pairs):
        strongest = pairs[np.abs(pairs) > np.abs(pairs).max() - 1e-9]
        lengths = math.tau / np.angle(strongest)
        assert np.abs(lengths - number_after("cycle of about", text)).min() < 0.0501
    if "cuts off" in text:
        order = int(number_after("after lag", text))
        bars = (process.pacf if len(ar) else process.acf)(order + 3).to_numpy()
        assert order == len(ar) + len(ma)
        assert bars[order - 1] != 0
        assert_allclose(bars[order:], 0, atol=1e-6)
    if growth <= 1:  # what has cancelled leaves the response as it was
        psi = signal.lfilter(np.convolve(*theta), np.convolve(*phi), np.eye(30)[0])
        for lag in spec.differencing.lags:
            psi = signal.lfilter([1], polynomial([-1], lag), psi)
        assert_allclose(process.impulse_response(29), psi, rtol=1e-8, atol=1e-8)


@st.composite
def variances(draw):
    model, law = f"{draw(st.sampled_from(NOISES))}(1,1)", draw(st.sampled_from(LAWS))
    sliders = Lab(process=parse_model(model), law=law).sliders
    params = {name: draw(positions(slider)) for name, slider in sliders.items() if name != "mean"}
    return tsdash.Process(model, params, errors=law)


LAWS = ["normal", "t", "ged", "skewt"]


@settings(max_examples=120)
@given(variances())
@example(tsdash.Process("GARCH(1,1)", {"omega": 0.05, "alpha1": 0, "beta1": 0.8}))
@example(
    tsdash.Process("EGARCH(1,1) t", {"omega": 1, "alpha1": 0, "gamma1": 0, "beta1": 0.5, "nu": 5})
)
def test_every_statement_about_the_variance_is_true(process):
    text, is_log = describe_process(process), process.model.startswith("EGARCH")
    omega, alpha, gamma, beta, nu = (
        process.params.get(name, 0) for name in ("omega", "alpha1", "gamma1", "beta1", "nu")
    )
    share = process.noise.distribution.moment(2, below=0.0)
    persistence = beta if is_log else alpha + share * gamma + beta
    is_stable, has_news = persistence < 1 - 1e-9, bool(alpha or gamma)
    is_light = {"normal": True, "ged": nu > 1 or (nu == 1 and alpha + abs(gamma) < 2**0.5)}
    is_finite = is_stable and (not (is_log and has_news) or is_light.get(process.errors, False))
    # What a large fall and a large rise add to h, or to ln h.
    fall, rise = (alpha - gamma, alpha + gamma) if is_log else (alpha + gamma, alpha)
    is_told = has_news and is_finite and "cannot be computed" not in text
    truths = {
        "Stationary": is_finite,
        "the variance is constant": not has_news and is_stable,
        "grows without end": not has_news and not is_stable,
        "no finite long-run value": has_news and not is_finite,
        "so they cluster": is_told and min(fall, rise) >= 0,
        "large falls lower it": is_told and fall < 0,
        "large rises lower it": is_told and rise < 0,
    }
    assert {words for words in truths if words in text} == {w for w, x in truths.items() if x}
    if has_news:
        assert number_after("persistence", text) == pytest.approx(persistence, rel=0.00051)
    elif is_stable and beta < 0.99:
        level = omega / (1 - beta)
        variance = math.exp(level) if is_log else level
        assert_allclose(process.shocks_and_volatility(20, 0)[1] ** 2, variance)
        assert process.variance == pytest.approx(variance)


@pytest.mark.parametrize("root", [1, -1, 1.2])
def test_a_cancelled_root_leaves_white_noise(root):
    process = tsdash.Process("ARMA(1,1)", {"ar1": root, "ma1": -root})
    assert_allclose(process.simulate(500), tsdash.simulate("ARMA(0,0)", n=500))
    assert (process.variance, process.is_invertible, process.acf(3).any()) == (1, True, False)
    assert "y[t-1]" in process.equation()[0]


def test_the_acf_of_squares_agrees_with_the_closed_form_and_a_long_simulation():
    a, b = 0.15, 0.8
    garch = tsdash.Process("GARCH(1,1)", {"omega": 0.05, "alpha1": a, "beta1": b})
    first = a * (1 - a * b - b**2) / (1 - 2 * a * b - b**2)
    assert_allclose(acf_of_squared_shocks(garch, 5), first * (a + b) ** np.arange(5))
    params = {"omega": 0.1, "alpha1": 0.03, "gamma1": 0.1, "beta1": 0.7, "nu": 25, "skew": -0.3}
    gjr = tsdash.Process("GJR(1,1) skewt", params)
    found = acf(gjr.simulate(200_000) ** 2, nlags=5)[1:]
    assert_allclose(acf_of_squared_shocks(gjr, 5), found, atol=0.015)
    heavy = tsdash.Process("ARCH(1)", {"omega": 1, "alpha1": 0.58})  # 3 alpha^2 > 1
    assert acf_of_squared_shocks(heavy, 5) is None
