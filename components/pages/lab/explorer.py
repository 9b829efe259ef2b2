"""The process explorer. While a slider is dragged, `sliders.py` asks for `frame` alone."""

import math
import secrets
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from dash import html

from tsdash.arima.process import LARGEST_VALUE
from tsdash.arima.spec import ArimaSpec
from tsdash.base import words
from tsdash.lab.description import describe_process
from tsdash.lab.process import Process
from tsdash.lab.squares import acf_of_squared_shocks
from tsdash.stats.correlogram import correlogram
from tsdash.stats.differencing import Differencing
from tsdash.stats.distributions import ERRORS
from tsdash.stats.periodogram import periodogram

from ...analysis.analysis import Analysis
from ...figures import process as figures
from ...figures.correlogram import correlogram_figure
from ...figures.residuals import roots_figure
from ...figures.series import series_figure
from ...figures.template import LABELS_FIT, Figure
from ...state.lab import HIGHEST_ORDERS, LENGTHS, PERIODS, Lab, Slider, with_each_noise
from ...ui.typeset import formula
from ...ui.widgets import action, attributes, card, explained, headline, menu, plot, term

_PRESETS: dict[str, dict[str, object]] = {
    "AR(1)": {"process": "AR(1)", "ar1": 0.7},
    "AR(2) cycle": {"process": "AR(2)", "ar1": 1.4, "ar2": -0.75},
    "MA(1)": {"process": "MA(1)", "ma1": 0.6},
    "MA(2)": {"process": "MA(2)", "ma1": 0.8, "ma2": 0.6},
    "ARMA(1,1)": {"process": "ARMA(1,1)", "ar1": 0.7, "ma1": 0.5},
    "Random walk": {"process": "AR(1)", "ar1": 1},
    "Airline": {"process": "ARIMA(0,1,1)(0,1,1)[12]", "ma1": -0.4, "sma1": -0.6},
    "GARCH": {"process": "GARCH(1,1)", "omega": 0.05, "alpha1": 0.15, "beta1": 0.8},
}
_IN_THE_SIDEBAR = ("mean", "drift", "sigma")
_HIGHEST_SEED = 100
_SQUARES = (
    "Spikes mean that large shocks follow large ones. The theory is drawn for GARCH and GJR, if "
    "the shocks have a fourth moment."
)


class Frame(NamedTuple):
    figures: dict[str, Figure]
    texts: dict[str, Any]


def frame(lab: Lab) -> Frame:
    """All that moves with a slider."""
    process = lab.to_process()
    spec, values = process.spec, process.path(lab.T, lab.seed)
    period = spec.differencing.period
    lags = 20 if period == 1 else max(20, 3 * period)
    sentence, finite = describe_process(process), values[~np.isnan(values)]
    if len(finite) < lab.T:
        sentence += f" The path stops where it passes {LARGEST_VALUE:g}."
    undifferenced = replace(spec, differencing=Differencing(period=period))
    params = {name: value for name, value in process.params.items() if name != "drift"}
    psi = Process(undifferenced, params, errors=process.errors).impulse_response(lags)
    drawn = {
        "path": series_figure(pd.Series(values, pd.RangeIndex(1, lab.T + 1, name="t")), "y"),
        "roots": roots_figure(_with_unit_roots(process)),
        **_against_sample(process, spec.differencing.apply(finite), lags),
        "psi": figures.weights_figure(psi, period, process.long_run_multiplier),
        "pi": figures.weights_figure(process.pi_weights(lags), period),
    }
    if spec.p == 2:
        drawn["triangle"] = figures.triangle_figure(process.params["ar1"], process.params["ar2"])
    if spec.forecasts_variance:
        drawn |= _of_the_variance(process, lab, lags)
        if _is_variance_alone(spec):
            drawn = {name: drawn[name] for name in ("path", "volatility", "acf", "squares")}
    for name in drawn.keys() - {"path", "volatility"}:
        drawn[name]["layout"]["xaxis"] |= LABELS_FIT
    for each in drawn.values():  # fixed axes redraw faster, and do not jump in mid-drag
        for name in ("xaxis", "yaxis"):
            each["layout"][name] |= {"automargin": False, "fixedrange": True}
    return Frame(drawn, {"sentence": sentence, "equation": _equation(process)})


def _is_variance_alone(spec: ArimaSpec) -> bool:
    """Whether the mean is white noise, whose roots, spectrum and weights have nothing to show."""
    return spec.forecasts_variance and not (spec.mean_terms or spec.differencing.count)


def _of_the_variance(process: Process, lab: Lab, lags: int) -> dict[str, Figure]:
    shocks, volatility = process.shocks_and_volatility(lab.T, lab.seed)
    finite = shocks[~np.isnan(shocks)]
    found = correlogram(_enough(finite**2), lags)
    theory = acf_of_squared_shocks(process, len(found.acf))
    period = process.spec.differencing.period
    # Two scales only, so that the axis seldom jumps in mid-drag.
    limit = 0.54 if np.abs([*found.acf, *([] if theory is None else theory)]).max() < 0.5 else 1.08
    return {
        "volatility": figures.volatility_figure(volatility, math.sqrt(process.sigma2)),
        "squares": correlogram_figure(found.acf, found.band, "ACF", period, limit, theory),
    }


def _enough(values: np.ndarray) -> np.ndarray:
    """The values, or a stand-in if an overflow has left nothing to draw on."""
    return values if len(values) > 4 else np.arange(5.0) % 2


def _with_unit_roots(process: Process) -> dict[str, np.ndarray]:
    roots = [np.exp(2j * np.pi * np.arange(lag) / lag) for lag in process.spec.differencing.lags]
    return process.inverse_roots | {"differences": np.concatenate([[], *roots])}


def _against_sample(process: Process, values: np.ndarray, lags: int) -> dict[str, Figure]:
    values = _enough(values)
    found, has_theory = correlogram(values, lags), process.has_stationary_differences
    lags, period = len(found.acf), process.spec.differencing.period
    theory = (
        [process.acf(lags).to_numpy(), process.pacf(lags).to_numpy()] if has_theory else [None] * 2
    )
    power = periodogram(values)
    spectrum = process.spectrum(power.frequencies) if math.isfinite(process.variance) else None
    return {
        "acf": correlogram_figure(found.acf, found.band, "ACF", period, 1.08, theory[0]),
        "pacf": correlogram_figure(found.pacf, found.band, "PACF", period, 1.08, theory[1]),
        "spectrum": figures.spectrum_figure(power.frequencies, power.power, spectrum),
    }


def _equation(process: Process) -> list[Any]:
    of = " of the differences" * bool(process.spec.differencing.count)
    numbers = {
        f"Mean{of}": process.mean,
        "Variance": process.variance,
        "Long-run multiplier": process.long_run_multiplier,
    }
    facts = [
        html.Span(
            [f"{name} ", html.Strong("none" if math.isnan(value) else words.number(value, 3))]
        )
        for name, value in numbers.items()
    ]
    return [
        *(formula(words.without_end_zeros(line)) for line in process.equation()),
        html.P(facts, className="facts"),
    ]


def view(analysis: Analysis) -> html.Div:
    lab = analysis.state.lab
    analysis.wait_for_engine([lab.process])
    drawn, texts = frame(lab)
    of = " of the differences" * bool(lab.process.differencing.count)
    titles = {
        "path": (f"A sample from {lab.process}", None),
        "volatility": (term("Volatility", "volatility"), "dashed: the long-run level"),
        "triangle": (term("Stationarity triangle"), "click a point"),
        "roots": (term("Inverse roots", "roots"), "● AR  ◇ MA"),
        "acf": (term(f"ACF{of}", "ACF"), "◇ theory, bars: the sample"),
        "pacf": (term(f"PACF{of}", "PACF"), "◇ theory, bars: the sample"),
        "squares": (explained("ACF of the squared shocks", _SQUARES), "◇ theory, if any"),
        "spectrum": (term(f"Spectrum{of}", "Spectrum"), "thick: theory"),
        "psi": (term(f"ψ{of}" if of else "Impulse response ψ", "psi"), "line: running sum"),
        "pi": (term("π weights", "pi"), None),
    }
    plots = [
        plot(title, drawn[name], name, aside)
        for name, (title, aside) in titles.items()
        if name in drawn
    ]
    sliders = [
        _slider(name, lab.sliders[name], value)
        for name, value in lab.coefficients.items()
        if name not in _IN_THE_SIDEBAR
    ]
    send = action("Send to the Workbench", {"send": "explorer"}, "button primary")
    parts = [
        headline(html.Span(texts["sentence"], id={"lab_text": "sentence"}), send),
        card(
            "Coefficients",
            html.Div(
                [
                    html.Div(sliders, className="sliders", id=_fresh_id("sliders")),
                    html.Div(texts["equation"], id={"lab_text": "equation"}),
                ],
                className="strip",
            ),
            name="controls",
        ),
        *plots,
    ]
    shape = " with-triangle" * ("triangle" in drawn)
    if lab.process.forecasts_variance:
        shape += " variance-alone" if _is_variance_alone(lab.process) else " with-variance"
    return html.Div(parts, className=f"view explorer{shape}")


def _fresh_id(name: str) -> str:
    """An id that makes each reply replace the part, since a drag changes sliders in place."""
    return f"{name}-{secrets.token_hex(4)}"


def _slider(name: str, slider: Slider, value: float) -> html.Div:
    """`assets/lab.js` puts the browser's own range input in it."""
    tip = name.rstrip("0123456789")
    bounds = attributes(
        data_slider=name, data_range=f"{slider.low} {slider.high} {slider.step} {value:.10g}"
    )
    return html.Div(term(name, f"slider {tip}"), className="slider", **bounds)


def side(analysis: Analysis) -> html.Div:
    lab = analysis.state.lab
    spec = lab.process
    sliders = [
        _slider(name, lab.sliders[name], value)
        for name, value in lab.coefficients.items()
        if name in _IN_THE_SIDEBAR
    ]
    sliders += [
        _slider("T", Slider(*LENGTHS, 0, 1), lab.T),
        _slider("seed", Slider(0, max(_HIGHEST_SEED, lab.seed), 0, 1), lab.seed),
    ]
    presets = [action(name, change, "chip") for name, change in _PRESETS.items()]
    seasonal = replace(
        spec,
        differencing=replace(
            spec.differencing, period=spec.differencing.period if spec.is_seasonal else 12
        ),
    )
    noises = with_each_noise(spec)
    orders = (
        [_order_menu(spec, name) for name in "pdq"],
        [_order_menu(seasonal, name) for name in "PDQ"],
    )
    periods = {
        str(n): replace(spec, differencing=replace(spec.differencing, period=n))
        for n in sorted({*PERIODS, seasonal.differencing.period})
        if spec.is_seasonal
    }
    groups: list[Any] = [
        [html.Div("Start from", className="label"), html.Div(presets, className="presets")],
        [
            *(html.Div(row, className="row") for row in orders),
            *([_process_menu("Period", "period", periods, spec)] if periods else []),
            html.Div(
                [
                    _process_menu("Variance", "Variance", noises, spec),
                    menu("law", "Errors", ERRORS, lab.law),
                ],
                className="row",
            ),
        ],
        sliders,
    ]
    return html.Div([html.Div(group, className="group") for group in groups], id=_fresh_id("side"))


def _order_menu(spec: ArimaSpec, name: str) -> html.Label:
    if name in "dD":
        specs = [
            replace(spec, differencing=replace(spec.differencing, **{name: n}))
            for n in range(2 + (name == "d"))
        ]
    else:
        specs = [spec.with_lags(name, range(1, n + 1)) for n in range(HIGHEST_ORDERS[name] + 1)]
    return _process_menu(
        name,
        name if name in "dD" else f"order {name}",
        {str(n): each for n, each in enumerate(specs)},
        spec,
    )


def _process_menu(
    label: str, tip: str, options: dict[str, ArimaSpec], chosen: ArimaSpec
) -> html.Label:
    return menu(
        "process", label, {str(spec): text for text, spec in options.items()}, str(chosen), tip
    )
